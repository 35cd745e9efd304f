"""What happens next to a period, and whose turn it is."""

from typing import NamedTuple

from django.utils.formats import date_format
from django.utils.translation import gettext as _

from monitoring.calibration import DAY
from monitoring.models.periods import Period

State = Period.State


class Step(NamedTuple):
    whose: str
    text: str


def next_step(period: Period) -> Step:
    mill, staff, manager = _("Next, for the mill:"), _("Next, for staff:"), _("Next, for a manager:")
    verifier, nobody = _("Next, for the verifier:"), ""
    if period.is_void:
        return Step(nobody, _("The CPA left the programme before this half-year, so there is nothing to submit."))
    if period.is_open and period.returned_reason:
        return Step(mill, _("Correct the data and submit it again."))
    if period.is_open and not period.is_over:
        text = _("Upload readings as they come. The half-year can be submitted from %(day)s.")
        return Step(mill, text % {"day": date_format(period.end + DAY)})
    if period.state == State.AUDITED and period.findings.open().filter(severity="blocking").exists():
        return Step(staff, _("Settle the findings that block sign-off, then prepare the report."))
    if period.state == State.WITH_VERIFIER and period.requests.filter(state="open").exclude(kind="FAR").exists():
        return Step(staff, _("Answer the verifier's requests."))
    if period.state == State.WITH_VERIFIER and period.requests.filter(state="answered").exclude(kind="FAR").exists():
        return Step(verifier, _("Close the answered requests, or ask again. Then record an opinion."))
    if period.state == State.VERIFIED and not _has_verified_tonnes(period):
        return Step(nobody, _("No tonnes were verified, so there is nothing to issue."))
    steps: dict[str, Step] = {
        State.COLLECTING: Step(
            mill,
            _("Upload the readings, look at the findings and submit by %(day)s.") % {"day": date_format(period.due_on)},
        ),
        State.SUBMITTED: Step(
            staff, _("Audit the data by %(day)s, then accept or return it.") % {"day": date_format(period.audit_due_on)}
        ),
        State.AUDITED: Step(staff, _("Prepare the report for the manager to sign off.")),
        State.SIGNED_OFF: Step(manager, _("Release the report to the verifier.")),
        State.WITH_VERIFIER: Step(verifier, _("Verify the report and record an opinion.")),
        State.VERIFIED: Step(manager, _("Record the issuance.")),
        State.ISSUED: Step(nobody, _("The credits are issued. Nothing more is to be done.")),
    }
    return steps[period.state]


def _has_verified_tonnes(period: Period) -> bool:
    return period.reports.filter(opinions__withdrawn_at=None, opinions__vintages__tonnes__gt=0).exists()
