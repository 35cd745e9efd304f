"""One sheet of a workbook, or a text file: its header and the cells beneath."""

from dataclasses import dataclass

import polars as pl

from calculation.messages import InputError, gettext_noop
from records.tables.layout import Layout
from records.tables.remarks import Question, Remarks

ROW = "row number\n"  # no header holds a line break


@dataclass(frozen=True)
class Sheet:
    """`cells` has ROW and a column for each header: text, or Float64 where the parser could read `decimal` marks."""

    name: str
    layout: Layout
    cells: pl.DataFrame
    header_row: int | None
    separator: str = ""
    decimal: str = ""


def index_of(header_row: int | None, rows: list[int], remarks: Remarks) -> int | None:
    """Where in the sampled `rows` is the one that a person named as the header."""
    if header_row is None:
        return None
    if header_row not in rows:
        absent = gettext_noop("%(file)s has no header in row %(row)s.")
        raise InputError(Question(absent, file=remarks.file, row=header_row).settled_by("header_row"))
    return rows.index(header_row)
