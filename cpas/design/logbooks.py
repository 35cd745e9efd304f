"""Reading a table of a baseline plant's records, once staff have said which column is which."""

import re
from typing import NamedTuple

from calculation.baseline_records import Record
from calculation.messages import InputError, Message
from calculation.messages import gettext_noop as _
from calculation.plant import Plant
from calculation.plant.energy import FUEL_TYPES
from records.tables import Table

MOST_ROWS, MOST_PROBLEMS = 100_000, 20
# A quantity's column, and under `<quantity>_unit` its unit.
Columns = dict[str, str]


class Quantity(NamedTuple):
    """`units` gives the factor to the unit of a Record. `words` finds a header that probably means it."""

    title: Message
    units: dict[str, float]
    words: str
    required: bool = False


def quantities(plant: Plant) -> dict[str, Quantity]:
    cod = {"mg/L": 1e-6, "kg/m³": 1e-3, "g/L": 1e-3, "t/m³": 1}
    systems, fuels = plant.baseline.wastewater_systems, plant.baseline.fuels
    points = [Message(_("COD at the inlet"))]
    points += [Message(_("COD after system %(number)s"), number=at + 1) for at in range(len(systems))]
    found = {
        "day": Quantity(Message(_("Date")), {}, "date|day|time|month|tanggal|tgl|bulan|waktu", True),
        **{f"cod_{at}": Quantity(title, cod, f"cod|{plant.organic}", True) for at, title in enumerate(points)},
        "wastewater": Quantity(Message(_("Wastewater")), {"m³": 1}, "water|flow|volume|pome|limbah|debit"),
        "sludge": Quantity(Message(_("Dry sludge")), {"t": 1, "kg": 1e-3}, "sludge|lumpur"),
    }
    if plant.recovers_biogas:
        found["electricity"] = Quantity(Message(_("Electricity")), {"kWh": 1, "MWh": 1e3}, "electric|listrik|[km]wh")
    for at, fuel in enumerate(fuels):
        found[f"fuel_{at}"] = Quantity(Message(FUEL_TYPES[fuel.type]), {"kg": 1, "t": 1e3}, f"{fuel.type}|fuel|solar")
    return found


def suggest_columns(plant: Plant, headers: list[str]) -> Columns:
    """COD columns are taken in their order. Staff see the suggestion, and the working, before anything is kept."""
    columns: Columns = {}
    for name, quantity in quantities(plant).items():
        free = [header for header in headers if header not in columns.values()]
        columns[name] = next((header for header in free if re.search(quantity.words, header, re.IGNORECASE)), "")
        spelt = columns[name].replace("m3", "m³")
        named = [unit for unit in quantity.units if re.search(rf"(?<![\w/]){unit}(?![\w/])", spelt, re.IGNORECASE)]
        if quantity.units:
            columns[f"{name}_unit"] = (named or list(quantity.units))[0]
    return columns


def read_records(plant: Plant, table: Table, columns: Columns) -> list[Record]:
    """The dated rows, or an InputError with every problem."""
    wanted = quantities(plant)
    _check_columns(wanted, table, columns)
    days = table.times([columns["day"]]).to_list()
    problems: list[Message] = []
    values: dict[str, list[float | None]] = {}
    for name, quantity in wanted.items():
        if name != "day" and columns.get(name):
            unit = columns.get(f"{name}_unit") or next(iter(quantity.units))
            meaning = f"cod_{'untreated' if name == 'cod_0' else 'treated'} [{unit}]" if "cod" in name else ""
            try:
                values[name] = (table.numbers(columns[name], meaning) * quantity.units[unit]).to_list()
            except InputError as error:
                problems += error.problems
    records = []
    seen: dict[tuple, Message] = {}
    for at, ((place, _cells), moment) in enumerate(zip(table.rows(), days, strict=True)):
        row = {name: value for name, column in values.items() if (value := column[at]) is not None}
        if moment is None or not row:
            continue
        if wrong := [name for name, value in row.items() if not 0 <= value <= (1 if "cod" in name else 1e12)]:
            impossible = _("%(place)s: “%(column)s” holds an impossible value.")
            problems += [Message(impossible, place=place, column=columns[name]) for name in wrong]
        if (earlier := seen.setdefault((moment, *sorted(row.items())), place)) is not place:
            problems.append(Message(_("%(place)s repeats %(earlier)s."), place=place, earlier=earlier))
        cod = tuple(row.pop(name, None) for name in wanted if "cod" in name)
        records.append(Record(moment.date(), cod, row))
    if problems:
        raise InputError(*problems[:MOST_PROBLEMS])
    return records


def _check_columns(wanted: dict[str, Quantity], table: Table, columns: Columns) -> None:
    chosen = [columns[name] for name in wanted if columns.get(name)]
    problems = [
        Message(_("Say which column holds “%(quantity)s”."), quantity=quantity.title)
        for name, quantity in wanted.items()
        if (quantity.required or columns.get(name)) and columns.get(name) not in table.headers
    ]
    twice = sorted({header for header in chosen if chosen.count(header) > 1})
    problems += [Message(_("The column “%(column)s” is chosen twice."), column=header) for header in twice]
    if table.cells.height > MOST_ROWS:
        problems.append(Message(_("Baseline records can have at most %(rows)s rows."), rows=float(MOST_ROWS)))
    if problems:
        raise InputError(*problems)
