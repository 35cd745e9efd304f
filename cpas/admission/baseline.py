"""The evidence for a baseline's figures, by section E.4 of the PoA-DD."""

from calculation.baseline_basis import BASES, OWN_PLANT
from calculation.messages import Message
from calculation.messages import gettext_noop as _
from cpas.admission.checks import NO_DESIGN, Checks, Evidence, Status, judged, met, missing, not_applicable
from cpas.design import determination_of
from cpas.design.determination import BASIS_TITLES
from cpas.models.admission import Topic

PAGE = "cpas:baseline"


def baseline_evidence(of: Evidence) -> Checks:
    """The figures were derived from records here, or a person attests them with the document that derives them."""
    if not of.design:
        return [NO_DESIGN]
    before = of.plant.baseline
    if of.plant.methodology not in BASES:
        return [
            not_applicable(
                _("This methodology takes its baseline from the monitored COD, so there is nothing to determine.")
            )
        ]
    ratios = (before.sludge_generation_ratio, before.electricity_per_m3)
    if not (before.wastewater_systems or before.fuels or any(ratios)):
        return [not_applicable(_("The baseline has no figure that rests on records."))]
    basis = Message(BASIS_TITLES[before.basis])
    if of.plant.recovers_biogas and of.facts.new_capacity and before.basis in OWN_PLANT["basis"]:
        unfit = _("A new or enlarged facility needs a comparable plant or the maker's value, not “%(basis)s”.")
        return [judged(False, PAGE, unfit, basis=basis)]
    if determination_of(of.design):
        return [met(_("The figures were determined here, and their basis qualifies: “%(basis)s”."), basis=basis)]
    word = of.attested(Topic.BASELINE)
    if word.status == Status.MISSING:
        typed = _("The figures were typed in, with the basis “%(basis)s”. Derive them from records, or attest them.")
        return [missing(PAGE, typed, basis=basis), word]
    return [word]
