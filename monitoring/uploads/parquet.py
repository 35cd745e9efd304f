"""An upload's readings, kept as one Parquet file."""

import io
import json

import polars as pl

from calculation.readings import PLACE, Readings
from monitoring.models.uploads import Upload
from records.tables.readings import as_specified


def to_parquet(readings: list[Readings]) -> bytes:
    parts = [[part.frame.height, part.headers] for part in readings]
    content = io.BytesIO()
    pl.concat([part.frame for part in readings], how="diagonal").write_parquet(
        content, metadata={"parts": json.dumps(parts)}
    )
    return content.getvalue()


def stored_readings(upload: Upload) -> list[Readings]:
    """The same as reading the original again."""
    if upload.parquet is None:
        return []
    content, spec = upload.parquet.read(), upload.spec
    frame, start, readings = pl.read_parquet(content), 0, []
    for height, headers in json.loads(pl.read_parquet_metadata(io.BytesIO(content))["parts"]):
        part = frame.slice(start, height).select(*PLACE, *headers)
        readings.append(as_specified(upload.name, part, spec))
        start += height
    return readings
