"""The low and the high side of a reading, and its conversion to the quantity that the methodologies take."""

from calculation.constants import FOSSIL_FUEL, RULES
from calculation.graph.equation import Equation
from calculation.messages import gettext_noop as _


def rule(statement: str, title: str, scope: str = "hour", unit: str = "") -> Equation:
    return Equation(statement, title, unit, RULES, scope)


LOW, HIGH = _("Low side"), _("High side")

PEAK = rule("peak = HIGHEST(raw)", _("Highest value in the period"), "period")
ELECTRICITY_FILL = rule("fill = peak * F_gap", _("Value for a missing hour"), "period")
RATED_FILL = rule("fill = IF(rated > 0, rated, otherwise)", _("Value for a missing hour"))
AMOUNT_LOW = rule("low = raw * (1 - e)", LOW)
METERED_HIGH = rule("high = (raw + missing * fill) * (1 + e)", HIGH)
STATE_HIGH = rule("high = IF(missing < 1, raw, fill) * (1 + e)", HIGH)
AMOUNT_HIGH = rule("high = raw * (1 + e)", HIGH)

SAMPLE_COUNT = rule("n = COUNT(samples)", _("Number of samples"), "period")
SAMPLE_MEAN = rule("mean = MEAN(samples)", _("Mean of the samples"), "period")
SAMPLE_DEVIATION = rule("s = STDEV(samples)", _("Standard deviation"), "period")
STUDENT = rule("t = STUDENT_T(n - 1)", _("Student's t at 90 per cent confidence"), "period")
PRECISION = rule("p = IF(mean > 0, t * s / (SQRT(n) * mean), 0)", _("Precision"), "period")
WIDENING = rule("w = IF(p > 0.1, p, 0)", _("Adjustment for missing the 90/10 precision"), "period")
MONTH_LOW = rule(
    "low = IF(n_month > 0, mean_month * MAX(0, 1 - w), bounded * mean * MAX(0, 1 - p))", _("Month's low side"), "month"
)
MONTH_HIGH = rule(
    "high = IF(n_month > 0, mean_month * (1 + w), IF(bounded > 0, mean * (1 + p), fill * (1 + w)))",
    _("Month's high side"),
    "month",
)

NORMAL_VOLUME = rule("V_normal = V * (P / 101.325) * (273.15 / (273.15 + T))", _("Normal volume"), unit="Nm3")
DRY_SLUDGE = rule("S_dry = V * dry_matter", _("Dry matter in sludge"), unit="t dry")
FUEL_MASS = Equation("FC = V * density", _("Fuel by mass"), "t", FOSSIL_FUEL, "hour")
