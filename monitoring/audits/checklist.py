"""The audit's questions, answered in advance from the findings and the records."""

from dataclasses import dataclass
from datetime import timedelta

from calculation.messages import gettext_noop as _
from monitoring.kinds import topic_of
from monitoring.models.audits import Audit, CorrectiveAction
from monitoring.models.findings import Finding, Review

QUESTIONS = {
    "completeness": _("Are the readings complete and frequent enough, with every gap accounted for?"),
    "plausibility": _("Are the readings plausible, and the plant's own?"),
    "sampling": _("Do the samples meet 90/10 precision, and does an outside laboratory confirm them?"),
    "calibration": _("Was every instrument under a valid calibration certificate?"),
    "gas": _("Did the flare burn as it should, and does the biogas balance?"),
    "aeration": _("Did the aerobic system stay aerobic?"),
    "sludge": _("Is the end use of the sludge recorded, with evidence?"),
    "compliance": _("Did the plant keep to the effluent limit and the small-scale limits?"),
    "description": _("Is the plant built, metered and run as its description says?"),
    "records": _("Are the paper and electronic records kept safe and in order?"),
    "training": _("Are the people who monitor trained, also in health and safety?"),
    "actions": _("Have the corrective actions of earlier audits been carried out?"),
}
ANSWERS = {"yes": _("Yes"), "no": _("No"), "not_applicable": _("Does not apply")}
VERDICTS = {"agrees": _("Agrees"), "differs": _("Differs"), "no_record": _("No record")}
# Only a person can say yes to these.
SEEN_IN_PERSON = ("description", "records", "training")
TRAINING_HOLDS = timedelta(days=730)


@dataclass(frozen=True)
class Item:
    topic: str
    findings: list[Finding]
    answer: str
    note: str

    @property
    def question(self) -> str:
        return QUESTIONS[self.topic]

    def to_json(self) -> dict[str, object]:
        keys = sorted(finding.key for finding in self.findings)
        return {"topic": self.topic, "answer": self.answer, "note": self.note, "findings": keys}


def checklist(audit: Audit) -> list[Item]:
    """An open audit's items. An answer stands until other findings stand against its question."""
    period, given = audit.period, {item["topic"]: item for item in audit.checklist}
    findings = list(period.findings.exclude(severity=Finding.Severity.INFO).gravest_first())
    days = Review.objects.filter(period=period).values_list("days", flat=True).first() or []
    channels = {row["channel"] for row in days}
    trained = period.cpa.trainings.filter(withdrawn=False, held_on__gte=audit.held_on - TRAINING_HOLDS).exists()
    earlier = CorrectiveAction.objects.filter(audit__period__cpa=period.cpa_id, audit__lt=audit.pk)
    known = dict.fromkeys(SEEN_IN_PERSON, "") | {
        "training": "yes" if trained else "",
        "gas": "yes" if "methane" in channels else "not_applicable",
        "aeration": "yes" if channels & {"dissolved_oxygen", "aerators_running"} else "not_applicable",
        "actions": "no" if earlier.open().exists() else "yes" if earlier.exists() else "not_applicable",
    }
    items = []
    for topic in QUESTIONS:
        against = [finding for finding in findings if topic_of(finding.code) == topic]
        standing = any(finding.status != Finding.Status.ACCEPTED for finding in against)
        suggested = "no" if standing else known.get(topic, "yes") if days or topic == "actions" else ""
        before = given.get(topic, {})
        same = before.get("findings") == sorted(finding.key for finding in against)
        items.append(Item(topic, against, (same and before["answer"]) or suggested, before.get("note", "")))
    return items
