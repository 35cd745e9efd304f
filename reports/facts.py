"""Gathering what a report prints from the registry, and saying what has changed since."""

from collections.abc import Iterator, Sequence
from datetime import date, datetime
from typing import Any
from zoneinfo import ZoneInfo

from django.utils import translation

from calculation.messages import InputError, Message
from calculation.messages import gettext_noop as _
from calculation.plant import Plant
from calculation.result import Carry, Result
from cpas.design import design_changes, design_in_force, determination_of, estimate_for_days
from cpas.design.summary import summary_of
from cpas.models.admission import SiteFacts
from cpas.models.registry import Cpa, Programme
from cpas.places.countries import country_names
from monitoring import findings
from monitoring.calibration import instruments_of
from monitoring.inputs import period_plant
from monitoring.models.periods import Period
from monitoring.models.uploads import Upload
from monitoring.uploads import period_uploads
from records.models import StoredFile
from reports import record
from reports.narratives import narrative_of
from reports.record import Evidence, Facts, Statement
from reports.verification.requests import forward_actions

SUBJECTS = {
    "code_version": _("The software was upgraded."),
    "programme": _("The programme's settings changed."),
    "cpa": _("The CPA's details changed."),
    "period": _("The period's dates changed."),
    "uploads": _("The files of readings changed."),
    "design": _("The plant description changed."),
    "design_changes": _("The plant description changed."),
    "baseline_records": _("The plant description changed."),
    "plant": _("An input of the calculation changed."),
    "carry": _("What is carried in from the period before changed."),
    "estimate_t": _("The ex-ante estimate changed."),
    "instruments": _("Instruments or certificates changed."),
    "declarations": _("Shutdowns, deviations or other declarations changed."),
    "findings": _("The findings or their explanations changed."),
    "forward_actions": _("The verifier's forward actions or their answers changed."),
    "narrative": _("The narrative changed."),
}


def gather(period: Period, plant: Plant, uploads: Sequence[Upload], result: Result) -> Facts:
    cpa, programme = Cpa.objects.get(pk=period.cpa_id), Programme.current()
    description = plant.model_dump(mode="json", exclude_defaults=True)
    for name in Carry.__annotations__:
        description.pop(name, None)
    with translation.override("en"):
        return Facts(
            code_version=record.code_version(),
            programme=record.Programme(
                **_copied(programme, "name reference scheme coordinating_entity limit_mwe limit_mwth"),
                host_country=country_names().get(programme.host_country, programme.host_country),
                territory=(programme.host_country, programme.south, programme.north, programme.west, programme.east),
            ),
            cpa=_cpa(cpa, period),
            period=record.Period(**_copied(period, "number start end")),
            plant=description,
            carry={name: getattr(plant, name) for name in Carry.__annotations__},
            design=[(section.title, section.rows) for section in summary_of(plant)],
            design_changes=[
                Statement(text=each.reason, on=each.holds_from) for each in design_changes(cpa, period.end)
            ],
            baseline_records=_baseline_records(cpa, period),
            estimate_t=estimate_for_days(cpa, period.start, period.end),
            uploads=[_upload(upload, cpa) for upload in uploads],
            instruments=list(_instruments(period)),
            declarations=_declarations(period),
            findings=list(_findings(period, result)),
            forward_actions=list(_forward_actions(period)),
            narrative=narrative_of(period),
        )


def differing(before: Facts, after: Facts) -> list[str]:
    """The names of the facts that differ. The plant is named only where none of its sources is."""
    names = [name for name in SUBJECTS if getattr(before, name) != getattr(after, name)]
    explained = {"uploads", "design", "instruments", "declarations", "cpa", "programme"}.intersection(names)
    return [name for name in names if name != "plant" or not explained]


def changed_since(facts: Facts, period: Period, result: Result) -> list[Message]:
    try:
        now = gather(period, period_plant(period), period_uploads(period), result)
    except InputError as error:
        return error.problems
    # Through JSON, as the frozen facts came.
    names = differing(facts, Facts.model_validate_json(now.model_dump_json()))
    return [Message(text) for text in dict.fromkeys(SUBJECTS[name] for name in names)]


def evidence(folder: str, file: StoredFile) -> Evidence:
    """In a folder named after its hash, as two certificates may well share a name."""
    return Evidence(path=f"{folder}/{file.sha256[:8]}/{file.name}", sha256=file.sha256, size=file.size)


def local_day(moment: datetime, cpa: Cpa) -> date:
    return moment.astimezone(ZoneInfo(cpa.time_zone)).date()


def _copied(source: object, names: str) -> dict[str, Any]:
    return {name: getattr(source, name) for name in names.split()}


def _cpa(cpa: Cpa, period: Period) -> record.Cpa:
    so_far = list(cpa.crediting_periods.filter(start__lte=period.start))
    site = SiteFacts.objects.filter(cpa=cpa).first()
    supplies = cpa.supplies.filter(removed=False).exclude(start__gt=period.end).exclude(end__lt=period.start)
    mills = [supply.mill for supply in supplies.select_related("mill").order_by("pk")]
    return record.Cpa(
        **_copied(cpa, "reference name owner implementer address latitude longitude time_zone included_on"),
        industry=cpa.get_industry_display(),
        mills=[f"{mill.name} (Universal Mill List {mill.uml_id})" if mill.uml_id else mill.name for mill in mills],
        outside_ids=[str(each) for each in cpa.outside_ids.filter(removed=False).order_by("pk")],
        crediting=record.Crediting(**_copied(so_far[-1], "start end renewable"), number=len(so_far))
        if so_far
        else None,
        capacity_mwe=site and site.capacity_mwe,
        capacity_mwth=site and site.capacity_mwth,
        left=record.Leaving(last_day=period.end, reason=cpa.state_reason) if cpa.ended_on == period.end else None,
    )


def _baseline_records(cpa: Cpa, period: Period) -> list[Evidence]:
    design = design_in_force(cpa, period.start)
    basis = determination_of(design) if design else None
    return [evidence("baseline", file) for file in (basis.records, basis.campaign) if file] if basis else []


def _upload(upload: Upload, cpa: Cpa) -> record.Upload:
    return record.Upload(
        path=f"uploads/{upload.name}",
        **_copied(upload.file, "sha256 size"),
        by=upload.uploaded_by.partition(" <")[0],
        on=local_day(upload.uploaded_at, cpa),
        rows=upload.row_count,
        correction=upload.correction_reason,
    )


def _instruments(period: Period) -> Iterator[record.Instrument]:
    """Those in service in the period, with the certificates that cover it and the one that ends a gap at its end."""
    for each in instruments_of(period):
        last = min(each.removed_on or date.max, period.end)
        if each.installed_on > period.end or last < period.start:
            continue
        bearing = [one for one in each.certificates_in_force if one.last_day >= period.start]
        shown = [one for one in bearing if one.calibrated_on <= last]
        if not any(one.last_day >= last for one in shown):
            shown = bearing[: len(shown) + 1]
        yield record.Instrument(
            **_copied(each, "channels name serial accuracy_percent interval_months installed_on"),
            removed_on=each.removed_on if last < period.end else None,
            certificates=[
                record.Certificate(
                    **_copied(one, "number laboratory calibrated_on last_day error_percent"),
                    file=evidence("certificates", one.file),
                )
                for one in shown
            ],
        )


def _declarations(period: Period) -> dict[str, list[Statement]]:
    """Shutdowns and deviations come in the order of the plant description's."""
    kinds: dict[str, Any] = {
        "shutdowns": period.shutdowns,
        "deviations": period.deviations,
        "zeros": period.declaredzeros,
        "sludge": period.sludgeuses,
    }
    return {
        kind: [
            Statement(
                subject=f"{each}, {each.tonnes:,g} t" if getattr(each, "tonnes", None) else str(each),
                text=f"{each.reason}\nEvidence: {each.evidence}" if each.evidence else each.reason,
                by=each.declared_by.name,
                on=local_day(each.declared_at, period.cpa),
                file=each.file and evidence("evidence", each.file),
            )
            for each in rows.filter(withdrawn=False).select_related("file", "declared_by")
        ]
        for kind, rows in kinds.items()
    }


def _findings(period: Period, result: Result) -> Iterator[record.AnsweredFinding]:
    for each in findings.answered(period, result):
        # Waiting for the period before says nothing about this one, unless staff decided not to wait.
        if each.finding.code != "earlier_period" or each.status == "accepted":
            answers = [
                Statement(
                    subject="Accepted" if one.accepts else "Explained",
                    text=one.text,
                    by=one.written_by.name,
                    on=local_day(one.written_at, period.cpa),
                    file=one.file and evidence("evidence", one.file),
                )
                for one in each.explanations
            ]
            yield record.AnsweredFinding(finding=each.finding, status=each.status, answers=answers)


def _forward_actions(period: Period) -> Iterator[record.ForwardAction]:
    for action in forward_actions(period):
        rounds = [
            Statement(subject=one.get_step_display(), text=one.text, on=local_day(one.written_at, period.cpa))
            for one in action.rounds.all()
        ]
        yield record.ForwardAction(code=action.code, period=action.period.number, title=action.title, rounds=rounds)
