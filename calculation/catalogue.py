"""Every equation, constant, corrected slip and unconfirmed value, as tables taken from the definitions themselves.

`python -m calculation.catalogue > docs/methodology.md` writes the manual's page.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from importlib import import_module

from calculation.constants import CONSTANTS, III_H, III_I, Constant
from calculation.graph.equation import Equation
from calculation.graph.notation import number
from calculation.slips import SLIPS
from calculation.units import display

INTRODUCTION = (
    "The equations below are the ones that run: each is defined once, and its value, its printed form and its "
    "spreadsheet formula all come from that definition. Numbers after “H” are those of AMS-III.H version 16 as the "
    "programme's design document (PoA-DD, section E.6.2) prints it; numbers after “I” are "
    "those of AMS-III.I version 08. "
    "Σ runs over the hours of a part of the period, or over the systems or fuels named. A term that earns credit takes "
    "each reading's low side, and a term that costs credit its high side."
)
# The module of `calculation.equations`, its heading, and what a reader needs to know beside the formulas.
TOPICS = (
    (
        "sides",
        "From readings to the low and high sides",
        "e is the error for a late calibration, and missing the share of an hour without readings. A low normal volume "
        "takes the low pressure and the high temperature, and a high one the reverse.",
    ),
    (
        "baseline",
        "Baseline emissions",
        "A campaign, on site or at a comparable plant, discounts every term that rests "
        "on it. Where partial records are "
        "set against a campaign, the basis with the lower total counts in each part.",
    ),
    (
        "wastewater",
        "Wastewater",
        "Baseline systems are in series: each receives what the one before it left. COD removed in the project is the "
        "inflow's high side less the outflow's low side, which equals the inflow times the removal efficiency.",
    ),
    (
        "aeration",
        "Aerobic systems",
        "An hour is an upset if it lies between an oxygen reading below the minimum "
        "and the reading before, if its start "
        "is further from every reading than the plan's interval, or if it is outside a declared design range.",
    ),
    ("sludge", "Sludge", "Sludge that is burnt, applied to soil or landfilled with gas recovery has no final term."),
    (
        "energy",
        "Electricity and fossil fuel",
        "IPCC values are at the upper limit where they cost, the lower where they earn.",
    ),
    (
        "flare",
        "The flare",
        "Each row counts for the minutes of its step. A missing row, or one longer than an hour, fails.",
    ),
    (
        "exhaust",
        "A flare with a measured exhaust",
        "v is a fraction by volume, t_O2 and c_CH4 are measured in the exhaust.",
    ),
    (
        "biogas",
        "Methane destroyed, the biogas balance and leaks",
        "The balance is drawn over hours with no reading missing.",
    ),
    ("biomass", "Stored biomass", "First-order decay, month by month. Earlier periods' deposits go on decaying."),
    (
        "project",
        "Project emissions and leakage",
        "Leakage is transferred equipment, the balance's loss and upgraded gas.",
    ),
    ("lagoons", "The earlier text of AMS-III.I", "It has no model correction factors and takes sludge by wet weight."),
    (
        "displacement",
        "Uses of the gas",
        "before is 1 until the date when the old units would have been replaced, then 0.",
    ),
    ("yearly", "Yearly figures", "A figure given for a year is shared out by the days of the crediting year."),
    (
        "credits",
        "From terms to credits",
        "Equation 20 applies ex post under measures (b), (c), (d) and (f). AMS-III.O and AMS-III.AQ fall under the "
        "yearly limit; the Type I uses do not.",
    ),
)
UNCONFIRMED_RULES = (
    ("Gas that is not analysed", "Counts as nitrogen. Upload the other components to replace this."),
    ("A negative vintage", "Its deficit is taken from later vintages, in later periods too."),
    ("Advice on the warming potential", "25 under the CDM from 2013 to 2020, and 28 under Article 6.4."),
    ("The solid waste disposal tool", "Its equation, as well as its values."),
    ("Debundling", "The limit of 45 MW thermal, and the exemption for subsystems of at most 1 % of a limit."),
    ("Crediting", "It does not start before a CPA's inclusion."),
    ("Investment analysis", "Each input above 20 % of costs or revenues is varied by 10 % either way."),
)


@dataclass(frozen=True)
class Section:
    """`code` lists the columns that hold formulas or keys."""

    title: str
    intro: str
    headings: tuple[str, ...]
    rows: list[tuple[str, ...]]
    code: tuple[int, ...] = ()


def equations() -> dict[str, list[Equation]]:
    """Each topic's equations. One that several modules use is listed where it is first met."""
    seen: dict[int, str] = {}
    found: dict[str, list[Equation]] = {}
    for name, *_text in TOPICS:
        members = vars(import_module(f"calculation.equations.{name}")).values()
        found[name] = [
            item for item in members if isinstance(item, Equation) and seen.setdefault(id(item), name) == name
        ]
    return found


def _source(equation: Equation) -> str:
    numbers = [f"{letter} {number}" for letter, number in (("H", equation.h), ("I", equation.i)) if number]
    return ", ".join(numbers) or equation.source


def _constant(name: str, constant: Constant) -> tuple[str, ...]:
    others = {version: value for version, (value, _source) in constant.versions.items() if value != constant.value}
    values = [number(constant.value), *(f"{number(value)} under {version}" for version, value in others.items())]
    override = name if constant.bounds else ""
    return constant.symbol, constant.title, "; ".join(values), display(constant.unit), constant.source, override


def catalogue() -> list[Section]:
    by_topic = equations()
    sections = [
        Section(
            title,
            intro,
            ("Source", "Quantity", "Equation", "Unit"),
            [(_source(item), item.title, item.printed, display(item.unit)) for item in by_topic[name]],
            (2,),
        )
        for name, title, intro in TOPICS
    ]
    headings = ("Symbol", "Meaning", "Value", "Unit", "Source", "Override")
    constants = {name: _constant(name, constant) for name, constant in CONSTANTS.items()}
    return [
        *sections,
        Section(
            "Constants",
            f"Values hold under {III_H} and {III_I} alike unless another is shown. A plant "
            "overrides one by its name in "
            "the last column, with a source, and the report prints both.",
            headings,
            list(constants.values()),
            (0, 5),
        ),
        Section(
            "Corrected slips",
            "Where the PoA-DD is plainly mistaken, the calculation departs from it. A "
            "report that relies on one says so.",
            ("The PoA-DD says", "Used instead"),
            [(slip.says, slip.used) for slip in SLIPS.values()],
        ),
        Section(
            "Unconfirmed values",
            "These were not checked against their primary text. Check them before a first verification.",
            headings,
            [row for name, row in constants.items() if CONSTANTS[name].unconfirmed],
            (0, 5),
        ),
        Section("Unconfirmed rules", "The same holds for these.", ("Subject", "Rule"), list(UNCONFIRMED_RULES)),
    ]


def markdown() -> Iterator[str]:
    yield "# Methodology\n\n<!-- Generated by `python -m calculation.catalogue > docs/methodology.md`. -->\n"
    yield f"{INTRODUCTION} [The plant file](plant-file.md) gives the rules from rows to hours."
    for section in catalogue():
        yield f"\n## {section.title}\n\n{section.intro}\n"
        yield f"| {' | '.join(section.headings)} |\n{'|---' * len(section.headings)}|"
        for row in section.rows:
            cells = (f"`{cell}`" if cell and at in section.code else cell for at, cell in enumerate(row))
            yield f"| {' | '.join(cells)} |"


if __name__ == "__main__":
    print("\n".join(markdown()))
