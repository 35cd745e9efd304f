"""Reading a list of sites or a registry's export."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace

from calculation.messages import InputError, Message, gettext_noop
from calculation.plant import FileSpec
from cpas.places.coordinates import HEMISPHERES, parse_position, plain_decimal
from cpas.places.countries import country_at, country_code
from cpas.screening import unfccc
from cpas.screening.activities import Activity, Listing, outside_id, usable_point
from cpas.screening.columns import COLUMNS, OUTSIDE_ID_COLUMNS, Column, Layout, recognise
from cpas.screening.names import BLANKS, words
from records.tables import Table, limits, read_table

MOST_ROWS = 200_000
LONGEST_CELL = 2000
SIGNS = {
    "iges": r"\biges",
    "gold_standard": r"gold.?standard|\bgs.?id\b|^gs(?![a-z])",
    "verra": r"verra|\bvcs|afolu",
    "cdm": r"unfccc|\bcdm",
}


class Row:
    """A table's row, read by field."""

    def __init__(self, place: Message, cells: dict[str, str], layout: Layout) -> None:
        self.place, self.cells, self.layout = place, cells, layout

    def all(self, field: str) -> list[str]:
        texts = (self.cells[header][:LONGEST_CELL].replace("\0", "").split() for header in self.layout.get(field, []))
        return [text for text in map(" ".join, texts) if text.casefold() not in BLANKS]

    def __getitem__(self, field: str) -> str:
        return next(iter(self.all(field)), "")

    @property
    def position(self) -> list[str]:
        """A latitude and a longitude, or one text with both, or nothing."""
        apart = [self.angle("latitude", "S"), self.angle("longitude", "W")]
        return apart if any(apart) else self.all("position")

    def angle(self, field: str, negative: str) -> str:
        """Under a header such as `Lintang (LS)`, a bare number is south."""
        text, header = plain_decimal(self[field]), " ".join(self.layout.get(field, []))
        declared = {HEMISPHERES.get(word.upper()) for word in words(header)} - {None}
        return f"{text} {negative}" if declared == {negative} and re.fullmatch(r"\d[\W\d]*", text) else text

    def at(self, *problems: Message) -> list[Message]:
        return [Message(gettext_noop("%(place)s: %(problem)s"), place=self.place, problem=one) for one in problems]

    def activity(self, registry: str = "") -> Activity:
        ids = [outside_id(self["id"], registry), *(outside_id(self[scheme], scheme) for scheme in OUTSIDE_ID_COLUMNS)]
        return Activity(
            id=self["id"],
            name=self["name"] or self["owner"],
            registry=registry,
            aliases=self.all("alias"),
            owners=self.all("owner"),
            groups=self.all("group"),
            places=self.all("district") + self.all("province"),
            outside_ids=list(dict.fromkeys(filter(None, ids))),
            country=country_code(self["country"]),
            sector="; ".join(self.all("sector")),
            description=self["description"],
            status=self["status"],
        )


def open_table(data: bytes, name: str, spec: FileSpec | None = None) -> Table:
    table = read_table(data, name, spec)
    limits.check(table.cells.height, MOST_ROWS, limits.TOO_MANY_ROWS, name)
    if not table.cells.height:
        raise InputError(Message(gettext_noop("%(file)s has no rows under its header."), file=name))
    return table


def layout_of(table: Table, chosen: Layout, columns: Mapping[str, Column] = COLUMNS | OUTSIDE_ID_COLUMNS) -> Layout:
    """The columns that are recognised, overridden by those that a person has chosen."""
    layout = recognise(table.headers, columns)
    for field, headers in chosen.items():
        if (present := [header for header in headers if header in table.headers]) or not headers:
            layout[field] = present
    return {field: headers for field, headers in layout.items() if headers}


def lacking(table: Table, field: str) -> Message:
    template = gettext_noop("%(file)s: no column was recognised as “%(field)s”. Its headers are: %(headers)s.")
    headers = ", ".join(table.headers[:30])
    return Message(template, file=table.remarks.file, field=Message(COLUMNS[field].label), headers=headers)


def missing_columns(table: Table, layout: Layout, needed: Sequence[str] = ("name", "owner", "id")) -> list[Message]:
    """A site needs a position, and one of the `needed` fields."""
    missing = [] if layout.keys() & needed else [needed[0]]
    if "position" not in layout:
        missing += [field for field in ("latitude", "longitude") if field not in layout]
    return [lacking(table, field) for field in missing]


def read_sites(data: bytes, name: str, chosen: Layout | None = None) -> list[Activity]:
    """A site for every row. One without coordinates is kept; unreadable coordinates are errors."""
    table = open_table(data, name)
    layout = layout_of(table, chosen or {})
    if problems := missing_columns(table, layout):
        raise InputError(*problems)
    sites = []
    for (place, cells), number in zip(table.rows(), table.places["row"], strict=True):
        row = Row(place, cells, layout)
        site = row.activity()
        if site.id.isdecimal():
            site.outside_ids.append(f"no. {site.id}")
        site.id = site.id or f"row {number}"
        try:
            site.points = [parse_position(*row.position)] if row.position else []
        except InputError as error:
            problems += row.at(*error.problems)
        if site.points and not site.country:
            site.country = country_at(site.points[0])
        sites.append(site)
    if problems:
        raise InputError(*problems)
    return sites


class UnknownLayoutError(InputError):
    """An export whose columns a person must name."""


def registry_of(table: Table, layout: Layout, name: str) -> str:
    """By the IDs, then the headers, then the file's name; "other" if none of them tells."""
    first_id = next(table.rows())[1].get(layout.get("id", [""])[0], "")
    for text in (first_id, *layout.get("id", []), re.split(r"[/\\]", name)[-1].replace("_", " ")):
        for registry, sign in SIGNS.items():
            if re.search(sign, text, re.IGNORECASE):
                return registry
    return "verra" if any(re.search(SIGNS["verra"], header, re.IGNORECASE) for header in table.headers) else "other"


def read_export(data: bytes, name: str, chosen: Layout | None = None, registry: str = "") -> Listing:
    """A registry's projects. Rows with one ID and title are one project at several points."""
    if unfccc.is_feed(data):
        return unfccc.read_feed(data, name)
    table = open_table(data, name)
    layout = layout_of(table, chosen or {})
    if "name" not in layout:
        raise UnknownLayoutError(lacking(table, "name"))
    registry = registry or registry_of(table, layout, name)
    projects: dict[tuple[str, str], Activity] = {}
    repairs: Counter[str] = Counter()
    for (place, cells), number in zip(table.rows(), table.places["row"], strict=True):
        row = Row(place, cells, layout)
        entry = row.activity(registry)
        point = usable_point(row.position, repairs) if row.position else None
        if not (entry.name or entry.id or point):
            repairs[gettext_noop("Rows left out because they have no ID, name or position: %(count)s.")] += 1
            continue
        entry = projects.setdefault((entry.id, entry.name), replace(entry, id=entry.id or f"row {number}"))
        if point and point not in entry.points:
            entry.points.append(point)
    notes = [Message(note, count=count) for note, count in repairs.items()]
    if not any(entry.points for entry in projects.values()):
        notes.append(Message(gettext_noop("It has no coordinates, so only IDs and names are compared.")))
    return Listing(list(projects.values()), notes, registry)
