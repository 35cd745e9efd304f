"""Check a verification pack's hashes, calculate again from its raw files, and compare with its report."""

import json
from argparse import ArgumentParser, Namespace
from pathlib import Path

from reports import pack
from reports.record import code_version


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("pack", metavar="PACK.zip", type=Path)
    parser.add_argument("--json", action="store_true", help="print one JSON object instead of a table")


def run(options: Namespace) -> int:
    checked = pack.check(Path(options.pack))
    record, facts = checked.record, checked.record.facts
    if options.json:
        vintages = [{"year": year, "credits": credits} for year, credits in record.vintages.items()]
        figures = {"terms": checked.result.terms, "vintages": vintages, "credits": checked.result.credits}
        print(json.dumps({"cpa": facts.cpa.reference, "sha256": checked.digest} | figures, indent=2))
        return 0
    lines = {
        "CPA": f"{facts.cpa.reference} {facts.cpa.name}",
        "Period": f"{facts.period.number}: {facts.period.start:%d/%m/%Y} to {facts.period.end:%d/%m/%Y}",
        "Report": f"version {record.version.number}",
        "Files": f"all {checked.files} match their hashes",
        "Code": f"made with {facts.code_version}, checked with {code_version()}",
        **{f"Vintage {year}": f"{credits:,} tCO2e" for year, credits in record.vintages.items()},
        "Credits": f"{checked.result.credits:,} tCO2e",
        "SHA-256": checked.digest,
    }
    for label, text in lines.items():
        print(f"{label:<14}{''.join(filter(str.isprintable, text))}")
    print("\nPassed: the raw files give the report's result, term by term.")
    print("The SHA-256 above must be the one on the cover of the report that you were sent.")
    return 0
