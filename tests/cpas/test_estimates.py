from datetime import date

import pytest

from calculation.messages import InputError
from cpas.design import estimate_for_days, estimated_by_vintage, refresh_estimate, save_estimate, yearly_estimate
from cpas.design.estimates import redesign
from cpas.models.registry import CreditingPeriod, Programme
from tests.cpas.builders import PALM_FIGURES, case_description, give_estimate, give_plant


@pytest.fixture
def planned(cpa):
    crediting = cpa.crediting_periods.get()
    crediting.end = date(2025, 12, 31)
    crediting.save()
    give_plant(cpa)
    give_estimate(cpa)
    return cpa


def as_candidate(cpa):
    cpa.included_on, cpa.state = None, "candidate"
    cpa.save()


def test_there_is_no_estimate_without_design_figures(cpa):
    assert (yearly_estimate(cpa), estimate_for_days(cpa, date(2024, 1, 1), date(2024, 6, 30))) == ([], None)


def test_some_days_get_their_share_of_each_crediting_year(planned):
    first, second = yearly_estimate(planned)
    expected = first.reductions * 31 / 366 + second.reductions * 31 / 365
    assert estimate_for_days(planned, date(2024, 12, 1), date(2025, 1, 31)) == pytest.approx(expected)
    assert estimate_for_days(planned, date(2026, 1, 1), date(2026, 6, 30)) is None


def test_the_programmes_estimate_sums_the_newest_of_each_included_cpa(planned):
    save_estimate(planned, PALM_FIGURES | {"load": [50]}, "A slow start")
    assert estimated_by_vintage() == {
        year.start.year: pytest.approx(year.reductions) for year in yearly_estimate(planned)
    }
    as_candidate(planned)
    assert estimated_by_vintage() == {}


def test_a_candidates_estimate_follows_the_programmes_gwp(planned):
    as_candidate(planned)
    before = yearly_estimate(planned)[0].baseline
    Programme(pk=1, gwp_ch4=28).save()
    assert refresh_estimate(planned) == []
    assert yearly_estimate(planned)[0].baseline == pytest.approx(before * 28 / 21)


def test_a_candidate_whose_figures_no_longer_fit_its_plant_has_no_estimate(planned):
    as_candidate(planned)
    redesign(planned, case_description() | {"utilisation": [{"methodology": "AMS-I.F/02", "emission_factor": 0.8}]})
    assert yearly_estimate(planned) == []
    assert "Electricity supplied on site" in str(refresh_estimate(planned)[0])
    redesign(planned, case_description())
    assert len(yearly_estimate(planned)) == 2


def test_an_included_cpa_keeps_its_years_and_gains_those_of_a_renewal(planned):
    before = yearly_estimate(planned)
    Programme(pk=1, gwp_ch4=28).save()
    CreditingPeriod.objects.create(cpa=planned, start=date(2026, 1, 1), end=date(2026, 12, 31))
    refresh_estimate(planned)
    *kept, gained = yearly_estimate(planned)
    assert kept == before
    assert gained.baseline == pytest.approx(before[0].baseline * 28 / 21)


def test_a_revision_after_inclusion_needs_a_reason(planned):
    before = yearly_estimate(planned)[0].baseline
    with pytest.raises(InputError, match="needs a reason"):
        give_estimate(planned, fruit=150_000)
    save_estimate(planned, PALM_FIGURES | {"fruit": 150_000}, "One line of the mill closed")
    assert yearly_estimate(planned)[0].baseline == pytest.approx(before / 2)


def test_staff_enter_design_figures_and_read_the_estimate(cpa, people, client_of):
    give_plant(cpa)
    client, loads = client_of(people.staff), {f"load_{year}": 100 for year in range(1, 8)}
    page = client.post(f"/cpas/{cpa.pk}/estimate/figures/", PALM_FIGURES | loads, follow=True).text
    # 195,000 m³ × 0.055 t/m³ × (0.9 × 0.8 + 0.1 × 0.1) × 0.25 × 0.89 × 21 = 36,582
    assert "36,582" in page and "195,000 m³ a year, worked out" in page and "Within the limit" in page
