import hashlib
from datetime import date, datetime

import pytest
from polars.testing import assert_frame_equal

from calculation.messages import InputError
from calculation.plant import FileSpec
from cpas.places.coordinates import Point
from cpas.registry import edit_cpa
from monitoring import uploads
from monitoring.models.periods import Period
from monitoring.models.uploads import Upload
from monitoring.uploads.reading import read_upload
from pages.wording import say
from records.tables import read_readings
from tests.cpas.builders import give_plant
from tests.monitoring.builders import upload, upload_case

LAB = "time,cod_untreated [mg/L]\n2024-01-08,55000\n2024-01-15,61000\n"
MILL = "Tanggal;Debit;Catatan\n{}/01/2024 00:00;24,5;a\n{}/01/2024 01:00;25,5;b\n"
MAPPED = FileSpec(path="x", columns={"Debit": "wastewater [m3/h]"})


@pytest.fixture
def later(period):
    return Period.objects.create(cpa=period.cpa, number=2, start=date(2024, 7, 1), end=date(2024, 12, 31))


def lock(period, state="submitted"):
    period.state = state
    period.save()


def names(period):
    return [spec.path for _file, spec in uploads.period_files(period)]


def problems(received):
    return " ".join(map(say, received.inspection["problems"]))


def then(received):
    read_upload(received.pk)
    received.refresh_from_db()
    return received


def test_the_original_is_kept_with_its_hash_before_it_is_read(period):
    received = uploads.receive(period, "C:\\data\\lab.csv", LAB.encode())
    assert (received.state, received.name) == ("reading", "lab.csv")
    assert (received.file.read(), received.file.sha256) == (LAB.encode(), hashlib.sha256(LAB.encode()).hexdigest())
    assert (names(period), list(uploads.unfinished(period))) == ([], [received])


def test_the_stored_readings_are_those_of_reading_the_originals_again(period, run_jobs):
    upload_case(period, run_jobs, "3-palm-as-exported")
    upload(period, "tags.csv", "Time,Tag,Value\n2024-02-01 00:00,flame,1\n2024-02-01 00:00,gas_pressure [kPa],102\n")
    again = [
        part for file, spec in uploads.period_files(period) for part in read_readings(file.read(), spec.path, spec)
    ]
    stored = uploads.period_readings(period)
    assert [part.source for part in stored] == ["scada.csv", "lab.xlsx", "tags.csv", "tags.csv"]
    for one, other in zip(stored, again, strict=True):
        assert_frame_equal(one.frame, other.frame)


def test_a_date_order_that_the_period_settled_stays_settled(period):
    upload(period, "lab.csv", "time,cod_untreated [mg/L]\n03/09/24,55000\n")
    [(file, spec)] = uploads.period_files(period)
    assert read_readings(file.read(), spec.path, spec)[0].frame["time"].to_list() == [datetime(2024, 3, 9)]


def test_the_same_file_twice_changes_nothing(period):
    first = upload(period, "lab.csv", LAB)
    assert upload(period, "copy.csv", LAB) == first
    assert Upload.objects.count() == 1


def test_reading_twice_changes_nothing(period):
    received = upload(period, "lab.csv", LAB)
    assert then(received).sequence == 1
    assert len(uploads.period_readings(period)) == 1


def test_files_of_one_name_are_told_apart(period):
    upload(period, "lab.csv", LAB)
    upload(period, "lab.csv", LAB.replace("-01-", "-02-"))
    assert names(period) == ["lab.csv", "lab (2).csv"]


def test_a_mapping_is_remembered_for_the_next_file_of_that_layout(period):
    first = upload(period, "a.csv", MILL.format(13, 13))
    assert first.state == "mapping"
    uploads.map_columns(first, MAPPED)
    assert then(first).state == "accepted"
    second = upload(period, "b.csv", MILL.format(14, 14))
    assert (second.state, second.spec.columns) == ("accepted", MAPPED.columns)
    assert upload(period, "c.csv", MILL.format(15, 15).replace("Debit", "Debit (L/s)")).state == "mapping"


def test_files_of_one_layout_that_were_dropped_together_are_mapped_once(period, run_jobs):
    first, *_others = (upload(period, f"{day}.csv", MILL.format(day, day)) for day in (13, 14, 15))
    upload(period, "other.csv", MILL.format(16, 16).replace("Debit", "Gas"))
    uploads.map_columns(first, MAPPED)
    run_jobs()
    assert [each.state for each in period.uploads.all()] == ["accepted"] * 3 + ["mapping"]


def test_an_earlier_answer_settles_the_same_question_but_yields_to_evidence(period):
    upload(period, "a.csv", MILL.format(13, 13), MAPPED)
    assert upload(period, "b.csv", MILL.format("03", "03")).first_time == datetime(2024, 1, 3)
    american = MILL.replace("{}/01", "02/14")
    assert upload(period, "c.csv", american).first_time == datetime(2024, 2, 14)


def test_the_mapping_of_a_withdrawn_file_is_forgotten(period):
    uploads.withdraw(upload(period, "a.csv", MILL.format(13, 13), MAPPED), "Wrong unit")
    assert upload(period, "a.csv", MILL.format(13, 13)).state == "mapping"


def test_overlapping_exports_that_agree_are_both_accepted(period):
    upload(period, "lab.csv", LAB)
    assert upload(period, "more.csv", "time,cod_untreated [kg/m3]\n2024-01-15,61\n2024-01-22,58\n").state == "accepted"


def test_a_conflict_names_both_rows_and_a_correction_shows_what_changed(period):
    upload(period, "lab.csv", LAB)
    second = upload(period, "fixed.csv", "time,cod_untreated [mg/L]\n2024-01-15,16000\n")
    assert (second.state, names(period)) == ("conflict", ["lab.csv"])
    assert "lab.csv, row 3" in problems(second) and "fixed.csv, row 2" in problems(second)
    with pytest.raises(InputError, match="reason"):
        uploads.declare_correction(second, " ")
    uploads.declare_correction(second, "Digits swapped")
    [changed] = then(second).inspection["changes"]
    assert (changed["time"], changed["before"][0], changed["after"][0]) == ("2024-01-15T00:00:00", 61000, 16000)
    assert [part.correction for part in uploads.period_readings(period)] == [False, True]
    assert upload(period, "next.csv", "time,cod_untreated [mg/L]\n2024-01-15,16000\n2024-01-22,1\n").state == "accepted"


def test_two_values_within_one_file_cannot_be_declared_a_correction(period):
    received = upload(period, "lab.csv", LAB + "2024-01-08,1000\n", reason="Trying")
    assert received.state == "mapping"
    assert "row 2" in problems(received) and "row 4" in problems(received)


def test_a_withdrawn_file_is_kept_and_no_longer_counts(period):
    received = upload(period, "lab.csv", LAB)
    uploads.withdraw(received, "Another mill's")
    assert (names(period), received.file.read(), received.withdrawal_reason) == ([], LAB.encode(), "Another mill's")


def test_a_new_mapping_replaces_the_old_only_once_it_is_accepted(period):
    first = upload(period, "a.csv", MILL.format(13, 13), MAPPED)
    second = uploads.remap(first, "It is litres a second")
    assert names(period) == ["a.csv"]
    uploads.map_columns(second, FileSpec(path="x", columns={"Debit": "wastewater [L/s]"}))
    then(second)
    assert [part.headers for part in uploads.period_readings(period)] == [["wastewater [L/s]"]]
    assert then(first).withdrawal_reason == "It is litres a second"


def test_a_monthly_bill_bears_on_both_half_years(period, later):
    upload(period, "bill.csv", "time,wastewater [m3]\n2024-05-16,2800\n2024-06-16,3000\n")
    upload(period, "june.csv", "time,methane [%]\n2024-06-30 22:00,60\n2024-06-30 23:00,60\n")
    assert (names(period), names(later)) == (["bill.csv", "june.csv"], ["bill.csv"])


def test_the_nearest_counter_reading_of_the_next_period_bounds_this_one(period, later):
    counter = "time,wastewater [m3 counter]\n2024-{0} 07:00,{1}\n2024-{0} 19:00,{2}\n"
    upload(period, "june.csv", counter.format("06-29", 100, 200))
    upload(later, "july.csv", counter.format("07-02", 500, 600))
    upload(later, "august.csv", counter.format("08-02", 5000, 6000))
    assert (names(period), names(later)) == (["june.csv", "july.csv"], ["june.csv", "july.csv", "august.csv"])


def test_a_locked_period_takes_no_file_and_gives_none_up(period):
    received = upload(period, "lab.csv", LAB)
    waiting = uploads.receive(period, "late.csv", LAB.replace("-01-", "-02-").encode())
    lock(period)
    assert then(waiting).state == "mapping"
    for refused in (lambda: uploads.receive(period, "b.csv", b"x"), lambda: uploads.withdraw(received, "No")):
        with pytest.raises(InputError, match="cannot change"):
            refused()
    assert names(period) == ["lab.csv"]


def test_a_later_upload_does_not_reach_back_into_a_locked_period(period, later):
    upload(period, "lab.csv", LAB)
    lock(period)
    assert upload(later, "all.csv", LAB + "2024-06-03,90000\n2024-07-08,50000\n").state == "accepted"
    changed = upload(later, "fix.csv", LAB.replace("55000", "99000"), reason="Retyped")
    assert (changed.state, changed.inspection["correctable"]) == ("conflict", False)
    assert "locked period" in problems(changed)
    assert (names(period), names(later)) == (["lab.csv"], ["all.csv"])


def test_a_locked_period_keeps_a_file_that_its_neighbour_withdraws(period, later):
    received = upload(later, "both.csv", LAB + "2024-07-08,50000\n")
    lock(period)
    uploads.withdraw(received, "July is wrong")
    upload(later, "mended.csv", LAB + "2024-07-08,51000\n")
    assert (names(period), names(later)) == (["both.csv"], ["mended.csv"])
    lock(period, "collecting")
    uploads.catch_up(period)
    assert names(period) == ["mended.csv"]


@pytest.mark.parametrize("zone", ["Asia/Jakarta", "Asia/Makassar", "Asia/Jayapura"])
def test_half_past_midnight_on_1_july_is_in_the_second_half_year(period, later, zone):
    period.cpa.time_zone = zone
    period.cpa.save()
    hour = {"Asia/Jakarta": 17, "Asia/Makassar": 16, "Asia/Jayapura": 15}[zone]
    received = upload(later, "utc.csv", f"time,cod_untreated [mg/L]\n2024-06-30T{hour}:30:00Z,55000\n")
    assert (received.first_time, names(period), names(later)) == (datetime(2024, 7, 1, 0, 30), [], ["utc.csv"])


def suggested(period, content):
    columns = upload(period, "file.csv", content).inspection["preview"]["columns"]
    return {column["name"]: column["meaning"] for column in columns if "meaning" in column}


def test_similar_headers_are_suggested_separately(period):
    rows = "".join(f"2024-01-01 0{hour}:00,{500 + hour % 2},{1000 + hour * 500},{90 - hour % 2}\n" for hour in range(6))
    assert suggested(period, "Time,Gas flow,Gas flow total,Gas flow to flare\n" + rows) == {
        "Gas flow": "biogas_captured [Nm3/h]",
        "Gas flow to flare": "biogas_flare [Nm3/h]",
    }


@pytest.mark.parametrize(
    ("heading", "value", "meaning"),
    [
        ("Debit Limbah Cair (m3/jam)", "24.5", "wastewater [m3/h]"),
        ("Stand Meter POME", "184220", "wastewater [m3 counter]"),
        ("Gas ke Genset Nm³/h", "549", "biogas_engine [Nm3/h]"),
        ("Kadar Metana", "0.59", "methane [fraction]"),
        ("CODInfluent", "55.2", "cod_untreated [g/L]"),
        ("COD Inlet Lab Eksternal mg/l", "55200", "cod_untreated_outside [mg/L]"),
        ("KOK Masuk (mg/L)", "55200", "cod_untreated [mg/L]"),
        ("Daya Ekspor (kW)", "1200", "electricity_exported [kW]"),
        ("Listrik ke PLN kWh", "900", "electricity_exported [kWh]"),
        ("Flow gas m3/menit", "9", "biogas_captured [m3/min]"),
        ("Flare flow (Sm3/h)", "500", "biogas_flare"),
        ("CH₄ (%)", "58", "methane [%]"),
        ("T flare", "800", "flare_temperature [degC]"),
        ("Power output kW", "900", None),
        ("pH Inlet", "4.5", None),
        ("Gas flow to boiler", "300", None),
    ],
)
def test_a_header_suggests_a_channel_of_the_plant_and_a_unit(period, heading, value, meaning):
    give_plant(period.cpa)
    assert suggested(period, f"Tanggal,{heading}\n2024-01-01,{value}\n").get(heading) == meaning


def test_a_total_is_suggested_before_its_parts_and_the_others_are_named(period):
    received = upload(period, "file.csv", "Time,Flow_line1,Flow_line2,Flow_total\n2024-01-01,1,2,3\n")
    [column] = [column for column in received.inspection["preview"]["columns"] if "meaning" in column]
    assert (column["name"], column["rivals"]) == ("Flow_total", ["Flow_line1", "Flow_line2"])


@pytest.mark.parametrize(("second", "unit"), [("01 00:05", "m3/h"), ("02 00:00", "m3")])
def test_a_flow_without_a_unit_is_suggested_as_a_rate_or_in_a_daily_logbook_as_an_amount(period, second, unit):
    rows = f"Time,Flow total\n2024-01-01 00:00,600\n2024-01-{second},590\n"
    assert suggested(period, rows) == {"Flow total": f"wastewater [{unit}]"}


def test_a_column_of_zeros_yields_to_one_with_readings(period):
    assert list(suggested(period, "Time,COD out A,COD out B\n2024-01-01,0,6000\n")) == ["COD out B"]


def test_a_known_tag_in_another_unit_is_suggested_in_that_unit(period):
    upload(period, "a.csv", MILL.format(13, 13), MAPPED)
    tags = "Time,Tag,Value,Unit\n2024-01-14,Debit,7,L/s\n2024-01-15,Debit,8,L/s\n"
    assert suggested(period, tags) == {"Debit": "wastewater [L/s]"}


def test_a_column_that_was_empty_when_its_layout_was_mapped_is_not_dropped_unasked(period):
    lab = "Tanggal,COD Inlet,COD Akhir\n2024-{},55000,{}\n"
    upload(period, "a.csv", lab.format("01-15", ""), FileSpec(path="x", columns={"COD Inlet": "cod_untreated [mg/L]"}))
    assert upload(period, "b.csv", lab.format("02-15", "")).state == "accepted"
    assert suggested(period, lab.format("03-15", 310))["COD Akhir"] == "cod_discharge [mg/L]"
    assert Upload.objects.last().state == "mapping"


def test_a_corrected_position_keeps_the_time_zone_in_which_files_were_read(period):
    upload(period, "lab.csv", LAB)
    edit_cpa(period.cpa, Point(-5.14, 119.43))
    assert (period.cpa.longitude, period.cpa.time_zone) == (119.43, "Asia/Jakarta")
