"""Putting the monitoring report together from a frozen calculation. Nothing here reads the database."""

from typing import Any

from django.utils import timezone, translation
from django.utils.safestring import mark_safe

from calculation.channels import CHANNELS
from calculation.plant.description import METHODOLOGIES
from calculation.plant.events import Deviation
from calculation.plant.fields import about
from calculation.plant.uses import CASES, USES
from calculation.result import TERMS
from cpas.places.coordinates import Point
from cpas.places.locator import locator_svg
from cpas.places.positions import Territory
from monitoring import coverage
from pages import charts, pdf
from reports.approval import Approval
from reports.document import equations, parameters
from reports.document.diagram import metering_diagram
from reports.document.outline import HEADINGS
from reports.frozen import Frozen
from reports.trace import term_table

STYLESHEETS = ["css/monitoring-report.css"]
METHODS = about(Deviation.model_fields["method"]).choices
MOST_GAPS = 60
TOOLS = ("Flaring tool", "Electricity tool", "Fossil fuel tool", "Solid waste disposal tool")


def render_report(frozen: Frozen, approval: Approval) -> bytes:
    return pdf.html_to_pdf(report_html(frozen, approval), STYLESHEETS)


def report_html(frozen: Frozen, approval: Approval) -> str:
    record, facts, result = frozen.record, frozen.facts, frozen.result
    numbers = {one.file.path: one.number for each in facts.instruments for one in each.certificates}
    with translation.override("en"), timezone.override(facts.cpa.time_zone):
        context = {
            "draft": approval.signed_at is None,
            "approval": approval,
            "digest": frozen.digest,
            "record": record,
            "headings": HEADINGS,
            "facts": facts,
            "cpa": facts.cpa,
            "period": facts.period,
            "narrative": facts.narrative,
            "result": result,
            "plant": result.plant,
            "files": [(file, numbers.get(file.path)) for file in (*facts.evidence, *approval.evidence)],
            "moves": [(TERMS[move.term], move, move.after - move.before) for move in record.moves],
        }
        sections = (_description, _implementation, _monitoring, _calculation)
        return pdf.render_html(
            "reports/pdf/report.html", context | {k: v for each in sections for k, v in each(frozen).items()}
        )


def _description(frozen: Frozen) -> dict[str, Any]:
    facts, plant = frozen.facts, frozen.result.plant
    position = Point(facts.cpa.latitude, facts.cpa.longitude)
    applied = [(plant.methodology, METHODOLOGIES[plant.methodology].partition(" (")[0])]
    applied += [
        (use.methodology, f"{USES[use.methodology].partition(' (')[0]}: {CASES[use.methodology][use.case].lower()}")
        for use in plant.utilisation
    ]
    sources = {figure.source.split(",")[0] for figure in frozen.result.figures.values()}
    return {
        "position": position,
        "locator": mark_safe(locator_svg(position, Territory(*facts.programme.territory))),
        "methodologies": [(_versioned(name), scope) for name, scope in applied],
        "tools": sorted(source for source in sources if source.startswith(TOOLS)),
    }


def _versioned(name: str) -> str:
    methodology, _slash, version = name.partition("/")
    return f"{methodology}, version {version}" if version.isdigit() else f"{methodology}, earlier text ({version})"


def _implementation(frozen: Frozen) -> dict[str, Any]:
    facts, result, plant = frozen.facts, frozen.result, frozen.result.plant
    shutdowns = [
        {"span": each.span, "titles": [CHANNELS[name].title for name in each.channels], "statement": statement}
        for each, statement in zip(plant.shutdowns, facts.declarations["shutdowns"], strict=True)
    ]
    deviations = [
        {
            "of": each,
            "title": CHANNELS[each.channel].title,
            "method": METHODS[each.method],
            "statement": statement,
            "effect": effect,
        }
        for each, statement, effect in zip(
            plant.deviations, facts.declarations["deviations"], frozen.record.deviation_effects, strict=True
        )
    ]
    gaps = parameters.gaps(result)
    longest = sorted(sorted(gaps, key=lambda gap: -gap["hours"])[:MOST_GAPS], key=lambda gap: gap["start"])
    days = [row for row in coverage.daily(result) if result.channels[row["channel"]].used]
    return {
        "shutdowns": shutdowns,
        "deviations": deviations,
        "gaps": longest,
        "gaps_left_out": len(gaps) - len(longest),
        "calendar": coverage.calendar(days, facts.period.start, facts.period.end),
        "charts": [
            (caption, draw(width=680, height=130))
            for caption, draw in coverage.line_charts(days, facts.period.start, facts.period.end)
        ],
    }


def _monitoring(frozen: Frozen) -> dict[str, Any]:
    result = frozen.result
    diagram = metering_diagram(result.plant, list(result.channels))
    monitored = parameters.monitored(result, frozen.facts, diagram.tags)
    months, monthly = parameters.monthly(result, monitored)
    by_name = {each.name: each for each in monitored}
    return {
        "diagram": diagram.svg,
        "points": sorted((by_name[name] for name in diagram.tags), key=lambda each: (each.tag[0], int(each.tag[1:]))),
        "instruments": [
            (each, [diagram.tags[name] for name in each.channels if name in diagram.tags])
            for each in frozen.facts.instruments
        ],
        "calibration_gaps": [
            (CHANNELS[gap.channel].title, gap, 100 * gap.error) for gap in result.plant.calibration_gaps
        ],
        "fixed": list(parameters.fixed(result)),
        "monitored": monitored,
        "unconfirmed": any(each.unconfirmed for each in result.constants),
        "samples": list(parameters.samples(result, monitored)),
        "flare_hours": parameters.flare_hours(result),
        "aeration_hours": parameters.aeration_hours(result),
        "months": months,
        "monthly": monthly,
    }


def _calculation(frozen: Frozen) -> dict[str, Any]:
    result, estimate = frozen.result, frozen.facts.estimate_t
    achieved = result.terms["ER"]
    names = {
        "BE": "Baseline",
        "PE": "Project",
        "LE": "Leakage",
        "MD": "Destroyed",
        "ER_utilisation": "Gas use",
    }
    bars = {label: result.terms[key] for key, label in names.items() if result.figures[key].formula}
    bars |= {"Credits": result.credits} | ({} if estimate is None else {"Estimate": estimate})
    return {
        "equations": equations.worked_equations(result),
        "terms": [(term, [part.terms[term.key] for part in result.parts]) for term in term_table(result)],
        "balance": charts.bar_chart(
            "Result", list(bars), [charts.Series("Result", list(bars.values()))], "tCO₂e", height=190
        ),
        "difference": None if estimate is None else achieved - estimate,
        "percent": abs(100 * (achieved / estimate - 1)) if estimate and estimate > 0 else None,
        "limits": [
            (each, each.claimed_earlier + each.counted, each.achieved - each.counted) for each in result.limit_use
        ],
    }
