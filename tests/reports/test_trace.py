import re
from functools import cache
from html import unescape

import pytest
from django.urls import reverse
from django.utils import translation

from calculation.calculate import calculate
from calculation.trace import rows_behind
from reports import plantfile, typesetting
from reports.trace import as_written, open_figure
from tests.needs import CASES


@cache
def case(name):
    plant, readings = plantfile.load(CASES / name / "plant.json")
    return calculate(plant, readings), readings


def test_links_lead_from_the_credits_to_the_row_of_a_file(draft, people, client_of):
    staff, base = client_of(people.staff), reverse("reports:trace", args=[draft.pk])
    page = staff.get(f"{base}?figure=credits").text
    steps = ["vintage_credits", "ER_vintage", "ER", "ER_counted", "ER_type_III", "ER_treatment", "ER_by_emissions"]
    steps += ["BE", "BE_ww_treatment", "wastewater_low", "wastewater_low&amp;hours=24-48"]
    for step in [*steps, "wastewater_low&amp;hours=30-31"]:
        assert f'href="?figure={step}"' in page
        page = staff.get(f"{base}?figure={unescape(step)}").text
        if step == "BE_ww_treatment":
            assert "= 240 × 0.9 × 0.8 × 0.25 × 0.89 × 21" in page and "807.408" in page and "equation 2" in page
    # 06:00 on the second day is the 31st reading, below a header.
    assert re.search(r">log-1\.csv</a></td>\s*<td>–</td><td class=\"num\">32<", page)
    sample = staff.get(f"{base}?figure=cod_untreated_low&hours=30-31").text
    assert sample.count(">lab-1.csv</a>") == 2 and "50,000 <small>mg/L" in sample
    for query in ("figure=nothing", "hours=0-49", "hours=5-5", "hours=-1-3", "hours=x"):
        assert staff.get(f"{base}?{query}").status_code == 404


@pytest.mark.parametrize("name", ["1-totals", "4-palm-faults", "5-cassava-minutes", "6-aerobic"])
def test_every_figure_opens_over_the_period_and_in_an_hour(name):
    result, _ = case(name)
    for key in result.figures:
        whole, hour = open_figure(result, key), open_figure(result, key, "30-31")
        for opened in (whole, hour):
            assert opened.when and opened.way_up is not None and opened.remarks is not None
            assert not opened.figure.formula or "<var>" in opened.formula or not opened.inputs
            assert not opened.sampled_channel or opened.samples is not None
        assert not (hour.figure.formula and hour.working) or "nan" not in hour.working
        if whole.amount.how == "total":
            assert sum(piece.amount.value or 0 for piece in whole.pieces) == pytest.approx(whole.amount.value)


def test_a_flare_hour_gives_its_reason_and_a_gap_its_length():
    result, _ = case("4-palm-faults")
    assert open_figure(result, "wastewater_raw").remarks == [("No data", 60)]
    assert sum(hours for _, hours in open_figure(result, "FE").remarks) == 184 * 24


def test_a_sample_is_shown_as_its_sheet_has_it():
    result, readings = case("3-palm-as-exported")
    place = rows_behind(result.plant, readings, "cod_untreated", result.hourly["time"][0])[0]
    first_of_case_2 = (CASES / "2-palm-clean" / "lab.csv").read_text().splitlines()[1].split(",")[1]
    assert (place.file, bool(place.sheet)) == ("lab.xlsx", True)
    assert as_written(readings, "cod_untreated", place) == (float(first_of_case_2), "mg/L")


def test_numbers_in_a_formula_take_the_readers_marks():
    with translation.override("id"):
        assert typesetting.working(case("1-totals")[0], "BE_ww_treatment", 0).startswith("5.000 × 0,9 × 0,8")
