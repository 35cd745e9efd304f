"""The form in which staff describe a plant. Its fields follow from the plant's definition and the answers so far."""

from contextlib import suppress
from dataclasses import dataclass, field
from datetime import date
from functools import cache
from typing import Any

import pydantic
from django import forms
from django.utils.translation import gettext as _

from calculation.constants import OVERRIDABLE
from calculation.messages import Message, gettext_noop
from calculation.plant import Plant
from calculation.plant.consistency import Place, inconsistencies
from calculation.plant.fields import Model
from cpas.design import outline
from cpas.design.draft import MOST_ITEMS, field_name
from cpas.design.fields import form_field, plain_number
from cpas.design.outline import Outline, Question
from cpas.design.versions import ANY_DAY, Description, change_days, design_problems
from cpas.models.registry import Cpa
from pages.forms import Form
from pages.wording import say

# Folded away under "More options" until they hold something.
SELDOM = {
    "Baseline": "sludge_systems final_sludge sludge_generation_ratio campaign_sludge_generation_ratio "
    "electricity_per_m3 campaign_electricity_per_m3 electricity fuels",
    "Project": "meters fugitive fuels sludge_systems sludge_origin sludge_generation_ratio "
    "stored_biomass upgrading operating_ranges",
    "Flare": "efficiency",
    "Fuel": "carbon_fraction density",
    "Use": "electricity fuel other_emissions_per_year leakage_per_year",
    "Outline": "sampled",
}
IN_SERIES = ("wastewater_systems",)


@dataclass
class Block:
    """Fields and lists shown together: a section, a nested part, or one item of a list."""

    name: str
    title: str = ""
    entries: list["Entry"] = field(default_factory=list)
    folded: list["Entry"] = field(default_factory=list)
    unfolded: bool = False
    errors: list[str] = field(default_factory=list)
    remove: str = ""
    move_up: str = ""


@dataclass
class Entry:
    """A field, or a list of blocks. An optional part is a list of one at most."""

    name: str
    title: str = ""
    hint: str = ""
    input: forms.BoundField | None = None
    blocks: list[Block] = field(default_factory=list)
    add: str = ""
    errors: list[str] = field(default_factory=list)


@cache
def deciding(model: type[Model] = Outline) -> frozenset[str]:
    """The names of the fields on whose answers other fields depend."""
    names = set(outline.ALSO_DECIDE)
    for question in outline.questions(model):
        names |= {name.removeprefix("plant.") for condition in question.about.when for name in condition}
        if question.kind in ("part", "parts"):
            names |= deciding(question.type)
    return frozenset(names)


class ChangeForm(Form):
    """Why, and from when, the plant of an included CPA is described differently."""

    def __init__(self, *args: Any, cpa: Cpa, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["reason"] = forms.CharField(
            label=_("Reason for the change"),
            help_text=_("The monitoring report prints it."),
            max_length=2000,
            widget=forms.Textarea({"rows": 2}),
        )
        self.fields["holds_from"] = forms.TypedChoiceField(
            label=_("Holds from"),
            help_text=_("The first day of a monitoring period. Earlier periods keep their description."),
            choices=[(day.isoformat(), say(Message("%(day)s", day=day))) for day in change_days(cpa)],
            coerce=date.fromisoformat,
        )


class PlantForm(Form):
    """Shows a draft. With `check` it is bound to that draft, and once valid has a `description` to save."""

    def __init__(self, draft: Description, *, check: bool = False, kept_methodology: str = "") -> None:
        super().__init__({} if check else None)
        self.draft = draft | {"methodology": kept_methodology} if kept_methodology else draft
        self.places: dict[str, Block | Entry] = {}
        self.paths: list[tuple[Place, Question | None]] = []
        self.sections = []
        asked = {question.name: question for question in outline.applicable(Outline, self.draft, self.draft)}
        for title, names in outline.SECTIONS.items():
            section = Block(f"section-{names[0]}", say(title))
            if "methodology" in names or self.draft.get("methodology"):
                self._fill(section, Outline, [asked[name] for name in names if name in asked], self.draft, ())
            self.sections += [section] if section.entries else []
        if kept_methodology:
            self.fields["methodology"].disabled = True
            self["methodology"].help_text = _("A CPA keeps the version that it was included under.")
        if "effluent_limit" in self.fields:
            self["effluent_limit"].help_text = _("Leave it empty to use the national limit, where one is known.")

    def _fill(self, block: Block, model: type[Model], asked: list[Question], values: Description, path: Place) -> None:
        values = outline.with_defaults(model, values)
        for question in asked:
            here, value = (*path, question.name), values[question.name]
            if question.kind == "part" and question.info.is_required():
                self._nest(block, question.type, value or {}, here)
                continue
            nested = question.kind in ("part", "parts")
            entry = self._list(question, value, here) if nested else self._input(question, values, here)
            if self._is_seldom(model, question):
                block.folded.append(entry)
                block.unfolded |= question.is_set(value)
            else:
                block.entries.append(entry)

    def _is_seldom(self, model: type[Model], question: Question) -> bool:
        if "sludge" in question.name and {"b", "c"} & set(self.draft.get("measures", ())):
            return False
        return question.name in SELDOM.get(model.__name__, "").split()

    def _nest(self, block: Block, model: type[Model], values: Description, path: Place) -> Block:
        self.places[field_name(*path)] = block
        self.paths.append((path, None))
        self._fill(block, model, list(outline.applicable(model, values, self.draft)), values, path)
        return block

    def _list(self, question: Question, value: Any, path: Place) -> Entry:
        name = field_name(*path)
        entry = self.places[name] = Entry(name, question.title, say(question.info.description or ""))
        if question.kind == "part":
            if value is None:
                entry.add = question.title
            else:
                entry.title, block = "", Block(name, question.title, remove=f"remove:{name}")
                entry.blocks.append(self._nest(block, question.type, value, path))
            return entry
        self.paths.append((path, question))
        for at, item in enumerate(value):
            block = Block(field_name(name, at), question.item_title(at), remove=f"remove:{name}:{at}")
            block.move_up = f"raise:{name}:{at}" if at and question.name in IN_SERIES else ""
            entry.blocks.append(self._nest(block, question.type, item, (*path, at)))
        entry.add = question.item_title() if len(value) < MOST_ITEMS else ""
        return entry

    def _input(self, question: Question, values: Description, path: Place) -> Entry:
        name, value = field_name(*path), values[question.name]
        asking = self.fields[name] = form_field(question, values)
        if question.name in deciding():
            asking.widget.attrs["data-decides"] = True
        if path[0] == "parameters" and question.name == "value" and values["name"] in OVERRIDABLE:
            usual, _source = OVERRIDABLE[values["name"]].under(self.draft.get("methodology", ""))
            asking.help_text = say(Message(gettext_noop("Without the override it is %(value)s."), value=float(usual)))
        self.initial[name] = list(map(plain_number, value)) if isinstance(value, list) else plain_number(value)
        if self.is_bound:
            ends = {field_name(name, at): end for at, end in enumerate(value or ())} if question.kind == "range" else {}
            self.data = {**self.data, **(ends or {name: value})}
        self.paths.append((path, question))
        return Entry(name, input=self[name])

    def clean(self) -> None:
        answers = self._answers()
        self._check_overrides(answers.get("parameters", []))
        if self.errors:
            self._check_the_rest(answers)
            return
        self.description = outline.from_outline(answers)
        for path, problem in design_problems(self.description):
            if path[:1] == ("parameters",):
                path = ("parameters", [row["name"] for row in answers["parameters"]].index(path[-1]), "value")
            self._complain(path, say(problem))

    def _check_the_rest(self, answers: Description) -> None:
        """Where some fields are wrong, show what else is, so that one round of mending is enough."""
        with suppress(pydantic.ValidationError):
            for path, problem in inconsistencies(Plant.model_validate(answers | ANY_DAY | {"parameters": {}})):
                if field_name(*path) not in self.errors:
                    self._complain(path, say(problem))

    def _answers(self) -> Description:
        answers: Description = {}
        for path, question in self.paths:
            holder: Any = answers
            for step in path[:-1]:
                holder = holder[step]
            if isinstance(holder, list):
                holder.append({})
            elif question is None or question.kind == "parts":
                holder[path[-1]] = [] if question else {}
            elif (value := self.cleaned_data.get(field_name(*path))) not in (None, ""):
                holder[path[-1]] = value
        return answers

    def _check_overrides(self, overrides: list[Description]) -> None:
        for at, override in enumerate(overrides):
            years = [
                other.get("first_year") for other in overrides[: at + 1] if other.get("name") == override.get("name")
            ]
            if "name" in override and len(years) > 1 and (None in years or years.count(years[-1]) > 1):
                self._complain(("parameters", at, "name"), _("This constant is already overridden above."))

    def _complain(self, path: Place, text: str) -> None:
        """Put a problem beside its field, or at the head of the nearest part that is on the page."""
        for length in range(len(path), 0, -1):
            name = field_name(*path[:length])
            if name in self.fields:
                self.add_error(name, text)
                return
            if name in self.places:
                self.places[name].errors.append(text)
                self.add_error(None, f"{self.places[name].title}: {text}")
                return
        self.add_error(None, text)
