"""Numbers in any convention. Only one such as 55.000 needs to know the decimal mark; the rest explain themselves."""

import re

import polars as pl

from records.tables.words import is_missing

EITHER_WAY = r"^[+-]?[1-9][0-9]{0,2}[.,][0-9]{3}$"
UNIT_AFTER = r"\s*(%|°\s?C|mg/[lL]|k?g/m3|N?m3(/h|/d|/jam)?|[kM]Wh?|kPa|mbar|ppm|kg|L)$"
_GROUPED = r"^[+-]?[1-9][0-9]{0,2}(%s[0-9]{3})+(%s[0-9]*)?$"
POINT_GROUPS, COMMA_GROUPS = _GROUPED % (r"\.", ","), _GROUPED % (",", r"\.")
SPACE_GROUPS = _GROUPED % ("[ '’]", "[.,]")
UNGROUPED = r"^[+-]?([0-9]+[.,]?[0-9]*|[.,][0-9]+)([eE][+-]?[0-9]+)?$"
_NUMBER = re.compile("|".join((UNGROUPED, POINT_GROUPS, COMMA_GROUPS, SPACE_GROUPS)))
_UNGROUPED, _UNIT_AFTER = re.compile(UNGROUPED), re.compile(UNIT_AFTER)


def is_number(text: str) -> bool:
    return bool(_NUMBER.match(text) or _NUMBER.match(_UNIT_AFTER.sub("", text.replace("−", "-"))))


def tidy(cells: pl.Series) -> pl.Series:
    """Cells without padding, odd digits and spaces, or a unit that most of them carry."""
    at = cells.str.contains(r"[^0-9.,+eE-]").arg_true()
    if at.is_empty():
        return cells
    odd = cells.gather(at).str.normalize("NFKC").str.replace("−", "-").str.strip_chars(" \t\r\n\u200b\ufeff'\"=")
    units = odd.str.extract(r"[0-9]" + UNIT_AFTER).drop_nulls()
    if units.n_unique() == 1 and (units.len() * 2 >= cells.str.contains("[0-9]").sum() or units[0] == "%"):
        odd = odd.str.replace(r"([0-9])" + UNIT_AFTER, "${1}")
    return cells.clone().scatter(at, odd)


def marks_shown(cells: pl.Series) -> set[str]:
    """The decimal marks that these cells prove. An exponent proves none: a workbook's own numbers carry one."""
    telling = cells.filter(~cells.str.contains(EITHER_WAY))
    proofs = {".": rf"^[+-]?[0-9 '’]*\.[0-9]+$|{COMMA_GROUPS}", ",": rf"^[+-]?[0-9 '’]*,[0-9]+$|{POINT_GROUPS}"}
    return {mark for mark, proof in proofs.items() if telling.str.contains(proof).any()}


def to_floats(cells: pl.Series, decimal: str) -> pl.Series:
    """Null where a cell is no finite number."""
    thousands, groups = (",", COMMA_GROUPS) if decimal == "." else (".", POINT_GROUPS)
    text = pl.first()
    simple = text.str.replace(",", ".", literal=True).cast(pl.Float64, strict=False)
    values = cells.to_frame().select(simple).to_series()
    odd = ((values.is_null() & cells.is_not_null()) | cells.str.contains(thousands, literal=True)).arg_true()
    if odd.len():
        ungrouped = (
            pl.when(text.str.contains(groups))
            .then(text.str.replace_all(thousands, "", literal=True))
            .when(text.str.contains(EITHER_WAY))
            .then(text)
            .when(text.str.contains(POINT_GROUPS))
            .then(text.str.replace_all(".", "", literal=True))
            .when(text.str.contains(COMMA_GROUPS))
            .then(text.str.replace_all(",", "", literal=True))
            .when(text.str.contains(SPACE_GROUPS))
            .then(text.str.replace_all("[ '’]", ""))
            .otherwise(text)
        )
        values = values.scatter(odd, cells.gather(odd).to_frame().select(ungrouped).select(simple).to_series())
    return finite(values)


def finite(values: pl.Series) -> pl.Series:
    return values if values.is_finite().all() else values.set(~values.is_finite().fill_null(True), None)


def plain_mark(cells: set[str]) -> str | None:
    """The mark with which a CSV parser can read all these cells: "" if any will do, None if none will."""
    numbers = set(filter(_UNGROUPED.match, cells))
    marks = [mark for mark in ".," if mark in "".join(numbers)]
    return "".join(marks) if numbers and len(marks) < 2 and all(map(is_missing, cells - numbers)) else None
