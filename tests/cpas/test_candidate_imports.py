from datetime import date

import pytest
from django.core.exceptions import ValidationError
from django.urls import reverse
from django.utils import translation

from cpas import candidate_imports
from cpas.models.registry import Cpa
from cpas.models.screening import Match
from cpas.screening.candidates import CANDIDATE_COLUMNS, VINTAGE, candidate_layout
from pages.wording import say
from records.tables import read_table

RUNNING = """\
ID,Name,Owner,Latitude,Longitude,UML ID,Included on,Crediting start,Claimed until,Credits 2022,Credits 2023
A-1,Satu,PT Satu,0.5123,101.4471,PO1000000001,2021-12-15,2022-01-01,2023-12-31,20500,21750
A-2,Dua,PT Dua,-2.9123,104.2471,PO1000000002,,,,,
"""


@pytest.fixture
def checked(people, run_jobs):
    def check(text):
        batch = candidate_imports.start_import("sites.csv", text.encode(), people.staff)
        run_jobs()
        batch.refresh_from_db()
        return batch

    return check


def problems(batch):
    return [say(problem) for row in [{"problems": batch.problems}, *batch.rows] for problem in row["problems"]]


def test_a_preview_changes_nothing_and_the_import_screens_what_it_registers(people, checked, run_jobs):
    batch = checked(
        "No;Nama Pabrik;Perusahaan;Koordinat;Komoditas\n"
        "1;Contoh;PT. Contoh Sawit;0,5123 LU 101,4471 BT;Sawit\n"
        "2;CONTOH;PT CONTOH SAWIT;0°30'44.3 LU 101°26'49.6 BT;Tapioka\n"
    )
    assert (problems(batch), Cpa.objects.count()) == ([], 0)
    candidate_imports.confirm(batch, people.staff)
    run_jobs()
    assert list(Cpa.objects.values_list("reference", "industry")) == [("CPA-001", "palm_oil"), ("CPA-002", "cassava")]
    assert Match.objects.unresolved().count() == 2
    with pytest.raises(ValidationError):
        candidate_imports.confirm(batch, people.staff)


def test_every_faulty_row_is_named_at_once_and_the_rest_can_be_imported(people, checked, run_jobs):
    batch = checked(
        "ID,Name,Owner,Lat,Lon\nA-1,Satu,PT Satu,0.5123,101.4471\na 1,Dua,PT Dua,0.6123,101.4471\n"
        "A-3,Tiga,PT Tiga,0,0\nA-4,Empat,,-5,110\nA-5,Lima,PT Lima,101.4,0.5\nA-6,Enam,PT Enam,,\n"
    )
    causes = ["3: The ID A-1", "4: 0, 0", "5: -5.000000, 110.000000 is at sea", "5: A CPA needs", "6: Lat", "7: A pos"]
    assert [f"row {cause}" in text for cause, text in zip(causes, problems(batch), strict=True)] == [True] * 6
    candidate_imports.confirm(batch, people.staff)
    run_jobs()
    assert Cpa.objects.get().name == "Satu"


def test_a_manager_imports_a_running_programme_and_a_repeated_job_doubles_nothing(people, checked, run_jobs):
    batch = checked(RUNNING)
    with pytest.raises(ValidationError, match="Only a manager"):
        candidate_imports.confirm(batch, people.staff)
    candidate_imports.confirm(batch, people.manager)
    run_jobs()
    candidate_imports.carry_out(batch.pk)
    batch.refresh_from_db()
    running, candidate = Cpa.objects.all()
    assert (running.state, running.included_on, candidate.state) == ("included", date(2021, 12, 15), "candidate")
    assert running.earlier_claim.vintages == {"2022": 20500, "2023": 21750}
    assert (running.supplies.get().mill.uml_id, batch.imported, batch.problems) == ("PO1000000001", 2, [])


def test_the_preview_shows_a_running_cpas_dates_and_warns_where_no_claim_was_read(people, client_of, checked):
    batch = checked(RUNNING + "A-3,Tiga,PT Tiga,0.7123,101.4471,,2022-06-01,2022-07-01,,,\n")
    page = client_of(people.manager).get(reverse("cpas:import_preview", args=[batch.pk])).text
    assert "31 Dec 2023" in page and page.count("will be claimed here") == page.count("every day from 1 Jul 2022") == 1


def test_two_running_rows_with_one_mill_and_claims_without_a_date_are_refused(checked):
    more = "A-3,Tiga,PT Tiga,0.7123,101.4471,PO1000000001,2022-06-01,2022-07-01,,,\n"
    more += "A-4,Empat,PT X,0.8123,101.4471,,,,,5,\n"
    first, second = problems(checked(RUNNING + more))
    assert "row 4: Satu already feeds A-1 Satu from" in first
    assert "row 5: “Claimed until” is needed" in second


def test_unknown_headers_are_named_in_a_form(people, client_of, checked, run_jobs):
    batch = checked("Wer,Hoch,Quer\nPT Satu,0.5123,101.4471\n")
    assert len(problems(batch)) == 3
    chosen = {"owner": "Wer", "latitude": "Hoch", "longitude": "Quer"}
    client_of(people.staff).post(reverse("cpas:import_columns", args=[batch.pk]), chosen)
    run_jobs()
    batch.refresh_from_db()
    assert (problems(batch), batch.ready[0]["position"]) == ([], "0.512300, 101.447100")


@pytest.mark.parametrize(("language", "first"), [("en", "Unique ID"), ("id", "ID unik")])
def test_each_column_of_the_blank_table_is_recognised(people, client_of, language, first):
    people.staff.language = language
    people.staff.save()
    blank = client_of(people.staff).get(reverse("cpas:import_blank")).getvalue()
    headers = read_table(blank, "blank.xlsx").headers
    filled = read_table(f"{';'.join(headers)}\n{';'.join('1' * len(headers))}\n".encode(), "filled.csv")
    layout = candidate_layout(filled, {})
    with translation.override(language):
        assert layout == {name: [say(CANDIDATE_COLUMNS[name].label)] for name in layout}
    assert (headers[0], len(layout)) == (first, len(headers) - 3)
    assert all(map(VINTAGE.fullmatch, headers[-3:]))
