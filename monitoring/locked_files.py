"""A locked period keeps its files. Where those in use since then tell its days otherwise, amounts count twice or never.

No row is followed from one file to the next. The locked period's days are added up from both sets of files, so the
kind of row does not matter, nor whether it was withdrawn, read in another way, corrected or joined by another.
"""

from collections.abc import Iterator

import numpy as np

from calculation import units
from calculation.channels import BIOGAS_USES, CHANNELS, parse_header
from calculation.finding import Finding, Severity
from calculation.messages import Message
from calculation.messages import gettext_noop as _
from calculation.plant import Plant
from calculation.result import Result
from calculation.rows.gathering import Logbook
from calculation.rows.merging import Series
from calculation.timeline import Timeline
from monitoring.models.periods import Period
from monitoring.models.uploads import Upload
from monitoring.uploads.bearing import bearing_on, in_force, locked_periods, once_accepted, reaches
from monitoring.uploads.parquet import stored_readings

ROUNDING = 1e-9
# Less of these lowers the claim. Less of any other amount, such as fuel, may raise it.
EARNING = {
    *("wastewater", *BIOGAS_USES, "hydrogen", "cng_produced", "cng_sold"),
    *("electricity_exported", "electricity_generated", "electricity_displaced", "heat_supplied"),
}
TWICE = _(
    "“%(channel)s”: period %(number)s is locked with %(amount)s %(unit)s more than the files now in use give for its "
    "days, so that amount may count twice. The change came with %(files)s."
)
NOWHERE = _(
    "“%(channel)s”: period %(number)s is locked with %(amount)s %(unit)s less than the files now in use give for its "
    "days, so that amount counts in no period. The change came with %(files)s."
)
SUPERSEDED = _(
    "“%(channel)s”: period %(number)s is locked with readings that the files now in use no longer have. "
    "The change came with %(files)s."
)
CURE = _(
    "If the change was right, staff return period %(number)s, which then follows the files now in use. "
    "If not, withdraw the new file, and upload again any that was withdrawn."
)


def disagreements(period: Period, result: Result) -> Iterator[Finding]:
    """Raised in the locked period, and in each that holds or uses a file which came or went after the lock."""
    every = once_accepted(period.cpa_id)
    for locked in locked_periods(period.cpa_id):
        newer = in_force(every, None if locked == period else period)
        kept, now = bearing_on(locked, in_force(every, locked)), bearing_on(locked, newer)
        came = [upload for upload in now if locked.pk in upload.locked_when_accepted]
        gone = [upload for upload in kept if locked.pk in upload.locked_when_withdrawn]
        changed = gone + came
        if changed and locked != period:
            used = bearing_on(period, newer)
            changed = [upload for upload in gone if period.pk not in upload.locked_when_withdrawn] + came
            changed = [each for each in changed if each in used or each.period_id == period.pk or reaches(each, period)]
        if names := [name for name in result.channels if _feeding(changed, [name])]:
            before, after = (_logbook(_feeding(files, names), locked, result.plant.sampled) for files in (kept, now))
            for name in names:
                yield from _compare(before.logged(name), after.logged(name), locked, _feeding(changed, [name]))


def _feeding(uploads: list[Upload], names: list[str]) -> list[Upload]:
    return [upload for upload in uploads if any(each.channel.name in names for each in upload.stretches)]


def _logbook(uploads: list[Upload], period: Period, sampled: list[str]) -> Logbook:
    readings = [part for upload in uploads for part in stored_readings(upload)]
    return Logbook(Plant.model_construct(sampled=sampled), readings, Timeline(period.start, period.end, period.start))


def _hourly(kept: Series, now: Series) -> tuple[np.ndarray, np.ndarray]:
    """Each hour's sum from both. Readings that only fill a gap are no disagreement, as a gap is taken cautiously."""
    count = kept.timeline.hours
    if kept.kind in ("metered", "state"):
        return now.spans.under(kept.spans).by_hour(count).amount(), now.spans.by_hour(count).amount()
    before, after = (hours.total(hours.pieces.value) for hours in (kept.spans.by_hour(count), now.spans.by_hour(count)))
    return before, after if kept.kind == "batch" else after * (before != 0)


def _compare(kept: Series, now: Series, locked: Period, changed: list[Upload]) -> Iterator[Finding]:
    name, (before, after) = kept.channel.name, _hourly(kept, now)
    hours = np.flatnonzero(~np.isclose(before, after, ROUNDING, 0))
    if not len(hours):
        return
    surplus = float((before - after)[hours].sum())
    values: dict[str, str | float] = {"number": locked.number, "files": ", ".join(each.name for each in changed)}
    severity: Severity = "warning"
    if kept.kind not in ("metered", "batch"):
        code, text = "superseded_readings", SUPERSEDED
    elif abs(surplus) <= ROUNDING * before[hours].sum():
        return
    else:
        code, text = ("counted_twice", TWICE) if surplus > 0 else ("counted_nowhere", NOWHERE)
        severity = "blocking" if surplus > 0 or (kept.channel.backs_up or name) not in EARNING else "warning"
        values |= _in_plain_units(abs(surplus), name, changed[0])
    days = [kept.timeline.day(hour) for hour in hours[[0, -1]]]
    message, cure = Message(text, channel=kept.channel.title, **values), Message(CURE, number=locked.number)
    yield Finding(code, severity, message, cure, name, days[0], days[1], detail=str(locked.number))


def _in_plain_units(amount: float, name: str, upload: Upload) -> dict[str, str | float]:
    """In the file's own unit, or for a rate or a counter in the commonest amount of the same basis."""
    stretch = next(each for each in upload.stretches if each.channel.name == name)
    table, basis = CHANNELS[name].units, parse_header(stretch.meaning)[1].basis
    unit = next(each for each in (stretch.unit, *table) if (table[each].form, table[each].basis) == ("amount", basis))
    return {"amount": amount / table[unit].factor, "unit": units.display(unit.partition(" ")[0])}
