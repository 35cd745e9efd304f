"""Text files with fields between separators. A sample decides the dialect; Polars parses the rest."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice

import polars as pl

from calculation.messages import InputError, Message, gettext_noop
from calculation.plant import FileSpec
from records.tables import limits, words
from records.tables.body import Body
from records.tables.encodings import to_utf8
from records.tables.layout import SAMPLE_ROWS, Layout, find_layout, kind
from records.tables.remarks import Question, Remarks
from records.tables.sheet import ROW, Sheet, index_of

SEPARATORS = {
    "\t": gettext_noop("tab"),
    ";": gettext_noop("semicolon"),
    ",": gettext_noop("comma"),
    "|": gettext_noop("vertical bar"),
    " ": gettext_noop("spaces"),
}
# Columns lined up with spaces: wide gaps only, every gap, or every gap but the one before a time of day or a unit.
GAPS = (rb" {2,}", rb" +", rb" +(?! |\d{1,2}:\d\d|[(\[])")
WRAPPED = re.compile(rb'(?m)^"((?:[^"\n]|"")*+)"\r?$')
SAMPLE_BYTES = 400_000
SPARE = "beyond the header\n"
OPEN_QUOTE = gettext_noop("%(place)s: a quotation mark opens here and is not closed, so later rows run into this one.")
UNEVEN = gettext_noop(
    "%(place)s: the row does not have as many values as the header has columns. "
    "Is there a separator too many or too few, such as a decimal comma?"
)


def _records(text: str, separator: str) -> Iterator[tuple[int, list[str]]]:
    """Each record with the line on which it starts. Lenient about quotation marks."""
    reader, line = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True), 1
    with suppress(csv.Error):
        for cells in reader:
            yield line, cells
            line = reader.line_num + 1
        return
    yield -line, []


def _fitness(text: str, separator: str) -> float:
    """How well a separator cuts the lines into equally many cells that are numbers and times."""
    rows = [cells for _, cells in islice(_records(text, separator), SAMPLE_ROWS) if any(map(str.strip, cells))]
    widths = Counter(len(cells) for cells in rows if len(cells) > 1)
    if not widths or widths.total() * 5 < len(rows):
        return 0
    valued = [row for row in rows[-20:] if any(cell.strip()[:1].isdigit() for cell in row)]
    cells = [cell.strip() for row in valued for cell in row[:40] if cell.strip()]
    clean = sum(kind(cell) != "text" for cell in cells) / max(1, len(cells))
    return 2 * clean + (max(widths.values()) + widths.total()) / 2 / len(rows)


def holds_rows(lines: str) -> bool:
    """Whether the cells of a single column are whole rows, as when a spreadsheet opened a file without splitting it."""
    return any(_fitness(lines, separator) > 2 for separator in "\t;,|")


def _unwrapped(data: bytes) -> bytes:
    """Without the quotation marks that a spreadsheet puts round such rows when it saves them."""
    lines = data[:SAMPLE_BYTES].split(b"\n", SAMPLE_ROWS)[:-1]
    if not any(map(WRAPPED.fullmatch, lines)) or not all(WRAPPED.fullmatch(x) or b'"' not in x for x in lines):
        return data
    bare = WRAPPED.sub(lambda row: row[1].replace(b'""', b'"'), data)
    sample = (text[:SAMPLE_BYTES].decode(errors="ignore") for text in (data, bare))
    return bare if [*map(holds_rows, sample)] == [False, True] else data


def _with_tabs(data: bytes, gap: bytes) -> bytes:
    return re.sub(gap, b"\t", re.sub(rb"(?m)^ +| +(?=\r?$)", b"", data) if b"  " * 500 not in data else b"")


def _separate(data: bytes, given: str | None, name: str) -> tuple[bytes, str, str]:
    """The text, the separator to cut it at, and the one that the file has."""
    head = data[:SAMPLE_BYTES].decode(errors="ignore")
    if declared := re.match(r'(?i)"?sep=(.)"?[;,\t]*\r?\n', head):
        data, given = data[data.index(b"\n") :], given or declared[1]
    given = {"tab": "\t", "\\t": "\t", "space": " "}.get(given or "", given)
    if given and (len(given.encode()) != 1 or given in '"\r\n'):
        unusable = gettext_noop("%(file)s cannot be split at “%(separator)s”.")
        raise InputError(Question(unusable, file=name, separator=given).settled_by("separator"))
    if given and given != " ":
        return data, given, given
    fitness = {separator: _fitness(head, separator) for separator in "\t;,|"}
    best = max(fitness, key=fitness.__getitem__)
    if given or (fitness[best] < 2 and " " in head):
        spaced = {gap: _fitness(_with_tabs(head.encode(), gap).decode(), "\t") for gap in GAPS}
        gap = max(spaced, key=spaced.__getitem__)
        if given or spaced[gap] > max(2.2, fitness[best] + 0.5):
            return _with_tabs(data, gap), "\t", " "
    return data, best if fitness[best] else ",", best if fitness[best] else ","


def _holds_a_row(cell: str, separator: str, width: int) -> bool:
    lines = [line.strip().split(separator) for line in cell.split("\n", 20)[1:20]]
    return any(len(fields) >= max(2, width - 1) and "date" in map(kind, fields) for fields in lines)


def _parse_leniently(body: Body, remarks: Remarks) -> pl.DataFrame:
    """For stray quotation marks and line breaks within cells, which shift the line numbers."""
    data, names, first, separator = body
    schema = {ROW: pl.UInt32} | dict.fromkeys(names, pl.String)
    frames, blank = [pl.DataFrame(schema=schema)], [""] * len(names)
    records = _records(b"".join(data.split(b"\n", first - 1)[first - 1 :]).decode(), separator)
    while batch := list(islice(records, 50_000)):
        rows = []
        for line, cells in batch:
            if line < 0 or any("\n" in cell and _holds_a_row(cell, separator, len(names) - 1) for cell in cells):
                raise InputError(Message(OPEN_QUOTE, place=remarks.at({"sheet": "", "row": abs(line) + first - 1})))
            rows.append([line + first - 1, *(cell or None for cell in (cells + blank)[: len(names)])])
        frames.append(pl.DataFrame(rows, schema=schema, orient="row"))
    return pl.concat(frames)


def _sample(data: bytes, separator: str, name: str) -> tuple[list[int], list[list[str]]]:
    head = data[:SAMPLE_BYTES].decode(errors="ignore")
    limits.check(head.partition("\n")[0].count(separator), limits.MAX_COLUMNS, limits.TOO_MANY_COLUMNS, name)
    if len(data) > SAMPLE_BYTES:
        head = head.rpartition("\n")[0]
    records = [(line, cells) for line, cells in islice(_records(head, separator), SAMPLE_ROWS) if line > 0]
    if any("\n" in cell and len(cells) == 1 for _, cells in records for cell in cells):  # a stray mark in a title
        lines = enumerate(head.split("\n")[:SAMPLE_ROWS], start=1)
        records = [(line, next(_records(text, separator), (0, []))[1]) for line, text in lines]
    return [line for line, _ in records], [cells for _, cells in records]


def read_text(data: bytes, spec: FileSpec, remarks: Remarks, *, numeric: bool) -> list[Sheet]:
    """With `numeric`, columns of plain numbers may come as Float64, which saves most of the time and memory."""
    data, encoding = to_utf8(data, remarks.file, spec.encoding)
    line_count = data.count(b"\n") + (not data.endswith(b"\n"))
    limits.check_shape(line_count, 1, remarks.file)
    data, separator, shown = _separate(_unwrapped(data), spec.separator, remarks.file)
    lines, ragged = _sample(data, separator, remarks.file)
    width = max((at + 1 for cells in ragged for at, cell in enumerate(cells) if cell.strip()), default=0)
    if not width:
        return []
    limits.check_shape(line_count, width, remarks.file)
    remarks.note(gettext_noop("Encoding: %(encoding)s."), encoding=encoding)
    remarks.note(gettext_noop("Separator: %(separator)s."), separator=Message(SEPARATORS.get(shown, shown)))
    sample = [(cells + [""] * width)[:width] for cells in ragged]
    layout = find_layout(sample, index_of(spec.header_row, lines, remarks))
    names = [*(header.name for header in layout.headers), SPARE]
    first = lines[layout.body] if layout.body < len(lines) else line_count + 1

    body, cells, decimal = Body(data, names, first, separator), None, ""
    if first <= line_count and not (b'"' in data and separator.encode() + b' "' in data):
        if numeric and len(lines) == SAMPLE_ROWS:
            cells, decimal = body.with_numbers(sample[layout.body :], spec.decimal, remarks)
        cells = body.as_text() if cells is None else cells
    if cells is None or cells.height != line_count - first + 1:
        cells, decimal = _parse_leniently(body, remarks), ""
    _check_widths(cells, ragged, layout, shown, remarks)
    return [Sheet("", layout, cells.drop(SPARE), None if layout.names is None else lines[layout.names], shown, decimal)]


def _check_widths(
    cells: pl.DataFrame, sample: list[list[str]], layout: Layout, separator: str, remarks: Remarks
) -> None:
    """A row with a value too many has its values under the wrong headers."""
    names = cells.columns[1:]
    top = sample[layout.names : layout.body] if layout.names is not None else sample
    named = min(max(map(len, top)), len(names) - 1)
    if separator == ",":  # separators that only end the header name no column
        named = max((at + 1 for at, header in enumerate(layout.headers) if header.own), default=named)

    def filled(columns: list[str]) -> pl.Expr:
        return pl.any_horizontal(pl.col(c).cast(pl.String).str.contains(r"\S") for c in columns).fill_null(False)

    beyond = [name for name in names[named:] if cells[name].null_count() < cells.height]
    rows = cells.filter(filled(beyond)) if beyond else cells.clear()
    if separator not in ", " and rows.height * 2 > cells.height:
        return
    if separator == " ":  # a blank cell among spaces cannot be seen
        rows = cells.filter(filled(names[named:]) | ~filled(names[named - 1 : named]))
    valued = pl.sum_horizontal(pl.col(name).cast(pl.String).str.contains(r"^\s*[-+]?[0-9]") for name in names)
    rows = rows.filter(valued >= 2, ~pl.col(names[0]).str.contains(words.SUMMARY).fill_null(False))
    remarks.faults(UNEVEN, rows.select(row=ROW, sheet=pl.lit(""), text=pl.lit("")))
