"""The line diagram of a plant's metering points, drawn from its description."""

import textwrap
from collections import Counter
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from django.utils.html import escape
from django.utils.safestring import SafeString, mark_safe

from calculation.channels import CHANNELS
from calculation.constants import SYSTEM_TYPES, WASTES
from calculation.plant import Plant
from calculation.plant.needs import credited_channels, gas_meter
from calculation.plant.treatment import DISCHARGES, SLUDGE_ENDS, SLUDGE_SYSTEMS
from calculation.plant.uses import I_A, I_C, I_D, I_F, III_AQ, III_O

# Line colour and box fill.
STREAMS = {
    "Wastewater": ("#2b6a9e", "#e9f1f8"),
    "Biogas": ("#17654a", "#e8f3ee"),
    "Sludge and biomass": ("#7d5a34", "#f5efe7"),
    "Energy and products": ("#a87400", "#fcf4df"),
}
WATER, GAS, SOLIDS, ENERGY = STREAMS
BURNERS = {
    "biogas_engine": "Gas engine",
    "biogas_boiler": "Boiler",
    "biogas_upgrading": "Upgrading or bottling",
    "biogas_hydrogen": "Hydrogen plant",
}
OUTLETS = {
    I_D: "Grid",
    I_F: "Users on site",
    I_C: "Users of the energy",
    I_A: "Off-grid users",
    III_O: "Hydrogen users",
    III_AQ: "Vehicles",
}
LETTERS = {"m3": "F", "Nm3": "F", "degC": "T", "kPa": "P", "MWh": "E", "TJ": "E", "t": "W", "t dry": "W", "": "S"}
GAS_QUALITY = ("biogas_captured", "methane", "gas_temperature", "gas_pressure", "gas_co2", "gas_co", "gas_o2", "gas_h2")
WIDTH, BOX, PITCH, STEP = 680, 38, 78, 24
LEFT, COLLECTOR, MANIFOLD, USES, OUTS = (2, 152), 194, 322, (378, 488), (592, 678)


class Diagram(NamedTuple):
    svg: SafeString
    # Channel to the tag of its metering point, in the order drawn.
    tags: dict[str, str]


class Sheet:
    """Boxes, lines and metering points. A channel is drawn once, at the first place that names it."""

    def __init__(self, channels: Iterable[str]) -> None:
        self.waiting = list(channels)
        self.tags: dict[str, str] = {}
        self.counts: Counter[str] = Counter()
        self.streams: set[str] = set()
        self.under: list[str] = []
        self.over: list[str] = []

    def text(self, x: float, y: float, text: str, anchor: str = "middle", look: str = 'font-size="10"') -> None:
        self.over.append(f'<text x="{x}" y="{y}" text-anchor="{anchor}" {look}>{escape(text)}</text>')

    def box(self, column: tuple[int, int], y: float, label: str, stream: str) -> None:
        (left, right), (line, fill) = column, STREAMS[stream]
        shape = f'x="{left}" y="{y - BOX / 2}" width="{right - left}" height="{BOX}" rx="4"'
        self.under.append(f'<rect {shape} fill="{fill}" stroke="{line}"/>')
        lines = textwrap.wrap(label, int((right - left) / 5.3))
        for number, words in enumerate(lines):
            self.text((left + right) / 2, y + 3.5 + 11 * (number - (len(lines) - 1) / 2), words)

    def line(self, stream: str, *points: tuple[float, float], arrow: bool = True) -> None:
        colour = STREAMS[stream][0]
        self.streams.add(stream)
        route = " ".join(f"{x},{y}" for x, y in points)
        self.under.append(f'<polyline points="{route}" fill="none" stroke="{colour}" stroke-width="1.5"/>')
        if arrow:
            (from_x, _), (x, y) = points[-2:]
            head = "l-3.5,-7h7z" if from_x == x else "l-7,-3.5v7z"
            self.under.append(f'<path d="M{x},{y}{head}" fill="{colour}"/>')

    def meters(self, x: float, y: float, channels: Iterable[str], across: int = 4) -> None:
        """Points in a row from (x, y), and in rows above it if there are more than `across`."""
        for number, name in enumerate(dict.fromkeys(name for name in channels if name in self.waiting)):
            self.waiting.remove(name)
            letter = LETTERS.get(CHANNELS[name].unit, "A")
            self.counts[letter] += 1
            self.tags[name] = f"{letter}{self.counts[letter]}"
            at_x, at_y = x + STEP * (number % across), y - STEP * (number // across)
            self.over.append(f'<circle cx="{at_x}" cy="{at_y}" r="10.5" fill="#fff" stroke="#1c2723"/>')
            self.text(at_x, at_y + 3, self.tags[name], look='font-size="8.5" font-weight="bold"')

    def feed(self, y: float, channels: Iterable[str], label: str, stream: str) -> None:
        """A box in the left column, with its meters on the line that comes down into it."""
        middle = sum(LEFT) / 2
        self.line(stream, (middle, y - PITCH + BOX / 2), (middle, y - BOX / 2))
        self.meters(middle, y - PITCH / 2 - 3, channels)
        self.box(LEFT, y, label, stream)


def metering_diagram(plant: Plant, channels: Sequence[str]) -> Diagram:
    sheet = Sheet(name for name in channels if not CHANNELS[name].checks and not CHANNELS[name].backs_up)
    left, digesters = _treatment(sheet, plant)
    right = _gas(sheet, plant, digesters) if digesters else BOX / 2 + 2 - PITCH
    bottom = max(left, _supplies(sheet, plant, right)) + BOX / 2 + 26
    for number, stream in enumerate([stream for stream in STREAMS if stream in sheet.streams]):
        sheet.line(stream, (2 + 140 * number, bottom), (24 + 140 * number, bottom))
        sheet.text(29 + 140 * number, bottom + 3, stream, "start", 'font-size="9" fill="#55625d"')
    size = f'viewBox="0 0 {WIDTH} {bottom + 8}" width="{WIDTH}" height="{bottom + 8}"'
    font = 'font-family="Liberation Sans, Arial, sans-serif" fill="#1c2723"'
    body = "".join(sheet.under + sheet.over)
    return Diagram(mark_safe(f'<svg xmlns="http://www.w3.org/2000/svg" {size} {font}>{body}</svg>'), sheet.tags)


def _treatment(sheet: Sheet, plant: Plant) -> tuple[float, list[float]]:
    """The left column. Gives its last box's height, and those of the systems that yield gas."""
    project, y, digesters = plant.project, BOX / 2 + 2, []
    sheet.box(LEFT, y, "Mill", WATER)
    leaving = ["wastewater", f"{plant.organic}_untreated"]
    for system in project.wastewater_systems:
        y += PITCH
        sheet.feed(y, [*leaving, system.inflow], SYSTEM_TYPES[system.type], WATER)
        if system.type.startswith("aerobic"):
            sheet.meters(LEFT[1] + 10, y, ["dissolved_oxygen", "aerators_running"])
        digesters += [y] * system.biogas_recovery
        leaving = [system.outflow]
    y += PITCH
    outfall = "Discharge" if project.discharge is None else DISCHARGES[project.discharge]
    sheet.feed(y, [*leaving, "wastewater_discharged"], outfall, WATER)
    solids = [
        ("Sludge", [s.sludge, "dry_matter"], SLUDGE_SYSTEMS[s.type], s.biogas_recovery) for s in project.sludge_systems
    ]
    if project.final_sludge not in (None, "none"):
        solids.append(("Final sludge", ["sludge_final", "dry_matter_final"], SLUDGE_ENDS[project.final_sludge], False))
    for source, meters, label, recovered in solids:
        y += PITCH + 22
        sheet.text(sum(LEFT) / 2, y - PITCH + BOX / 2 - 4, source)
        sheet.feed(y, meters, label, SOLIDS)
        digesters += [y] * recovered
    return y, digesters


def _gas(sheet: Sheet, plant: Plant, digesters: list[float]) -> float:
    """From the digesters through the main to each use. Gives the last box's height."""
    main = digesters[0]
    for y in digesters:
        sheet.line(GAS, (LEFT[1], y), (COLLECTOR, y), (COLLECTOR, main), (MANIFOLD, main), arrow=False)
    sheet.meters(COLLECTOR + 26, main, GAS_QUALITY)
    y = BOX / 2 + 14 - PITCH

    def branch(meter: str, label: str, attached: Sequence[str]) -> None:
        sheet.line(GAS, (MANIFOLD, main), (MANIFOLD, y), (USES[0], y))
        sheet.meters(MANIFOLD + 25, y, [meter])
        sheet.box(USES, y, label, GAS)
        sheet.meters(USES[0] + 18, y + BOX / 2 + 10, attached)

    if flare := plant.project.flare:
        y += PITCH
        label = f"{flare.type or ''} flare".strip().capitalize()
        branch("biogas_flare", label, ["flame", "flare_temperature", "exhaust_oxygen", "exhaust_methane"])
    for meter, label in BURNERS.items():
        uses = [use for use in plant.utilisation if gas_meter(use) == meter]
        if not uses and meter not in sheet.waiting:
            continue
        y += PITCH
        own = ["electricity_generated", "electricity_imported"] if meter == "biogas_engine" else []
        branch(meter, label, own + ["utilisation_electricity", "utilisation_fuel"] * bool(uses))
        burner = y
        for number, use in enumerate(uses):
            y += (BOX + 10) * bool(number)
            sheet.line(ENERGY, (USES[1], burner), (USES[1] + 12, burner), (USES[1] + 12, y), (OUTS[0], y))
            sheet.meters(USES[1] + 34, y, credited_channels(use))
            sheet.box(OUTS, y, OUTLETS[use.methodology], ENERGY)
    return y


def _supplies(sheet: Sheet, plant: Plant, y: float) -> float:
    """What the plant takes in or puts aside, below the gas's uses."""
    fuels = [name for name in sheet.waiting if name.endswith("_used") and name != "electricity_used"]
    rows = [
        ("Electricity supply", ["electricity_used"], "Project equipment", ENERGY),
        ("Fossil fuel", [*fuels, "transport_fuel"], "Project equipment", ENERGY),
        *((WASTES[store.waste][0], [store.channel], "Storage", SOLIDS) for store in plant.project.stored_biomass),
    ]
    y += PITCH - BOX - 12
    for source, meters, target, stream in rows:
        if set(meters) & set(sheet.waiting):
            y += BOX + 12
            sheet.box(USES, y, source, stream)
            sheet.line(stream, (USES[1], y), (OUTS[0], y))
            sheet.meters(USES[1] + 34, y, meters, 3)
            sheet.box(OUTS, y, target, stream)
    if sheet.waiting:
        y += BOX + 12
        sheet.text(USES[0], y + 3.5, "Elsewhere on the site", "start")
        sheet.meters(USES[1] + 34, y, list(sheet.waiting), 7)
    return y
