"""The readings that an auditor checks against paper. Anyone with the same files draws the same ones."""

import hashlib
from typing import Any

import polars as pl

from calculation.channels import CHANNELS, parse_header
from monitoring.models.periods import Period
from monitoring.uploads import period_files, period_readings

PER_CHANNEL = 2


def seed_of(period: Period) -> str:
    """Covers how each file is read too, as a new mapping gives other readings."""
    files = sorted(f"{file.sha256} {sorted(spec.columns.items())}" for file, spec in period_files(period))
    return hashlib.sha256("\n".join([period.start.isoformat(), *files]).encode()).hexdigest()


def positions(seed: str, channel: str, count: int) -> list[int]:
    """Draw k is SHA-256 of `seed:channel:k`, modulo the number of readings. A repeat is passed over."""
    drawn: set[int] = set()
    draw = 0
    while len(drawn) < min(PER_CHANNEL, count):
        drawn.add(int(hashlib.sha256(f"{seed}:{channel}:{draw}".encode()).hexdigest(), 16) % count)
        draw += 1
    return sorted(drawn)


def draw_sample(period: Period, seed: str) -> list[dict[str, Any]]:
    """From each channel's readings within the period, in order of time. A later file's reading stands for its time."""
    found: dict[str, list[pl.LazyFrame]] = {}
    for readings in period_readings(period):
        within = readings.frame.lazy().filter(pl.col("time").dt.date().is_between(period.start, period.end))
        for header in readings.headers:
            source = {"unit": pl.lit(header.partition("[")[2].removesuffix("]")), "file": pl.lit(readings.source)}
            rows = within.select("time", "row", pl.col("sheet").cast(pl.String), value=header, **source)
            found.setdefault(parse_header(header)[0].name, []).append(rows.filter(pl.col("value").is_finite()))
    sample = []
    for name in filter(found.__contains__, CHANNELS):
        ordered = pl.concat(found[name]).unique("time", keep="last", maintain_order=True).sort("time").collect()
        for at in positions(seed, name, len(ordered)):
            row = ordered.row(at, named=True)
            sample.append(row | {"channel": name, "time": row["time"].isoformat(), "verdict": "", "paper": ""})
    return sample
