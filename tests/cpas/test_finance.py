"""Expected figures are worked by hand from annuity factors."""

import pytest

from cpas.admission.finance import Appraisal, Line


def appraise(*lines, horizon=2, rate=0.1, price=0, tonnes=()):
    return Appraisal(lines, horizon, rate, price, tonnes)


def test_irr_and_npv_with_and_without_credits():
    # With credits the flows are 720 a year, and 720 / 1.2 + 720 / 1.44 = 1100.
    lines = Line("Plant", "investment", 1100), Line("Power", "revenue", 700), Line("Staff", "cost", 100)
    case = appraise(*lines, price=4, tonnes=[30, 30, 30]).case()
    # 1100 x² − 600 x − 600 = 0 gives x = (600 + √3,000,000) / 2200 = 1.0600231.
    assert case.without == pytest.approx((6.00231, 600 / 1.1 + 600 / 1.21 - 1100), abs=1e-4)
    assert case.with_credits == pytest.approx((20, 149.58678), abs=1e-4)
    assert not case.attractive


def test_a_project_that_just_earns_the_benchmark_is_attractive():
    assert appraise(Line("Plant", "investment", 1000), Line("Sale", "residual", 1210)).case().attractive


def test_a_project_that_never_earns_has_no_irr():
    case = appraise(Line("Flare", "investment", 100), Line("Staff", "cost", 11), horizon=1).case()
    assert case.without == (None, pytest.approx(-110))


def test_amounts_fall_in_their_years_and_credits_stop_with_the_estimate():
    lines = [Line("Plant", "investment", 50, 0, 1), Line("Overhaul", "cost", 7, 2, 2), Line("Scrap", "residual", 5)]
    years = appraise(*lines, Line("Power", "revenue", 20, 2), horizon=3, price=2, tonnes=[10, -4]).years()
    assert [(year.net, year.net_with_credits) for year in years] == [(-50, -50), (-50, -30), (13, 13), (25, 25)]


def test_inputs_above_a_fifth_are_varied_by_a_tenth():
    lines = Line("Plant", "investment", 800), Line("Staff", "cost", 200), Line("Power", "revenue", 1040)
    plant, power = appraise(*lines, horizon=1).sensitivity()
    assert (str(plant.name), plant.share_percent, str(power.name)) == ("Plant", 80, "Power")
    assert plant.lower.without.irr_percent == pytest.approx(100 * (840 / 720 - 1))
    assert plant.higher.without.npv == pytest.approx(840 / 1.1 - 880)
    assert power.higher.without.irr_percent == pytest.approx(100 * (944 / 800 - 1))
    assert [case.attractive for case in (*plant[2:], *power[2:])] == [True, False, False, True]


def test_an_investment_split_into_small_lines_is_varied_as_a_whole():
    lines = [Line(f"Part {number}", "investment", 100) for number in range(6)]
    (variation,) = appraise(*lines).sensitivity()
    assert (str(variation.name), variation.lower.without.npv) == ("All investment", pytest.approx(-540))


def test_a_comparison_sets_the_project_against_the_alternative():
    project = Line("Digester", "investment", 100)
    assert not appraise(project, Line("Ponds", "cost", 55, alternative=True)).case().attractive  # 95.45 today
    assert appraise(project, Line("Ponds", "cost", 60, alternative=True)).case().attractive  # 104.13 today
