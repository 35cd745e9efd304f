"""A programme of any size: one CPA with fourteen periods is made by the product's functions, and its rows copied."""

import random
from datetime import date
from graphlib import TopologicalSorter

from django.apps import apps
from django.db import transaction
from django.db.models import Max
from django.utils import timezone

from calculation.messages import Message
from cpas.models.registry import Cpa, Mill
from monitoring.models.findings import Review
from monitoring.periods import open_due_periods
from records.files import store_file
from records.models import Entry, Job
from reports.models.consolidation import Consolidation
from reports.verification.requests import raise_request
from tests.cpas.admission_builders import candidate
from tests.cpas.builders import give_estimate, give_plant
from tests.monitoring.builders import give_instrument
from tests.reports import claims

PAGES = {
    "staff": [
        "dashboard",
        "board",
        "calibrations",
        "history",
        "cpas:list",
        "cpas:map_data",
        "cpas:matches",
        "monitoring:periods",
        "monitoring:findings",
        "monitoring:audits",
        "monitoring:actions",
        "reports:list",
        "reports:requests",
        "reports:ledger",
        "reports:verification_status",
        "reports:issuances",
        "reports:holders",
        "reports:consolidated",
    ],
    "verifier": ["reports:verifier_home"],
}


def first_cpa(people):
    """Eleven issued periods, one with the verifier, one submitted with findings, and one under way."""
    today = timezone.localdate()
    cpa = candidate(crediting_start=date(today.year - 6, 1, 1) if today.month > 6 else date(today.year - 7, 7, 1))
    give_plant(cpa)
    give_estimate(cpa)
    cpa.state, cpa.included_on, cpa.verifier = "included", date(today.year - 8, 1, 1), people.verifier.organisation
    cpa.save()
    give_instrument(cpa)
    cpa.matches.create(key="1", outside_id="1", title="Synthetic entry", score=0.5)
    periods = open_due_periods(cpa)
    for period in periods[:12]:
        audit = period.audits.create(number=1, state="accepted", auditor=people.staff, held_on=period.end)
        audit.actions.create(description="Synthetic action", owner="Mill", due_on=period.end, closed_on=period.end)
        report = claims.released(period, people)
        if period.number < 12:
            claims.issue(claims.verified(report, people), people, 1000, first=period.number * 1000)
    raise_request(report, people.verifier, "CL", "Synthetic request", "Please clarify.")
    give_programme_report(report, people)
    periods[12].state = "submitted"
    periods[12].save()
    for period in periods:
        Review.objects.create(period=period, credits=1000, estimate_t=1100)
        for key in ("gap", "flare"):
            message = Message("Synthetic finding").to_json()
            period.findings.create(key=key, code=key, severity="warning", message=message, tonnes_at_stake=5)
    return cpa


def give_programme_report(report, people):
    """One that every copy of the CPA is a member of."""
    period, pdf = report.period, store_file("report.pdf", b"%PDF synthetic")
    whole = Consolidation.objects.create(
        first_day=period.start, last_day=period.end, requested_by=people.staff, pdf=pdf
    )
    member = whole.members.create(cpa=period.cpa, done=True)
    member.contributions.create(period=period, outcome="included", report=report, pdf=pdf)
    whole.job = Job.objects.create(function="synthetic", state="done")
    whole.save()


class Copier:
    """Copies every row that hangs on the first CPA. Make it while there is only that one."""

    def __init__(self):
        models = [
            model for label in ("cpas", "monitoring", "reports") for model in apps.get_app_config(label).get_models()
        ]
        needs = {
            model: [f.related_model for f in model._meta.fields if f.is_relation and not f.null] for model in models
        }
        self.rows, self.count = {}, 1
        for model in TopologicalSorter(needs).static_order():
            if model in (Cpa, Mill) or any(parent in self.rows for parent in needs.get(model, [])):
                self.rows[model] = list(model._base_manager.order_by("pk").values())
        self.step = {model: model._base_manager.aggregate(last=Max("pk"))["last"] or 0 for model in self.rows}
        self.trail = list(Entry.objects.exclude(cpa_id=None).values())

    @transaction.atomic
    def grow_to(self, count):
        for model, rows in self.rows.items():
            copies = (self.copy(model, row, number) for number in range(self.count, count) for row in rows)
            model._base_manager.bulk_create(copies, 500)
        # The copies of the trail are there to be listed. Their hashes form no chain.
        entries = (self.copy_entry(row, number) for number in range(self.count, count) for row in self.trail)
        numbered = enumerate(entries, Entry.objects.latest("number").number + 1)
        Entry.objects.bulk_create((Entry(**row | {"number": number}) for number, row in numbered), 500)
        self.count = count

    def copy_entry(self, row, number):
        step = self.step.get(apps.get_model(row["model"]), 0)
        return row | {"cpa_id": row["cpa_id"] + self.step[Cpa] * number, "object_id": row["object_id"] + step * number}

    def copy(self, model, row, number):
        row = dict(row)
        for field in model._meta.fields:
            target = model if field.primary_key else field.related_model
            if target in self.step and row[field.attname]:
                row[field.attname] += self.step[target] * number
        for name in {"reference", "reference_key", "series", "series_key", "name", "holder"} & set(row):
            row[name] = f"{row[name]}-{number}"
        if model is Cpa:
            rng = random.Random(number)
            row |= {"latitude": rng.uniform(-3, 2), "longitude": rng.uniform(100, 116)}
        return model(**row)
