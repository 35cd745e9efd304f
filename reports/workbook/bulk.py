"""Adding many rows to a sheet of a finished workbook. Cell by cell, XlsxWriter takes five times as long."""

import io
import re
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple
from xml.sax.saxutils import escape
from zipfile import ZipFile

from xlsxwriter.format import Format
from xlsxwriter.utility import xl_col_to_name


class Column(NamedTuple):
    """Numbers, texts or None for blanks. With `formulas`, the numbers are their stored values.

    `style` must be in use in the workbook, as only then does it get its number.
    """

    values: Sequence[float | str | None]
    style: Format
    formulas: Iterable[str] | None = None


def with_rows(workbook: bytes, sheet: int, first_row: int, columns: Sequence[Column]) -> bytes:
    """The columns go below what the sheet holds. Sheets and rows count from zero."""
    numbers = range(first_row + 1, first_row + 1 + len(columns[0].values))
    cells = [_cells(column, xl_col_to_name(at), numbers) for at, column in enumerate(columns)]
    rows = "".join(f'<row r="{number}">{"".join(row)}</row>' for number, *row in zip(numbers, *cells, strict=True))
    extent = f'<dimension ref="A1:{xl_col_to_name(len(columns) - 1)}{numbers[-1]}"/>'
    output = io.BytesIO()
    with ZipFile(io.BytesIO(workbook)) as source, ZipFile(output, "w") as target:
        changed = source.getinfo(f"xl/worksheets/sheet{sheet + 1}.xml")
        for entry in source.infolist():
            data = source.read(entry)
            if entry is changed:
                head, tail = re.sub("<dimension [^>]*>", extent, data.decode()).split("</sheetData>")
                data = f"{head}{rows}</sheetData>{tail}".encode()
            target.writestr(entry, data, compresslevel=4)
    return output.getvalue()


def _cells(column: Column, letter: str, numbers: range) -> Iterator[str]:
    style = column.style.xf_index
    if column.formulas is not None:
        for number, formula, value in zip(numbers, column.formulas, column.values, strict=True):
            yield f'<c r="{letter}{number}" s="{style:d}"><f>{escape(formula)}</f><v>{value or 0:.16G}</v></c>'
        return
    for number, value in zip(numbers, column.values, strict=True):
        if isinstance(value, str):
            yield f'<c r="{letter}{number}" s="{style:d}" t="inlineStr"><is><t>{escape(value)}</t></is></c>'
        else:
            yield "" if value is None else f'<c r="{letter}{number}" s="{style:d}"><v>{value:.16G}</v></c>'
