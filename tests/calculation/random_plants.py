"""Seeded plants whose files have gaps, odd steps, counters, bad readings and late calibrations."""

import json
import random
from datetime import date, datetime, timedelta


def write_table(path, headers, rows):
    lines = [["time", *headers], *([f"{time:%Y-%m-%d %H:%M}", *map(str, values)] for time, values in rows)]
    path.write_text("\n".join(",".join(line) for line in lines))


def logger_rows(rng, start, days, levels):
    step = timedelta(minutes=rng.choice([10, 15, 30, 60]))
    first = start - step * 2 + timedelta(minutes=rng.choice([0, 0, 3]))
    count = int(timedelta(days=days) / step) + 4
    outage = rng.randrange(5, count - 40)
    reset = rng.choice([None, rng.randrange(20, count - 20)])
    totals = dict.fromkeys(levels, 5e6)
    for index in range(count):
        values = []
        for header, level in levels.items():
            value = level * rng.uniform(0.9, 1.1)
            if header.endswith("counter]"):
                totals[header] = 0 if index == reset else totals[header] + value * (step / timedelta(hours=1))
                value = totals[header]
            elif header.endswith(("m3]", "kWh]")):
                value *= step / timedelta(hours=1)
            elif header == "flame":
                value = rng.random() < 0.6
            elif header.startswith("flare_temperature") and rng.random() < 0.1:
                value = rng.choice([30, 500, 1100, 1200])
            fault = rng.random()
            values.append("" if fault < 0.01 else -9999 if fault < 0.015 else round(value + 0, 3))
        if not outage <= index < outage + 25:
            yield first + step * index, values


def write_random_plant(seed, folder):
    rng = random.Random(seed)
    start, days = datetime.fromisoformat(rng.choice(["2020-12-27", "2024-02-25", "2023-06-28"])), rng.randint(7, 10)
    day = lambda offset: (start.date() + timedelta(days=offset)).isoformat()  # noqa: E731
    flare = rng.choice(
        [{"type": "open"}, {"type": "enclosed", "temperature_range": [550, 1100], "flow_range": [40, 215]}]
    )
    gas = rng.choice(["Nm3", "Nm3/h"] if flare["type"] == "enclosed" else ["Nm3/h", "m3", "m3/h", "Nm3 counter"])
    size = rng.choice([0.3, 1, 1, 2])
    levels = {
        f"wastewater [{rng.choice(['m3', 'm3/h', 'm3 counter'])}]": 25 * size,
        f"biogas_flare [{gas}]": 200,
        f"biogas_engine [{gas}]": 400,
        f"electricity_used [{rng.choice(['kWh', 'kW', 'kWh counter'])}]": 35,
        f"electricity_exported [{rng.choice(['kWh', 'kW', 'kWh counter'])}]": 800,
        "flame" if flare["type"] == "open" else "flare_temperature [degC]": 820,
    }
    lab = {"cod_untreated [mg/L]": 55_000, "cod_treated [kg/m3]": 6, "cod_discharge [mg/L]": 320}
    sampled = ["methane"] if rng.random() < 0.25 else []
    (lab if sampled else levels)["methane [%]"] = 58
    if gas.startswith("m3"):
        levels |= {"gas_temperature [degC]": 35, "gas_pressure [kPa]": 104}
    if rng.random() < 0.6:
        levels[f"biogas_captured [{gas}]"] = rng.choice([580, 625])
    write_table(folder / "logger.csv", levels, logger_rows(rng, start, days, levels))
    spread = rng.choice([0.05, 0.4])
    samples = [
        (
            start + timedelta(days=offset),
            [round(level * rng.uniform(1 - spread, 1 + spread), 2) for level in lab.values()],
        )
        for offset in range(-1, rng.choice([3, days + 1, days + 1]))
    ]
    write_table(folder / "lab.csv", lab, samples)
    late = rng.sample(["wastewater", "biogas_flare", "methane", "cod_untreated", "electricity_used"], rng.randint(0, 2))
    anniversary = date.fromisoformat(day(rng.randint(0, 3)))
    plant = {
        "name": f"Synthetic plant {seed}",
        "methodology": "AMS-III.H/16",
        "measures": [rng.choice("defff")],
        "period": {"start": day(0), "end": day(days - 1)},
        "crediting_start": anniversary.replace(year=anniversary.year - 2).isoformat(),
        "claimed_earlier": rng.choice([0, 0, 59_950]),
        "parameters": {"gwp_ch4": {"2013": 25, "2021": 28}},
        "baseline": {
            "wastewater_systems": [
                {"type": "anaerobic_deep_lagoon", "cod_removal": 0.8},
                {"type": "anaerobic_shallow_lagoon", "cod_removal": 0.6},
            ],
            "discharge": rng.choice(["sea_river_lake", "none"]),
            "basis": rng.choice(["history", "campaign"]),
        },
        "project": {
            "wastewater_systems": [
                {
                    "type": "anaerobic_reactor",
                    "biogas_recovery": True,
                    "inflow": "cod_untreated",
                    "outflow": "cod_treated",
                },
                {"type": "anaerobic_shallow_lagoon", "inflow": "cod_treated", "outflow": "cod_discharge"},
            ],
            "discharge": "sea_river_lake",
            "flare": flare,
            "electricity": {"emission_factor": 0.743, "losses": 0.2},
        },
        "utilisation": [{"methodology": "AMS-I.D/17", "emission_factor": 0.743}],
        "sampled": sampled,
        "calibration_gaps": [{"channel": channel, "start": day(2), "end": day(5), "error": 0.02} for channel in late],
        "files": ["logger.csv", "lab.csv"],
    }
    (folder / "plant.json").write_text(json.dumps(plant))
    return folder / "plant.json"
