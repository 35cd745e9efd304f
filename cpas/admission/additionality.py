"""Additionality by section E.5 of the PoA-DD: alternatives, barriers, the investment analysis, voluntary action."""

from calculation.messages import Message
from calculation.messages import gettext_noop as _
from cpas.admission.checks import Check, Checks, Evidence, judged, met, missing
from cpas.admission.finance import Appraisal, Line
from cpas.models.admission import Barrier, InvestmentAnalysis, Topic

PAGE, ANALYSIS = "cpas:additionality", "cpas:analysis"
Method = InvestmentAnalysis.Method


def analysis_of(of: Evidence) -> InvestmentAnalysis | None:
    return InvestmentAnalysis.objects.filter(cpa=of.cpa).select_related("document").first()


def appraisal(analysis: InvestmentAnalysis, of: Evidence) -> Appraisal:
    """The credits of the estimate's first year arrive in year 1."""
    lines = [Line(**line) for line in analysis.lines]
    rate, price = (analysis.rate_percent or 0) / 100, analysis.credit_price or 0
    return Appraisal(lines, analysis.years, rate, price, [year.reductions for year in of.years])


def additionality(of: Evidence) -> Checks:
    return [alternatives(of), *barriers(of), *investment(of), of.attested(Topic.REGULATION)]


def alternatives(of: Evidence) -> Check:
    lawful = list(of.cpa.alternatives.filter(removed=False).values_list("lawful", flat=True))
    if not lawful:
        return missing(PAGE, _("No alternative scenario is described."))
    some = _("Alternative scenarios that comply with mandatory regulations: %(lawful)s of %(all)s.")
    none = _("The project is the only scenario that complies with mandatory regulations.")
    return judged(any(lawful), PAGE, some, none, lawful=sum(lawful), all=len(lawful))


def barriers(of: Evidence) -> Checks:
    claimed = list(of.cpa.barriers.filter(removed=False).select_related("document"))
    if not claimed:
        return [missing(PAGE, _("No barrier is described."))]
    # The investment barrier's evidence is the analysis.
    unproven = [x for x in claimed if (x.document.withdrawn if x.document else x.kind != Barrier.Kind.INVESTMENT)]
    if unproven:
        return [
            missing(PAGE, _("“%(barrier)s” needs a document."), barrier=Message(str(barrier))) for barrier in unproven
        ]
    decisive = claimed if len(claimed) == 1 else [barrier for barrier in claimed if barrier.decisive]
    if not decisive:
        return [missing(PAGE, _("It is not said which barrier is the most relevant."))]
    return [met(_("The most relevant barrier is “%(barrier)s”."), barrier=Message(str(decisive[0])))]


def investment(of: Evidence) -> Checks:
    analysis = analysis_of(of)
    if analysis is None:
        yield missing(ANALYSIS, _("There is no investment analysis."))
        return
    figures = appraisal(analysis, of)
    if not any(line.amount and not line.is_income and not line.alternative for line in figures.lines):
        yield missing(ANALYSIS, _("The analysis lists no cost of the project."))
    elif analysis.method == Method.SIMPLE_COST:
        yield _simple_cost(analysis, figures, of)
    else:
        yield from _returns(analysis, figures, of)
    if analysis.document is None or analysis.document.withdrawn:
        yield missing(ANALYSIS, _("The analysis needs a document behind its figures."))


def _earns(figures: Appraisal) -> bool:
    return any(line.amount and line.kind == "revenue" and not line.alternative for line in figures.lines)


def _simple_cost(analysis: InvestmentAnalysis, figures: Appraisal, of: Evidence) -> Check:
    if of.routes or _earns(figures):
        refusal = _("Simple cost analysis is only for a project that earns or saves nothing but credits.")
        return judged(False, ANALYSIS, refusal)
    case = figures.case()
    costlier = _("The project earns nothing but credits and costs %(extra)s %(currency)s more than the alternative.")
    cheaper = _("The project costs no more than the alternative.")
    extra = float(round(case.alternative.npv - case.without.npv))
    return judged(not case.attractive, ANALYSIS, costlier, cheaper, extra=extra, currency=analysis.currency)


def _returns(analysis: InvestmentAnalysis, figures: Appraisal, of: Evidence) -> Checks:
    if analysis.rate_percent is None or not analysis.rate_source.strip() or analysis.credit_price is None:
        yield missing(ANALYSIS, _("The analysis needs a rate with its source, and the price of a credit."))
        return
    if analysis.method == Method.COMPARISON and not any(line.alternative for line in figures.lines):
        yield missing(ANALYSIS, _("A comparison needs the costs or revenues of the alternative."))
        return
    if of.routes and not _earns(figures):
        yield missing(ANALYSIS, _("The plant uses its biogas, but the analysis lists no revenue or saving."))
        return
    case, rate = figures.case(), float(analysis.rate_percent)
    irr, npv = case.without.irr_percent, float(round(case.without.npv))
    if analysis.method == Method.COMPARISON:
        template = _("Without credits the NPV is %(npv)s %(currency)s; it must be below the alternative's %(other)s.")
        values = {"npv": npv, "currency": analysis.currency, "other": float(round(case.alternative.npv))}
    elif irr is None or (irr >= rate) != case.attractive:
        template = _(
            "Without credits the NPV at the benchmark of %(rate)s %% is %(npv)s %(currency)s; it must be negative."
        )
        values = {"npv": npv, "currency": analysis.currency, "rate": rate}
    else:
        template = _("Without credits the IRR is %(irr)s %%; it must be below the benchmark of %(rate)s %%.")
        values = {"irr": irr, "rate": rate}
    yield judged(not case.attractive, ANALYSIS, template, "", **values)  # type: ignore[arg-type]
    if case.attractive:
        return
    if not (crossing := [x for x in figures.sensitivity() if x.lower.attractive or x.higher.attractive]):
        yield met(_("That holds when each main input is varied by a tenth either way."))
    elif analysis.sensitivity_note.strip():
        yield met(_("Some variations by a tenth reverse that; the analysis says why they are unlikely."))
    else:
        template = _("Varying “%(input)s” by a tenth makes the project attractive. Say why that is unlikely.")
        yield from (missing(ANALYSIS, template, input=variation.name) for variation in crossing)
