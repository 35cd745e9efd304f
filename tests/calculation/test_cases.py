import json

import pytest

from calculation.calculate import calculate
from calculation.messages import InputError
from calculation.plant import parse_plant
from calculation.result import FORMAT, TERMS, Result
from records.tables import read_readings
from tests import needs
from tests.calculation.plants import CASE_NAMES, case, description, found, run


@pytest.mark.parametrize("name", CASE_NAMES)
def test_a_case_matches_its_independent_answer(name):
    expected, result = json.loads((needs.CASES / name / "expected.json").read_text()), case(name)
    assert result.terms == pytest.approx(dict.fromkeys(TERMS, 0) | expected["terms"], abs=0.001)
    assert [{"year": vintage.year, "credits": vintage.credits} for vintage in result.vintages] == expected["vintages"]
    assert result.credits == expected["credits"]


def real_flare():
    log = (needs.public_data() / "loggers/flare-2013-01-01.csv").read_bytes()
    columns = {
        "GAS_INST_FLOW": "biogas_flare [Nm3/h]",
        "METHANE_LVL_PCNT": "methane [%]",
        "FLAME_TEMP_DEGC": "flare_temperature [degC]",
    }
    plant = description(
        period={"start": "2013-01-01", "end": "2013-01-01"},
        project={"flare": {"type": "enclosed", "temperature_range": [500, 1000], "flow_range": [40, 900]}},
        files=[{"path": "flare.csv", "time": ["Date", "Time"], "columns": columns}],
    )
    del plant["project"]["flare"]["efficiency"]
    plant["values"] = {"wastewater [m3]": 468, "electricity_used [kWh]": 600}
    plant["values"] |= {"cod_untreated [mg/L]": 44249, "cod_treated [mg/L]": 5000, "cod_discharge [mg/L]": 300}
    plant = parse_plant(plant)
    period = plant.period.start, plant.period.end
    return calculate(plant, read_readings(log, "flare.csv", plant.files[0], period=period, time_zone=None))


def test_a_real_flare_log_matches_its_independent_answer():
    result = real_flare()
    assert [result.terms[term] for term in ("MD", "PE_flaring", "ER")] == pytest.approx(
        [13.431, 2.067, 12.896], abs=1e-3
    )
    assert result.credits == 12


def test_the_clean_case_raises_nothing_about_its_readings():
    codes = {finding.code for finding in case("2-palm-clean").findings if finding.severity != "info"}
    assert codes == {"no_captured_meter", "sludge_end_use"}


def test_the_faulty_case_names_each_fault_with_its_tonnes():
    result = case("4-palm-faults")
    for code in ("gap", "no_samples", "precision_missed", "calibration_gap", "flare_hours", "balance_loss"):
        assert found(result, code)[0].tonnes_at_stake > 0
    assert found(result, "balance_loss")[0].tonnes_at_stake == pytest.approx(369.611, abs=0.001)
    assert len({finding.key for finding in result.findings}) == len(result.findings)


def test_a_result_opens_again_as_it_was_frozen():
    result = case("4-palm-faults")
    opened = Result.from_bytes(*result.to_bytes())
    assert opened == result
    assert opened.hourly.equals(result.hourly)
    assert opened.to_bytes() == result.to_bytes()
    assert opened.working("PE_flaring") == result.working("PE_flaring")


def test_a_result_of_a_later_format_is_refused():
    result = run()
    later = json.dumps(result.to_json() | {"format": FORMAT + 1}).encode()
    with pytest.raises(InputError, match="newer version"):
        Result.from_bytes(later, result.to_bytes()[1])
