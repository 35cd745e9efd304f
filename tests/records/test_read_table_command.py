import io
import os
import subprocess
import sys
import zipfile
from argparse import ArgumentParser
from datetime import datetime
from pathlib import Path

import polars as pl
import pytest
import xlsxwriter

from calculation.messages import InputError
from records.commands import read_table
from records.tables import limits
from records.tables.workbook_parts import check_parts
from tests import needs

ROOT = Path(__file__).parents[2]


@pytest.fixture
def printed(capsysbinary):
    def run(path, *options):
        read_table.add_arguments(parser := ArgumentParser())
        assert read_table.run(parser.parse_args([str(path), *options])) == 0
        out, err = capsysbinary.readouterr()
        return pl.read_csv(out, try_parse_dates=True, infer_schema_length=None), err.decode()

    return run


@pytest.mark.parametrize(
    ("name", "rows", "first", "column", "total"),
    [
        ("flare-2013-01-01.csv", 96, "2013-01-01 00:00:00", "GAS_INST_FLOW", 8618.597),
        ("nivus-flow-meter.txt", 904, "2014-03-27 10:04:00", "Durchfluss [l/s]", 770.741),
        ("uci-water-treatment.csv", 527, "1990-03-01", "Q-E", 18_948_323),
    ],
)
def test_a_real_logger_file_has_its_rows_and_its_sum(printed, name, rows, first, column, total):
    table, _ = printed(needs.public_data() / "loggers" / name)
    assert (table.height, str(table["time"][0]), table[column].sum()) == (rows, first, pytest.approx(total, abs=1e-3))


def test_a_real_historian_export_covers_three_days(printed):
    table, notes = printed(needs.public_data() / "loggers/scada-cod-and-flow.txt")
    assert (table.height, table["time"].max(), table["Cond_ns"][0]) == (864, datetime(2013, 1, 4), None)
    assert "“Bad” is taken as no reading" in notes


def test_two_overlapping_real_exports_hold_37_readings(printed):
    parts = [printed(needs.public_data() / f"loggers/flare-2013-05-27-{part}.csv")[0] for part in ("early", "later")]
    assert (pl.concat(parts).height, pl.concat(parts).n_unique()) == (55, 37)


def test_what_was_detected_goes_to_standard_error(printed):
    table, notes = printed(needs.CASES / "3-palm-as-exported/scada.csv")
    assert table.row(1)[:3] == (datetime(2024, 1, 1, 1), 184245.2, 541.4)
    for note in ("windows-1252", "semicolon", "row 4", "day, month, year", "Decimal mark: comma"):
        assert note in notes


def test_the_error_names_the_line_the_value_and_the_option_that_settles_it(printed, tmp_path):
    (path := tmp_path / "lab.csv").write_text("Tanggal;COD\n03/04/24;55.000\n")
    with pytest.raises(InputError, match=r"row 2: the date “03/04/24”.*--date-order.*\n.*row 2.*“55\.000”.*--decimal"):
        printed(path)
    table, _ = printed(path, "--date-order", "dmy", "--decimal", ",")
    assert table.write_csv() == "time,COD\n2024-04-03,55000\n"


def test_tags_are_set_side_by_side_and_a_list_of_sites_keeps_its_text(printed, tmp_path):
    (path := tmp_path / "a.csv").write_text("Tag,Time,Value\nB,2024-01-02,3\nA,2024-01-01,1\nB,2024-01-01,2\n")
    assert printed(path)[0].write_csv() == "time,B,A\n2024-01-01,2,1\n2024-01-02,3,\n"
    path.write_text("Tag,Time,Value\n*,2024-01-01,1\n^.*$,2024-01-01,2\n")
    assert printed(path)[0].row(0)[1:] == (1, 2)
    path.write_text("ID;Name;Latitude\nM07;Satu;0,51\nM08;Dua;-1,2\n")
    assert printed(path)[0].rows() == [("M07", "Satu", 0.51), ("M08", "Dua", -1.2)]


def workbook(*far, part=None):
    with xlsxwriter.Workbook(content := io.BytesIO()) as book:
        sheet = book.add_worksheet()
        for cell in ("A1", *far):
            sheet.write(cell, 1)
    with zipfile.ZipFile(content, "a", zipfile.ZIP_DEFLATED, compresslevel=6) as archive:
        if part:
            archive.writestr("xl/more.xml", part)
    return content.getvalue()


ENTITIES = b'<!DOCTYPE a [<!ENTITY a "aa"><!ENTITY b "&a;&a;">]><a>&b;</a>'
TOO_MUCH = {
    "more than 6,000,000 rows": lambda: b"a\n" * 6_000_001,
    "more than 1,000 columns": lambda: b"a," * 3_000_000,
    "more than 60,000,000 cells": lambda: b"a," * 900 + b"\n1" * 100_000,
    "cells. Split it": lambda: workbook("XFD1048576"),
    "would unpack to more than 50 MB": lambda: workbook(part=b" " * 60 * limits.MB),
    "declares XML entities": lambda: workbook(part=ENTITIES),
    "more than 100 deep": lambda: workbook(part=b"<a>" * 5000),
    "larger than 512 MB": None,
}
CAPPED = """
import resource, sys
resource.setrlimit(resource.RLIMIT_DATA, (1500 * 2**20,) * 2)
resource.setrlimit(resource.RLIMIT_CPU, (20, 20))
from poa_registry.cli import main
for path in sys.argv[1:]:
    sys.argv[1:] = ["read_table", path]
    try:
        main()
    except SystemExit as stop:
        print(stop.code)
"""


def test_files_past_the_limits_are_refused_within_a_cap_on_memory_and_time(tmp_path):
    paths = [tmp_path / str(number) for number in range(len(TOO_MUCH))]
    for path, content in zip(paths, TOO_MUCH.values(), strict=True):
        with path.open("wb") as file:
            file.write(content()) if content else file.truncate(limits.MAX_BYTES + 1)
    command, two_threads = [sys.executable, "-c", CAPPED, *paths], os.environ | {"POLARS_MAX_THREADS": "2"}
    done = subprocess.run(command, capture_output=True, text=True, cwd=ROOT, env=two_threads, check=True)
    assert done.stdout.split() == ["1"] * len(paths)
    for refusal, said in zip(TOO_MUCH, done.stderr.splitlines(), strict=True):
        assert refusal in said


@pytest.mark.parametrize(
    ("part", "said"),
    [
        (b"<!--" + b" " * limits.MB + b"-->" + ENTITIES, "entities"),
        (b"<a>" + b"<b>x</b><c/>" * 100_000 + b"<a>" * 100 + b"</a>" * 101, "deep"),
    ],
    ids=["entities", "nesting"],
)
def test_a_workbooks_xml_is_checked_to_its_end(part, said):
    with pytest.raises(InputError, match=said):
        check_parts(workbook(part=part), "f")


def test_xml_is_parsed_only_within_the_limits():
    assert limits.parse_xml(b"<a><b>x</b></a>", "f").findtext("b") == "x"
    for faulty, said in ((ENTITIES, "entities"), (b"<a>" * 101 + b"</a>" * 101, "deep"), (b"<a>\n<b></a>", "line 2")):
        with pytest.raises(InputError, match=said):
            limits.parse_xml(faulty, "f")
