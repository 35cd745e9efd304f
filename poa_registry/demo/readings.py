"""Synthetic logger and laboratory files."""

import math
import random
from collections.abc import Iterator
from datetime import date, datetime, time, timedelta
from typing import Literal

Kind = Literal["palm", "cassava", "aerobic"]
Row = dict[str, float | None]
Rows = list[tuple[datetime, Row]]

M3_AN_HOUR = {"palm": 22, "cassava": 90, "aerobic": 40}
COD = {
    "palm": {"cod_untreated": 55_000, "cod_treated": 6_500, "cod_discharge": 270},
    "cassava": {"cod_untreated": 15_000, "cod_treated": 1_800, "cod_discharge": 140},
    "aerobic": {"cod_untreated": 9_000, "cod_discharge": 60},
}
# What a mill's own export calls the palm-oil channels.
MILL_HEADERS = {
    "wastewater [m3]": "Debit POME (m3)",
    "biogas_captured [Nm3]": "Biogas Total Digester (Nm3)",
    "biogas_flare [Nm3]": "Biogas ke Flare (Nm3)",
    "biogas_engine [Nm3]": "Biogas ke Genset (Nm3)",
    "methane [%]": "CH4 (%)",
    "flare_temperature [degC]": "Suhu Flare (°C)",
    "electricity_used [kWh]": "Pemakaian Listrik (kWh)",
    "electricity_exported [kWh]": "Ekspor Listrik (kWh)",
}


def _times(start: date, end: date, step: timedelta) -> Iterator[datetime]:
    first = datetime.combine(start, time())
    return (first + step * index for index in range(math.ceil((end - start + timedelta(1)) / step)))


def logger_rows(kind: Kind, start: date, end: date, seed: str) -> Rows:
    rng = random.Random(f"{seed} {start}")

    def about(level: float, spread: float = 0.05) -> float:
        return round(level * rng.gauss(1, spread), 1)

    def hour(at: datetime) -> Row:
        season = 1 + 0.15 * math.sin(at.toordinal() / 58)
        row: Row = {"wastewater [m3]": about(M3_AN_HOUR[kind] * season), "electricity_used [kWh]": about(36)}
        if kind == "aerobic":
            return row | {"ambient_temperature [degC]": about(24), "dissolved_oxygen [mg/L]": about(2.4, 0.1)}
        gas = about(480 * season)
        serviced = at.toordinal() % 14 == 0  # The gas goes to the flare for a day.
        flared, used = (gas, 0.0) if serviced else (0.0, gas)
        row |= {"biogas_captured [Nm3]": about(gas * 1.004, 0.001), "biogas_flare [Nm3]": flared}
        row["methane [%]"] = about(59, 0.02)
        if kind == "cassava":
            return row | {"biogas_boiler [Nm3]": used, "flame": int(serviced), "heat_supplied [GJ]": about(used / 58)}
        row["flare_temperature [degC]"] = about(820 if serviced else 31, 0.02)
        return row | {"biogas_engine [Nm3]": used, "electricity_exported [kWh]": about(used * 2, 0.02)}

    return [(at, hour(at)) for at in _times(start, end, timedelta(hours=1))]


def lab_rows(kind: Kind, start: date, end: date, seed: str) -> Rows:
    rng = random.Random(f"lab {seed} {start}")
    rows: Rows = []
    for week, at in enumerate(_times(start, end, timedelta(days=7))):
        own = {name: round(level * rng.gauss(1, 0.07)) for name, level in COD[kind].items()}
        row: Row = {f"{name} [mg/L]": value for name, value in own.items()}
        row |= {f"{name}_outside [mg/L]": round(value * 1.02) if week == 6 else None for name, value in own.items()}
        rows.append((at, row))
    return rows


def with_faults(logger: Rows, lab: Rows) -> tuple[Rows, Rows]:
    """A five-day outage, a month of cold flare, an impossible reading, and a month without samples."""
    for at, row in logger:
        if at.month == logger[2000][0].month and row["biogas_flare [Nm3]"]:
            row["flare_temperature [degC]"] = 430
    logger[300][1]["wastewater [m3]"] = -9999
    return logger[:900] + logger[1020:], [(at, row) for at, row in lab if at.month != lab[15][0].month]


def as_csv(rows: Rows) -> bytes:
    headers = list(rows[0][1])
    lines = (
        [f"{at:%Y-%m-%d %H:%M}", *("" if row[name] is None else str(row[name]) for name in headers)] for at, row in rows
    )
    return "".join(",".join(line) + "\n" for line in [["time", *headers], *lines]).encode()


def as_mill_export(rows: Rows) -> bytes:
    """With a title, Indonesian headers, semicolons, decimal commas and a Windows code page."""
    lines = [["LAPORAN DATA LOGGER (DATA SINTETIS)"], [], ["Tanggal", "Jam", *MILL_HEADERS.values()]]
    for at, row in rows:
        lines.append([f"{at:%d/%m/%Y}", f"{at:%H.%M}", *(str(row[name]).replace(".", ",") for name in MILL_HEADERS)])
    return "".join(";".join(line) + "\r\n" for line in lines).encode("cp1252")
