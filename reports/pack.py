"""The verification pack: writing it, and checking it with nothing but the pack. No Django."""

import hashlib
import json
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import chain
from pathlib import Path
from typing import IO, Any
from zipfile import ZIP_DEFLATED, ZIP_STORED, ZipFile, ZipInfo

from pydantic import BaseModel, ValidationError

from calculation.calculate import calculate
from calculation.messages import InputError, Message
from calculation.plant import parse_plant
from calculation.result import Result
from records.tables import read_readings
from records.tables.limits import MAX_BYTES, open_zip, unpack
from reports.record import Record, code_version

PDF, WORKBOOK, RECORD, PLANT, MANIFEST = (
    "report.pdf",
    "workbook.xlsx",
    "calculation.json",
    "plant.json",
    "manifest.json",
)
PACKED_ALREADY = (".pdf", ".xlsx", ".ods", ".jpg", ".jpeg", ".png", ".zip")
# Far above what two machines' floating point can differ by, and far below the last printed digit.
TOLERANCE_T = 1e-4
README = """Verification pack of {cpa}, monitoring period {period.number}
{period.start:%d/%m/%Y} to {period.end:%d/%m/%Y}, report version {version.number}: {version.credits:,} credits

report.pdf        The monitoring report.
workbook.xlsx     The calculation as live formulas, from the hourly values to the credits.
calculation.json  The frozen calculation. Its SHA-256 is printed on the report's cover.
plant.json        The plant description, and how each upload is read.
uploads/          The mill's files, byte for byte as they were handed in.
baseline/         The records from which the baseline was determined.
certificates/     Calibration certificates.
evidence/         Files attached to shutdowns, deviations and explanations.
audits/           The coordinating entity's audit records.
manifest.json     The SHA-256 of every other file.

With PoA Registry installed (it needs no database or set-up):

  poa-registry check_pack PACK.zip    checks each hash and calculates again from the uploads
  poa-registry calculate plant.json   shows the calculation, once the pack is unpacked
"""


class Manifest(BaseModel):
    files: dict[str, str]


@dataclass(frozen=True)
class Checked:
    record: Record
    digest: str
    files: int
    result: Result


def plant_file(record: Record) -> dict[str, Any]:
    files = [spec | {"path": f"uploads/{spec['path']}"} for spec in record.facts.plant.get("files", [])]
    return record.facts.plant | {name: value for name, value in record.facts.carry.items() if value} | {"files": files}


def write(stream: IO[bytes], record: Record, files: Iterable[tuple[str, bytes]]) -> None:
    """One file is in memory at a time. The same files always give the same archive."""
    facts, hashes = record.facts, {}
    readme = README.format(cpa=f"{facts.cpa.reference} {facts.cpa.name}", period=facts.period, version=record.version)
    plant = json.dumps(plant_file(record), indent=1, ensure_ascii=False)
    with ZipFile(stream, "w") as archive:

        def add(path: str, data: bytes) -> None:
            entry = ZipInfo(path, record.version.prepared_at.timetuple()[:6])
            entry.external_attr = 0o644 << 16
            archive.writestr(entry, data, ZIP_STORED if path.lower().endswith(PACKED_ALREADY) else ZIP_DEFLATED, 1)
            hashes[path] = hashlib.sha256(data).hexdigest()

        for path, data in chain([("README.txt", readme.encode()), (PLANT, plant.encode())], files):
            add(path, data)
        add(MANIFEST, Manifest(files=hashes).model_dump_json(indent=1).encode())


def check(path: Path) -> Checked:
    """Raises InputError naming every file that is altered, missing or unlisted, or every figure that differs."""
    if not path.is_file():
        raise _failure(f"{path}: there is no such file.")
    with open_zip(path, str(path)) as archive:
        hashes = _check_hashes(archive, path)
        record = _parsed(archive, RECORD, Record)
        _check_against_record(archive, record, hashes)
        plant = parse_plant(plant_file(record))
        days = (plant.period.start, plant.period.end)
        readings = [
            each
            for spec in plant.files
            for each in read_readings(
                _read(archive, spec.path), spec.path, spec, period=days, time_zone=plant.time_zone
            )
        ]
    result = calculate(plant, readings)
    _check_result(record, result)
    return Checked(record, hashes[RECORD], len(hashes), result)


def _failure(*lines: str) -> InputError:
    """Names come from the archive, so they may hold characters that would steer a terminal."""
    return InputError(*(Message("".join(c if c.isprintable() else "?" for c in line)) for line in lines))


def _read(archive: ZipFile, name: str) -> bytes:
    if archive.getinfo(name).file_size > MAX_BYTES:
        raise _failure(f"{name}: larger than any file that a pack can hold.")
    return unpack(archive, name, name)


def _parsed(archive: ZipFile, name: str, model: Any) -> Any:
    try:
        return model.model_validate_json(_read(archive, name))
    except (ValidationError, KeyError, TypeError, AttributeError):
        raise _failure(f"{name}: altered, or written by a newer version: it cannot be understood.") from None


def _check_hashes(archive: ZipFile, path: Path) -> dict[str, str]:
    present = Counter(entry.filename for entry in archive.infolist() if not entry.is_dir())
    if MANIFEST not in present:
        raise _failure(f"{MANIFEST}: missing, so {path} is not a verification pack.")
    listed: dict[str, str] = _parsed(archive, MANIFEST, Manifest).files
    problems = [f"{name}: in the pack more than once." for name, count in present.items() if count > 1]
    problems += [f"{name}: not listed in the manifest." for name in present if name not in (*listed, MANIFEST)]
    for name in dict.fromkeys([*listed, PDF, WORKBOOK, RECORD, PLANT]):
        if name not in present:
            problems.append(f"{name}: missing from the pack.")
        elif name in listed:
            try:
                found = hashlib.sha256(_read(archive, name)).hexdigest()
            except InputError:
                problems.append(f"{name}: altered or damaged: it cannot be unpacked.")
                continue
            if found != listed[name]:
                problems.append(f"{name}: altered. Its SHA-256 is {found}, and the manifest says {listed[name]}.")
    if problems:
        raise _failure(*problems)
    return listed


def _check_against_record(archive: ZipFile, record: Record, hashes: dict[str, str]) -> None:
    """A manifest can be rewritten. The record cannot be without changing the hash that the report prints."""
    problems = [
        f"{file.path}: altered. It is not the file that the report was made from."
        if file.path in hashes
        else f"{file.path}: missing from the pack."
        for file in record.facts.evidence
        if hashes.get(file.path) != file.sha256
    ]
    try:
        described = plant_file(record)
        same = json.loads(_read(archive, PLANT)) == described
        problems += [
            f"{spec['path']}: missing from the pack." for spec in described["files"] if spec["path"] not in hashes
        ]
    except (ValueError, TypeError, KeyError, RecursionError):
        same = False
    if not same:
        problems.append(f"{PLANT}: altered. It is not the description that the report was made from.")
    if problems:
        raise _failure(*dict.fromkeys(problems))


def _check_result(record: Record, result: Result) -> None:
    def figures(terms: dict[str, float], vintages: dict[int, int], credits: int) -> dict[str, float]:
        return terms | {f"Credits of {year}": tonnes for year, tonnes in vintages.items()} | {"Credits": credits}

    claimed = figures(record.terms, record.vintages, record.version.credits)
    found = figures(result.terms, {vintage.year: vintage.credits for vintage in result.vintages}, result.credits)
    problems = [
        f"{name}: the report says {claimed.get(name, 0):,.10g} tCO2e, and the uploads give {found.get(name, 0):,.10g}."
        for name in claimed | found
        if not abs(claimed.get(name, 0) - found.get(name, 0)) <= TOLERANCE_T
    ]
    if problems and record.facts.code_version != code_version():
        problems.append(f"The report was made with version {record.facts.code_version}, and this is {code_version()}.")
    if problems:
        raise _failure(*problems)
