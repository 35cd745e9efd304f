import math

import pytest

from calculation.catalogue import equations
from tests.calculation.plants import CASE_NAMES, WORKED, case, run, table, worked_result


def arithmetic(text):
    return eval(text.replace("×", "*").replace("−", "-"), {"exp": math.exp, "max": max, "min": min})


@pytest.mark.parametrize("worked", WORKED["case"], ids=lambda worked: worked["name"])
def test_a_case_worked_by_hand(worked):
    result = worked_result(worked["name"])
    calculated = {key: result.values(key).sum() for key in worked["expect"]}
    assert calculated == pytest.approx({key: arithmetic(text) for key, text in worked["expect"].items()}, rel=1e-9)


def test_every_equation_is_met_in_a_case():
    rated = {"channel": "wastewater", "method": "rated_maximum", "value": 9, "unit": "m3/h", "reason": "Outage"}
    mixed = [table({"biogas_flare [Nm3]": [1, 1]}), table({"biogas_flare [m3]": [1, 1]}, times=[120, 180])]
    results = [worked_result(worked["name"]) for worked in WORKED["case"]] + [case(name) for name in CASE_NAMES]
    results.append(
        run(table({"wastewater [m3]": [1, 1]}), deviations=[rated | {"start": "2023-03-01", "end": "2023-03-01"}])
    )
    results.append(run(*mixed, values={"gas_temperature [degC]": 30, "gas_pressure [kPa]": 102}))
    met = {figure.formula for result in results for figure in result.figures.values()}
    assert [item.statement for items in equations().values() for item in items if item.formula not in met] == []


def test_the_numbers_filled_into_an_equation_give_its_value():
    result = case("5-cassava-minutes")
    assert result.figures["BE_ww_treatment"].citation == "AMS-III.H/16, PoA-DD E.6.2, equation 2"
    for key, figure in result.figures.items():
        if figure.formula and figure.scope == "part" and "if(" not in figure.printed:
            for row, value in enumerate(figure.values):
                working = result.working(key, row).replace(", ", ";").replace(",", "").replace(";", ",")
                assert arithmetic(working) == pytest.approx(value, rel=1e-5, abs=1e-3), working
