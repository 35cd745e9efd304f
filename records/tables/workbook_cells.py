"""Run as a process of its own: a workbook on standard input, its sheets as text on standard output.

A damaged workbook can make the parser ask for any amount of memory, and that ends the process that it is in.
Each sheet is a line of JSON and then, if its size is allowed, a line for each row, with UNIT between the cells.
"""

import io
import json
import sys
from contextlib import suppress
from datetime import date, datetime, time, timedelta
from typing import Any

UNIT = "\x1f"
MEMORY_BYTES = 3 * 1024**3
SPACES = str.maketrans("\r\n\x1f\0", "    ")


def _clock(span: timedelta) -> str:
    seconds = round(span.total_seconds())
    return f"{seconds // 3600:02}:{seconds // 60 % 60:02}:{seconds % 60:02}"


def _text(cell: Any) -> str:
    """A fraction gets an exponent, which marks its point as a decimal one."""
    if isinstance(cell, float):
        text = f"{cell:.15g}"
        return text + "e0" if "." in text and "e" not in text else text
    if isinstance(cell, str):
        return cell.translate(SPACES)
    if isinstance(cell, time):
        return _clock(datetime.combine(date.min, cell) - datetime.min)
    if isinstance(cell, timedelta):
        return _clock(cell)
    if isinstance(cell, datetime):
        return str((cell + timedelta(milliseconds=500)).replace(microsecond=0))
    return "24:00:00" if cell == date(1900, 1, 1) else str(cell)


def main() -> None:
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    max_columns, max_cells = map(int, sys.argv[1:])
    with suppress(ImportError, ValueError, OSError):
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_AS, (MEMORY_BYTES, MEMORY_BYTES))
    workbook, write = CalamineWorkbook.from_filelike(io.BytesIO(sys.stdin.buffer.read())), sys.stdout.buffer.write
    for about in workbook.sheets_metadata:
        if about.typ != SheetTypeEnum.WorkSheet:
            continue
        sheet = workbook.get_sheet_by_name(about.name)
        rows, columns = (sheet.end[0] + 1, sheet.width) if sheet.end else (0, 0)
        hidden = about.visible != SheetVisibleEnum.Visible
        write(json.dumps({"name": about.name, "hidden": hidden, "rows": rows, "columns": columns}).encode() + b"\n")
        max_cells -= rows * columns
        if columns > max_columns or max_cells < 0:
            return
        lines = "".join(UNIT.join(map(_text, row)) + "\n" for row in sheet.iter_rows()) if rows else ""
        text = lines.encode(errors="replace")
        write(b"%d\n" % len(text) + text)


if __name__ == "__main__":
    main()
