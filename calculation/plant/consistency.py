"""Checks that span several fields of a plant."""

import re
from collections.abc import Iterable, Iterator
from itertools import combinations
from zoneinfo import ZoneInfo

from calculation.channels import CHANNELS, header, parse_header
from calculation.constants import LAGOONS, OVERRIDABLE, SITES
from calculation.messages import InputError, Message
from calculation.messages import gettext_noop as _
from calculation.plant.description import Plant
from calculation.plant.energy import Electricity
from calculation.plant.needs import credited_channels
from calculation.plant.treatment import channels
from calculation.plant.uses import CASES, I_D, I_F

Place = tuple[str | int, ...]
Problem = tuple[Place, Message]

REQUIRED = _("This is required.")
LONGEST_PERIOD_DAYS = 3700


def inconsistencies(plant: Plant) -> Iterator[Problem]:
    for check in (_times, _stores, _parameters, _baseline, _project, _flare, _uses, _readings, _deviations):
        yield from check(plant)


def _required(place: Place, model: object, *names: str) -> Iterator[Problem]:
    yield from (((*place, name), Message(REQUIRED)) for name in names if getattr(model, name) is None)


def _together(place: Place, model: object, *names: str) -> Iterator[Problem]:
    if any(getattr(model, name) is not None for name in names):
        yield from _required(place, model, *names)


def _once(place: Place, channels: Iterable[str]) -> Iterator[Problem]:
    names = list(channels)
    for name in sorted({name for name in names if names.count(name) > 1}):
        yield place, Message(_("“%(channel)s” would be counted twice."), channel=CHANNELS[name].title)


def _header(place: Place, text: str) -> Iterator[Problem]:
    try:
        parse_header(text)
    except InputError as error:
        yield place, error.problems[0]


def _supply(place: Place, supply: Electricity | None) -> Iterator[Problem]:
    if supply:
        yield from _together(place, supply, "captive_fuel", "captive_fuel_use", "captive_generation")


def _times(plant: Plant) -> Iterator[Problem]:
    if (plant.period.end - plant.period.start).days > LONGEST_PERIOD_DAYS:
        yield ("period",), Message(_("A period cannot be longer than ten years."))
    if plant.crediting_start and plant.crediting_start > plant.period.start:
        yield ("crediting_start",), Message(_("The period starts before the crediting period does."))
    if plant.time_zone:
        try:
            ZoneInfo(plant.time_zone)
        except (KeyError, ValueError, OSError):
            yield ("time_zone",), Message(_("Give a time zone such as Asia/Jakarta."))


def _stores(plant: Plant) -> Iterator[Problem]:
    stores = [store.channel for store in plant.project.stored_biomass]
    for channel, months in plant.stored_earlier.items():
        dated = all(re.fullmatch(r"\d{4}-(0[1-9]|1[0-2])", at) and at <= f"{plant.period.start:%Y-%m}" for at in months)
        if channel not in channels("stored_biomass") or not dated or min(months.values(), default=0) < 0:
            wrong = _("Name a store of the project, and give tonnes for earlier months such as 2024-01.")
            yield ("stored_earlier", channel), Message(wrong)
        elif channel not in stores and (tonnes := float(sum(months.values()))):
            removed = _(
                "Earlier periods stored %(tonnes)s t under “%(channel)s”, which goes on giving off methane, but the "
                "plant description no longer has that store. Put the store back, and declare zero for it in periods "
                "when nothing is added."
            )
            yield (), Message(removed, tonnes=tonnes, channel=CHANNELS[channel].title)


def _parameters(plant: Plant) -> Iterator[Problem]:
    for name, constant in OVERRIDABLE.items():
        given = getattr(plant.parameters, name)
        low, high = constant.bounds or (0, 0)
        values = [] if given is None else given.values() if isinstance(given, dict) else [given]
        if not all(low <= value <= high for value in values):
            yield ("parameters", name), Message(_("Give a number from %(low)s to %(high)s."), low=low, high=high)
    for name in dict(plant.parameters)["sources"].keys() - OVERRIDABLE.keys():
        yield ("parameters", "sources", name), Message(_("This key is not known."))


def _baseline(plant: Plant) -> Iterator[Problem]:
    baseline, place = plant.baseline, ("baseline",)
    if plant.methodology == LAGOONS:
        if not baseline.wastewater_systems:
            yield (*place, "wastewater_systems"), Message(REQUIRED)
        return
    if baseline.basis == "partial_records":
        for at, system in enumerate(baseline.wastewater_systems):
            yield from _required((*place, "wastewater_systems", at), system, "campaign_cod_removal")
        yield from _together(place, baseline, "electricity_per_m3", "campaign_electricity_per_m3")
        yield from _together(place, baseline, "sludge_generation_ratio", "campaign_sludge_generation_ratio")
    if baseline.electricity:
        yield from _required(place, baseline, "electricity_per_m3")
    yield from _supply((*place, "electricity"), baseline.electricity)
    yield from _once((*place, "sludge_systems"), (system.sludge for system in baseline.sludge_systems))
    types = [[system.type for system in side.wastewater_systems] for side in (baseline, plant.project)]
    final = baseline.final_sludge in SITES and not plant.project.equivalent_final_sludge
    if (baseline.sludge_systems or final) and types[0] != types[1]:
        yield from _required(place, baseline, "sludge_generation_ratio")


def _project(plant: Plant) -> Iterator[Problem]:
    project, place = plant.project, ("project",)
    systems = project.wastewater_systems
    if not systems and (plant.baseline.wastewater_systems or project.discharge not in (None, "none")):
        yield (*place, "wastewater_systems"), Message(REQUIRED)
    for at, system in enumerate(systems):
        if {system.inflow[:3], system.outflow[:3]} != {plant.organic}:
            yield (*place, "wastewater_systems", at), Message(_("Use either COD or BOD throughout, not both."))
        if system.inflow == system.outflow:
            yield (*place, "wastewater_systems", at, "outflow"), Message(_("Inlet and outlet need their own samples."))
    if (project.equivalent_outflow or project.equivalent_final_sludge) and set(plant.measures) != {"a"}:
        yield ("measures",), Message(_("The simpler route is for measure (a) alone."))
    yield from _supply((*place, "electricity"), project.electricity)
    yield from _once((*place, "fuels"), (f"{fuel.type}_used" for fuel in project.fuels))
    yield from _once((*place, "stored_biomass"), (store.channel for store in project.stored_biomass))
    for at, limits in enumerate(project.operating_ranges):
        yield from _header((*place, "operating_ranges", at, "unit"), header(limits.channel, limits.unit))
        if limits.low is None and limits.high is None:
            yield (*place, "operating_ranges", at, "low"), Message(REQUIRED)


def _flare(plant: Plant) -> Iterator[Problem]:
    flare, place = plant.project.flare, ("project", "flare")
    if flare is None or flare.efficiency is not None:
        return
    yield from _required(place, flare, "type")
    if flare.type == "enclosed" and not flare.measured_exhaust:
        yield from _required(place, flare, "temperature_range", "flow_range")
    for name in ("temperature_range", "flow_range"):
        if (limits := getattr(flare, name)) and limits[0] > limits[1]:
            yield (*place, name), Message(_("Give the lower limit first."))


def _uses(plant: Plant) -> Iterator[Problem]:
    for at, use in enumerate(plant.utilisation):
        place = ("utilisation", at)
        if use.case not in CASES[use.methodology]:
            yield (*place, "case"), Message(_("%(name)s has no case %(case)s."), name=use.methodology, case=use.case)
        if use.methodology == I_D or (use.methodology == I_F and not use.displaced_supply):
            yield from _required(place, use, "emission_factor")
        if use.displaced_supply and use.emission_factor is not None:
            yield (*place, "emission_factor"), Message(_("Give either the factor or the plant displaced, not both."))
        if use.butane_fraction is not None and not 0 < use.butane_fraction + (use.propane_fraction or 0) <= 1 + 1e-9:
            yield (*place, "butane_fraction"), Message(_("Propane and butane together must be above 0 and at most 1."))
        yield from _together(place, use, "project_efficiency", "biomass_ncv")
        yield from _supply((*place, "electricity"), use.electricity)
        yield from _supply((*place, "displaced_supply"), use.displaced_supply)
    uses = plant.utilisation
    earning = [name for use in uses for name in credited_channels(use) if name != "cng_produced"]
    consumed = ["utilisation_electricity" for use in uses if use.electricity]
    yield from _once(("utilisation",), earning + consumed + ["utilisation_fuel" for use in uses if use.fuel])


def _readings(plant: Plant) -> Iterator[Problem]:
    for text in plant.values:
        yield from _header(("values", text), text)
    for at, spec in enumerate(plant.files):
        for theirs, ours in spec.columns.items():
            yield from _header(("files", at, "columns", theirs), ours)


def _deviations(plant: Plant) -> Iterator[Problem]:
    for at, deviation in enumerate(plant.deviations):
        place, channel = ("deviations", at), CHANNELS[deviation.channel]
        sampled = channel.kind == "sampled" or channel.name in plant.sampled
        fits = {"interval_bounds": sampled, "rated_maximum": channel.kind != "batch"}.get(deviation.method, True)
        if not fits or channel.kind == "spot":
            yield (*place, "method"), Message(_("This method does not suit “%(channel)s”."), channel=channel.title)
        elif deviation.value is not None:
            yield from _header((*place, "unit"), header(channel.name, deviation.unit))
        elif deviation.method == "rated_maximum" or (
            deviation.method != "interval_bounds" and f"{channel.name}_backup" not in CHANNELS
        ):
            yield (*place, "value"), Message(REQUIRED)
    for (_at, first), (at, second) in combinations(enumerate(plant.deviations), 2):
        if first.channel == second.channel and first.span[0] < second.span[1] and second.span[0] < first.span[1]:
            yield ("deviations", at), Message(_("This overlaps another deviation for the same channel."))
