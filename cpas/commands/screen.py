"""Screen a table of sites against each other and against registry exports."""

import argparse
import json
import sys
from pathlib import Path
from typing import Any

from calculation.messages import InputError, Message
from cpas.places.countries import country_code
from cpas.places.positions import Territory, check_position
from cpas.screening import unfccc
from cpas.screening.activities import REGISTRIES, Activity, distinct, entry_label
from cpas.screening.columns import COLUMNS, Layout
from cpas.screening.listings import open_table, read_export, read_sites
from cpas.screening.matching import Match, screen
from records.tables.limits import read_file


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("candidates", type=Path, help="a table with a name and a position for each site")
    parser.add_argument("--against", type=Path, nargs="+", action="extend", default=[], metavar="FILE")
    parser.add_argument("--json", action="store_true", help="print JSON instead of a table")
    parser.add_argument(
        "--column",
        type=column,
        action="append",
        default=[],
        metavar="FIELD=HEADER",
        help=f"name a column that is not recognised, in any of the files. Fields: {', '.join(COLUMNS)}",
    )
    parser.add_argument("--country", type=country, default="ID", help="the host country (default: Indonesia)")
    parser.add_argument(
        "--boundary",
        type=float,
        nargs=4,
        default=[],
        metavar=("SOUTH", "NORTH", "WEST", "EAST"),
        help="the programme's boundary in degrees (default: -11 6 97 141)",
    )


def column(text: str) -> tuple[str, str]:
    field, _, header = text.partition("=")
    if field not in COLUMNS or not header:
        raise argparse.ArgumentTypeError(f"write FIELD=HEADER, with one of {', '.join(COLUMNS)}")
    return field, header


def country(text: str) -> str:
    if not country_code(text):
        raise argparse.ArgumentTypeError(f"{text} is not a country's English name or two-letter code")
    return country_code(text)


def run(options: argparse.Namespace) -> int:
    territory = Territory(options.country, *options.boundary)
    if not (territory.south < territory.north and territory.west < territory.east):
        raise InputError(Message("--boundary: give SOUTH NORTH WEST EAST, with south below north and west below east."))
    chosen: Layout = {}
    for field, header in options.column:
        chosen.setdefault(field, []).append(header)
    sites, entries, covered = read_files(options.candidates, options.against, chosen)
    require_headers(options)
    checked = [describe_site(site, territory) for site in sites]
    for site in sites:
        site.points = [point for point in site.points if point != (0, 0)]
    found = {
        "sites": checked,
        "matches": [describe_match(match) for match in screen(sites, distinct(entries))],
        "covered": covered,
        "not_covered": [key for key in REGISTRIES if key not in {export["registry"] for export in covered}],
    }
    print(json.dumps(found, indent=1) if options.json else readable(found))
    return 0


def require_headers(options: argparse.Namespace) -> None:
    unused = {header for _, header in options.column}
    for path in [options.candidates, *options.against]:
        if unused and not unfccc.is_feed(data := read_file(path)):
            unused -= set(open_table(data, str(path)).headers)
    if unused:
        raise InputError(*(Message("--column: no file has the header “%(header)s”.", header=h) for h in sorted(unused)))


def read_files(candidates: Path, exports: list[Path], chosen: Layout) -> tuple[list[Activity], list[Activity], list]:
    sites, entries, covered, problems = [], [], [], []
    for number, path in enumerate([candidates, *exports]):
        try:
            if number == 0:
                sites = read_sites(read_file(path), str(path), chosen)
                continue
            listing = read_export(read_file(path), str(path), chosen)
        except InputError as error:
            problems += error.problems
            continue
        entries += listing.activities
        covered.append({"file": str(path), "registry": listing.registry, "entries": len(listing.activities)})
        for note in listing.notes:
            print(f"{path}: {note}", file=sys.stderr)
    if problems:
        raise InputError(*problems)
    return sites, entries, covered


def describe_site(site: Activity, territory: Territory) -> dict[str, Any]:
    point = site.points[0] if site.points else None
    errors, warnings = check_position(point, territory) if point else ([], [Message("It has no position.")])
    return {
        "id": site.id,
        "name": site.name,
        "latitude": point and point.latitude,
        "longitude": point and point.longitude,
        "in_boundary": point and territory.in_boundary(point),
        "in_host_country": point and territory.in_host_country(point),
        "errors": [str(error) for error in errors],
        "warnings": [str(warning) for warning in warnings],
    }


def describe_match(match: Match) -> dict[str, Any]:
    return {
        "a": match.a.id,
        "b": match.b.id,
        "a_name": match.a.name,
        "b_name": match.b.name,
        "registry": match.b.registry or None,
        "distance_m": None if match.distance_m is None else round(match.distance_m, 3),
        "reasons": [str(reason.message) for reason in match.reasons],
        "score": match.score,
    }


def readable(found: dict[str, Any]) -> str:
    sites, matches = found["sites"], found["matches"]
    lines = [
        f"Sites: {len(sites):,}. In the boundary: {sum(bool(site['in_boundary']) for site in sites):,}. "
        f"In the host country: {sum(bool(site['in_host_country']) for site in sites):,}."
    ]
    lines += [f"Covered: {export['file']} ({export['entries']:,} entries)" for export in found["covered"]]
    if found["not_covered"]:
        lines.append(f"Not covered: {', '.join(REGISTRIES[key] for key in found['not_covered'])}")
    lines += ["", f"Matches, best first: {len(matches):,}"]
    lines += [f"{'Score':5}  {'Distance':>11}  {'Site':44}  Matches"] * bool(matches)
    for match in matches:
        distance = "–" if match["distance_m"] is None else f"{match['distance_m']:,.0f} m"
        site = f"{match['a']} {match['a_name']}"
        other = f"{entry_label(match['registry'] or '', match['b'])} {match['b_name']}"
        lines.append(f"{match['score']:5.2f}  {distance:>11}  {site:44.44}  {other}")
        lines.append(f"{'':20}{' '.join(match['reasons'])}")
    if doubts := [(site, text) for site in sites if (text := " ".join(site["errors"] + site["warnings"]))]:
        lines += ["", f"Positions to check: {len(doubts):,}", *(f"{s['id']} {s['name']}: {text}" for s, text in doubts)]
    return "\n".join(lines)
