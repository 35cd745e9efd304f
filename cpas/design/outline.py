"""The plant description as a list of questions, read off its Pydantic definition. Forms and summary both walk it."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import cache
from types import NoneType, UnionType
from typing import Any, Literal, get_args, get_origin

from pydantic import create_model
from pydantic.fields import FieldInfo

from calculation.constants import OVERRIDABLE
from calculation.messages import gettext_noop as _
from calculation.plant import Plant
from calculation.plant.fields import About, Model, about, asked
from calculation.plant.uses import CASES
from calculation.units import display
from cpas.design.versions import DESIGN_KEYS, Description
from pages.wording import say

Kind = Literal["value", "choices", "range", "part", "parts"]


class Override(Model):
    """One line of `parameters`, so that a value and its source are asked for together."""

    name: str = asked(_("Constant"), choices={name: constant.title for name, constant in OVERRIDABLE.items()})
    value: float = asked(_("Value"))
    first_year: int | None = asked(
        _("From the year"),
        None,
        ge=1990,
        le=2199,
        when={"name": ["gwp_ch4"]},
        hint=_("Leave it empty for one value throughout. For dated values, add an override for each."),
    )
    source: str = asked(_("Source"), min_length=1)


_lasting: dict[str, Any] = {name: (info.annotation, info) for name, info in Plant.model_fields.items()}
_lasting["parameters"] = (list[Override], asked(_("Overrides of the methodology's constants"), []))
Outline = create_model("Outline", __base__=Model, **{name: _lasting[name] for name in DESIGN_KEYS})

# The description's top-level keys, as the pages group them.
SECTIONS = {
    _("Methodology"): ("methodology", "measures"),
    _("Before the project"): ("baseline",),
    _("With the project"): ("project",),
    _("Uses of the gas"): ("utilisation",),
    _("Monitoring, leakage and overrides"): ("sampled", "effluent_limit", "leakage", "parameters"),
}
# What one item of a list is called.
ITEMS = {
    "wastewater_systems": _("Wastewater system"),
    "sludge_systems": _("Sludge system"),
    "fuels": _("Fossil fuel"),
    "stored_biomass": _("Biomass store"),
    "operating_ranges": _("Design range"),
    "utilisation": _("Use of the gas"),
    "leakage": _("Transferred equipment"),
    "parameters": _("Override"),
}


def _aerated(plant: Description) -> bool:
    systems = plant.get("project", {}).get("wastewater_systems", [])
    return any(system.get("type") == "aerobic_well_managed" for system in systems)


def _has_sludge(plant: Description) -> bool:
    sides = plant.get("baseline", {}), plant.get("project", {})
    return any(side.get("sludge_systems") or side.get("final_sludge") not in (None, "", "none") for side in sides)


# Fields that a plant file may always hold, but that matter only in some plants.
_MATTERS: dict[str, Callable[[Description], bool]] = {
    "campaign_cod_removal": lambda plant: plant.get("baseline", {}).get("basis") == "partial_records",
    "oxygen_interval": _aerated,
    "operating_ranges": _aerated,
    "sludge_origin": _has_sludge,
}
ALSO_DECIDE = {"basis", "type", "final_sludge"}


@dataclass(frozen=True)
class Question:
    """A field. `type` is that of its value, or of each item; a `part` is a nested description."""

    name: str
    info: FieldInfo
    kind: Kind
    type: Any

    @property
    def about(self) -> About:
        return about(self.info)

    @property
    def title(self) -> str:
        return say(self.info.title or "")

    @property
    def default(self) -> Any:
        return None if self.info.is_required() else self.info.default

    def item_title(self, at: int | None = None) -> str:
        title = say(ITEMS[self.name]) if self.name in ITEMS else self.title
        return title if at is None else f"{title} {at + 1}"

    def is_set(self, value: Any) -> bool:
        return value not in (None, "", [], ["", ""], self.default, str(self.default))

    def unit(self, siblings: Mapping[str, Any]) -> str:
        constant = OVERRIDABLE.get(siblings.get("name", "")) if self.name == "value" else None
        return display(constant.unit if constant else self.about.unit)

    def choices(self, siblings: Mapping[str, Any]) -> dict[Any, str]:
        if self.name == "case":
            return {case: f"{case}. {say(label)}" for case, label in CASES.get(siblings["methodology"], {}).items()}
        if self.info is Override.model_fields["name"]:
            return {name: f"{say(constant.title)} ({constant.symbol})" for name, constant in OVERRIDABLE.items()}
        return {value: say(label) for value, label in self.about.choices.items()}


@cache
def questions(model: type[Model]) -> list[Question]:
    found = []
    for name, info in model.model_fields.items():
        declared: Any = info.annotation
        if isinstance(declared, UnionType):
            (declared,) = set(get_args(declared)) - {NoneType}
        origin = get_origin(declared)
        inner = get_args(declared)[0] if origin else declared
        nested = issubclass(inner, Model)
        kinds: dict[Any, Kind] = {
            None: "part" if nested else "value",
            list: "parts" if nested else "choices",
            tuple: "range",
        }
        found.append(Question(name, info, kinds[origin], inner))
    return found


def with_defaults(model: type[Model], values: Mapping[str, Any]) -> dict[str, Any]:
    return {question.name: values.get(question.name, question.default) for question in questions(model)}


def applicable(model: type[Model], values: Mapping[str, Any], plant: Description) -> Iterator[Question]:
    """The questions that the answers so far leave to be asked."""
    siblings = with_defaults(model, values)
    for question in questions(model):
        matters = _MATTERS.get(question.name)
        if matters and not matters(plant) and not question.is_set(siblings[question.name]):
            continue
        if question.name == "case" and len(question.choices(siblings)) < 2:
            continue
        if question.about.applies(siblings, plant):
            yield question


def to_outline(description: Mapping[str, Any]) -> Description:
    """A description with its `parameters` as a list of overrides."""
    parameters = dict(description.get("parameters", {}))
    sources = parameters.pop("sources", {})
    overrides = [
        {"name": name, "value": value, "first_year": year and int(year), "source": sources.get(name, "")}
        for name, given in sorted(parameters.items())
        for year, value in (sorted(given.items()) if isinstance(given, dict) else [(None, given)])
    ]
    return {**description, "parameters": overrides}


def from_outline(outline: Description) -> Description:
    parameters: dict[str, Any] = {}
    sources: dict[str, dict[str, None]] = {}
    for override in outline.get("parameters", []):
        name, value = override["name"], override["value"]
        year = override.get("first_year")
        parameters[name] = parameters.get(name, {}) | {str(year): value} if year else value
        sources.setdefault(name, {})[override["source"]] = None
    return outline | {
        "parameters": parameters | {"sources": {name: "; ".join(texts) for name, texts in sources.items()}}
    }
