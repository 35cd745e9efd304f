"""What a closed audit keeps of the things around it, and its PDF."""

from datetime import datetime
from typing import Any

from django.utils import translation

from calculation import units
from calculation.channels import CHANNELS
from calculation.messages import english
from cpas.models.registry import Programme
from monitoring.audits.checklist import ANSWERS, QUESTIONS, VERDICTS
from monitoring.audits.sample import PER_CHANNEL
from monitoring.findings import explanations_of
from monitoring.models.audits import Audit
from monitoring.models.findings import Review
from monitoring.uploads import period_files
from pages.pdf import render_pdf
from records.changes import change
from records.files import store_file


@translation.override("en")
def record_of(audit: Audit) -> dict[str, Any]:
    period, programme = audit.period, Programme.current()
    findings = [
        {
            "key": finding.key,
            "message": finding.message,
            "severity": str(finding.get_severity_display()),
            "status": ""
            if (finding.severity, finding.status) == ("info", "open")
            else str(finding.get_status_display()),
            "tonnes": finding.tonnes_at_stake,
            "answers": [f"{each.written_by}: {each.text}" for each in explanations_of(finding)],
        }
        for finding in period.findings.gravest_first()
    ]
    trainings = period.cpa.trainings.filter(withdrawn=False)
    return {
        "programme": programme.name,
        "entity": programme.coordinating_entity,
        "cpa": str(period.cpa),
        "credits": Review.objects.filter(period=period).values_list("credits", flat=True).first(),
        "findings": findings,
        "actions": [[each.description, each.owner, english(each.due_on)] for each in audit.actions.all()],
        "trainings": [[english(each.held_on), each.topic, each.attendees, each.trainer] for each in trainings],
        "files": [[spec.path, file.sha256] for file, spec in period_files(period)],
    }


def readable_sample(audit: Audit) -> list[dict[str, Any]]:
    return [
        reading
        | {
            "title": CHANNELS[reading["channel"]].title,
            "time": datetime.fromisoformat(reading["time"]),
            "places": len(f"{reading['value']:.6f}".rstrip("0").partition(".")[2]),
            "unit": units.display(reading["unit"].removesuffix(" counter")),
            "outcome": VERDICTS.get(reading["verdict"], ""),
        }
        for reading in audit.sample
    ]


def closed_checklist(audit: Audit) -> list[dict[str, Any]]:
    found = {finding["key"]: finding for finding in (audit.record or {})["findings"]}
    return [
        item
        | {
            "question": QUESTIONS[item["topic"]],
            "outcome": ANSWERS.get(item["answer"], ""),
            "findings": [found[key] for key in item["findings"]],
        }
        for item in audit.checklist
    ]


def print_audit(audit_id: int) -> None:
    audit = Audit.objects.get(pk=audit_id)
    if audit.pdf_id:
        return
    context = {"audit": audit, "period": audit.period, "record": audit.record, "per_channel": PER_CHANNEL}
    context |= {"items": closed_checklist(audit), "sample": readable_sample(audit)}
    pdf = render_pdf("monitoring/audit_pdf.html", context, ["css/audit-print.css"])
    file = store_file(f"audit-{str(audit).replace('/', '-')}.pdf", pdf)
    with change():
        audit.refresh_from_db()
        audit.pdf = audit.pdf or file
        audit.save()
