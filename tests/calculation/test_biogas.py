import pytest
from pytest import approx

from calculation.messages import InputError
from tests.calculation.plants import HOURS, found, hourly, run, table

OPEN = {"flare": {"type": "open", "efficiency": "none"}}
ENCLOSED = {
    "flare": {"type": "enclosed", "temperature_range": [600, 1000], "flow_range": [40, 900], "efficiency": "none"}
}
FLOW, TEMPERATURE = "biogas_flare [Nm3/h]", "flare_temperature [degC]"
TONNES_PER_NM3 = 0.6 * 0.000716 * 21


def first_hour(result):
    return result.hourly["FE"][0], result.hourly["flare_reason"][0]


@pytest.mark.parametrize(
    ("flame", "expected"),
    [
        ([1] * 21 + [0] * 39, (0.5, "flame")),
        ([1] * 20 + [0] * 40, (0, "no_flame")),
        ([1] * 20 + [None] * 40, (0, "no_record")),
    ],
)
def test_an_open_flare_needs_a_flame_for_more_than_20_minutes(flame, expected):
    assert first_hour(run(table({"flame": flame, FLOW: [100] * 60}, step=1), project=OPEN)) == expected


@pytest.mark.parametrize(
    ("temperatures", "flows", "expected"),
    [
        ([600] * 30 + [1000] * 30, [40] * 30 + [900] * 30, (0.9, "in_range")),
        ([800] * 59 + [1000.1], [100] * 60, (0.5, "temperature_off_range")),
        ([800] * 59 + [None], [100] * 60, (0.5, "temperature_off_range")),
        ([800] * 60, [100] * 59 + [39.9], (0.5, "flow_off_range")),
        ([800] * 60, [100] * 59 + [None], (0.5, "flow_off_range")),
        ([800] * 41 + [30] * 19, [100] * 60, (0.5, "temperature_off_range")),
        ([800] * 40 + [500] * 20, [100] * 60, (0, "cold")),
        ([800] * 60, [0] * 60, (0.5, "idle")),
    ],
)
def test_an_enclosed_flare_is_judged_minute_by_minute(temperatures, flows, expected):
    assert first_hour(run(table({TEMPERATURE: temperatures, FLOW: flows}, step=1), project=ENCLOSED)) == expected


def test_a_row_longer_than_an_hour_proves_nothing_about_the_flare():
    hourly_flow, hourly_heat = table({FLOW: [100] * 4}), table({TEMPERATURE: [800] * 4})
    assert first_hour(run(hourly_flow, table({TEMPERATURE: [800] * 2}, step=120), project=ENCLOSED))[0] == 0
    assert first_hour(run(hourly_heat, table({FLOW: [100] * 2}, step=120), project=ENCLOSED))[0] == 0.5


def test_amounts_and_actual_volumes_meet_the_flow_range_as_normal_rates():
    log = table({TEMPERATURE: [800] * 8, "biogas_flare [m3]": [240] * 4 + [250] * 4}, step=15)
    result = run(log, project=ENCLOSED, values={"gas_temperature [degC]": 27.315, "gas_pressure [kPa]": 101.325})
    assert hourly(result, "FE", 0, 2) == [0.9, 0.5]


def test_failing_flare_hours_have_their_tonnes_at_stake():
    result = run(table({TEMPERATURE: [800] * (HOURS - 2) + [100] * 2, FLOW: [200] * HOURS}), project=ENCLOSED)
    (finding,) = found(result, "flare_hours")
    assert (finding.key, str(finding.start)) == ("flare_hours:biogas_flare:cold", "2023-03-05")
    assert finding.tonnes_at_stake == approx(400 * 0.9 * TONNES_PER_NM3, abs=1e-3)


def test_a_fixed_efficiency_blocks_sign_off_but_not_an_estimate():
    assert found(run(), "fixed_flare_efficiency")[0].blocks
    assert not run(stage="ex_ante").blocking


def test_gas_to_a_flare_that_is_not_described_is_refused():
    with pytest.raises(InputError, match="description has none"):
        run(project={"flare": "none"})


def test_hours_with_gaps_are_charged_the_loss_of_the_complete_ones():
    result = run(table({"biogas_captured [Nm3]": [110] * 100 + [None] * 20, FLOW: [100] * HOURS}))
    assert result.terms["LE"] == approx(10 * HOURS * TONNES_PER_NM3)


def test_more_gas_used_than_captured_earns_nothing_more_and_is_found():
    result = run(table({"biogas_captured [Nm3]": [80] * HOURS, FLOW: [100] * HOURS}))
    assert result.terms["LE"] == 0
    assert "25 % more" in str(found(result, "balance_excess")[0].message)
    assert not found(result, "no_captured_meter")


def test_gas_to_an_engine_that_generated_nothing_is_found():
    log = table({"biogas_engine [Nm3]": [50, 50, 50, 0], "electricity_exported [kWh]": [90, 0, None, 0]})
    assert "In 1 h" in str(found(run(log), "engine_without_generation")[0].message)


def test_flow_and_methane_on_different_bases_block_sign_off():
    assert found(run(project={"flow_basis": "wet", "methane_basis": "dry"}), "wet_and_dry")[0].blocks
    same = run(project={"flow_basis": "wet", "methane_basis": "wet"})
    assert not found(same, "wet_and_dry") + found(same, "basis_not_declared")
    assert found(run(), "basis_not_declared")


def test_a_use_without_its_gas_meter_is_found():
    use = {"methodology": "AMS-I.D/17", "emission_factor": 0.8}
    assert found(run(utilisation=[use], values={"electricity_exported [MWh]": 1}), "no_use_meter")


def test_without_any_gas_meter_equation_20_is_refused_and_equation_22_cannot_be_signed_off():
    unmetered = {"project": {"flare": "none"}, "values": {"biogas_flare [Nm3]": "none"}}
    with pytest.raises(InputError, match="No meter shows where the biogas went"):
        run(**unmetered)
    assert found(run(measures=["e"], **unmetered), "gas_unaccounted")[0].blocks


@pytest.mark.parametrize("project", [OPEN, ENCLOSED])
def test_only_a_flare_that_got_gas_needs_readings_of_its_flame_or_temperature(project):
    result = run(project=project, values={"biogas_flare [Nm3]": 0, "biogas_engine [Nm3]": 1000})
    assert (result.terms["MD"], result.terms["PE_flaring"]) == approx((1000 * TONNES_PER_NM3, 0))
    with pytest.raises(InputError, match="is needed"):
        run(table({FLOW: [0, 1]}), project=project)
