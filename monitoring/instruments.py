"""Keeping a CPA's instruments and certificates."""

from datetime import date
from typing import Any

from django.core.exceptions import ValidationError
from django.core.files import File
from django.utils.translation import gettext as _

from accounts.models import User
from calculation.channels import CHANNELS
from calculation.messages import Message, gettext_noop
from cpas.models.registry import Cpa
from monitoring.calibration import DAY
from monitoring.models.instruments import Certificate, Instrument
from monitoring.plan import takes_instrument
from monitoring.reviews import follow
from pages.wording import say
from records.changes import change
from records.files import store_file

USUAL_PERCENT = (0.1, 10)
UNUSUAL = "unusual"
LONGEST_INTERVAL_MONTHS = 120
EARLIEST, LATEST = date(1980, 1, 1), date(2199, 12, 31)


def _doubt(percent: float) -> ValidationError:
    """A percentage and a fraction are easily mixed up, and a hundred times the error is a great many tonnes."""
    asked = gettext_noop(
        "%(percent)s %% is unusual: it means %(off)s off in every 1,000. This field is in per cent, so 2 %% is typed "
        "as 2, and 0.2 %% as 0.2. If it is right, tick the box to confirm it."
    )
    return ValidationError(say(Message(asked, percent=float(percent), off=percent * 10.0)), UNUSUAL)


def _instrument_problems(instrument: Instrument, confirmed: bool) -> dict[str, Any]:
    problems: dict[str, Any] = {}
    if not instrument.channels or not all(name in CHANNELS and takes_instrument(name) for name in instrument.channels):
        problems["channels"] = _("Choose what the instrument measures.")
    if not 0 < instrument.accuracy_percent < 100:
        problems["accuracy_percent"] = _("Give a percentage above 0 and below 100.")
    elif not confirmed and not USUAL_PERCENT[0] <= instrument.accuracy_percent <= USUAL_PERCENT[1]:
        problems["accuracy_percent"] = _doubt(instrument.accuracy_percent)
    if not 1 <= instrument.interval_months <= LONGEST_INTERVAL_MONTHS:
        problems["interval_months"] = _("Give from 1 to %(most)s months.") % {"most": LONGEST_INTERVAL_MONTHS}
    if not EARLIEST <= instrument.installed_on <= LATEST:
        problems["installed_on"] = _("Check the year.")
    if instrument.removed_on and not instrument.installed_on <= instrument.removed_on <= instrument.cpa.today():
        problems["removed_on"] = _("The last day in service lies between the first day and today.")
    twins = instrument.cpa.instruments.filter(
        withdrawn=False, serial__iexact=instrument.serial, name__iexact=instrument.name
    )
    if any(
        twin.installed_on <= (instrument.removed_on or date.max)
        and instrument.installed_on <= (twin.removed_on or date.max)
        for twin in twins.exclude(pk=instrument.pk)
    ):
        problems["serial"] = _("This instrument is already on record for these days.")
    return problems


def _save(instrument: Instrument) -> None:
    certificates = instrument.certificates.filter(withdrawn=False) if instrument.pk else []
    instrument.due_on = max([instrument.installed_on, *(each.last_day + DAY for each in certificates)])
    instrument.save()
    for period in instrument.cpa.periods.all():
        follow(period)


def add_instrument(cpa: Cpa, *, confirmed: bool = False, **fields: Any) -> Instrument:
    """`fields` are the model's. `confirmed` vouches for an unusual accuracy."""
    instrument = Instrument(cpa=cpa, **fields)
    with change():
        if problems := _instrument_problems(instrument, confirmed):
            raise ValidationError(problems)
        _save(instrument)
    return instrument


def edit_instrument(instrument: Instrument, *, confirmed: bool = False, **fields: Any) -> None:
    with change():
        instrument.refresh_from_db()
        confirmed = (
            confirmed or fields.get("accuracy_percent", instrument.accuracy_percent) == instrument.accuracy_percent
        )
        for name, value in fields.items():
            setattr(instrument, name, value)
        if problems := _instrument_problems(instrument, confirmed):
            raise ValidationError(problems)
        _save(instrument)


def replace_instrument(old: Instrument, *, installed_on: date, **fields: Any) -> Instrument:
    """The old one serves until the day before the new one's first."""
    with change():
        old.refresh_from_db()
        if old.withdrawn or old.replacements.filter(withdrawn=False).exists():
            raise ValidationError(_("This instrument has already been replaced or withdrawn."))
        if not old.installed_on < installed_on <= old.cpa.today():
            raise ValidationError(
                {"installed_on": _("Give a day after the old instrument's first, and not in the future.")}
            )
        edit_instrument(old, removed_on=min(old.removed_on or date.max, installed_on - DAY))
        return add_instrument(old.cpa, **{"channels": old.channels} | fields, installed_on=installed_on, replaces=old)


def withdraw_instrument(instrument: Instrument) -> None:
    """For one that was entered by mistake."""
    with change():
        instrument.refresh_from_db()
        instrument.withdrawn = True
        _save(instrument)


def add_certificate(
    instrument: Instrument, user: User, file: File, *, confirmed: bool = False, **fields: Any
) -> Certificate:
    """`fields` are the model's. The error found counts by its size, whatever its sign."""
    certificate = Certificate(instrument=instrument, added_by=user, **fields)
    error = certificate.error_percent = abs(certificate.error_percent)
    problems: dict[str, Any] = {}
    if not EARLIEST <= certificate.calibrated_on <= instrument.cpa.today():
        problems["calibrated_on"] = _("Give the day of the calibration. It cannot be in the future.")
    if certificate.valid_until and certificate.valid_until < certificate.calibrated_on:
        problems["valid_until"] = _("This is before the calibration.")
    if not error < 100:
        problems["error_percent"] = _("Give a percentage below 100.")
    elif not confirmed and (
        error > max(USUAL_PERCENT[1], instrument.accuracy_percent) or 0 < error < instrument.accuracy_percent / 20
    ):
        problems["error_percent"] = _doubt(error)
    if problems:
        raise ValidationError(problems)
    certificate.file = store_file(str(file.name), file)
    with change():
        instrument.refresh_from_db()
        if instrument.withdrawn:
            raise ValidationError(_("This instrument has been withdrawn."))
        if instrument.certificates.filter(withdrawn=False, calibrated_on=certificate.calibrated_on).exists():
            raise ValidationError({"calibrated_on": _("A certificate of this day is already on record.")})
        certificate.save()
        _save(instrument)
    return certificate


def withdraw_certificate(certificate: Certificate) -> None:
    with change():
        certificate.withdrawn = True
        certificate.save()
        _save(Instrument.objects.get(pk=certificate.instrument_id))
