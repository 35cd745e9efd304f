"""Synthetic half-years, from instruments to an accepted audit."""

import time
from datetime import date, timedelta
from typing import Any

from django.core.files.base import ContentFile

from accounts.models import User
from calculation.channels import CHANNELS
from calculation.plant import needed_channels
from cpas.design import describe_plant
from cpas.models.registry import Cpa
from monitoring import instruments
from monitoring.audits import conduct
from monitoring.audits.checklist import checklist
from monitoring.models.periods import Period
from monitoring.plan import takes_instrument
from monitoring.running import current_review
from monitoring.uploads import receive
from poa_registry.demo import readings
from poa_registry.demo.readings import Kind
from records import jobs
from records.models import Job


def settle() -> None:
    """Work through the queue, beside any workers, until nothing is left."""
    while unfinished := list(Job.objects.exclude(state=Job.State.DONE).order_by("pk")):
        if failed := [job for job in unfinished if job.state == Job.State.FAILED]:
            raise RuntimeError(f"{failed[0].function}: {failed[0].messages}")
        if waiting := [job for job in unfinished if job.state == Job.State.QUEUED]:
            jobs.run(waiting[0].pk)
        time.sleep(0.02)


def equip(cpa: Cpa, user: User, *, lapsed: str = "") -> None:
    """An instrument for each channel, calibrated every year. That of the `lapsed` channel was calibrated only once."""
    start = cpa.crediting_periods.get().start
    names = list(filter(takes_instrument, needed_channels(describe_plant(cpa, start, start))))
    devices = [[name] for name in names if not name.startswith("cod_")] + [[n for n in names if n.startswith("cod_")]]
    for number, channels in enumerate(devices, 1):
        day = start - timedelta(days=250 if lapsed in channels else 20)
        instrument = instruments.add_instrument(
            cpa,
            channels=channels,
            name="Synthetic photometer" if len(channels) > 1 else f"Synthetic meter: {CHANNELS[channels[0]].label}",
            serial=f"SYN-{cpa.pk:02}{number:02}",
            accuracy_percent=1.5,
            installed_on=day,
        )
        while day <= cpa.today():
            certificate = ContentFile(
                f"Synthetic certificate, {instrument.serial}, {day}\n".encode(), "certificate.txt"
            )
            details: dict[str, Any] = {
                "number": f"{instrument.serial}/{day:%Y}",
                "laboratory": "Contoh Kalibrasi (synthetic)",
            }
            instruments.add_certificate(instrument, user, certificate, calibrated_on=day, error_percent=0.6, **details)
            day = date.max if lapsed in channels else day + timedelta(days=350)


def hand_in(period: Period, kind: Kind = "palm", *, faults: bool = False) -> None:
    span = (kind, period.start, period.end, period.cpa.reference)
    logger, lab = readings.logger_rows(*span), readings.lab_rows(*span)
    if faults:
        logger, lab = readings.with_faults(logger, lab)
    for name, rows in (("logger", logger), ("lab", lab)):
        receive(period, f"synthetic-{name}-{period.start:%Y-%m}.csv", readings.as_csv(rows))


def audit(period: Period, user: User) -> None:
    current_review(period)
    settle()
    opened = conduct.start_audit(period, user)
    answers = {item.topic: (item.answer or "yes", "Synthetic audit.") for item in checklist(opened)}
    checks = dict.fromkeys(range(len(opened.sample)), ("agrees", ""))
    conduct.fill_in(opened, answers, checks, conclusion="The sampled readings agree with the mill's paper records.")
    conduct.accept_period(opened, user)
