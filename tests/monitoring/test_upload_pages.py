import gzip
import io
from datetime import datetime
from functools import partial

import openpyxl
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from calculation.calculate import calculate
from cpas.design import describe_plant
from monitoring.models.uploads import Upload
from monitoring.uploads import period_readings
from records import jobs
from records.tables.limits import check_size
from tests import needs
from tests.cpas.builders import CASES, case_description, give_plant

LAB = b"time,cod_untreated [mg/L]\n2024-01-08,55000\n"


@pytest.fixture
def mill(client_of, people, period):
    give_plant(period.cpa)
    return client_of(people.operator)


def worked():
    """The newest upload, once its job has run."""
    jobs.run(Upload.objects.last().job_id)
    upload = Upload.objects.last()
    assert upload.job.state == "done", upload.job.messages
    return upload


def drop(client, period, name, content):
    client.post(reverse("monitoring:upload_files", args=[period.pk]), {"files": SimpleUploadedFile(name, content)})
    return worked()


def send(client, upload, **changes):
    """Submit the mapping page as it stands, but for `changes`."""
    form = client.get(upload.get_absolute_url()).context["form"]
    given = {field.name: field.value() for field in form if field.value()}
    return client.post(upload.get_absolute_url(), given | changes)


def cells(period):
    return [
        (h, *row) for p in period_readings(period) for h in p.headers for row in p.frame["time", h].drop_nulls().rows()
    ]


def test_case_3_with_the_suggested_mapping_gives_the_credits_of_case_2(mill, period):
    for file in case_description("3-palm-as-exported")["files"]:
        send(mill, drop(mill, period, file["path"], (CASES / "3-palm-as-exported" / file["path"]).read_bytes()))
        assert worked().spec.columns == file["columns"]
    plant = describe_plant(period.cpa, period.start, period.end)
    assert calculate(plant, period_readings(period)).credits == 17_590


def test_a_real_flare_log_yields_its_96_readings(mill, period):
    upload = drop(mill, period, "flare.csv", (needs.public_data() / "loggers/flare-2013-01-01.csv").read_bytes())
    page = mill.get(upload.get_absolute_url()).text
    assert "None of these dates falls in this half-year" in page and "unless you choose them (11)" in page
    send(mill, upload)
    upload = worked()
    assert upload.spec.columns == {
        "GAS_INST_FLOW": "biogas_flare [Nm3/h]",
        "METHANE_LVL_PCNT": "methane [%]",
        "FLAME_TEMP_DEGC": "flare_temperature [degC]",
    }
    assert period_readings(period)[0].frame["biogas_flare [Nm3/h]"].sum() == pytest.approx(8618.597, abs=1e-3)
    page = mill.get(upload.get_absolute_url()).text
    assert "96 readings" in page and "None of these readings falls in this period" in page


def send_packed(client, period, content):
    address = reverse("monitoring:upload_files", args=[period.pk])
    return client.post(address, {"packed": SimpleUploadedFile("lab.csv", content)}, follow=True).text


def test_a_file_packed_for_the_way_is_kept_as_it_was_chosen_and_counts_once(mill, period):
    send_packed(mill, period, gzip.compress(LAB))
    assert (worked().name, worked().file.read(), worked().file.size) == ("lab.csv", LAB, len(LAB))
    assert "lab.csv is already here as lab.csv" in send_packed(mill, period, gzip.compress(LAB))


@pytest.mark.parametrize("content", [gzip.compress(LAB)[:-9], gzip.compress(LAB)[:-8] + bytes(8), LAB], ids=len)
def test_one_that_was_damaged_on_the_way_is_refused(mill, period, content):
    assert "lab.csv was damaged on its way here" in send_packed(mill, period, content)
    assert not Upload.objects.exists()


def test_the_limit_on_size_holds_for_what_is_unpacked(mill, period, monkeypatch):
    monkeypatch.setattr("monitoring.uploads.packing.check_size", partial(check_size, limit=2**20))
    assert "lab.csv is larger than 1 MB" in send_packed(mill, period, gzip.compress(LAB * 50_000))


def test_a_channel_takes_one_column_and_needs_a_unit(mill, period):
    upload = drop(mill, period, "a.csv", b"Date,A,B,C\n2024-01-01,1,2,3\n")
    given = {"channel_0": "methane", "unit_0": "%", "channel_1": "methane", "unit_1": "%", "channel_2": "wastewater"}
    errors = send(mill, upload, **given).context["form"].errors
    assert errors == {
        "channel_1": ["“A” already feeds this channel. Choose one of the two."],
        "unit_2": ["Choose the unit."],
    }


def test_what_the_file_leaves_open_is_asked_all_at_once(mill, period):
    upload = drop(mill, period, "a.csv", b"Tanggal;Solar (L)\n03/04/24;1.250\n04/03/24;habis\nkemarin;7\n04/04/24;8\n")
    chosen = {"channel_0": "diesel_used", "unit_0": "L"}
    assert "date_order" in send(mill, upload, **chosen).context["form"].errors
    send(mill, upload, date_order="dmy", **chosen)
    page = mill.get(worked().get_absolute_url()).text
    for said in ("“1.250” can be read in two ways", "row 3, column “Solar (L)”: “habis”", "row 4, column “Tanggal”"):
        assert said in page
    send(mill, upload, decimal=",", missing=["habis"], skip_undated="on")
    assert worked().state == "accepted"
    assert cells(period) == [
        ("diesel_used [L]", datetime(2024, 4, 3), 1250),
        ("diesel_used [L]", datetime(2024, 4, 4), 8),
    ]


def test_a_single_bill_is_asked_its_length_once(mill, period):
    upload = drop(mill, period, "bill.csv", b"time,wastewater [m3]\n2024-06-16,3000\n")
    assert set(send(mill, upload).context["form"].errors) == {"step_minutes"}
    send(mill, upload, step_minutes=43_830)
    assert (worked().first_time, worked().last_time) == (datetime(2024, 6, 16), datetime(2024, 7, 16))
    assert drop(mill, period, "may.csv", b"time,wastewater [m3]\n2024-05-16,2800\n").last_time == datetime(2024, 6, 16)


def test_looking_again_with_another_header_row_accepts_nothing_yet(mill, period):
    upload = drop(mill, period, "a.csv", b"Date,Inlet,Outlet\nWhen,A,B\n2024-01-01,1,2\n")
    send(mill, upload, header_row=2, look="")
    upload = worked()
    assert (upload.state, [column["name"] for column in upload.inspection["preview"]["columns"]]) == (
        "mapping",
        ["A", "B"],
    )


def test_a_correction_is_declared_on_the_page_of_the_conflict(mill, period):
    drop(mill, period, "lab.csv", b"time,cod_untreated [mg/L]\n2024-01-08,55000\n")
    upload = drop(mill, period, "fix.csv", b"time,cod_untreated [mg/L]\n2024-01-08,56000\n")
    assert "Declare a correction" in mill.get(upload.get_absolute_url()).text
    mill.post(upload.get_absolute_url(), {"reason": "Retested"})
    page = mill.get(worked().get_absolute_url()).text
    assert "What this correction changed" in page and "lab.csv, row 2" in page


@pytest.mark.parametrize(
    ("content", "said"),
    [
        (b"", "is empty"),
        (b"%PDF-1.7\n", "is not a table"),
        (b"PK\x03\x04broken", "is damaged"),
        (b"a,b\n1,2\n", "no column that reads as dates"),
        (b"Date,<script>x</script>\x00\n2024-01-01,1e999\n", "&lt;script&gt;"),
    ],
)
def test_a_file_that_cannot_be_used_is_kept_and_explained(mill, period, content, said):
    upload = drop(mill, period, "odd.csv", content)
    assert said in mill.get(upload.get_absolute_url()).text
    assert b"".join(mill.get(reverse("monitoring:upload_original", args=[upload.pk])).streaming_content) == content


@pytest.mark.parametrize("language", ["en", "id"])
def test_the_template_workbook_uploads_back_without_a_mapping(mill, period, people, language):
    people.operator.language = language
    people.operator.save()
    book = openpyxl.load_workbook(
        io.BytesIO(b"".join(mill.get(reverse("monitoring:upload_template", args=[period.pk]))))
    )
    hourly, samples = book.worksheets
    hourly["B6"], hourly["B3000"], samples["A6"], samples["B6"] = 1000.125, 2000, datetime(2024, 3, 4), 55000
    book.save(filled := io.BytesIO())
    assert drop(mill, period, "filled.xlsx", filled.getvalue()).state == "accepted"
    assert cells(period) == [
        ("wastewater [m3 counter]", datetime(2024, 1, 1), 1000.125),
        ("wastewater [m3 counter]", datetime(2024, 5, 4, 18), 2000),
        ("cod_untreated [mg/L]", datetime(2024, 3, 4), 55000),
    ]


def test_a_hand_entry_becomes_a_file_like_any_other(mill, period):
    entry = {"day": "2024-03-04", "cod_untreated": "55.000", "cod_discharge": "310,5", "source": "=LAB/17"}
    mill.post(reverse("monitoring:upload_by_hand", args=[period.pk]), entry)
    assert Upload.objects.get().file.read().decode().splitlines() == [
        "time,cod_untreated [mg/L],cod_discharge [mg/L],source",
        "2024-03-04 00:00,55000,310.5,'=LAB/17",
    ]
    assert [value for *_, value in cells(period)] == [55000, 310.5]


def test_a_hand_entry_is_checked_all_at_once(mill, period):
    entry = {"day": "2024-07-04", "cod_untreated": "-5", "cod_treated": "lots", "wastewater": "100"}
    errors = mill.post(reverse("monitoring:upload_by_hand", args=[period.pk]), entry).context["form"].errors
    assert set(errors) == set(entry)
    assert not Upload.objects.exists()
