"""How each kind of finding is followed up."""

from dataclasses import replace
from datetime import date

from calculation.finding import Finding

# Blocking findings that are a suspicion or a gap in the paperwork. Any other would make the tonnes wrong.
ACCEPTABLE = {
    "no_instrument",
    "instrument_unknown",
    "outside_lab_missing",
    "copied_data",
    "scrapping",
    "earlier_period",
}
# What a plant file can only guess at, and the records know.
JUDGED_FROM_RECORDS = {"sludge_end_use"}
CURED_BY_TIME: set[str] = set()
TOPICS: dict[str, set[str]] = {}


def is_acceptable(code: str, blocking: bool) -> bool:
    return code in ACCEPTABLE or not blocking


def while_under_way(finding: Finding, through: date) -> Finding:
    return replace(finding, severity="info") if finding.code in CURED_BY_TIME else finding


def topic_of(code: str) -> str:
    return next((topic for topic, codes in TOPICS.items() if code in codes), "plausibility")


INCALCULABLE = {"no_entry", "no_readings", "refused"}
ABOUT_ONE_CHANNEL: set[str] = set()


def declarations_for(code: str, channel: str) -> tuple[str, ...]:
    return ()
