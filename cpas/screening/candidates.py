"""A table of candidates, or of a running programme's CPAs, read into values. Nothing here touches the database."""

import re
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

from calculation.messages import InputError, Message, gettext_noop
from cpas.places.coordinates import Point, parse_position
from cpas.screening.columns import COLUMNS, OUTSIDE_ID_COLUMNS, Column, Layout
from cpas.screening.listings import Row, layout_of, missing_columns
from records.tables import Table, limits

MOST_CANDIDATES = 5000
CREDITING = r"(?:crediting|credit|periodekredit)(?:period)?"

DATES = {
    "included_on": Column(
        gettext_noop("Included on"),
        [r"included(?:on)?|inclusion(?:date)?|dateofinclusion|tanggal(?:inklusi|masuk|penyertaan)"],
    ),
    "crediting_start": Column(
        gettext_noop("Crediting starts"), [rf"{CREDITING}(?:starts?|from|mulai)(?:date)?|awal{CREDITING}"]
    ),
    "crediting_end": Column(
        gettext_noop("Crediting ends"), [rf"{CREDITING}(?:ends?|to|until|akhir)(?:date)?|akhir{CREDITING}"]
    ),
    "until": Column(
        gettext_noop("Claimed until"), [r"(?:claimed|monitored)(?:until|to|upto|through)|diklaim(?:sampai|hingga)"]
    ),
}
AMOUNTS = {
    "periods": Column(
        gettext_noop("Monitoring periods so far"),
        [r"(?:monitoring)?periods(?:sofar|claimed)?|periodepemantauansejauhini"],
    ),
    "type_iii_t": Column(gettext_noop("Type III this crediting year (tCO₂e)"), [r"t[yi]pe3\w*"]),
    "deficit_t": Column(gettext_noop("Deficit (tCO₂e)"), [r"defi[cs]it\w*"]),
}
# A row number or another registry's ID must not become a CPA's unique ID.
CANDIDATE_COLUMNS = {
    "id": Column(gettext_noop("Unique ID"), [*COLUMNS["id"].patterns[0:3:2]]),
    "name": Column(gettext_noop("Name"), [r"(?:cpa|plant|project)name", *COLUMNS["name"].patterns]),
    **{name: COLUMNS[name] for name in ("owner", "latitude", "longitude", "position")},
    "implementer": Column(gettext_noop("Implementer"), [r"(?:cpa|project|activity)?implementer|pelaksana"]),
    "industry": Column(gettext_noop("Industry"), [r"industry|industri|commodity|komoditas|crop|feedstock|milltype"]),
    "mill": Column(gettext_noop("Mills"), [r"mills?(?:names?)?|(?:nama)?(?:pabrik|pks)"]),
    "address": Column(gettext_noop("Address"), [r"address|alamat|village|desa"]),
    **{name: COLUMNS[name] for name in ("district", "province")},
    **OUTSIDE_ID_COLUMNS,
    **DATES,
    "renewable": Column(gettext_noop("Renewable"), [rf"renewable|dapatdiperpanjang|{CREDITING}(?:type|kind)"]),
    **AMOUNTS,
}
VINTAGE = re.compile(r"(?:credits?|vintage|claimed|kredit)\D{0,12}((?:19|20|21)\d\d)\b.*", re.IGNORECASE)
CHOICES: dict[str, dict[str, Any]] = {
    "industry": {r"|.*(palm|sawit|pome|cpo).*": "palm_oil", r".*(cassava|tapio[ck]a|starch|singkong|ubi).*": "cassava"},
    "renewable": {r"|yes|y|ya|true|1|renewable": True, r"no|n|tidak|false|0|fixed": False},
}
EXPECTED = {
    "industry": gettext_noop("The industry must be palm oil or cassava, not “%(text)s”."),
    "renewable": gettext_noop("“Renewable” must be yes or no, not “%(text)s”."),
}


@dataclass
class Candidate:
    """`values` holds the row's dates, amounts and choices by field; `vintages` its credits by year."""

    row: Row
    position: Point | None = None
    values: dict[str, Any] = field(default_factory=dict)
    vintages: dict[int, float] = field(default_factory=dict)
    problems: list[Message] = field(default_factory=list)

    @property
    def name(self) -> str:
        return self.row["name"] or self.row["owner"]

    @property
    def owner(self) -> str:
        """A list that says "unknown" has answered; only a blank is a fault."""
        return self.row["owner"] or " ".join(self.row.cells[self.row.layout["owner"][0]].split())

    @property
    def mills(self) -> list[tuple[str, str]]:
        """Names with their Universal Mill List IDs. Several in a cell are separated by semicolons."""
        names, ids = ([part.strip() for part in self.row[name].split(";")] for name in ("mill", "uml"))
        return list(zip([name or self.name for name in names], ids + [""] * len(names), strict=False))


def candidate_layout(table: Table, chosen: Layout) -> Layout:
    return layout_of(table, chosen, CANDIDATE_COLUMNS)


def read_candidates(table: Table, layout: Layout) -> tuple[list[Candidate], list[Message]]:
    """Every row with its own problems, and the problems that keep the whole file from being imported."""
    limits.check(table.cells.height, MOST_CANDIDATES, limits.TOO_MANY_ROWS, table.remarks.file)
    if problems := missing_columns(table, layout, needed=["owner"]):
        return [], problems
    candidates = [Candidate(Row(place, cells, layout)) for place, cells in table.rows()]

    def column(read: Callable[[Any], Any], source: Any) -> list[Any]:
        try:
            return read(source).to_list()
        except InputError as error:
            problems.extend(error.problems)
            return []

    for name in [name for name in DATES | AMOUNTS if name in layout]:
        values = column(table.times, layout[name]) if name in DATES else column(table.numbers, layout[name][0])
        for candidate, value in zip(candidates, values, strict=False):
            if value is not None:
                candidate.values[name] = value.date() if name in DATES else value
            elif text := candidate.row[name]:
                template = gettext_noop("“%(text)s” cannot be read as “%(field)s”.")
                candidate.problems.append(Message(template, text=text, field=Message(CANDIDATE_COLUMNS[name].label)))
    for found in filter(None, map(VINTAGE.fullmatch, table.headers)):
        for candidate, tonnes in zip(candidates, column(table.numbers, found[0]), strict=False):
            candidate.vintages |= {} if tonnes is None else {int(found[1]): tonnes}
    for candidate in candidates:
        complete(candidate, dates_known=not problems)
    return candidates, problems


def complete(candidate: Candidate, *, dates_known: bool) -> None:
    row, values, problems = candidate.row, candidate.values, candidate.problems
    try:
        candidate.position = parse_position(*row.position or ["", ""])
    except InputError as error:
        problems += error.problems
    for name, options in CHOICES.items():
        with suppress(StopIteration):
            values[name] = next(v for pattern, v in options.items() if re.fullmatch(pattern, row[name].casefold()))
        if name not in values:
            problems.append(Message(EXPECTED[name], text=row[name]))
    if len(row["uml"].split(";")) > len(candidate.mills):
        problems.append(Message(gettext_noop("There are more Universal Mill List IDs than mills.")))
    if not dates_known:
        candidate.values = {name: value for name, value in values.items() if name in CHOICES}
        return
    claims = any(candidate.vintages.values()) or any(values.get(name) for name in AMOUNTS)
    for given, needed in [
        (claims, "until"),
        ("until" in values, "included_on"),
        (values.keys() & {"included_on", "crediting_end"}, "crediting_start"),
    ]:
        if given and needed not in values:
            template = gettext_noop("“%(field)s” is needed for the rest of this row.")
            problems.append(Message(template, field=Message(DATES[needed].label)))
