"""What a CPA needs next, and from whom."""

from typing import NamedTuple

from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from cpas.admission.basis import review
from cpas.admission.checks import Status
from cpas.admission.criteria import Assessment, assess
from cpas.admission.inclusion import in_the_way
from cpas.crediting import BEFORE_INCLUSION, RENEWALS
from cpas.models.registry import Cpa
from pages.wording import say

RENEWAL_NOTICE_DAYS = 365
# In the order in which the work is best done.
TASKS = {
    "cpas:add_mill": (_("Name the mill whose wastewater the plant treats."), _("Add a mill")),
    "cpas:design": (_("Describe the plant as it was and as it will be."), _("Describe the plant")),
    "cpas:crediting": (_("Set the crediting period."), _("Set the dates")),
    "cpas:estimate": (_("Estimate the reductions for each crediting year."), _("Open the estimate")),
    "cpas:baseline": (_("Derive the baseline's figures from records, or attest them."), _("Determine the baseline")),
    "cpas:edit": (_("Check the position: it lies outside the programme."), _("Edit the CPA")),
    "cpas:facts": (_("Give the site facts from which the criteria are computed."), _("Open the site facts")),
    "cpas:screening": (_("Resolve the possible duplicates and the debundling check."), _("Open the screening")),
    "cpas:detail": (_("One of its mills feeds another CPA. Change the mills or their days."), _("Open the overview")),
    "cpas:attest": (_("Record the documents and attestations that are missing."), _("Attest")),
    "cpas:additionality": (_("Describe the alternatives and the barriers."), _("Open additionality")),
    "cpas:analysis": (_("Complete the investment analysis."), _("Open the analysis")),
    "cpas:programme": (_("Set the programme's start date."), _("Open the settings")),
}


class Step(NamedTuple):
    text: StrOrPromise
    button: StrOrPromise = ""
    url: str = ""
    by_manager: bool = False

    @property
    def whose(self) -> StrOrPromise:
        return "" if not self.url else _("Next, for a manager:") if self.by_manager else _("Next, for staff:")


def address(page: str, cpa: Cpa) -> str:
    return reverse(page, args=[] if page == "cpas:programme" else [cpa.pk])


def next_step(cpa: Cpa, assessment: Assessment | None = None) -> Step:
    reopened = review(cpa)
    if cpa.is_closed and not reopened:
        if cpa.ended_on and cpa.periods.credited().exclude(state="issued").exists():
            text = _("It has left the programme, but some of its half-years are not finished.")
            return Step(text, _("Open the periods"), reverse("monitoring:cpa_periods", args=[cpa.pk]))
        return Step(_("Nothing is due for its admission. Its records are kept, and its ID is never used again."))
    if not cpa.included_on or reopened:
        return _admission_step(cpa, assessment or assess(cpa))
    return _running_step(cpa)


def _admission_step(cpa: Cpa, assessment: Assessment) -> Step:
    blocking = [
        (criterion, check) for criterion in in_the_way(cpa, assessment) for check in criterion.checks if check.blocks
    ]
    # An earlier day of inclusion cures this, so it must not hide the other work.
    started = [check for _criterion, check in blocking if check.reason.template == BEFORE_INCLUSION]
    blocking = [(criterion, check) for criterion, check in blocking if cpa.included_on or check not in started]
    for criterion, check in blocking:
        if check.status == Status.NOT_MET:
            failure = _("“%(title)s” is not met. %(why)s") % {"title": say(criterion.title), "why": say(check.reason)}
            return Step(failure, TASKS[check.page][1], address(check.page, cpa))
    pages = {check.page for _criterion, check in blocking}
    for page, (text, button) in TASKS.items():
        if page in pages:
            return Step(text, button, address(page, cpa), page == "cpas:programme")
    if cpa.included_on:
        return Step(
            _("Look at what changed, and confirm the inclusion."), _("Confirm"), address("cpas:include", cpa), True
        )
    if started:
        text = _("Its crediting has already started. Give the earlier day of its inclusion, or move the dates.")
        return Step(text, _("Include"), address("cpas:include", cpa), True)
    return Step(_("Every criterion is met. Decide on the inclusion."), _("Include"), address("cpas:include", cpa), True)


def _running_step(cpa: Cpa) -> Step:
    def to(page: str, *args: str) -> str:
        return reverse(page, args=[cpa.pk, *args])

    periods = list(cpa.crediting_periods.all())
    days_left = (periods[-1].end - cpa.today()).days if periods else None
    if cpa.state == Cpa.State.SUSPENDED:
        text = _("Lift the suspension once its cause is gone. Until then no report can be signed off or released.")
        return Step(text, _("Lift the suspension"), to("cpas:move", "included"), True)
    if not cpa.designs.exists():
        return Step(*TASKS["cpas:design"], to("cpas:design"))
    if not cpa.operator:
        return Step(
            _("Invite the operator, who uploads the data."), _("Invite the operator"), to("cpas:assign", "operator")
        )
    if not cpa.verifier:
        return Step(
            _("Assign the verifier, who receives the reports."), _("Assign the verifier"), to("cpas:assign", "verifier")
        )
    if days_left is not None and days_left < RENEWAL_NOTICE_DAYS and periods[0].renewable and len(periods) <= RENEWALS:
        return Step(
            _("The crediting period ends within a year, or has ended. Renew it."), _("Renew"), to("cpas:renew"), True
        )
    if days_left is not None and days_left < 0:
        return Step(_("The last crediting period is over. End the CPA."), _("End"), to("cpas:move", "ended"), True)
    return Step(_("Follow its monitoring periods."), _("Open the periods"), to("monitoring:cpa_periods"))
