"""A plant file on disk, with the tables that it names."""

import json
from pathlib import Path
from typing import Any

from calculation.messages import InputError, Message
from calculation.plant import Plant, parse_plant
from calculation.readings import Readings
from records.tables import read_readings
from records.tables.limits import read_file


def load(path: Path | str) -> tuple[Plant, list[Readings]]:
    path = Path(path)
    plant = read_plant(read_file(path), path.name)
    readings: list[Readings] = []
    problems: list[Message] = []
    for spec in plant.files:
        try:
            data, period = read_file(path.parent / spec.path), (plant.period.start, plant.period.end)
            readings += read_readings(data, spec.path, spec, period=period, time_zone=plant.time_zone)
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
