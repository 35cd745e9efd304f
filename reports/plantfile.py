"""A plant file on disk, with the tables that it names."""

import json
from collections.abc import Callable
from pathlib import Path
from typing import Any

from calculation.messages import InputError, Message
from calculation.plant import Plant, parse_plant
from calculation.readings import Readings
from records.tables.limits import read_file
from records.tables.logs import read_log
from records.tables.readings import readings_of


def load(path: Path | str, tell: Callable[[str], None] = lambda note: None) -> tuple[Plant, list[Readings]]:
    """`tell` hears what the reader detected in each file, and which rows it left out."""
    path = Path(path)
    plant = read_plant(read_file(path), path.name)
    readings: list[Readings] = []
    problems: list[Message] = []
    for spec in plant.files:
        try:
            data, period = read_file(path.parent / spec.path), (plant.period.start, plant.period.end)
            log = read_log(data, spec.path, spec, period=period, time_zone=plant.time_zone)
            readings += readings_of(log)
            for note in log.remarks.notes:
                tell(f"{spec.path}: {note}")
        except InputError as error:
            problems += error.problems
    if problems:
        raise InputError(*problems)
    return plant, readings


def read_plant(data: bytes, name: str) -> Plant:
    try:
        return parse_plant(json.loads(data, object_pairs_hook=_each_key_once))
    except json.JSONDecodeError as error:
        problems = [Message(f"line {error.lineno}, column {error.colno}: this is not JSON ({error.msg}).")]
    except (ValueError, RecursionError):
        problems = [Message("This is not a JSON text.")]
    except InputError as error:
        problems = error.problems
    raise in_file(name, problems)


def in_file(name: str, problems: list[Message]) -> InputError:
    return InputError(*(Message("%(file)s: %(problem)s", file=name, problem=problem) for problem in problems))


def _each_key_once(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    mapping: dict[str, Any] = {}
    for key, value in pairs:
        if key in mapping:
            raise InputError(Message("The key “%(key)s” is given twice.", key=key))
        mapping[key] = value
    return mapping
