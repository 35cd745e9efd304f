"""The wastewater and biogas path once more, in plain loops, sharing nothing with the product.

It reads a plant file whose CSV files have `channel [unit]` headers and ISO times, and gives the terms and vintages.
"""

import csv
import json
import math
from collections import Counter, defaultdict
from datetime import date, datetime, timedelta
from itertools import pairwise
from statistics import fmean, stdev

from scipy.special import stdtrit

HOUR, DAY = timedelta(hours=1), timedelta(days=1)
MCF = {
    "none": 0,
    "sea_river_lake": 0.1,
    "aerobic_well_managed": 0,
    "aerobic_poorly_managed": 0.3,
    "anaerobic_reactor": 0.8,
    "anaerobic_shallow_lagoon": 0.2,
    "anaerobic_deep_lagoon": 0.8,
    "septic_system": 0.5,
}
SCALE = {"mg/L": 1e-6, "kg/m3": 1e-3, "%": 0.01, "kWh": 1e-3, "kW": 1e-3, "kWh counter": 1e-3, "m3/d": 1 / 24}
USES = ("biogas_flare", "biogas_engine", "biogas_boiler")


def overlaps(start, end):
    """Each hour that a stretch touches, with the share of that hour."""
    hour = start.replace(minute=0, second=0)
    while hour < end:
        yield hour, (min(end, hour + HOUR) - max(start, hour)) / HOUR
        hour += HOUR


class Readings:
    def __init__(self, plant, folder):
        self.plant = plant
        self.start = datetime.fromisoformat(plant["period"]["start"])
        self.end = datetime.fromisoformat(plant["period"]["end"]) + DAY
        self.hours = [hour for hour, _ in overlaps(self.start, self.end)]
        self.rows, self.unit, self.single, self.complete = defaultdict(dict), {}, {}, {}
        for header, value in plant.get("values", {}).items():
            channel = self.note_unit(header)
            self.single[channel] = value * self.scale(channel)
        for name in plant.get("files", []):
            table = list(csv.DictReader((folder / name).read_text().splitlines()))
            times = sorted({datetime.fromisoformat(row["time"]) for row in table})
            step = Counter(b - a for a, b in pairwise(times)).most_common(1)[0][0]
            for row in table:
                time = datetime.fromisoformat(row.pop("time"))
                for header, text in row.items():
                    channel = self.note_unit(header)
                    if text and float(text) >= 0 and (channel != "methane" or float(text) <= 100):
                        self.rows[channel][time] = (float(text) * self.scale(channel), step)

    def note_unit(self, header):
        channel, _, unit = header.partition(" [")
        self.unit[channel] = unit.rstrip("]")
        return channel

    def scale(self, channel):
        return 1 if channel == "dissolved_oxygen" else SCALE.get(self.unit[channel], 1)

    def stretches(self, channel):
        rows, unit = sorted(self.rows[channel].items()), self.unit[channel]
        if unit.endswith("counter"):
            track = [(time, value) for time, (value, _) in rows]
            good = [
                reading
                for index, reading in enumerate(track)
                if not (0 < index < len(track) - 1 and reading[1] < track[index - 1][1] <= track[index + 1][1])
            ]
            return [(t0, t1, v1 - v0) for (t0, v0), (t1, v1) in pairwise(good) if v1 >= v0]
        rate = "/" in unit or unit == "kW"
        return [(time, time + step, value * (step / HOUR if rate else 1)) for time, (value, step) in rows]

    def metered(self, channel):
        total, covered = defaultdict(float), defaultdict(float)
        single = channel in self.single
        for start, end, amount in [(self.start, self.end, self.single[channel])] if single else self.stretches(channel):
            for hour, share in overlaps(start, end):
                total[hour] += amount * share / ((end - start) / HOUR)
                covered[hour] += share
        fill = max(total[hour] for hour in self.hours) * (1.1 if channel == "electricity_used" else 1)
        self.complete[channel] = {hour for hour in self.hours if covered[hour] > 1 - 1e-9}
        return {hour: (total[hour], total[hour] + max(0, 1 - covered[hour]) * fill) for hour in self.hours}

    def state(self, channel):
        seen = defaultdict(list)
        for time, (value, step) in self.rows[channel].items():
            for hour, share in overlaps(time, time + step):
                seen[hour].append((value, share))
        means = {hour: fmean(*zip(*seen[hour], strict=True)) for hour in self.hours if seen[hour]}
        self.complete[channel] = {hour for hour in means if sum(share for _, share in seen[hour]) > 1 - 1e-9}
        highest = max(means.values())
        return {hour: (means[hour],) * 2 if hour in means else (0, highest) for hour in self.hours}

    def within(self, channel):
        return sorted((time, value) for time, (value, _) in self.rows[channel].items() if self.start <= time < self.end)

    def by_month(self, channel):
        months = defaultdict(list)
        for time, value in self.within(channel):
            months[time.year, time.month].append(value)
        return {month: fmean(values) for month, values in months.items()}

    def sampled(self, channel):
        values, months = [value for _, value in self.within(channel)], self.by_month(channel)
        count = len(values)
        precision = stdtrit(count - 1, 0.95) * stdev(values) / math.sqrt(count) / fmean(values) if count > 1 else 0
        widen = precision if precision > 0.1 else 0
        self.complete[channel] = {hour for hour in self.hours if (hour.year, hour.month) in months}
        return {
            hour: (
                months.get((hour.year, hour.month), 0) * max(0, 1 - widen),
                months.get((hour.year, hour.month), max(values)) * (1 + widen),
            )
            for hour in self.hours
        }

    def sides(self, channel):
        if channel.startswith(("wastewater", "biogas", "electricity")):
            sides = self.metered(channel)
        elif channel in self.single:
            sides = dict.fromkeys(self.hours, (self.single[channel],) * 2)
            self.complete[channel] = set(self.hours)
        elif channel.startswith("cod") or channel in self.plant.get("sampled", []):
            sides = self.sampled(channel)
        else:
            sides = self.state(channel)
        for gap in self.plant.get("calibration_gaps", []):
            for hour in self.hours if gap["channel"] == channel else ():
                if gap["start"] <= hour.date().isoformat() <= gap["end"]:
                    sides[hour] = (sides[hour][0] * (1 - gap["error"]), sides[hour][1] * (1 + gap["error"]))
        return sides

    def minutes(self, channel, test):
        passed = defaultdict(float)
        for time, (value, step) in self.rows[channel].items():
            for hour, share in overlaps(time, time + step) if step <= HOUR and test(value, step) else ():
                passed[hour] += share * 60
        return defaultdict(float, {hour: round(minutes, 6) for hour, minutes in passed.items()})


def flare_efficiencies(flare, data):
    if "efficiency" in flare:
        return dict.fromkeys(data.hours, flare["efficiency"])
    if flare["type"] == "open":
        lit = data.minutes("flame", lambda value, _: value == 1)
        return {hour: 0.5 if lit[hour] > 20 else 0 for hour in data.hours}
    (coolest, hottest), (least, most) = flare["temperature_range"], flare["flow_range"]
    rate = "/" in data.unit["biogas_flare"]
    hot = data.minutes("flare_temperature", lambda value, _: value > 500)
    warm = data.minutes("flare_temperature", lambda value, _: coolest <= value <= hottest)
    flowing = data.minutes("biogas_flare", lambda value, step: least <= value * (1 if rate else HOUR / step) <= most)
    return {hour: 0 if hot[hour] <= 40 else 0.9 if warm[hour] == flowing[hour] == 60 else 0.5 for hour in data.hours}


def hours_not_aerobic(data):
    readings = data.within("dissolved_oxygen")
    poor = {
        hour
        for hour in data.hours
        if all(max(time - hour - HOUR, hour - time) > DAY for time, _ in readings)  # No evidence.
    }
    for (before, _), (time, oxygen) in pairwise([(data.start, None), *readings]):
        if oxygen < 1:
            poor |= {hour for hour, _ in overlaps(before, time)}
    return poor


def methane_t(channel, hour, sides, data):
    low, high = sides[channel][hour]
    if data.unit[channel].startswith("m3"):
        pressure, temperature = sides["gas_pressure"][hour], sides["gas_temperature"][hour]
        low *= pressure[0] / 101.325 * 273.15 / (273.15 + temperature[1])
        high *= pressure[1] / 101.325 * 273.15 / (273.15 + temperature[0])
    return low * sides["methane"][hour][0] * 0.000716, high * sides["methane"][hour][1] * 0.000716


def second_opinion(path):
    plant = json.loads(path.read_text())
    data = Readings(plant, path.parent)
    sides = {channel: data.sides(channel) for channel in data.unit if channel != "dissolved_oxygen"}
    baseline, project = plant["baseline"], plant["project"]
    aerobic = plant["methodology"] == "AMS-III.I/08"
    bo, uf_baseline, uf_project = (0.21, 0.94, 1.06) if aerobic else (0.25, 0.89, 1.12)
    uf_baseline *= 0.89 if baseline.get("basis") == "campaign" else 1
    gwps = plant.get("parameters", {}).get("gwp_ch4", {"0": 21})
    crediting = date.fromisoformat(plant.get("crediting_start", plant["period"]["start"]))
    efficiency = {} if aerobic else flare_efficiencies(project["flare"], data)
    poor = hours_not_aerobic(data) if aerobic else set()
    warmth = data.by_month("ambient_temperature")
    uses = [channel for channel in USES if channel in sides]

    parts = defaultdict(Counter)
    for hour in data.hours:
        part = parts[hour.year, hour.year - ((hour.month, hour.day) < (crediting.month, crediting.day))]
        gwp = gwps[max(year for year in gwps if int(year) <= hour.year)]
        volume_low, volume_high = sides["wastewater"][hour]
        cod = sides["cod_untreated"][hour][0]
        earns, costs = volume_low * bo * uf_baseline * gwp, volume_high * bo * uf_project * gwp
        for system in baseline["wastewater_systems"]:
            if not aerobic or warmth.get((hour.year, hour.month), 0) > 15:
                part["BE_ww_treatment"] += earns * cod * system["cod_removal"] * MCF[system["type"]]
            cod *= 1 - system["cod_removal"]
        part["BE_ww_discharge"] += earns * cod * MCF[baseline["discharge"]]
        for system in project["wastewater_systems"]:
            removed = max(0, sides[system["inflow"]][hour][1] - sides[system["outflow"]][hour][0])
            mcf = 0.3 if system["type"] == "aerobic_well_managed" and hour in poor else MCF[system["type"]]
            term, share = ("PE_fugitive", 0.1) if system.get("biogas_recovery") else ("PE_ww_treatment", 1)
            part[term] += costs * removed * mcf * share
        part["PE_ww_discharge"] += costs * sides[system["outflow"]][hour][1] * MCF[project["discharge"]]
        power = project["electricity"]
        part["PE_power"] += sides["electricity_used"][hour][1] * power["emission_factor"] * (1 + power["losses"])
        for use in plant.get("utilisation", []):
            part["ER_utilisation"] += sides["electricity_exported"][hour][0] * use["emission_factor"]
        used = 0
        for channel in uses:
            low, high = methane_t(channel, hour, sides, data)
            burnt = efficiency[hour] if channel == "biogas_flare" else 1
            part["MD"] += low * burnt * gwp
            part["PE_flaring"] += high * (1 - burnt) * gwp
            used += low * gwp
        if "biogas_captured" in sides:
            if all(hour in data.complete[channel] for channel in ["biogas_captured", "methane", *uses]):
                part["lost"] += methane_t("biogas_captured", hour, sides, data)[1] * gwp - used
                part["balanced"] += used
            else:
                part["unbalanced"] += used

    terms, vintages = Counter(), Counter()
    counted = Counter({min(parts)[1]: plant.get("claimed_earlier", 0)})
    for (year, crediting_year), part in sorted(parts.items()):
        lost, balanced, unbalanced = (part.pop(name, 0) for name in ("lost", "balanced", "unbalanced"))
        part["LE"] = max(0, lost * (1 + unbalanced / balanced)) if balanced else max(0, lost)
        for total in ("BE", "PE"):
            part[total] = sum(value for name, value in part.items() if name.startswith(f"{total}_"))
        reduction = part["BE"] - part["PE"] - part["LE"]
        if set(plant.get("measures", [])) & set("bcdf") and plant.get("stage") != "ex_ante":
            reduction = min(reduction, part["MD"] - part["PE_power"] - part["LE"])
        counts = min(reduction, max(0, 60_000 - counted[crediting_year]))
        counted[crediting_year] += counts
        part["ER_treatment"], part["ER"] = reduction, counts + part["ER_utilisation"]
        vintages[year] += part["ER"]
        terms.update(part)
    credits, deficit = {}, 0
    for year, tonnes in sorted(vintages.items()):
        credits[year], deficit = max(0, math.floor(tonnes - deficit)), max(0, deficit - tonnes)
    return terms, credits
