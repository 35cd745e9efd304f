"""Everything that the database knows about a period, as the plant description that the calculation takes."""

from calculation.constants import SITES
from calculation.plant import Plant, parse_plant
from cpas.design import describe_plant
from monitoring.calibration import calibration_gaps
from monitoring.carry import carried_in
from monitoring.models.periods import Period
from monitoring.uploads import period_files


def period_plant(period: Period) -> Plant:
    """Raises InputError where the CPA has no plant description."""
    design = describe_plant(period.cpa, period.start, period.end).model_dump(mode="json", exclude_defaults=True)
    live = {"withdrawn": False}
    events = {
        "calibration_gaps": calibration_gaps(period) if period.accepted_gaps is None else period.accepted_gaps,
        "shutdowns": [each.describe() for each in period.shutdowns.filter(**live).select_related("file")],
        "deviations": [each.describe() for each in period.deviations.filter(**live).select_related("file")],
        "declared_zero": [each.channel for each in period.declaredzeros.filter(**live)],
        "files": [spec.model_dump(mode="json", exclude_defaults=True) for _file, spec in period_files(period)],
    }
    # A recorded end use that emits nothing stands in for a design that names none. Any other needs the design changed.
    ends = [use.end_use for use in period.sludgeuses.filter(**live)]
    if ends and not set(ends) & set(SITES):
        design["project"].setdefault("final_sludge", ends[0])
    return parse_plant(design | events | carried_in(period))
