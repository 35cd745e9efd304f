"""Where a table starts among a sheet's first rows, and what its columns are called."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

from records.tables import words
from records.tables.clocks import date_part, is_clock
from records.tables.dates import readings_of
from records.tables.numbers import is_number

SAMPLE_ROWS = 200
Rows = Sequence[Sequence[str]]


@dataclass(frozen=True)
class Header:
    """A column's `name`, and what else the rows around it say: the `group` above it and its `unit`."""

    name: str
    own: str = ""
    group: str = ""
    unit: str = ""

    @property
    def spellings(self) -> list[set[str]]:
        """What a mapping may call this column, folded, from the most exact to the least."""
        own = self.own or self.name
        bare = re.sub(r"\s*[(\[][^()\[\]]*[)\]]$", "", own)
        levels = (
            [self.name],
            [own + self.unit, self.group + own, self.group + own + self.unit],
            [own],
            [bare],
            [self.group or own],
        )
        return [{words.fold(spelling) for spelling in level} for level in levels]


@dataclass(frozen=True)
class Layout:
    """`names` and `body` index the sample: the row of names (None without one) and the first row under the header."""

    names: int | None
    body: int
    headers: list[Header]
    title: str


@lru_cache(maxsize=4096)
def kind(cell: str) -> str:
    """One of "" (blank), "number", "date", "clock", "missing" and "text"."""
    if not cell or len(cell) > 64:
        return "text" if cell else ""
    if is_number(cell):
        return "number"
    if is_clock(cell):
        return "clock"
    if any(c.isdigit() for c in cell) and readings_of(date_part(cell), (2000, None)):
        return "date"
    return "missing" if words.is_missing(cell) else "text"


def _is_unit(cell: str) -> bool:
    return bool(words.UNIT.fullmatch(cell))


def _first_of_data(kinds: list[list[str]]) -> int | None:
    """The first row with values where most rows have them, which a preamble's stray dates and numbers do not."""
    values = ("number", "date", "clock")
    valued = [row for row in kinds if any(cell in values for cell in row)]
    later = valued[len(valued) // 2 :]
    usual = [Counter(filter(None, column)).most_common(1) for column in zip(*later, strict=True)]
    columns = {at: found[0][0] for at, found in enumerate(usual) if found and found[0][0] in values}
    dated = [at for at, usual_kind in columns.items() if usual_kind == "date" and usual[at][0][1] * 2 > len(later)]
    width = sorted(sum(map(bool, row)) for row in later)[len(later) // 2] if later else 0

    def fits(row: list[str]) -> bool:
        agreeing = sum(row[at] == usual_kind for at, usual_kind in columns.items())
        if dated and row[dated[0]] == "date":
            return agreeing > 1 or "text" not in row[: dated[0]]
        return agreeing > sum(row[at] == "text" for at in columns) and not (dated and row[dated[0]] == "text")

    def names_columns(row: list[str]) -> bool:
        return row.count("text") >= max(2, width * 0.7) and not any(row[at] in values for at in columns)

    for at, row in enumerate(kinds):
        if fits(row):
            if sum(map(bool, row)) >= width and any(map(names_columns, kinds[:at])):
                return at
            # Above the first row that names the columns, a row of values belongs to the preamble.
            if any(map(names_columns, kinds[:at])) or not any(map(names_columns, kinds[at : at + 60])):
                return at
    return None


def _row_of_names(rows: Rows, kinds: list[list[str]], data: int | None) -> int | None:
    filled = [at for at in range(len(rows) if data is None else data) if any(rows[at])]
    if not filled:
        return None
    if data is None:
        widest = max(sum(map(bool, rows[at])) for at in filled)
        return next(at for at in filled if sum(map(bool, rows[at])) >= widest * 0.7)

    def score(at: int) -> tuple[float, int]:
        cells = zip(rows[at], kinds[at], used, strict=True)
        names = [
            cell
            for cell, its, has_data in cells
            if has_data and its in ("text", "missing", "number") and not _is_unit(cell)
        ]
        timed = any(words.DATE_HEADER.search(name) or words.CLOCK_HEADER.search(name) for name in names)
        beyond = any(rows[at][last + 1 :]) and not timed
        return len(set(names)) + 0.25 * len(names) + 0.5 * timed - beyond, at

    last = max(at for at, cells in enumerate(zip(*rows[data:], strict=True)) if any(cells))
    used = [at <= last for at in range(len(rows[0]))]
    series = "date" in kinds[data]
    return max(filled[-6:], key=score) if series else max(filled, key=lambda at: (score(at)[0], -at))


def _spread(row: Sequence[str], below: Sequence[str]) -> list[str]:
    """A merged cell's text over each column that it spans."""
    spread: list[str] = []
    for cell, under in zip(row, below, strict=True):
        spread.append(cell or (spread[-1] if spread and under else ""))
    return spread


def _headers(rows: Rows, above: list[int], names: int, below: list[int]) -> list[Header]:
    blank = [""] * len(rows[names])
    units = next((rows[at] for at in below if _is_units(rows[at])), blank)
    tiers = [rows[at] for at in (*above, names, *below) if at == names or not _is_units(rows[at])]
    own = [next(filter(None, reversed(column)), "") for column in zip(*tiers, strict=True)]
    merged = not all(cell for cell, name in zip(tiers[-1], own, strict=True) if name)
    if not merged and tiers[-1] is not rows[names] and all(rows[names][at] for at, name in enumerate(own) if name):
        own, tiers = list(rows[names]), [*tiers[len(above) + 1 :], rows[names]]  # a row of descriptions under the names
    under = [" ".join(column).strip() for column in zip(tiers[-1], units, strict=True)]
    spread = [_spread(tier, under) for tier in tiers[:-1]]
    groups = [" ".join(dict.fromkeys(t[at] for t in spread if t[at] not in ("", name))) for at, name in enumerate(own)]
    own = _spread(own, units)
    repeated = {name for name, count in Counter(own).items() if count > 1}
    # Above the first column stands a title or a remark. Elsewhere a short text is part of the names beneath it.
    first = next((at for at, name in enumerate(own) if name), 0)
    merged = merged or (not groups[first] and all(re.fullmatch(r"\D{0,20}", group) for group in groups))
    headers: list[Header] = []
    for at, (name, group, unit) in enumerate(zip(own, groups, units, strict=True)):
        unit = unit.strip("()[] ") if words.fold(unit) not in words.fold(name)[-12:] or len(unit) < 3 else ""
        unit = "" if not words.fold(unit) or name.endswith(("]", ")")) else unit
        full = f"{group} {name}".strip() if merged or repeated - {""} else name
        full = f"{full} [{unit}]" if unit and full else full or f"Column {at + 1}"
        headers.append(Header(words.column_name(full), name, group, unit))
    counts = Counter(words.fold(header.name) for header in headers)
    return [
        replace(header, name=f"{header.name} (column {at})") if counts[words.fold(header.name)] > 1 else header
        for at, header in enumerate(headers, start=1)
    ]


def _is_units(row: Sequence[str]) -> bool:
    filled = [cell for cell in row if cell]
    return sum(map(_is_unit, filled)) * 2 >= len(filled) > 0


def _numbers_the_columns(row: Sequence[str]) -> bool:
    """1, 2, 3 under the names, as printed forms have it."""
    filled = [cell.strip("()") for cell in row if cell]
    return len(filled) > 2 and filled == [str(number + 1) for number in range(len(filled))]


def find_layout(sample: Rows, names: int | None = None) -> Layout:
    """The layout of rows of equal length. `names` is the row of names, where a person has said which it is."""
    rows = [[words.plain(cell[:500]) for cell in row] for row in sample]
    numbering = [at for at, row in enumerate(rows[:30]) if _numbers_the_columns(row)]
    if numbering and "date" in map(kind, rows[min(numbering[0] + 1, len(rows) - 1)]):
        rows[numbering[0]] = [""] * len(rows[0])
    else:
        numbering = []
    kinds = [[kind(cell) for cell in row] for row in rows]
    start = 0 if names is None else names + 1
    data = _first_of_data(kinds[start:])
    data = None if data is None else data + start
    if names is None and (names := _row_of_names(rows, kinds, data)) is None:
        return Layout(None, 0, [Header(f"Column {at + 1}") for at in range(len(rows[0]) if rows else 0)], "")

    def is_tier(at: int) -> bool:
        """Part of the header, unlike a title or a remark, which fill only the table's first cell."""
        first = next((column for column, cells in enumerate(zip(*rows[names:], strict=True)) if any(cells)), 0)
        return any(rows[at][first + 1 :]) and not {"date", "clock", "number"} & set(kinds[at])

    series = data is not None and any(map(_names_time, rows[max(0, names - 2) : data]))
    series = series or (data is not None and "date" in kinds[data][:3])
    below: list[int] = []
    for at in range(names + 1, min(names + 4, data or 0)):
        if not is_tier(at) or not (series or _is_units(rows[at])):
            break
        below.append(at)
    above: list[int] = []
    for at in range(names - 1, max(-1, names - 3), -1):
        remark = rows[at][0].startswith("#") or any(cell.endswith(":") for cell in rows[at])
        wider = any(cell and not any(column) for cell, *column in zip(rows[at], *rows[names:], strict=True))
        if not is_tier(at) or remark or wider:
            break
        above.insert(0, at)
    title = " ".join(cell for row in rows[:names] for cell in row if cell)
    last = max([names, *below])
    return Layout(names, last + 1 + (last + 1 in numbering[:1]), _headers(rows, above, names, below), title)


def _names_time(row: Sequence[str]) -> bool:
    return any(words.DATE_HEADER.match(cell) or words.CLOCK_HEADER.match(cell) for cell in row[:3])
