"""From a file and its mapping to readings for the calculation."""

import re
from datetime import timedelta

import polars as pl

from calculation.channels import CHANNELS, header, parse_header
from calculation.messages import InputError, Message, gettext_noop
from calculation.plant import FileSpec
from calculation.readings import Readings
from calculation.units import plain_spelling
from records.tables import words
from records.tables.dates import Period
from records.tables.layout import Header
from records.tables.logs import Log, no_column, read_log
from records.tables.table import Table, note_other_sheet
from records.tables.values import Column, NumberReader


def _canonical(meaning: str) -> str:
    channel, _ = parse_header(meaning)
    return header(channel.name, plain_spelling(meaning.strip().partition("[")[2].removesuffix("]")))


def stated_meaning(column: Header) -> str | None:
    """The `channel [unit]` that a header states, in any case. An InputError if it nearly states one."""
    found = re.fullmatch(r"(.*?)\s*(?:[(\[](.*)[)\]])?", column.own or column.name)
    name, unit = (re.sub(r"[\s-]+", "_", found[1].lower()), found[2] or column.unit) if found else ("", "")
    if name not in CHANNELS:
        return None
    spelt = plain_spelling(unit).lower()
    return _canonical(header(name, next((known for known in CHANNELS[name].units if known.lower() == spelt), unit)))


def _stated(table: Table, log: Log) -> dict[str, str]:
    """Without a mapping, a header with square brackets must be a channel's: a misspelt one would lose its readings."""
    meanings = {}
    for column in table.columns:
        try:
            if meaning := stated_meaning(column):
                meanings[column.name] = meaning
            elif re.fullmatch(r"\w+ ?\[.*\]", column.own):
                parse_header(column.own)
            else:
                log.remarks.note(
                    gettext_noop("Column “%(column)s” is left out: it names no channel."), column=column.name
                )
        except InputError as error:
            for problem in error.problems:
                log.remarks.fault("%(file)s: %(problem)s", problem=problem)
    return meanings


def _mapped(log: Log) -> list[dict[str, str]]:
    meanings: list[dict[str, str]] = [{} for _ in log.tables]
    for wanted, meaning in log.spec.columns.items():
        exact = wanted in log.headers
        matches = [
            [h for h in table.matching(wanted) if not exact or words.fold(h) == words.fold(wanted)]
            for table in log.tables
        ]
        if not any(matches):
            no_column(wanted, log.headers, log.remarks)
        try:
            meaning = _canonical(meaning)
        except InputError as error:
            log.remarks.problems += [
                Message("%(file)s: %(problem)s", file=log.remarks.file, problem=p) for p in error.problems
            ]
            continue
        for found, its in zip(matches, meanings, strict=True):
            if len(found) > 1:
                several = gettext_noop("%(file)s has several columns called “%(column)s”. Name one of: %(headers)s.")
                log.remarks.fault(several, column=wanted, headers=", ".join(found))
            elif found and its.setdefault(found[0], meaning) != meaning:
                log.remarks.fault(
                    gettext_noop("%(file)s: column “%(column)s” can feed only one channel."), column=found[0]
                )
    return meanings


def meanings_of(log: Log) -> list[dict[str, str]]:
    """For each of the log's tables, the `channel [unit]` of the headers that have one."""
    meanings = _mapped(log) if log.spec.columns else [_stated(table, log) for table in log.tables]
    for its in meanings:
        fed: dict[str, str] = {}
        for name, meaning in its.items():
            if (first := fed.setdefault(meaning.partition(" ")[0], name)) != name:
                twice = gettext_noop("%(file)s: columns “%(first)s” and “%(second)s” feed the same channel.")
                log.remarks.fault(twice, first=first, second=name)
    return meanings


def number_reader(log: Log, meanings: list[dict[str, str]]) -> tuple[NumberReader, list[dict[str, Column]]]:
    """A reader that knows the whole file, and each table's columns to give it."""
    columns = [
        {name: table.column(name, its.get(name, "")) for name in table.headers}
        for table, its in zip(log.tables, meanings, strict=True)
    ]
    first = log.tables[0]
    every = [column for its in columns for column in its.values()]
    return NumberReader(every, log.spec, log.remarks, first.separator, first.decimal), columns


def as_specified(name: str, frame: pl.DataFrame, spec: FileSpec) -> Readings:
    step = timedelta(minutes=spec.step_minutes) if spec.step_minutes else None
    return Readings(name, frame, spec.stamps, spec.correction, step)


def readings_of(log: Log) -> list[Readings]:
    """The log's readings, or an InputError with every problem in the file."""
    if not log.tables:
        log.remarks.raise_problems()
    meanings, readings = meanings_of(log), []
    reader, columns = number_reader(log, meanings)
    used = {sheet for table, its in zip(log.tables, meanings, strict=True) if its for sheet in table.months}
    for table, its, its_columns in zip(log.tables, meanings, columns, strict=True):
        if values := {
            its[name]: reader.read(its_columns[name]).alias(its[name]) for name in its_columns if name in its
        }:
            readings.append(as_specified(log.remarks.file, pl.DataFrame([*table.places, *values.values()]), log.spec))
        for sheet in table.months.keys() - used if used else ():
            note_other_sheet(sheet, log.remarks)
    if not readings and not log.remarks.problems:
        unmapped = gettext_noop(
            "%(file)s has no header of the form “channel [unit]”. Say which column is which: %(headers)s."
        )
        log.remarks.fault(unmapped, headers=", ".join(words.plain(name) for name in log.headers[:60]))
    log.remarks.raise_problems()
    return readings


def read_readings(
    data: bytes, name: str, spec: FileSpec, *, period: Period | None = None, time_zone: str | None = None
) -> list[Readings]:
    """Every reading in a file. `period`, its first and last day, only helps to settle how the dates are written."""
    return readings_of(read_log(data, name, spec, period=period, time_zone=time_zone))
