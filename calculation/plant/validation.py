"""Everything that can be wrong with a plant description, each problem with its place."""

from collections.abc import Iterator
from typing import Any

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from calculation.messages import InputError, Message
from calculation.messages import gettext_noop as _
from calculation.plant.consistency import REQUIRED, Place, Problem, inconsistencies
from calculation.plant.description import Plant
from calculation.plant.fields import Model, about

_NUMBER, _DAY = _("Give a number."), _("Give a day such as 2024-01-31.")
_OBJECT = _("Give keys and values in curly brackets.")
_SENTENCES = {
    "missing": REQUIRED,
    "string_too_short": REQUIRED,
    "extra_forbidden": _("This key is not known."),
    "greater_than": _("Give a number above %(gt)s."),
    "greater_than_equal": _("Give a number of at least %(ge)s."),
    "less_than": _("Give a number below %(lt)s."),
    "less_than_equal": _("Give a number of at most %(le)s."),
    "literal_error": _("Choose one of %(expected)s."),
    "finite_number": _NUMBER,
    "float_parsing": _NUMBER,
    "float_type": _NUMBER,
    "int_parsing": _NUMBER,
    "int_type": _NUMBER,
    "int_from_float": _("Give a whole number."),
    "string_type": _("Give a text in quotes."),
    "list_type": _("Give a list in square brackets."),
    "dict_type": _OBJECT,
    "model_type": _OBJECT,
    "date_type": _DAY,
    "date_from_datetime_parsing": _DAY,
    "date_from_datetime_inexact": _DAY,
}


def _explained(error: ErrorDetails) -> Problem:
    context = dict(error.get("ctx", {}))
    template = context.get("template") or _SENTENCES.get(error["type"])
    if template is None:
        return error["loc"], Message("%(text)s.", text=error["msg"])
    return error["loc"], Message(
        template, **{name: value for name, value in context.items() if f"({name})" in template}
    )


def _field_problems(model: Model, plant: dict[str, Any], place: Place = ()) -> Iterator[Problem]:
    siblings = dict(model)
    for name, info in type(model).model_fields.items():
        value, facts, here = siblings[name], about(info), (*place, name)
        if not facts.applies(siblings, plant):
            if not facts.tolerated and value != info.default:
                yield here, Message(_("This does not apply to the chosen methodology, measure or case."))
            continue
        if facts.required and value in (None, []):
            yield here, Message(REQUIRED)
        for at, item in enumerate(value) if isinstance(value, list) else [(None, value)]:
            inner = here if at is None else (*here, at)
            if isinstance(item, Model):
                yield from _field_problems(item, plant, inner)
            elif facts.choices and item is not None and item not in facts.choices:
                wrong = _("“%(value)s” is not one of: %(choices)s.")
                yield inner, Message(wrong, value=str(item), choices=", ".join(facts.choices))


def plant_problems(description: Any) -> list[Problem]:
    """For a form: each problem of a description or a Plant, with the path of its field."""
    try:
        plant = Plant.model_validate(description)
    except ValidationError as error:
        return [_explained(details) for details in error.errors()]
    return list(_field_problems(plant, dict(plant))) or list(inconsistencies(plant))


def parse_plant(description: Any) -> Plant:
    """A checked Plant, or an InputError with every problem."""
    if problems := plant_problems(description):
        raise InputError(
            *(
                Message("%(place)s: %(problem)s", place=_spelt(place), problem=problem) if place else problem
                for place, problem in problems
            )
        )
    return Plant.model_validate(description)


def _spelt(place: Place) -> str:
    return "".join(f"[{step}]" if isinstance(step, int) else f".{step}" for step in place).lstrip(".")
