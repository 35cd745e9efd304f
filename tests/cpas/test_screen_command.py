import csv
import io
import json
from argparse import ArgumentParser
from contextlib import redirect_stdout

import pytest

from calculation.messages import InputError
from cpas.commands import screen as command
from tests import needs

PAIR = "id,name,lat,lon\nA,PT. Contoh Sawit,0.5123,101.4471\nB,PT CONTOH SAWIT,0.5123,101.4471\n"


def run(*arguments):
    parser = ArgumentParser()
    command.add_arguments(parser)
    with redirect_stdout(io.StringIO()) as out:
        assert command.run(parser.parse_args(list(map(str, arguments)))) == 0
    return json.loads(out.getvalue()) if "--json" in arguments else out.getvalue()


@pytest.fixture
def file(tmp_path):
    def write(text, name="sites.csv"):
        (tmp_path / name).write_text(text, encoding="utf-8")
        return tmp_path / name

    return write


@pytest.fixture(scope="module")
def real():
    mills = needs.public_data() / "mills/universal-mill-list-2023.csv"
    found = run(mills, "--against", *sorted((needs.public_data() / "registries").iterdir()), "--json")
    countries = {row["UML ID"]: row["Country"] for row in csv.DictReader(mills.read_text("utf-8").splitlines(True))}
    indonesian = {key for key, country in countries.items() if country == "Indonesia"}
    return found | {"countries": countries, "indonesian": indonesian}


def test_the_real_mill_list_gives_its_known_counts(real):
    sites = real["sites"]
    assert (len(sites), len({site["id"] for site in sites})) == (2104, 2101)
    assert {site["id"] for site in sites if site["in_host_country"]} == real["indonesian"]
    assert len(real["indonesian"]) == 1246
    assert sum(site["in_host_country"] and not site["in_boundary"] for site in sites) == 18
    assert sum(site["in_boundary"] and real["countries"][site["id"]] == "Malaysia" for site in sites) == 483
    assert not [site for site in sites if site["in_host_country"] and site["errors"]]


def test_ten_pairs_of_indonesian_mills_lie_within_a_kilometre(real):
    own = [m for m in real["matches"] if not m["registry"] and {m["a"], m["b"]} <= real["indonesian"]]
    pairs = sorted((m["distance_m"], {m["a"], m["b"]}) for m in own if m["distance_m"] <= 1000)
    assert len(pairs) == 10
    assert pairs[0] == (pytest.approx(173.5, abs=0.05), {"PO1000001765", "PO1000010249"})


def test_the_known_registry_matches_rank_among_the_best_of_a_few_hundred(real):
    matches = [m for m in real["matches"] if m["registry"] and m["a"] in real["indonesian"]]
    assert 100 < len(matches) < 400
    assert [m["score"] for m in matches] == sorted((m["score"] for m in matches), reverse=True)
    ranked = [(m["a"], m["registry"], m["b"]) for m in matches]
    assert set(ranked[:100]) >= {  # model-labelled
        ("PO1000000355", "gold_standard", "1268"),
        ("PO1000000355", "iges", "IGES00948"),
        ("PO1000000355", "cdm", "4480"),
        ("PO1000001079", "verra", "6027"),
        ("PO1000004844", "iges", "IGES12499"),
        ("PO1000004089", "iges", "IGES03470"),
        ("PO1000000092", "iges", "IGES08933"),
        ("PO1000006257", "iges", "IGES06882"),
        ("PO1000004410", "iges", "IGES07567"),
        ("PO1000000180", "iges", "IGES08931"),
    }
    assert not [m for m in matches if m["a_name"] == "BANYUASIN" and m["b"] == "IGES08931"]
    assert real["not_covered"] == []


@pytest.mark.parametrize(
    "text",
    [
        PAIR,
        "No;Kode;Nama Pabrik;Perusahaan;Lintang (LS/LU);Bujur (BT)\n"
        "1;A;Satu;X;0,5123;101,4471\n2;B;Dua;Y;0,5123;101,4471\n",
        'Site_ID,Site Name,Owner,GPS Coordinates\nA,Satu,X,"0.5123, 101.4471"\nB,Dua,Y,0.5123 LU 101.4471 BT\n',
        "Candidates 2026\n\nRef\tCompany\tLongitude (°E)\tLatitude (°N)\n"
        "A\tX\t101.4471\t0.5123\nB\tY\t101.4471\t0.5123\n",
        "mill_id,mill_name,parent_com,X,Y\nA,Satu,P,101.4471,0.5123\nB,Dua,Q,101.4471,0.5123\n",
    ],
)
def test_the_usual_headers_are_recognised(file, text):
    found = run(file(text), "--json")
    assert [(site["id"], site["latitude"], site["in_boundary"]) for site in found["sites"]] == [
        ("A", 0.5123, True),
        ("B", 0.5123, True),
    ]
    assert [(m["a"], m["b"], m["distance_m"]) for m in found["matches"]] == [("A", "B", 0)]


def test_the_readable_table_says_what_was_not_covered(file):
    text = run(file(PAIR), "--against", file("ID,Name\n7,Biogas at Contoh Sawit\n", "verra.csv"))
    assert "Not covered: UNFCCC CDM, IGES CDM database, Gold Standard" in text
    assert "They have the same name, “PT. Contoh Sawit”." in text
    assert "Verra 7 Biogas at Contoh Sawit" in text


def test_wrong_positions_are_named_and_never_match_each_other(file):
    found = run(file("id,name,lat,lon\nA,Satu,0,0\nB,Dua,0,0\nC,Tiga,-5,110\nD,Empat,,\n"), "--json")
    assert [" ".join(site["errors"] + site["warnings"])[-12:] for site in found["sites"]] == [
        "y have none.",
        "y have none.",
        "0 is at sea.",
        "no position.",
    ]
    assert found["matches"] == []


def test_every_fault_of_every_file_is_reported_at_once(file):
    sites = file("id,name,lat,lon\nA,Satu,101.4,0.5\nB,Dua,north,101\nC,Tiga,0.5,\n")
    with pytest.raises(InputError) as refusal:
        run(sites, "--against", file("a,b\nx,y\n", "odd.csv"), "absent.csv", file("<countrydata><st", "cut.xml"))
    causes = ["row 2: Latitude and longitude seem", "row 3: “NORTH”", "row 4: A position needs", "odd", "absent", "cut"]
    assert [cause in str(problem) for cause, problem in zip(causes, refusal.value.problems, strict=True)] == [True] * 6


def test_an_unknown_layout_is_read_once_its_columns_are_named(file):
    export = file("Akun,Aksi\nR-1,PLTBg Contoh Sawit\n", "srn.csv")
    found = run(file(PAIR), "--against", export, "--column", "id=Akun", "--column", "name=Aksi", "--json")
    assert [(m["a"], m["b"], m["distance_m"]) for m in found["matches"][1:]] == [("A", "R-1", None), ("B", "R-1", None)]


def test_a_named_column_that_no_file_has_is_refused(file):
    with pytest.raises(InputError, match="no file has the header “Pemilk”"):
        run(file(PAIR), "--column", "owner=Pemilk")


def test_a_header_that_says_south_makes_bare_latitudes_negative(file):
    found = run(file("Nama;Lintang Selatan;Bujur Timur\nSatu;2,9123;104,2471\nDua;0,5123 LU;101,4471\n"), "--json")
    assert [site["latitude"] for site in found["sites"]] == [-2.9123, 0.5123]
