"""A column's cells as numbers: words for missing, and what a number such as 55.000 means."""

import re
from dataclasses import dataclass
from functools import cached_property

import polars as pl

from calculation.channels import parse_header
from calculation.messages import Message, gettext_noop
from calculation.plant import FileSpec
from records.tables import words
from records.tables.numbers import EITHER_WAY, finite, marks_shown, tidy, to_floats
from records.tables.remarks import LISTED, Question, Remarks, quoted

OTHER = {".": ",", ",": "."}
MARKS = {".": gettext_noop("point"), ",": gettext_noop("comma")}
EVIDENCE_ROWS = 20_000
STATUS_WORD_ROWS = 5
NOT_A_NUMBER = gettext_noop("%(place)s: “%(text)s” is not a number.")


@dataclass(frozen=True, eq=False)
class Column:
    """`meaning` is the column's `channel [unit]`, where that is known."""

    cells: pl.Series
    places: pl.DataFrame
    meaning: str = ""


def _usual_mark(column: Column, doubtful: pl.Series) -> str | None:
    """The one decimal mark with which these cells are in the channel's usual range."""
    if not column.meaning or doubtful.is_empty():
        return None
    channel, unit = parse_header(column.meaning)
    hours = 1.0
    if channel.kind == "metered" and unit.form != "rate":
        times = column.places.get_column("time", default=None)
        steps = None if times is None else times.unique().sort().diff().dt.total_seconds().drop_nulls()
        if unit.form == "counter" or steps is None or steps.is_empty():
            return None
        hours = max(steps.sort()[steps.len() // 2], 1) / 3600
    usual = {mark: (unit.convert(to_floats(doubtful, mark)) / hours).is_between(*channel.usual).sum() for mark in OTHER}
    return next((mark for mark in OTHER if usual[mark] - usual[OTHER[mark]] > doubtful.len() / 2), None)


def _doubtful(cells: pl.Series) -> pl.Series:
    return cells.filter(cells.str.contains(EITHER_WAY))


def _like_the_others(cells: pl.Series, doubtful: pl.Series) -> str | None:
    """The mark with which the doubtful cells are of the same size as several that are not."""
    clear = to_floats(cells.filter(~cells.str.contains(EITHER_WAY)), ".").abs()
    clear = clear.filter(clear > 0)
    if clear.len() < 3:
        return None
    alike = {mark: (to_floats(doubtful, mark).abs() / clear.median()).is_between(0.1, 10).all() for mark in OTHER}
    return next((mark for mark in OTHER if alike[mark] and not alike[OTHER[mark]]), None)


class NumberReader:
    """Reads any of `columns`, taking the others as evidence of how the file writes numbers."""

    def __init__(
        self, columns: list[Column], spec: FileSpec, remarks: Remarks, separator: str, proven: str = ""
    ) -> None:
        self.columns, self.spec, self.remarks, self.separator, self.proven = columns, spec, remarks, separator, proven
        self.missing = {words.plain(word).casefold() for word in spec.missing}

    @cached_property
    def _samples(self) -> list[tuple[Column, pl.Series]]:
        return [
            (column, tidy(column.cells.head(EVIDENCE_ROWS).drop_nulls()))
            for column in self.columns
            if column.cells.dtype == pl.String and (column.meaning or not words.CLOCK_HEADER.match(column.cells.name))
        ]

    @cached_property
    def _shown_by_file(self) -> set[str]:
        return {self.proven} if self.proven else set().union(*(marks_shown(cells) for _, cells in self._samples))

    @cached_property
    def _shown_by_ranges(self) -> set[str]:
        return set(filter(None, (_usual_mark(column, _doubtful(cells)) for column, cells in self._samples)))

    def _customary(self, column: Column, cells: pl.Series, doubtful: pl.Series) -> str | None:
        """What the separator implies, unless the column looks like thousands: 950 beside 1.050, or COD in mg/L."""
        mark = {",": ".", ";": ","}.get(self.separator)
        beside_hundreds = cells.str.contains(r"^[1-9][0-9]{2}$").any() and doubtful.str.contains(r"^[0-9]{1,2}\D").all()
        if not mark or doubtful.str.contains(OTHER[mark], literal=True).any():
            return "." if mark == "." and doubtful.str.contains(",").all() and beside_hundreds else None
        return None if beside_hundreds or (not column.meaning and re.search("(?i)[cb]od", cells.name)) else mark

    def _decimal(self, column: Column, cells: pl.Series) -> str | None:
        """The mark to read the column with; None if a person must say."""
        shown = marks_shown(cells.head(1000))
        doubtful = cells.clear() if len(shown) == 1 else _doubtful(cells)
        if len(shown) != 1 and not doubtful.is_empty():
            shown = marks_shown(cells)
        if self.spec.decimal or len(shown) == 1 or doubtful.is_empty():
            return self.spec.decimal or (shown.pop() if len(shown) == 1 else "")
        in_range = _usual_mark(column, doubtful)
        if in_range and not shown and self._shown_by_file == {OTHER[in_range]}:
            return None
        evidence = (
            (set() if shown else self._shown_by_file, gettext_noop("as in the rest of the file")),
            ({in_range}, gettext_noop("by the usual range")),
            ({_like_the_others(cells, doubtful)}, gettext_noop("like the column's other values")),
            (set() if shown else self._shown_by_ranges, gettext_noop("as in the rest of the file")),
            (set() if shown else {self._customary(column, cells, doubtful)}, gettext_noop("as the separator implies")),
        )
        for marks, why in evidence:
            if len(marks) == 1 and (mark := next(iter(marks))):
                read = gettext_noop("Column “%(column)s”: “%(text)s” is read as %(value)s, %(why)s.")
                value = f"{to_floats(doubtful.head(1), mark)[0]:g}"
                self.remarks.note(read, column=cells.name, text=doubtful[0], value=value, why=Message(why))
                return mark
        return None

    def _ask_decimal(self, column: Column, cells: pl.Series) -> None:
        at = cells.str.contains(EITHER_WAY).arg_true()[0]
        where = self.remarks.at(column.places.row(at, named=True), cells.name)
        question = Question(gettext_noop("%(place)s: “%(text)s” can be read in two ways."), place=where, text=cells[at])
        choices = [(mark, Message(f"{to_floats(cells.slice(at, 1), mark)[0]:g}")) for mark in OTHER]
        self.remarks.problems.append(question.settled_by("decimal", *choices))

    def _judge_words(self, column: Column, values: pl.Series, *, strict: bool) -> None:
        """Words for missing are noted. So is any word that a logger keeps repeating; other text is a problem."""
        unread = values.is_null() & column.cells.is_not_null()
        rows = column.places.filter(unread).with_columns(text=column.cells.filter(unread).str.strip_chars())
        counts = rows.filter(pl.col("text") != "")["text"].value_counts(sort=True).head(1000)
        repeated = STATUS_WORD_ROWS if values.count() else values.len() + 1
        known = [
            text
            for text, count in counts.rows()
            if words.is_missing(text)
            or words.plain(text).casefold() in self.missing
            or (count >= repeated and not any(c.isdigit() for c in text))
        ]
        self.remarks.no_reading(known)
        others = rows.filter(~pl.col("text").is_in([*known, ""]))
        for row in others.head(LISTED).iter_rows(named=True):
            where, text = self.remarks.at(row, column.cells.name), quoted(row["text"])
            if strict:
                answer = (words.plain(row["text"]), Message(gettext_noop("no reading")))
                self.remarks.problems.append(
                    Question(NOT_A_NUMBER, place=where, text=text).settled_by("missing", answer)
                )
            else:
                self.remarks.note(NOT_A_NUMBER, place=where, text=text)
        if strict:
            self.remarks.more(others, column.cells.name)

    def read(self, column: Column, *, strict: bool = True) -> pl.Series:
        """Float64, null for no reading. Text that is no number is a problem, or only a note if not `strict`."""
        if column.cells.dtype == pl.Float64:
            self.remarks.note(gettext_noop("Decimal mark: %(mark)s."), mark=Message(MARKS[self.proven]))
            values = finite(column.cells)
        else:
            cells = tidy(column.cells)
            if (decimal := self._decimal(column, cells)) is None:
                self._ask_decimal(column, cells)
            elif decimal:
                self.remarks.note(gettext_noop("Decimal mark: %(mark)s."), mark=Message(MARKS[decimal]))
            values = to_floats(cells, decimal or ".")
            if column.meaning and "[" not in column.meaning:
                values = values.fill_null(cells.str.to_lowercase().replace_strict(words.SWITCH, default=None))
            if values.null_count() > column.cells.null_count():
                self._judge_words(column, values, strict=strict)
        if codes := to_floats(pl.Series(self.spec.missing, dtype=pl.String), ".").drop_nulls().to_list():
            values = values.set(values.is_in(codes).fill_null(False), None)
        return values


def typed_number(text: str, meaning: str, decimal: str) -> float | None:
    """A number that a person typed. The channel's range settles 55.000, or else the person's own `decimal` mark."""
    cells = tidy(pl.Series([text]))
    return to_floats(cells, _usual_mark(Column(cells, pl.DataFrame(), meaning), _doubtful(cells)) or decimal)[0]
