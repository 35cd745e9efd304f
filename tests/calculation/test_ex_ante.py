from datetime import date

import pytest

from calculation.ex_ante import estimate, expected_biogas, figures_for
from calculation.messages import InputError
from calculation.plant import parse_plant, plant_problems
from calculation.plant.uses import CASES
from tests.cpas.builders import case_description

ONE_YEAR = [(date(2025, 1, 1), date(2025, 12, 31))]
TOTALS = {
    "wastewater": 100_000,
    "cod_untreated": 50_000,
    "cod_treated": 5_000,
    "cod_discharge": 300,
    "biogas_flare": 2_000_000,
    "methane": 60,
    "electricity_used": 200,
}
AEROBIC = {"wastewater": 365_000, "cod_untreated": 10_000, "cod_discharge": 100, "electricity_used": 400}


def plant(case="2-palm-clean", **changes):
    return parse_plant(case_description(case) | {"files": [], "values": {}} | changes)


def flaring():
    return plant(utilisation=[])


def test_a_year_is_baseline_less_project_emissions():
    (year,) = estimate(flaring(), TOTALS, ONE_YEAR)
    baseline = 100_000 * 0.05 * (0.9 * 0.8 + 0.1 * 0.1) * 0.25 * 0.89 * 21
    methane = 100_000 * (0.045 * 0.8 * 0.1 + 0.0047 * 0.2 + 0.0003 * 0.1) * 0.25 * 1.12 * 21
    project = methane + 2_000_000 * 0.6 * 0.000716 * 0.1 * 21 + 200 * 0.743 * 1.2
    assert (year.baseline, year.project, year.reductions) == pytest.approx((baseline, project, baseline - project))


def test_fruit_throughput_gives_the_wastewater():
    by_fruit = TOTALS | {"wastewater": None, "fruit": 200_000, "wastewater_per_fruit": 0.5}
    assert estimate(flaring(), by_fruit, ONE_YEAR) == estimate(flaring(), TOTALS, ONE_YEAR)


def test_the_flare_takes_the_gas_that_the_engine_leaves():
    captured = 100_000 * 0.045 * 0.8 * 0.25 * 0.9 / 0.000716 / 0.6
    assert expected_biogas(plant(), TOTALS) == pytest.approx(captured)
    figures = TOTALS | {"biogas_flare": None, "biogas_engine": 1_000_000, "electricity_exported": 2_000}
    (year,) = estimate(plant(), figures, ONE_YEAR)
    assert year.terms["PE_flaring"] == pytest.approx((captured - 1_000_000) * 0.6 * 0.000716 * 0.1 * 21)
    assert year.utilisation == pytest.approx(2_000 * 0.743)


def test_type_iii_tonnes_are_given_before_the_limit_and_reductions_after_it():
    (year,) = estimate(flaring(), TOTALS | {"wastewater": 600_000}, ONE_YEAR)
    assert year.type_iii == pytest.approx(year.baseline - year.project)
    assert (year.type_iii > 80_000, year.reductions) == (True, pytest.approx(60_000))


def test_years_turn_at_the_anniversary_with_their_load_and_a_short_last_year():
    years = estimate(flaring(), TOTALS | {"load": [50]}, [(date(2024, 3, 1), date(2026, 3, 10))])
    assert [year.end for year in years] == [date(2025, 2, 28), date(2026, 2, 28), date(2026, 3, 10)]
    assert [year.reductions / years[1].reductions for year in years] == pytest.approx([0.5, 1, 10 / 365])


def test_an_aerobic_plant_earns_nothing_for_the_lagoon_in_cold_months():
    (year,) = estimate(plant("6-aerobic"), AEROBIC | {"cold_months": [7]}, ONE_YEAR)
    assert year.terms["BE_ww_treatment"] == pytest.approx(334_000 * 0.01 * 0.9 * 0.8 * 0.21 * 0.94 * 21 * 0.89)
    assert year.terms["PE_ww_treatment"] == 0


def test_the_earlier_lagoon_text_has_an_estimate_too():
    lagoons = plant("6-aerobic", methodology="AMS-III.I/lagoons")
    (year,) = estimate(lagoons, {name: AEROBIC[name] for name in figures_for(lagoons)}, ONE_YEAR)
    assert year.baseline == pytest.approx(365_000 * 0.01 * 0.8 * 0.21 * 21)


def ones(described):
    return {name: TOTALS.get(name, 2) for name in figures_for(described)}


@pytest.mark.parametrize(("methodology", "case"), [(name, case) for name in CASES for case in CASES[name]])
def test_every_use_of_the_gas_can_be_estimated_from_the_figures_asked_for(methodology, case):
    use = {"methodology": methodology, "case": case}
    given = {"displaced_fuel": {"type": "diesel"}, "retrofit_date": "2030-01-01", "consumers": 9, "gasoline_factor": 69}
    while problems := plant_problems(case_description() | {"utilisation": [use]}):
        assert not {path[-1] for path, _why in problems} & set(use)
        use |= {path[-1]: given.get(path[-1], 0.5) for path, _why in problems}
    described = plant(utilisation=[use])
    figures = ones(described) | dict.fromkeys(("heat_supplied", "electricity_exported", "hydrogen"), 50_000)
    (year,) = estimate(described, figures, [(date(2025, 1, 1), date(2025, 1, 31))])
    assert year.utilisation > 0


def test_sludge_fuel_and_stored_biomass_are_estimated_and_the_store_grows():
    description = case_description()
    description["baseline"] |= {"sludge_systems": [{"type": "anaerobic_deep_lagoon"}], "sludge_generation_ratio": 0.1}
    description["project"] |= {
        "sludge_systems": [{"type": "composting"}],
        "final_sludge": "unmanaged_deep",
        "fuels": [{"type": "diesel"}],
        "stored_biomass": [{"waste": "empty_fruit_bunches"}],
        "actual_volumes": True,
        "meters": ["biogas_captured"],
    }
    described = parse_plant(description)
    first, second = estimate(described, ones(described), [(date(2025, 1, 1), date(2026, 12, 31))])
    assert first.terms["PE_s_treatment"] == pytest.approx(2 * 0.01 * 21)
    assert min(first.terms["BE_s_treatment"], first.terms["PE_s_final"]) > 0
    assert second.terms["PE_biomass"] > 2 * first.terms["PE_biomass"] > 0


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"electricity_used": None}, "needs a design figure for “Electricity used”"),
        ({"fruit": 1}, "either the wastewater"),
        ({"cod_treated": 60_000}, "cannot be higher"),
        ({"methane": 0.6}, "in per cent"),
    ],
)
def test_figures_that_cannot_be_right_are_refused(change, words):
    with pytest.raises(InputError, match=words):
        estimate(flaring(), TOTALS | change, ONE_YEAR)
