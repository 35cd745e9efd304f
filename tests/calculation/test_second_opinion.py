"""The product against an implementation written apart from it, on plants that neither was written for."""

import json

import pytest

from calculation.calculate import calculate
from reports.plantfile import load
from tests.calculation.random_plants import write_random_plant
from tests.calculation.second_opinion import second_opinion
from tests.needs import CASES


@pytest.mark.parametrize("case", ["1-totals", "4-palm-faults", "5-cassava-minutes", "6-aerobic", "7-over-the-limit"])
def test_the_second_opinion_itself_gives_the_worked_answers(case):
    expected = json.loads((CASES / case / "expected.json").read_text())["terms"]
    terms, _ = second_opinion(CASES / case / "plant.json")
    assert {name: terms[name] for name in expected} == pytest.approx(expected, abs=0.001)


@pytest.mark.parametrize("seed", range(40))
def test_a_random_faulty_plant_gets_the_same_tonnes_from_both(seed, tmp_path):
    path = write_random_plant(seed, tmp_path)
    terms, credits = second_opinion(path)
    result = calculate(*load(path))
    assert result.terms == pytest.approx({name: terms[name] for name in result.terms}, abs=1e-6)
    assert {vintage.year: vintage.credits for vintage in result.vintages} == credits
