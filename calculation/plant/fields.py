"""How a plant's fields describe themselves, so that forms, checks and the manual all come from one definition."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from typing import Any

from pydantic import BaseModel, ConfigDict, Field, ValidationInfo, field_validator
from pydantic.fields import FieldInfo
from pydantic_core import PydanticCustomError, PydanticUndefined

from calculation.messages import gettext_noop as _

Condition = Mapping[str, Collection[Any]]


class Model(BaseModel):
    model_config = ConfigDict(extra="forbid", defer_build=True, allow_inf_nan=False)

    @field_validator("*", mode="before")
    @classmethod
    def take_no_truth_value_for_a_number(cls, given: Any, info: ValidationInfo) -> Any:
        items = given.values() if isinstance(given, dict) and info.field_name == "values" else [given]
        if (
            any(isinstance(item, bool) for item in items)
            and cls.model_fields[info.field_name or ""].annotation is not bool
        ):
            raise refusal(_("Give a number or a name, not true or false."))
        return given


@dataclass(frozen=True)
class About:
    """What a form needs beside a field's `title` and `description`. Labels are marked for translation.

    The field applies if any condition in `when` holds, and a condition holds if each field that it names has (or, for
    a list, contains) one of the given values. A name is a sibling's, or the plant's own when it starts with `plant.`.
    A `required` field must be given where it applies. Where it does not apply it must be left out, unless `tolerated`.
    """

    unit: str = ""
    choices: Mapping[Any, str] = field(default_factory=dict)
    when: tuple[Condition, ...] = ()
    required: bool = False
    tolerated: bool = False

    def applies(self, siblings: Mapping[str, Any], plant: Mapping[str, Any]) -> bool:
        def holds(name: str, allowed: Collection[Any]) -> bool:
            value = plant.get(name.removeprefix("plant.")) if name.startswith("plant.") else siblings.get(name)
            return any(item in allowed for item in (value if isinstance(value, list) else [value]))

        return not self.when or any(all(holds(*pair) for pair in condition.items()) for condition in self.when)


def asked(
    title: str,
    default: Any = PydanticUndefined,
    *,
    unit: str = "",
    choices: Mapping[Any, str] | None = None,
    when: Condition | list[Condition] | None = None,
    required: bool = False,
    tolerated: bool = False,
    hint: str | None = None,
    **limits: Any,
) -> Any:
    conditions = tuple(when) if isinstance(when, list) else (when,) if when else ()
    info = Field(default, title=title, description=hint, **limits)
    info.metadata.append(About(unit, choices or {}, conditions, required, tolerated))
    return info


def about(info: FieldInfo) -> About:
    return next((item for item in info.metadata if isinstance(item, About)), About())


def refusal(template: str, **values: Any) -> PydanticCustomError:
    """For a validator to raise, with a sentence marked for translation."""
    return PydanticCustomError("refused", "{text}", {"text": template % values, "template": template, **values})
