"""Figures that others computed. The first five are from the Hedera Guardian methodology library's workbooks."""

import pytest

from tests.calculation.plants import run, table

DEEP = "anaerobic_deep_lagoon"


def lagoon(volume, cod, removal, **parameters):
    values = {"wastewater [m3]": volume, "cod_untreated [t/m3]": cod}
    baseline = {"wastewater_systems": [{"type": DEEP, "cod_removal": removal}]}
    return run(values=values, baseline=baseline, parameters=parameters).terms["BE_ww_treatment"]


def test_baseline_treatment_of_two_systems():
    assert lagoon(50_000, 0.2, 0.8, gwp_ch4=25) + lagoon(40_000, 0.3, 0.8, gwp_ch4=25) == pytest.approx(78_320)


@pytest.mark.parametrize(("system", "published"), [("anaerobic_shallow_lagoon", 83.4375), ("composting", 28.125)])
def test_baseline_sludge(system, published):
    result = run(
        parameters={"gwp_ch4": 25},
        baseline={
            "sludge_systems": [{"type": system}],
            "final_sludge": "unmanaged_deep",
            "sludge_generation_ratio": 0.05,
        },
        project={"sludge_origin": "domestic", "sludge_generation_ratio": 0.04},
        values={"sludge_treated [t dry]": 90, "sludge_final [t dry]": 90},
    )
    figures = [result.values(key)[0] for key in ("S_BL_sludge_treated", "BE_s_treatment", "BE_s_final")]
    assert figures == pytest.approx([112.5, published, 333.75])


def test_measured_flare_efficiency():
    gas = {"methane [%]": 55, "gas_co2 [%]": 35, "gas_o2 [%]": 5, "gas_h2 [%]": 1}
    result = run(
        table({"flare_temperature [degC]": [800, 800], "biogas_flare [Nm3/h]": [1000, 1000]}),
        project={"flare": {"type": "enclosed", "measured_exhaust": True, "efficiency": "none"}},
        values=gas | {"exhaust_oxygen [%]": 10, "exhaust_methane [mg/Nm3]": 1000},
    )
    hour = result.hourly.row(0, named=True)
    assert [hour["MM_RG"], hour["rho_RG"]] == pytest.approx([26.9665, 1.203109940767265], rel=1e-12)
    assert hour["V_exhaust"] * 1000 == pytest.approx(9371.365795274176, rel=1e-12)
    assert hour["FE"] * 100 == pytest.approx(97.62027277925999, rel=1e-12)
    methane_in = hour["biogas_flare_low"] * hour["methane_low"] * result.values("D_CH4")[0] * 1000
    assert [methane_in, methane_in * (1 - hour["FE"])] == pytest.approx([393.8, 9.371365795274176], rel=1e-12)


def test_grid_electricity():
    use = {"methodology": "AMS-I.D/17", "emission_factor": 0.656221975}
    result = run(utilisation=[use], values={"electricity_exported [MWh]": 22_640})
    assert result.terms["ER_utilisation"] == pytest.approx(14_856.865514, rel=1e-12)


def test_the_electricity_tool():
    supply = {"emission_factor": 0.25, "losses": 0.05}
    baseline = {"electricity": supply, "electricity_per_m3": 4.3}
    terms = run(baseline=baseline, project={"electricity": supply}, values={"electricity_used [MWh]": 2.8}).terms
    assert [terms["PE_power"], terms["BE_power"]] == pytest.approx([0.735, 1.12875])


def test_the_energy_terms_of_the_chok_chai_starch_project():
    fuel = {"type": "fuel_oil", "emission_factor": 77.4}
    uses = [
        {"methodology": "AMS-I.F/02", "emission_factor": 0.448},
        {"methodology": "AMS-I.C/19", "displaced_fuel": fuel, "baseline_efficiency": 1},
    ]
    result = run(utilisation=uses, values={"electricity_displaced [MWh]": 3406, "heat_supplied [TJ]": 66.35})
    assert [round(result.values(key)[0]) for key in ("use1_BE", "use2_BE")] == [1526, 5135]
    baseline = 65_048 + result.terms["ER_utilisation"]
    assert [round(baseline), round(baseline - 3751 - 9961)] == [71_709, 57_997]


def test_a_week_of_methane_at_greenville_as_reported_to_the_us_epa():
    assert lagoon(3038.65, 0.00367, 1, gwp_ch4=1, uf_baseline=1) == pytest.approx(2.2303691, abs=1e-7)
