"""How each kind of finding is followed up."""

from dataclasses import replace
from datetime import date

from calculation.channels import CHANNELS
from calculation.finding import Finding
from monitoring.calibration import DAY

# Blocking findings that staff may accept: a suspicion, or a gap in the paperwork. Any other makes the tonnes wrong.
ACCEPTABLE = {
    *("unusual_value", "methane_yield", "power_out_of_line", "copied_data", "counted_twice", "counted_nowhere"),
    *("no_instrument", "instrument_unknown", "outside_lab_missing", "scrapping", "earlier_period"),
}
# With one of these there is no calculation that a report could freeze.
INCALCULABLE = {"no_entry", "no_readings", "refused"}
# What a plant file can only guess at, and the records know, unless the readings make it block.
JUDGED_FROM_RECORDS = {"sludge_end_use"}
# These hold whatever the other channels read.
ABOUT_ONE_CHANNEL = {
    *("gap", "no_samples", "impossible_value", "counter_dip", "counter_reset", "infrequent_readings"),
    *("too_few_samples", "precision_missed", "calibration_gap", "stuck_value", "unusual_value", "counted_twice"),
}
# The audit's question against which a finding stands. Any other stands against plausibility.
TOPICS = {
    "completeness": "gap counter_dip counter_reset infrequent_readings deviation_without_effect no_entry no_readings "
    "refused no_use_meter other_period running_in_shutdown counted_twice counted_nowhere superseded_readings",
    "sampling": "no_samples too_few_samples precision_missed outside_lab outside_lab_missing",
    "calibration": "calibration_gap no_instrument instrument_unknown out_of_tolerance calibration_changed",
    "gas": "flare_hours fixed_flare_efficiency engine_without_generation balance_loss balance_excess "
    "no_captured_meter wet_and_dry",
    "aeration": "oxygen_low oxygen_unknown out_of_range",
    "sludge": "sludge_end_use sludge_not_counted fixed_sludge_ratio",
    "compliance": "effluent_limit limit_reached deficit earlier_period",
    "description": "override_without_source no_electricity readings_not_counted scrapping",
}
CURED_BY_HAND = {"no_samples", "too_few_samples", "precision_missed", "no_entry", "no_readings", "outside_lab_missing"}
DECLARATIONS = {
    "gap": ("shutdown", "deviation"),
    "counter_reset": ("deviation",),
    "no_samples": ("deviation",),
    "no_entry": ("zero",),
    "sludge_end_use": ("sludge",),
}


def is_acceptable(code: str, blocking: bool) -> bool:
    return code in ACCEPTABLE or not blocking


def topic_of(code: str) -> str:
    return next((topic for topic, codes in TOPICS.items() if code in codes.split()), "plausibility")


def declarations_for(code: str, channel: str) -> list[str]:
    """The kinds of declaration that can cure a finding. A shutdown fills only a meter's gap."""
    metered = channel in CHANNELS and CHANNELS[channel].kind == "metered"
    return [name for name in DECLARATIONS.get(code, ()) if name != "shutdown" or metered]


def while_under_way(finding: Finding, through: date) -> Finding:
    """Samples that can still be taken are nothing to raise an alarm about."""
    this_month = finding.start is not None and finding.start >= (through + DAY).replace(day=1)
    curable = finding.code in ("too_few_samples", "deficit") or (finding.code == "no_samples" and this_month)
    return replace(finding, severity="info") if curable else finding
