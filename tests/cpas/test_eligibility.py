from datetime import date

import pytest
from django.utils import translation

from calculation.baseline_basis import Evidence
from calculation.messages import InputError
from cpas.admission import evidence
from cpas.admission.criteria import assess
from cpas.admission.finance import Line
from cpas.admission.inclusion import include
from cpas.admission.next_step import next_step
from cpas.design import determine_baseline, yearly_estimate
from cpas.design.determination import Logbook
from cpas.documents import withdraw_document
from cpas.places.coordinates import Point
from cpas.programme import save_programme
from records.files import store_file
from records.models import Entry
from tests.cpas.admission_builders import FACTS, INCLUDED_ON, LINES, candidate, ready
from tests.cpas.builders import case_description, give_estimate, give_plant

pytestmark = pytest.mark.django_db


def status(cpa, key):
    return assess(cpa, INCLUDED_ON)[key].status


def reasons(cpa, key):
    return " ".join(str(check.reason) for check in assess(cpa, INCLUDED_ON)[key].checks)


def walk(cpa, key, steps):
    for facts, expected in steps:
        evidence.record_facts(cpa, **FACTS | facts)
        assert status(cpa, key) == expected, facts


def test_a_bare_candidate_lacks_evidence_and_every_criterion_says_why_and_where():
    assessment = assess(candidate(), INCLUDED_ON)
    assert [len(group.criteria) for group in assessment.groups] == [6, 12, 14, 4]
    met = {criterion.key for criterion in assessment.criteria if criterion not in assessment.open}
    assert met == {"e4", "territory", "mills", "double_counting", "debundling"}
    assert all(criterion.source and criterion.checks for criterion in assessment.criteria)
    assert "Not screened, because no export is imported" in str(assessment["double_counting"].checks[-1].reason)


def test_a_palm_plant_with_its_evidence_meets_all_that_applies():
    assessment = assess(ready(), INCLUDED_ON)
    assert assessment.open == []
    left_out = {criterion.key for criterion in assessment.criteria if criterion.status == "not_applicable"}
    assert left_out == {*(f"h{number}" for number in range(5, 13)), "i1", "i1_lagoons", "i2", "i25"}


def test_lagoons_are_judged_at_the_edges_of_the_methodology():
    steps = [
        ({"lagoon_depth_m": 2}, "not_met"),
        ({"lagoon_depth_m": 2.01}, "met"),
        ({"lagoon_aerated": True}, "not_met"),
        ({"lagoon_aerated": None}, "missing"),
        ({"warmest_month_c": 15}, "not_met"),
        ({"desludging_days": 30}, "met"),
        ({"desludging_days": 29}, "not_met"),
        ({"lagoon_depth_m": 2.6, "lagoon_low_depth_m": 1.4}, "not_met"),
    ]
    walk(ready(), "h2", steps)


def test_an_aerobic_plant_is_judged_by_its_own_conditions():
    cpa = candidate()
    give_plant(cpa, "6-aerobic")
    load = {"lagoon_volume_m3": 30_000, "inflow_m3_per_day": 1000}
    steps = [(load | {"inflow_cod_mg_per_l": 3000}, "not_met"), (load | {"inflow_cod_mg_per_l": 3100}, "met")]
    walk(cpa, "i1_lagoons", [*steps, ({"lagoon_volume_m3": None}, "missing")])
    walk(cpa, "i25", [({}, "not_applicable"), ({"replaces_equipment": True}, "missing")])
    assert [status(cpa, key) for key in ("i1", "e1", "h2")] == ["met", "not_applicable", "not_applicable"]


def test_upgraded_gas_needs_its_purity_its_contract_and_its_methodology():
    cpa = ready()
    steps = [({"routes": ["piped"]}, "missing"), ({"upgraded_methane_percent": 95.9}, "not_met")]
    steps += [({"upgraded_methane_percent": 96}, "met"), ({"national_methane_percent": 97}, "not_met")]
    walk(cpa, "h9", steps)
    evidence.record_facts(cpa, routes=["bottled", "grid", "hydrogen", "transport"], bottles_sold_outside=True)
    assessment = assess(cpa)
    found = [assessment[f"h{number}"].status for number in (5, 6, 7, 8, 10, 11)]
    assert found == ["missing", "missing", "not_applicable", "not_met", "not_met", "not_met"]
    assert {"bottles", "gas_grid"} <= set(assessment.topics)


def test_capacity_may_reach_the_limit_and_no_more():
    steps = [({"capacity_mwe": 15}, "met"), ({"capacity_mwe": 15.001}, "not_met"), ({"capacity_mwe": 0}, "missing")]
    walk(ready(), "e5", [*steps, ({"capacity_mwe": 1, "capacity_mwth": 46}, "not_met")])


def test_one_year_over_the_limit_fails_though_the_average_is_under():
    cpa = ready()
    give_estimate(cpa, load=[100, 100, 200])
    tonnes = [year.type_iii for year in yearly_estimate(cpa)]
    assert sum(tonnes) / 7 < 60_000 < tonnes[2]
    assert (status(cpa, "e5"), status(cpa, "h14")) == ("not_met", "not_met")
    assert "in 1 of 7 years" in reasons(cpa, "h14") and "01/01/2026" in reasons(cpa, "h14")


def test_a_measure_must_agree_with_the_systems_described():
    cpa = candidate()
    give_plant(cpa, measures=["a"])
    assert status(cpa, "e1") == "not_met"


def test_aceh_is_in_the_country_but_outside_the_boundary():
    cpa = candidate(position=Point(4.2, 96.3))
    assert "in Indonesia, but outside" in reasons(cpa, "territory")
    save_programme(west=95)
    assert status(cpa, "territory") == "met"


def test_crediting_may_not_start_before_inclusion():
    cpa = ready()
    assert [assess(cpa, date(2024, 1, day))["crediting"].status for day in (1, 2)] == ["met", "not_met"]


def test_the_latest_attestation_counts_and_falls_with_its_document():
    cpa = ready()
    document = cpa.documents.get()
    evidence.attest(cpa, ["authority"], document, "Manager", holds=False)
    assert (status(cpa, "authority"), status(cpa, "funding")) == ("not_met", "met")
    withdraw_document(document)
    assert status(cpa, "funding") == "missing"


def test_additionality_needs_a_lawful_alternative_and_a_proven_barrier():
    cpa = ready()
    evidence.save_alternative(cpa, cpa.alternatives.get(), lawful=False)
    assert status(cpa, "e6") == "not_met"
    evidence.save_alternative(cpa, description="An aerobic plant")
    evidence.save_barrier(cpa, "finance", explanation="No bank lends")
    assert "“Access to finance” needs a document" in reasons(cpa, "e6")
    evidence.save_barrier(cpa, "finance", document=cpa.documents.get())
    assert "which barrier" in reasons(cpa, "e6")
    evidence.save_barrier(cpa, "finance", decisive=True)
    assert status(cpa, "e6") == "met"


def test_a_benchmark_must_be_missed_also_in_the_variations_or_be_explained():
    # 320,000 a year for 15 years on 3,000,000 is an annuity factor of 9.375, so 6.55 %. With 372,000 it is 8.99 %.
    cpa = ready()
    assert "IRR is 6.55 %" in reasons(cpa, "e6")
    for values, expected in [
        ({"rate_percent": 6.5}, "not_met"),
        ({"rate_percent": 9.1}, "met"),
        ({"rate_percent": 8.9}, "missing"),
    ]:
        evidence.save_analysis(cpa, LINES, **values)
        assert status(cpa, "e6") == expected, values
    evidence.save_analysis(cpa, LINES, sensitivity_note="The tariff is fixed by contract.")
    assert status(cpa, "e6") == "met"


def test_a_comparison_needs_an_alternative_that_is_better():
    cpa = ready()
    # The project's NPV at 13 % is 320,000 × 6.46238 − 3,000,000 = −932,039.
    for ponds, expected in [(None, "missing"), (100_000, "met"), (932_100, "not_met")]:
        other = [Line("Ponds", "investment", ponds, alternative=True)] if ponds else []
        evidence.save_analysis(cpa, [*LINES, *other], method="comparison")
        assert status(cpa, "e6") == expected
    assert "-932,039 USD" in reasons(cpa, "e6")


def test_simple_cost_analysis_is_only_for_a_plant_that_flares():
    cpa = ready()
    evidence.save_analysis(cpa, LINES[:2], method="simple_cost", rate_percent=None)
    assert status(cpa, "e6") == "not_met"
    project = {key: value for key, value in case_description()["project"].items() if key != "meters"}
    give_plant(cpa, utilisation=[], project=project)
    assert "costs 6,000,000 USD more" in reasons(cpa, "e6")


def with_removal(share):
    return case_description()["baseline"] | {
        "wastewater_systems": [{"type": "anaerobic_deep_lagoon", "cod_removal": share}]
    }


def test_typed_baseline_figures_count_only_while_they_are_the_ones_attested(people):
    cpa = ready()
    give_plant(cpa, effluent_limit=200)
    assert status(cpa, "baseline") == "met"
    give_plant(cpa, baseline=with_removal(0.99))
    assert next_step(cpa).url == f"/cpas/{cpa.pk}/baseline/"
    with pytest.raises(InputError, match=r"typed in(.|\n)*have changed since Demo staff attested"):
        include(cpa, people.manager, INCLUDED_ON, "Minutes")
    evidence.attest(cpa, ["baseline"], cpa.documents.get(), "Staff")
    assert status(cpa, "baseline") == "met"


def test_a_determined_baseline_needs_no_attestation_but_must_suit_a_new_facility():
    cpa = candidate()
    give_plant(cpa)
    assert status(cpa, "baseline") == "missing"
    table = "date,COD in,COD out\n" + "".join(f"2022-{month:02}-01,50000,5000\n" for month in range(1, 13))
    stated = Evidence(basis="history", situation="existing", implemented=date(2023, 6, 1), source="Logbook")
    determine_baseline(cpa, stated, {"records": Logbook(store_file("ponds.csv", table.encode()))})
    assert status(cpa, "baseline") == "met" and "baseline" not in assess(cpa).topics
    walk(cpa, "baseline", [({"new_capacity": True}, "not_met")])


def test_the_trail_names_evidence_in_english_whatever_the_writers_language():
    with translation.override("id"):
        ready()
    labels = set(Entry.objects.values_list("label", flat=True))
    assert {
        "Investment barrier",
        "Benchmark analysis",
        "An agreement on the ownership of the credits is signed",
    } < labels
