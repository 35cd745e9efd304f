from datetime import date

import pytest

from calculation.messages import InputError
from calculation.plant import parse_plant
from cpas.design import describe_plant, design_changes, save_design
from cpas.design.versions import DESIGN_KEYS
from cpas.models.registry import Programme
from monitoring.models.periods import Period
from tests.cpas.builders import case_description, give_plant

FIRST, SECOND = (date(2024, 1, 1), date(2024, 6, 30)), (date(2024, 7, 1), date(2024, 12, 31))


def with_open_flare():
    description = case_description()
    description["project"]["flare"] = {"type": "open"}
    return description


def test_a_saved_design_describes_the_same_plant_as_its_plant_file(cpa):
    give_plant(cpa)
    plant, expected = describe_plant(cpa, *SECOND), parse_plant(case_description() | {"effluent_limit": 350})
    assert plant.model_dump(include=set(DESIGN_KEYS)) == expected.model_dump(include=set(DESIGN_KEYS))
    assert (plant.crediting_start, plant.time_zone, plant.files) == (date(2024, 1, 1), "Asia/Jakarta", [])


def test_a_cpa_without_a_description_is_an_error(cpa):
    with pytest.raises(InputError, match="CPA-001 has not been described"):
        describe_plant(cpa, *FIRST)


def test_the_programmes_gwp_and_limit_reach_the_plant_with_a_source(cpa):
    Programme(pk=1, gwp_ch4={"2013": 25, "2021": 28}, limit_t=50_000).save()
    give_plant(cpa)
    parameters = describe_plant(cpa, *FIRST).parameters
    assert (parameters.gwp_ch4, parameters.yearly_limit) == ({2013: 25, 2021: 28}, 50_000)
    assert set(parameters.sources) == {"gwp_ch4", "yearly_limit"}


def test_an_override_needs_a_source(cpa):
    with pytest.raises(InputError, match="Methane producing capacity” needs a source"):
        give_plant(cpa, parameters={"bo": 0.21})


def test_a_basis_that_the_methodology_does_not_know_is_refused(cpa):
    with pytest.raises(InputError, match="does not allow this basis"):
        give_plant(cpa, "6-aerobic", baseline=case_description("6-aerobic")["baseline"] | {"basis": "manufacturer"})


def test_earlier_periods_keep_their_description(cpa, period):
    give_plant(cpa)
    changed = save_design(cpa, with_open_flare(), "The flare was replaced", SECOND[0])
    assert [describe_plant(cpa, *days).project.flare.type for days in (FIRST, SECOND)] == ["enclosed", "open"]
    assert (design_changes(cpa, FIRST[1]), design_changes(cpa, SECOND[1])) == ([], [changed])


def test_saving_the_same_description_makes_no_version(cpa):
    assert give_plant(cpa) == give_plant(cpa)


def test_a_change_after_inclusion_needs_a_reason_a_day_and_the_same_methodology(cpa):
    give_plant(cpa)
    with pytest.raises(InputError) as refusal:
        give_plant(cpa, "6-aerobic")
    kept, reason, day = map(str, refusal.value.problems)
    assert "AMS-III.H/16" in kept and "needs a reason" in reason and "01/01/2024" in day


@pytest.mark.parametrize(("state", "day"), [(Period.State.AUDITED, FIRST[0]), ("collecting", date(2024, 3, 1))])
def test_a_change_cannot_reach_into_an_audited_period_or_split_one(cpa, period, state, day):
    give_plant(cpa)
    period.state = state
    period.save()
    with pytest.raises(InputError, match="first day of a monitoring period"):
        save_design(cpa, with_open_flare(), "The flare was replaced", day)


def test_before_inclusion_anything_may_change(cpa):
    cpa.included_on = None
    cpa.save()
    give_plant(cpa)
    assert give_plant(cpa, "6-aerobic").version == 2
    assert describe_plant(cpa, *FIRST).methodology == "AMS-III.I/08"
