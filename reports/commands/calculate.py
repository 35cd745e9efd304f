"""Calculate the credits of one period from a plant file and the tables that it names."""

import argparse
import json
import sys
from collections.abc import Iterator
from pathlib import Path
from textwrap import fill
from typing import Any

from calculation.calculate import calculate
from calculation.finding import SEVERITIES
from calculation.messages import InputError, Message, english
from calculation.result import TERMS, Result
from reports.plantfile import in_file, load

SUMS = ("BE", "PE", "ER")
WIDTH = 110


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("plant", type=Path, metavar="PLANT.json", help="the plant file")
    parser.add_argument("--json", action="store_true", help="print one JSON object in place of the table")
    parser.add_argument("--workbook", type=Path, metavar="OUT.xlsx", help="also write a workbook with live formulas")


def run(options: argparse.Namespace) -> int:
    notes: list[str] = []
    plant, readings = load(options.plant, notes.append)
    try:
        result = calculate(plant, readings)
    except InputError as error:
        raise in_file(options.plant.name, error.problems) from None
    if options.workbook:
        _save_workbook(result, options.workbook, [options.plant.parent / spec.path for spec in plant.files])
    if options.json:
        print(json.dumps(as_json(result) | {"notes": notes}, indent=2))
    else:
        sys.stderr.writelines(f"{note}\n" for note in notes)
        table, encoding = "\n".join(as_table(result)), sys.stdout.encoding or "utf-8"
        print(table.encode(encoding, "replace").decode(encoding))
    return 0


def _save_workbook(result: Result, path: Path, inputs: list[Path]) -> None:
    from reports.workbook import write_workbook

    if path.suffix.lower() != ".xlsx" or path.resolve() in map(Path.resolve, inputs):
        raise in_file(str(path), [Message("Give the workbook a name that ends in .xlsx and is not one of the inputs.")])
    try:
        path.write_bytes(write_workbook(result))
    except OSError as error:
        raise in_file(str(path), [Message(f"The workbook cannot be written: {error.strerror}.")]) from None


def as_json(result: Result) -> dict[str, Any]:
    return {
        "terms": result.terms,
        "parts": [{"start": str(part.start), "end": str(part.end), "terms": part.terms} for part in result.parts],
        "vintages": [{"year": vintage.year, "credits": vintage.credits} for vintage in result.vintages],
        "credits": result.credits,
        "carry": vars(result.carry),
        "findings": [finding.in_english() for finding in result.findings],
    }


def as_table(result: Result) -> Iterator[str]:
    plant = result.plant
    if plant.name:
        yield plant.name
    stage = "estimate" if plant.stage == "ex_ante" else "monitored"
    yield f"{plant.methodology}, {english(plant.period.start)} to {english(plant.period.end)}, {stage}\n"
    parts = result.parts if len(result.parts) > 1 else []
    yield _line("Term", "", [*(f"from {english(part.start)}" for part in parts), "tCO2e"])
    for term, title in TERMS.items():
        if result.figures[term].formula or term in (*SUMS, "LE"):
            amounts = [*(part.terms[term] for part in parts), result.terms[term]]
            yield _line(term, title, [f"{amount:,.3f}" for amount in amounts]) + "\n" * (term in SUMS)
    for vintage in result.vintages:
        yield _line(f"Vintage {vintage.year}", "", [*[""] * len(parts), f"{vintage.credits:,}"])
    yield _line("Credits", "", [*[""] * len(parts), f"{result.credits:,}"])
    for finding in result.findings:
        stake = f", {finding.tonnes_at_stake:,.1f} tCO2e at stake" if finding.tonnes_at_stake else ""
        yield f"\n{SEVERITIES[finding.severity]}: {finding.key}{stake}"
        for sentence in filter(None, (finding.message, finding.cure)):
            yield fill(str(sentence), WIDTH, initial_indent="  ", subsequent_indent="  ")


def _line(term: str, title: str, cells: list[str]) -> str:
    return f"{term:<17}{title:<51}" + "".join(f"{cell:>17}" for cell in cells)
