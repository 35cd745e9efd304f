"""XLSX, XLS and ODS workbooks."""

import io
import json
import subprocess
import sys
from collections.abc import Iterator
from dataclasses import replace

import polars as pl

from calculation.messages import InputError, Message, gettext_noop
from calculation.plant import FileSpec
from records.tables import limits, workbook_cells
from records.tables.delimited import holds_rows, read_text
from records.tables.layout import SAMPLE_ROWS, find_layout
from records.tables.remarks import Question, Remarks, quoted
from records.tables.sheet import ROW, Sheet, index_of
from records.tables.words import SUMMARY_SHEET, fold
from records.tables.workbook_parts import check_parts

SECONDS = 600


def _grids(data: bytes, name: str) -> Iterator[tuple[str, bool, pl.DataFrame]]:
    """Each sheet's name, whether it is hidden, and its cells as text."""
    command = [sys.executable, "-P", workbook_cells.__file__, str(limits.MAX_COLUMNS), str(limits.MAX_CELLS)]
    try:
        done = subprocess.run(command, input=data, capture_output=True, timeout=SECONDS, check=False)
    except subprocess.TimeoutExpired:
        raise limits.refuse(limits.TOO_MANY_CELLS, name, limit=float(limits.MAX_CELLS)) from None
    if b"PasswordError" in done.stderr:
        raise limits.refuse(gettext_noop("%(file)s is protected by a password. Save a copy without one."), name)
    if any(sign in done.stderr for sign in (b"memory allocation", b"MemoryError", b"limit exceeded")):
        raise limits.refuse(limits.TOO_MANY_CELLS, name, limit=float(limits.MAX_CELLS))
    if done.returncode:
        raise limits.refuse(limits.DAMAGED, name)
    output, cells = io.BytesIO(done.stdout), 0
    for count, line in enumerate(output, start=1):
        about = json.loads(line)
        cells += about["rows"] * about["columns"]
        limits.check(count, limits.MAX_SHEETS, limits.TOO_MANY_SHEETS, name)
        limits.check_shape(about["rows"], about["columns"], name)
        limits.check(cells, limits.MAX_CELLS, limits.TOO_MANY_CELLS, name)
        if text := output.read(int(output.readline())):
            schema = {f"{at}\n": pl.String for at in range(about["columns"])}
            grid = pl.read_csv(text, has_header=False, separator=workbook_cells.UNIT, quote_char=None, schema=schema)
            yield quoted(about["name"]), about["hidden"], grid.with_row_index(ROW, about["rows"] - grid.height + 1)


def _unsplit(grid: pl.DataFrame) -> bytes | None:
    """The text file that a sheet holds in its only column, each line on the row that it has there."""
    if grid.width != 2 or not holds_rows("\n".join((lines := grid.to_series(1).fill_null("")).head(SAMPLE_ROWS))):
        return None
    return ("\n" * (grid[ROW][0] - 1) + "\n".join(lines)).encode()


def read_workbook(data: bytes, spec: FileSpec, remarks: Remarks) -> list[Sheet]:
    if data.startswith(b"PK"):
        check_parts(data, remarks.file)
    grids = list(_grids(data, remarks.file))
    sheets: list[Sheet] = []
    if spec.sheet and fold(spec.sheet) not in (fold(name) for name, _, _ in grids):
        absent = Question(gettext_noop("%(file)s has no sheet “%(sheet)s”."), file=remarks.file, sheet=spec.sheet)
        raise InputError(absent.settled_by("sheet", *((name, Message(name)) for name, _, _ in grids)))
    aside = {name for name, hidden, _ in grids if hidden or SUMMARY_SHEET.match(name)}
    for name, _, grid in grids:
        if spec.sheet and fold(name) != fold(spec.sheet):
            continue
        if not spec.sheet and name in aside and len(aside) < len(grids):
            remarks.note(gettext_noop("Sheet %(sheet)s is left out: it is hidden or a summary."), sheet=name)
            continue
        if lines := _unsplit(grid):
            text_spec = spec.model_copy(update={"encoding": "utf-8"})
            sheets += [replace(sheet, name=name) for sheet in read_text(lines, text_spec, remarks, numeric=False)]
            continue
        sample = grid.head(SAMPLE_ROWS).fill_null("")
        rows = sample[ROW].to_list()
        layout = find_layout(sample.drop(ROW).rows(), index_of(spec.header_row, rows, remarks))
        if layout.names is None and sheets and len(sheets[-1].layout.headers) == len(layout.headers):
            remarks.note(gettext_noop("Sheet %(sheet)s has no header; it continues the sheet before it."), sheet=name)
            layout = replace(layout, headers=sheets[-1].layout.headers)
        cells = grid.slice(layout.body).rename({f"{at}\n": header.name for at, header in enumerate(layout.headers)})
        sheets.append(Sheet(name, layout, cells, None if layout.names is None else rows[layout.names]))
    return sheets
