"""Deriving a baseline's parameters from records, and testing whether their basis qualifies.

The procedures are those of PoA-DD section E.4, and of AMS-III.I/08 paragraphs 5 and 6.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any

from calculation.baseline_records import Record, Step, derive, span_days, year_gaps
from calculation.constants import III_H, III_I
from calculation.messages import InputError, Message
from calculation.messages import gettext_noop as _
from calculation.plant import Plant
from calculation.plant.fields import Model, asked

CAMPAIGN_DAYS, SIMILAR = 10, 0.2
BASES = {
    III_H: ("history", "partial_records", "campaign", "comparable_plant", "manufacturer"),
    III_I: ("history", "campaign"),
}
# The tables that each basis rests on.
TABLES = {
    "history": ("records",),
    "partial_records": ("records", "campaign"),
    "campaign": ("campaign",),
    "comparable_plant": ("campaign",),
    "manufacturer": (),
}
OWN_PLANT = {"basis": ["history", "partial_records", "campaign"]}
COMPARABLE, MAKER = {"basis": ["comparable_plant"]}, {"basis": ["manufacturer"]}
OTHER_INDUSTRY = _("Needed only if the two industries differ.")


def _compared(title: str, unit: str = "", hint: str | None = None) -> Any:
    return asked(title, None, unit=unit, when=COMPARABLE, required=not hint, hint=hint, ge=0.001, le=10_000)


class Evidence(Model):
    """What staff state beside the records."""

    basis: str = asked(_("Basis of the baseline"))
    situation: str = asked(
        _("The project is"),
        choices={
            "existing": _("At an existing treatment plant"),
            "greenfield": _("A new plant (greenfield)"),
            "capacity_addition": _("An addition of capacity"),
        },
    )
    implemented: date | None = asked(
        _("Day on which the project was, or will be, implemented"), None, when=OWN_PLANT, required=True
    )
    no_records: bool = asked(
        _("No earlier records of COD exist"), False, when={"basis": ["campaign"], "plant.methodology": [III_H]}
    )
    representative: bool = asked(
        _("Operation and weather during the campaign were typical"),
        False,
        when={"basis": [basis for basis, tables in TABLES.items() if "campaign" in tables]},
    )
    same_type: bool = asked(_("Both wastewaters are industrial, or both domestic"), False, when=COMPARABLE)
    same_technology: bool = asked(_("The treatment technology is the baseline's"), False, when=[COMPARABLE, MAKER])
    same_industry: bool = asked(
        _("Both industries have the same raw material, products and process"), False, when=COMPARABLE
    )
    retention: float | None = _compared(_("Retention time in the baseline plant"), "d")
    their_retention: float | None = _compared(_("Retention time in the comparable plant"), "d")
    cod_to_bod: float | None = _compared(_("COD / BOD in the baseline plant"), hint=OTHER_INDUSTRY)
    their_cod_to_bod: float | None = _compared(_("COD / BOD in the comparable plant"), hint=OTHER_INDUSTRY)
    total_to_soluble: float | None = _compared(_("Total / soluble COD in the baseline plant"), hint=OTHER_INDUSTRY)
    their_total_to_soluble: float | None = _compared(
        _("Total / soluble COD in the comparable plant"), hint=OTHER_INDUSTRY
    )
    conservative: str = asked(
        _("How the values are shown to be conservative"),
        "",
        when=MAKER,
        required=True,
        hint=_("For example, the mean of the best fifth of the plants built in the region in the last five years."),
    )
    source: str = asked(
        _("Source"), min_length=1, hint=_("The logbook, laboratory, plant or document that the figures come from.")
    )


@dataclass(frozen=True)
class Determination:
    """`baseline` is the plant file's, with the derived figures. It may be used only if every test has passed."""

    steps: list[Step]
    baseline: dict[str, Any]

    @property
    def refusals(self) -> list[Message]:
        failed = [step for step in self.steps if step.passed is False]
        return [Message(_("Not met: %(test)s. %(working)s"), test=step.title, working=step.working) for step in failed]


def determine(
    plant: Plant, evidence: Evidence, records: Sequence[Record] = (), campaign: Sequence[Record] = ()
) -> Determination:
    """A maker's values are those that the plant description holds."""
    basis = evidence.basis
    if basis not in BASES.get(plant.methodology, ()):
        raise InputError(Message(_("%(methodology)s does not allow this basis."), methodology=plant.methodology))
    tables = {name: rows for name, rows in (("records", records), ("campaign", campaign)) if name in TABLES[basis]}
    steps = [*_situation(evidence), *_statements(plant, evidence), *_likeness(evidence)]
    found: dict[str, dict[str, float]] = {}
    for name, rows in tables.items():
        steps += _extent(evidence, name, rows)
        found[name], working = derive(plant, rows, name == "campaign")
        steps += working
    if len(found) == 2:
        found = {
            name: {key: figures[key] for key in figures if all(key in other for other in found.values())}
            for name, figures in found.items()
        }
    baseline: dict[str, Any] = plant.baseline.model_dump(mode="json") | {"basis": basis}
    systems = baseline["wastewater_systems"]
    for holder in (baseline, *systems):
        holder |= {key: None for key in holder if key.startswith("campaign_")}
    for prefix, figures in zip(("", "campaign_"), found.values(), strict=False):
        for key, value in figures.items():
            name, _dot, at = key.partition(".")
            if name == "kg_per_m3":
                baseline["fuels"][int(at)][name] = min(each[key] for each in found.values())
            else:
                (systems[int(at)] if at else baseline)[prefix + name] = value
    return Determination(steps, baseline)


def _stated(title: str, holds: bool) -> Step:
    return Step(Message(title), Message(_("Confirmed.") if holds else _("Not confirmed.")), holds)


def _situation(evidence: Evidence) -> Iterator[Step]:
    own = evidence.basis in OWN_PLANT["basis"]
    rule = (
        _("Records and campaigns of the plant itself are for existing plants.")
        if own
        else _("This basis is for new plants and additions of capacity only.")
    )
    yield Step(Message(_("The basis suits the project")), Message(rule), own == (evidence.situation == "existing"))


def _statements(plant: Plant, evidence: Evidence) -> Iterator[Step]:
    needed = {
        "no_records": evidence.basis == "campaign" and plant.recovers_biogas,
        "representative": "campaign" in TABLES[evidence.basis],
        "same_type": evidence.basis == "comparable_plant",
        "same_technology": evidence.basis not in OWN_PLANT["basis"],
        "conservative": evidence.basis == "manufacturer",
    }
    for name in filter(needed.get, needed):
        yield _stated(Evidence.model_fields[name].title or "", bool(getattr(evidence, name)))


def _likeness(evidence: Evidence) -> Iterator[Step]:
    if evidence.basis != "comparable_plant":
        return
    tests = {"retention": _("Retention times differ by at most a fifth")}
    if evidence.same_industry:
        yield _stated(Evidence.model_fields["same_industry"].title or "", True)
    else:
        tests["cod_to_bod"] = _("The ratios of COD to BOD differ by at most a fifth")
        tests["total_to_soluble"] = _("The ratios of total to soluble COD differ by at most a fifth")
    for name, title in tests.items():
        ours, theirs = getattr(evidence, name), getattr(evidence, f"their_{name}")
        if not (ours and theirs):
            yield Step(Message(title), Message(_("Give the figure of both plants.")), False)
            continue
        apart = abs(theirs - ours) / ours
        working = Message(
            "|%(theirs)s − %(ours)s| / %(ours)s = %(apart)s %%", theirs=theirs, ours=ours, apart=apart * 100
        )
        yield Step(Message(title), working, apart <= SIMILAR + 1e-9)


def _extent(evidence: Evidence, table: str, rows: Sequence[Record]) -> Iterator[Step]:
    sampled = sorted({row.day for row in rows if row.is_sampled})
    if not sampled:
        yield Step(Message(_("The table holds COD samples")), Message(_("No row has every COD value.")), False)
        return
    first, last = min(row.day for row in rows), max(row.day for row in rows)
    if table == "campaign":
        days = Message(
            _("Days with every COD value: %(days)s, from %(first)s to %(last)s."),
            days=len(sampled),
            first=first,
            last=last,
        )
        yield Step(Message(_("The campaign lasted at least 10 days")), days, len(sampled) >= CAMPAIGN_DAYS)
    else:
        gaps, length = year_gaps(rows), span_days(rows)
        covered = Message(
            _("The records run from %(first)s to %(last)s and stand for %(days)s days."),
            first=first,
            last=last,
            days=length,
        )
        if gaps:
            months = ", ".join(f"{month:%m/%Y}" for month in gaps[:12])
            covered = Message(_("%(extent)s Figures are missing in %(months)s."), extent=covered, months=months)
        whole = length >= 365 and not gaps
        if evidence.basis == "history":
            yield Step(Message(_("The records cover at least a year")), covered, whole)
        else:
            yield Step(Message(_("The records fall short of a year, which would count alone")), covered, not whole)
    if evidence.basis in OWN_PLANT["basis"]:
        before = Message(_("The last row is of %(last)s."), last=last)
        title = _("The campaign precedes the project") if table == "campaign" else _("The records precede the project")
        yield Step(Message(title), before, bool(evidence.implemented and last < evidence.implemented))
