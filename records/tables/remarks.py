"""What reading a file has to say: notes on what was detected, and problems, each with its place."""

from dataclasses import dataclass, field
from typing import Any

import polars as pl

from calculation.messages import InputError, Message, Value, gettext_noop

LISTED = 20


class Question(Message):
    """A problem that one of the file's options settles. `choices` pairs each answer with what it would mean."""

    option: str
    choices: list[tuple[Any, Message]]

    def settled_by(self, option: str, *choices: tuple[Any, Message]) -> "Question":
        self.option, self.choices = option, list(choices)
        return self

    def __str__(self) -> str:
        answers = " or ".join(f'"{answer}" ({meaning})' for answer, meaning in self.choices)
        flag = "--" + self.option.replace("_", "-")
        setting = f'Set "{self.option}" in the plant file ({flag} for read_table)'
        return f"{self.render()} {setting}{' to ' if answers else ''}{answers}."


def quoted(text: object) -> str:
    """A cell's text, short and on one line."""
    line = " ".join("".join(c if c.isprintable() else " " for c in str(text or "")[:200]).split())
    return line if len(line) <= 60 else line[:59] + "…"


def place(file: str, sheet: str, row: int, column: str = "") -> Message:
    where = Message(gettext_noop("%(file)s, sheet %(sheet)s"), file=file, sheet=sheet) if sheet else file
    if column:
        template = gettext_noop("%(file)s, row %(row)s, column “%(column)s”")
        return Message(template, file=where, row=row, column=column)
    return Message(gettext_noop("%(file)s, row %(row)s"), file=where, row=row)


@dataclass
class Remarks:
    file: str
    notes: list[Message] = field(default_factory=list)
    problems: list[Message] = field(default_factory=list)

    def note(self, template: str, **values: Value) -> None:
        if (message := Message(template, **values)) not in self.notes:
            self.notes.append(message)

    def no_reading(self, words: list[str]) -> None:
        for word in sorted(filter(str.strip, words))[:LISTED]:
            self.note(gettext_noop("“%(text)s” is taken as no reading."), text=quoted(word))

    def at(self, row: dict[str, Any], column: str = "") -> Message:
        return place(self.file, row["sheet"], row["row"], column)

    def fault(self, template: str, **values: Value) -> None:
        self.problems.append(Message(template, file=self.file, **values))

    def faults(self, template: str, rows: pl.DataFrame, column: str = "") -> None:
        """A problem for each of `rows` (`sheet`, `row`, `text`); past the first few, their number."""
        for row in rows.head(LISTED).iter_rows(named=True):
            self.problems.append(Message(template, place=self.at(row, column), text=quoted(row["text"])))
        self.more(rows, column)

    def more(self, rows: pl.DataFrame, column: str = "") -> None:
        if rows.height > LISTED:
            more = gettext_noop("%(place)s and later rows: %(count)s more of the same.")
            first = rows.row(LISTED, named=True)
            self.problems.append(Message(more, place=self.at(first, column), count=rows.height - LISTED))

    def left_out(self, template: str, rows: pl.DataFrame) -> None:
        """Note `rows` (`sheet`, `row`) as left out, for the reason in `template`."""
        listed = [f"{sheet}!{row}" if sheet else str(row) for sheet, row in rows["sheet", "row"].head(LISTED).rows()]
        if listed:
            self.note(template, rows=", ".join(listed) + (f", … ({rows.height})" if rows.height > LISTED else ""))

    def raise_problems(self) -> None:
        if self.problems:
            raise InputError(*dict.fromkeys(self.problems))
