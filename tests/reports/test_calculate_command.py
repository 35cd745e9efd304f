import io
import json
import subprocess
import sys
from pathlib import Path
from zipfile import is_zipfile

import pytest

from poa_registry.cli import main
from tests import needs
from tests.calculation.plants import description

CASSAVA = needs.CASES / "5-cassava-minutes/plant.json"


@pytest.fixture
def command(monkeypatch, capsys):
    def call(*arguments):
        monkeypatch.setattr(sys, "argv", ["manage.py", "calculate", *map(str, arguments)])
        with pytest.raises(SystemExit) as stopped:
            main()
        return stopped.value.code, *capsys.readouterr()

    return call


def test_json_has_terms_vintages_and_findings_and_needs_no_django():
    manage = Path(__file__).parents[2] / "manage.py"
    arguments = [sys.executable, "-X", "importtime", manage, "calculate", CASSAVA, "--json"]
    done = subprocess.run(arguments, capture_output=True, text=True, check=True)
    printed = json.loads(done.stdout)
    assert (len(printed["terms"]), printed["credits"]) == (20, 347)
    assert printed["vintages"] == [{"year": 2020, "credits": 163}, {"year": 2021, "credits": 184}]
    flare = next(finding for finding in printed["findings"] if finding["code"] == "flare_hours")
    assert flare.keys() >= {"severity", "message", "channel", "start", "end", "tonnes_at_stake"}
    assert not [name for name in ("django", "scipy", "xlsxwriter") if f" {name}\n" in done.stderr]


def test_the_table_prints_on_a_terminal_that_has_only_ascii(command, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(sys, "stdout", terminal := io.TextIOWrapper(io.BytesIO(), "ascii"))
        assert command(needs.CASES / "1-totals/plant.json")[0] == 0
    terminal.seek(0)
    assert "?COD before treatment? rests on a single value" in terminal.read()


def test_the_table_shows_parts_credits_and_findings_and_a_workbook_is_written(command, tmp_path):
    status, table, _errors = command(CASSAVA, "--workbook", tmp_path / "out.xlsx")
    lines = [" ".join(line.split()) for line in table.splitlines()]
    assert status == 0
    assert {"ER Emission reductions 163.800 184.042 347.843", "Credits 347"} <= set(lines)
    assert "Blocks sign-off" in table
    assert is_zipfile(tmp_path / "out.xlsx")


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ('{"name": }', "plant.json: line 1, column 10"),
        ("[]", "plant.json: Give keys and values"),
        ("[" * 100_000, "plant.json: This is not a JSON text."),
        ('{"name": "a", "name": "b"}', "plant.json: The key “name” is given twice."),
        (json.dumps(description(colour="red")), "plant.json: colour: This key is not known."),
        (json.dumps(description(files=["absent.csv"])), "absent.csv"),
        (json.dumps(description(values={"methane [%]": "none"})), "plant.json: “Methane content” (methane) is needed"),
        (json.dumps(description(leakage=[{"description": "Pumps", "tonnes_per_year": 1e308}])), "too large"),
    ],
    ids=range(8),
)
def test_bad_input_is_named_without_a_traceback(command, tmp_path, text, said):
    (tmp_path / "plant.json").write_text(text)
    status, printed, errors = command(tmp_path / "plant.json")
    assert (status, printed) == (1, "")
    assert said in errors


@pytest.mark.parametrize("target", ["plant.json", "no/folder.xlsx"])
def test_a_workbook_overwrites_no_input_and_says_when_it_cannot_be_written(command, tmp_path, target):
    (tmp_path / "plant.json").write_text(text := json.dumps(description()))
    status, _printed, errors = command(tmp_path / "plant.json", "--workbook", tmp_path / target)
    assert (status, (tmp_path / "plant.json").read_text()) == (1, text)
    assert target in errors


def test_rows_that_the_reader_left_out_are_told(command):
    plant = needs.CASES / "3-palm-as-exported/plant.json"
    left_out = "lab.xlsx: Left out, totals or averages: rows Januari!9, Februari!8, Maret!8, April!9, Mei!8, Juni!8."
    assert left_out in command(plant)[2]
    assert left_out in json.loads(command(plant, "--json")[1])["notes"]
