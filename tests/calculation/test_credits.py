from dataclasses import asdict
from datetime import datetime
from math import exp

from pytest import approx

from tests.calculation.plants import case, found, run, table

NEW_YEAR = {"start": "2023-12-30", "end": "2024-01-03"}
REDUCTIONS = 123.84825


def test_a_period_is_cut_at_new_year_and_at_the_anniversary():
    result = run(period=NEW_YEAR, crediting_start="2020-01-03")
    assert [f"{part.start:%d} {part.end:%d}" for part in result.parts] == ["30 31", "01 02", "03 03"]
    assert [(vintage.year, vintage.credits) for vintage in result.vintages] == [(2023, 49), (2024, 74)]


def test_a_crediting_period_from_29_february_turns_on_1_march():
    result = run(period={"start": "2023-02-27", "end": "2023-03-03"}, crediting_start="2020-02-29")
    assert str(result.parts[1].start) == "2023-03-01"


def test_a_negative_vintage_earns_nothing_and_is_taken_from_the_next():
    fuel = table({"coal_used [t]": [30]}, start=datetime(2023, 12, 30))
    result = run(fuel, period=NEW_YEAR)
    coal = 30 * 26 * 0.1
    assert [vintage.credits for vintage in result.vintages] == [0, int(REDUCTIONS - coal)]
    assert result.vintages[0].deficit == approx(coal - REDUCTIONS * 2 / 5)
    assert result.carry.deficit_earlier == 0


def test_a_deficit_that_is_left_goes_on_to_the_next_period():
    result = run(deficit_earlier=200)
    assert (result.credits, result.carry.deficit_earlier) == (0, approx(200 - REDUCTIONS))
    assert found(result, "deficit")


def test_the_limit_runs_on_over_new_year_within_one_crediting_year():
    result = run(period=NEW_YEAR, crediting_start="2023-07-01", claimed_earlier=59_940)
    assert [vintage.reductions for vintage in result.vintages] == approx([REDUCTIONS * 0.4, 60 - REDUCTIONS * 0.4])
    assert found(result, "limit_reached")[0].tonnes_at_stake == approx(REDUCTIONS - 60, abs=1e-3)
    assert result.carry.claimed_earlier == approx(60_000)


def test_the_next_period_takes_over_only_the_crediting_year_that_goes_on():
    assert run(crediting_start="2022-03-06", claimed_earlier=5).carry.claimed_earlier == 0
    result = case("7-over-the-limit")
    assert [year.counted for year in result.limit_use] == approx([19_000, 45_429.994 * 61 / 184])
    assert result.carry.claimed_earlier == approx(45_429.994 * 61 / 184)


def test_a_whole_tonne_is_not_lost_to_the_last_bit_of_a_float():
    use = {"methodology": "AMS-I.D/17", "emission_factor": 0.7}
    assert run(claimed_earlier=60_000, utilisation=[use], values={"electricity_exported [MWh]": 70}).credits == 49


def test_stored_biomass_decays_alike_however_the_periods_are_cut():
    deposits = table({"stored_biomass [t]": [100, 50]}, times=[datetime(2023, 1, 10), datetime(2023, 2, 20)])
    store = {"project": {"stored_biomass": [{"waste": "food"}]}}
    first = run(deposits, period={"start": "2023-01-01", "end": "2023-02-14"}, **store)
    second = run(deposits, period={"start": "2023-02-15", "end": "2023-03-31"}, **store, **asdict(first.carry))
    decayed = 100 * (1 - exp(-0.4 * 3 / 12)) + 50 * (1 - exp(-0.4 * 2 / 12))
    emitted = 21 * 0.9 * 16 / 12 * 0.5 * 0.5 * 0.4 * 0.15 * decayed
    assert first.terms["PE_biomass"] + second.terms["PE_biomass"] == approx(emitted)


def test_an_override_counts_and_blocks_sign_off_until_it_has_a_source():
    bare = run(parameters={"bo": 0.2})
    assert bare.terms["BE_ww_treatment"] == approx(168.21 * 0.2 / 0.25)
    assert found(bare, "override_without_source")[0].blocks
    sourced = run(parameters={"bo": 0.2, "sources": {"bo": "Site study"}})
    assert not found(sourced, "override_without_source")
    assert [(used.source, used.default) for used in sourced.constants if used.overridden] == [("Site study", 0.25)]


def test_the_warming_potential_is_advised_only_where_it_differs():
    assert "28 may be due" in str(found(run(), "gwp_advice")[0].message)
    assert not found(run(parameters={"gwp_ch4": {"2013": 25, "2021": 28}}), "gwp_advice")
    assert not found(run(period={"start": "2012-03-01", "end": "2012-03-05"}), "gwp_advice")


def test_a_result_lists_the_slips_and_unconfirmed_values_that_it_relies_on():
    result = run()
    assert [slip.used for slip in result.slips] == ["0.743 tCO₂/MWh.", "Equations 22 and 20.", "0.9."]
    assert [constant.name for constant in result.constants if constant.unconfirmed] == ["capture_efficiency"]


def test_what_the_description_leaves_out_is_found():
    result = run(project={"electricity": "none"}, values={"electricity_used [MWh]": "none", "stored_biomass [t]": 5})
    assert found(result, "no_electricity")
    assert found(result, "readings_not_counted")[0].channel == "stored_biomass"


def test_figures_meant_for_estimates_and_oversold_gas_are_found():
    result = run(
        baseline={"final_sludge": "unmanaged_deep", "sludge_generation_ratio": 0.05},
        project={"sludge_generation_ratio": 0.04},
        utilisation=[{"methodology": "AMS-III.AQ/1", "cng_ncv": 48}],
        values={"sludge_final [t dry]": 9, "cng_sold [t]": 3, "cng_produced [t]": 2},
    )
    assert found(result, "fixed_sludge_ratio")[0].blocks
    assert found(result, "more_sold_than_produced")[0].tonnes_at_stake == approx(48 * 0.0543, abs=1e-3)
