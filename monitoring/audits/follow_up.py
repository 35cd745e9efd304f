"""Corrective actions and training records."""

from datetime import date
from typing import Any

from django.core.exceptions import ValidationError
from django.core.files import File
from django.utils.translation import gettext as _

from cpas.models.registry import Cpa
from monitoring.audits.conduct import require_open
from monitoring.instruments import EARLIEST, LATEST
from monitoring.models.audits import Audit, CorrectiveAction, Training
from records.changes import change
from records.files import store_file


def add_action(audit: Audit, description: str, owner: str, due_on: date) -> CorrectiveAction:
    with change():
        require_open(audit)
        if not audit.held_on <= due_on < LATEST:
            raise ValidationError({"due_on": _("Give a day from the audit's on.")})
        return audit.actions.create(description=description, owner=owner, due_on=due_on)


def answer_action(action: CorrectiveAction, response: str, file: File | None = None, *, close: bool = False) -> None:
    """Say what was done. Staff `close` it once they are satisfied."""
    if not response.strip():
        raise ValidationError({"response": _("Say what was done.")})
    stored = store_file(str(file.name), file) if file else None
    with change():
        action.refresh_from_db()
        if action.closed_on:
            raise ValidationError(_("This corrective action is closed."))
        action.response, action.file = response.strip(), stored or action.file
        action.closed_on = action.audit.period.cpa.today() if close else None
        action.save()


def add_training(cpa: Cpa, *, held_on: date, file: File | None = None, **fields: Any) -> Training:
    if not EARLIEST <= held_on <= cpa.today():
        raise ValidationError({"held_on": _("Give the day on which it was held. It cannot be in the future.")})
    return cpa.trainings.create(held_on=held_on, file=store_file(str(file.name), file) if file else None, **fields)


def withdraw_training(training: Training) -> None:
    training.withdrawn = True
    training.save()
