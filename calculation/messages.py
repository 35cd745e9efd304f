"""Sentences for people, kept as template and values so that a page can show them in the reader's language."""

from collections.abc import Callable
from datetime import date, datetime
from typing import Any, Self, TypeAlias

Value: TypeAlias = "str | int | float | date | Message"


def gettext_noop(text: str) -> str:
    """Mark text for the translation catalogue without translating it."""
    return text


def english(value: int | float | date) -> str:
    """A number or a time as the command line and the reports print it."""
    if isinstance(value, datetime):
        return f"{value:%d/%m/%Y %H:%M}"
    if isinstance(value, date):
        return f"{value:%d/%m/%Y}"
    if isinstance(value, int):
        return str(value)
    if 0 < abs(value) < 1:
        return f"{value:.3g}"
    return f"{value:,.2f}".rstrip("0").rstrip(".")


class Message:
    """`Message(gettext_noop("Row %(row)s has no time."), row=7)`.

    Values that are `str` are shown as they are, so a label that needs translating is passed as a nested Message.
    An `int` (a row, a year) is never grouped; a `float` is. A literal per cent sign is `%%` where there are values.
    """

    def __init__(self, template: str, /, **values: Value) -> None:
        self.template = template
        self.values = values

    def render(self, translate: Callable[[str], str] = str, show: Callable[[int | float | date], str] = english) -> str:
        def text(value: Value) -> str:
            if isinstance(value, Message):
                return value.render(translate, show)
            return value if isinstance(value, str) else show(value)

        template = translate(self.template)
        return template % {name: text(value) for name, value in self.values.items()} if self.values else template

    def to_json(self) -> dict[str, Any]:
        def plain(value: Value) -> Any:
            if isinstance(value, Message):
                return value.to_json()
            if isinstance(value, date):
                return {"datetime" if isinstance(value, datetime) else "date": value.isoformat()}
            return value

        return {"template": self.template, "values": {name: plain(value) for name, value in self.values.items()}}

    @classmethod
    def from_json(cls, stored: dict[str, Any]) -> Self:
        def typed(value: Any) -> Value:
            if not isinstance(value, dict):
                return value
            if "template" in value:
                return cls.from_json(value)
            return date.fromisoformat(value["date"]) if "date" in value else datetime.fromisoformat(value["datetime"])

        return cls(stored["template"], **{name: typed(value) for name, value in stored["values"].items()})

    def __str__(self) -> str:
        return self.render()

    def __repr__(self) -> str:
        return f"Message({self.render()!r})"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Message) and (self.template, self.values) == (other.template, other.values)

    def __hash__(self) -> int:
        return hash(self.template)


class InputError(Exception):
    """What a person gave cannot be used. Carries every problem found, each naming its place and cause."""

    def __init__(self, *problems: Message) -> None:
        super().__init__(*problems)
        self.problems = list(problems)

    def __str__(self) -> str:
        return "\n".join(map(str, self.problems))
