from datetime import date, timedelta

import pytest

from calculation.baseline_basis import Evidence, determine
from calculation.baseline_records import Record
from calculation.messages import InputError
from calculation.plant import parse_plant
from tests.cpas.builders import case_description

PALM = parse_plant(case_description())
AEROBIC = parse_plant(case_description("6-aerobic"))
AMOUNTS = {"wastewater": 10_000, "electricity": 2_500, "sludge": 20}
LIKE = {"situation": "greenfield", "same_type": True, "same_technology": True, "retention": 50, "their_retention": 60}
RATIOS = {"cod_to_bod": 2.0, "their_cod_to_bod": 1.6, "total_to_soluble": 1.5, "their_total_to_soluble": 1.8}


def stated(basis, **changes):
    usual = {"situation": "existing", "implemented": date(2023, 6, 1), "representative": True, "source": "Logbook"}
    return Evidence(basis=basis, **usual | changes)


def monthly(months=range(1, 13), amounts=AMOUNTS):
    return [Record(date(2022, month, 1), (0.05, 0.01), amounts) for month in months]


def every(step, count, cod=(0.05, 0.005)):
    return [Record(date(2022, 1, 3) + timedelta(days=step * at), cod) for at in range(count)]


def refusals(*args, plant=PALM, **tables):
    return " ".join(map(str, determine(plant, *args, **tables).refusals))


def test_a_year_of_records_gives_removal_energy_and_sludge():
    outcome = determine(PALM, stated("history"), monthly())
    assert outcome.refusals == []
    assert outcome.baseline["wastewater_systems"][0]["cod_removal"] == pytest.approx(1 - 10_000 / 50_000)
    assert outcome.baseline["electricity_per_m3"] == pytest.approx(2_500 / 10_000)
    assert outcome.baseline["sludge_generation_ratio"] == pytest.approx(20 / (10_000 * 0.04))
    assert "30,000 kWh / 120,000 m³ = 0.25 kWh/m³" in [str(step.working) for step in outcome.steps]


def test_each_system_in_series_is_measured_against_its_own_inflow_by_load():
    rows = [
        Record(date(2022, 1, 1), (0.02, 0.004, 0.001), {"wastewater": 300}),
        Record(date(2022, 1, 2), (0.04, 0.02, 0.013), {"wastewater": 100}),
    ]
    cassava = parse_plant(case_description("5-cassava-minutes"))
    systems = determine(cassava, stated("history"), rows).baseline["wastewater_systems"]
    # 10 t of COD go in, 3.2 t leave the first pond and 1.6 t the second.
    assert [system["cod_removal"] for system in systems] == pytest.approx([0.68, 0.5])


@pytest.mark.parametrize(
    ("rows", "qualifies"),
    [
        (every(1, 365), True),
        (every(1, 364), False),
        (every(7, 52), True),
        (every(7, 51), False),
        (monthly(range(1, 12)), False),
        (monthly([1, 12]), False),
        (monthly([1, 2, 3, 4, 6, 7, 8, 9, 10, 11, 12]), False),
        (
            [*monthly([1, 2, 3, 4, 6, 7, 8, 9, 10, 11, 12]), Record(date(2022, 5, 1), (None, None), {"wastewater": 0})],
            True,
        ),
    ],
)
def test_a_year_means_twelve_months_in_a_row(rows, qualifies):
    assert (refusals(stated("history"), rows) == "") is qualifies


def test_records_from_after_the_project_are_refused():
    assert "precede the project" in refusals(stated("history", implemented=date(2022, 11, 15)), monthly())


def test_a_campaign_needs_ten_different_days_in_typical_conditions():
    assert refusals(stated("campaign"), campaign=every(1, 10), plant=AEROBIC) == ""
    assert "at least 10 days" in refusals(stated("campaign"), campaign=every(1, 9) * 2, plant=AEROBIC)
    assert "typical" in refusals(stated("campaign", representative=False), campaign=every(1, 10), plant=AEROBIC)


def test_under_methane_recovery_a_campaign_stands_alone_only_without_any_records():
    assert "No earlier records" in refusals(stated("campaign"), campaign=every(1, 10))
    assert refusals(stated("campaign", no_records=True), campaign=every(1, 10)) == ""


def test_partial_records_keep_both_sets_of_figures_for_the_lower_to_count():
    outcome = determine(PALM, stated("partial_records"), monthly([1, 2, 3]), every(1, 10))
    (system,) = outcome.baseline["wastewater_systems"]
    assert (outcome.refusals, system["cod_removal"], system["campaign_cod_removal"]) == ([], pytest.approx(0.8), 0.9)
    # The campaign measured no electricity, so the records' figure has nothing to be set against.
    assert parse_plant(case_description() | {"baseline": outcome.baseline}).baseline.electricity_per_m3 is None
    assert "short of a year" in refusals(stated("partial_records"), monthly(), every(1, 10))


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"their_retention": 60.1}, "Retention times"),
        ({"their_cod_to_bod": 1.59}, "COD to BOD"),
        ({"their_total_to_soluble": 1.81}, "total to soluble"),
        ({"their_cod_to_bod": None}, "both plants"),
        ({"same_technology": False}, "technology"),
        ({"same_type": False}, "industrial"),
        ({"situation": "existing"}, "new plants"),
    ],
)
def test_a_comparable_plant_must_pass_each_test(changes, words):
    assert refusals(stated("comparable_plant", **LIKE | RATIOS), campaign=every(1, 10)) == ""
    assert words in refusals(stated("comparable_plant", **LIKE | RATIOS | changes), campaign=every(1, 10))


def test_a_plant_of_the_same_industry_needs_no_ratios():
    assert refusals(stated("comparable_plant", **LIKE, same_industry=True), campaign=every(1, 10)) == ""


def test_a_makers_value_is_for_a_new_plant_and_must_be_shown_conservative():
    maker = {"situation": "greenfield", "same_technology": True, "conservative": "Best fifth of 20 plants"}
    assert refusals(stated("manufacturer", **maker)) == ""
    assert "conservative" in refusals(stated("manufacturer", **maker | {"conservative": ""}))
    with pytest.raises(InputError, match="does not allow this basis"):
        determine(AEROBIC, stated("manufacturer", **maker))


def test_swapped_columns_and_figures_without_their_wastewater_are_refused():
    assert "order of the columns" in refusals(stated("history"), every(7, 52, (0.005, 0.05)))
    assert "also needs the wastewater" in refusals(stated("history"), monthly(amounts={"electricity": 9}))
