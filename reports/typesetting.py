"""Symbols, formulas and figures as HTML, for the trace and the PDF alike."""

import re
from collections.abc import Callable

from django.utils.formats import get_format
from django.utils.html import escape, format_html
from django.utils.safestring import SafeString, mark_safe

from calculation.graph.equation import Figure
from calculation.graph.formula import parse
from calculation.graph.notation import Notation, number, subscripted
from calculation.result import Result

MARKED = re.compile("\0(.*?)\0(.*?)\0")


def symbol(name: str) -> SafeString:
    """`use1_EF` leads with its quantity, as the methodologies' own symbols do."""
    name = re.sub(r"^(?!(?:eta|rho|phi)_)([a-z]\w{2,}?)_([A-Z]\w*?)(?:_use)?$", r"\2_\1", name)
    letter, index = (part.replace("CH4", "CH₄").replace("CO2", "CO₂") for part in subscripted(name))
    return format_html("<var>{}<sub>{}</sub></var>", letter, index) if index else format_html("<var>{}</var>", letter)


class Marked(Notation):
    """Writes each symbol with the key of its figure, to be replaced once the rest has been escaped."""

    def symbol(self, symbol: str) -> str:
        return f"\0{symbol}\0{(self.inputs or {})[symbol][0]}\0"

    def addends(self, symbol: str) -> list[str]:
        return [f"\0{key}\0{key}\0" for key in super().addends(symbol)]


def named_inputs(figure: Figure) -> list[tuple[str, str]]:
    """Each input as the formula prints it, with its key. Figures that are added go by their own names."""
    return [
        (key if f"ADD({name})" in figure.formula else name, key) for name, keys in figure.inputs.items() for key in keys
    ]


def formula(figure: Figure, link: Callable[[str], str] | None = None) -> SafeString:
    """The right-hand side. `link` gives the address of a figure by its key."""

    def shown(found: re.Match[str]) -> str:
        return format_html('<a href="{}">{}</a>', link(found[2]), symbol(found[1])) if link else symbol(found[1])

    return mark_safe(MARKED.sub(shown, escape(_unambiguous(Marked(figure.inputs).write(parse(figure.formula))))))


def _unambiguous(written: str) -> str:
    """Numbers hold commas, so arguments are parted by semicolons."""
    return written.replace(", ", "; ")


def localised(numbers: str) -> str:
    """English numbers, alone or within a formula, with the reader's marks."""
    marks = {",": get_format("THOUSAND_SEPARATOR"), ".": get_format("DECIMAL_SEPARATOR")}
    return re.sub(r"(?<=\d)[,.](?=\d)", lambda mark: marks[mark[0]], numbers)


def exact(value: float | None) -> str:
    """With enough digits to redo the sum by hand."""
    return "–" if value is None or value != value else localised(number(value)).replace("-", "−")


def working(result: Result, key: str, row: int) -> str:
    """The formula with its numbers, or nothing where that would only repeat the value."""
    text = localised(_unambiguous(result.working(key, row)))
    return "" if text.strip("()") == exact(float(result.values(key)[row])) else text
