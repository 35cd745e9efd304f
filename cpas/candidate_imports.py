"""Importing CPAs from a table: first a trial that changes nothing, then the rows that passed it."""

import time
from collections import defaultdict

from django.core.exceptions import ValidationError
from django.core.files import File
from django.db import transaction
from django.utils.translation import gettext as _

from accounts.models import Role, User
from calculation.messages import InputError, Message, gettext_noop
from calculation.plant import FileSpec
from cpas.double_counting import TURN_FOR_OTHERS_S, screen_all, screening_postponed
from cpas.mills import MillEntry
from cpas.models.registry import Cpa, Programme, id_key
from cpas.models.screening import CandidateImport
from cpas.places.positions import Territory, check_position
from cpas.registry import register_cpa
from cpas.running import Claimed, enter_running
from cpas.screening.activities import REGISTRIES
from cpas.screening.candidates import Candidate, candidate_layout, read_candidates
from cpas.screening.columns import Layout
from cpas.screening.listings import open_table
from cpas.screening.names import name_key
from records.changes import change
from records.files import store_file
from records.jobs import enqueue, progress
from records.tables import Table

State = CandidateImport.State
SHOWN_DATES = ("included_on", "crediting_start", "until")


def start_import(name: str, content: bytes | File, user: User) -> CandidateImport:
    file = store_file(name, content)
    with change():
        batch = CandidateImport.objects.create(file=file, user=user)
        name_columns(batch, {})
    return batch


def name_columns(batch: CandidateImport, layout: Layout, date_order: str = "") -> None:
    with change():
        batch.refresh_from_db()
        if batch.state not in (State.CHECKING, State.CHECKED):
            raise ValidationError(_("This table has already been imported."))
        batch.layout, batch.date_order, batch.state = layout, date_order, State.CHECKING
        batch.job = enqueue(check, batch_id=batch.pk)
        batch.save()


def confirm(batch: CandidateImport, user: User) -> None:
    """Import the rows that have no problem."""
    with change():
        batch.refresh_from_db()
        if batch.state != State.CHECKED or batch.problems or not batch.ready:
            raise ValidationError(_("This table is not ready to be imported, or has been imported already."))
        if not user.is_manager and any(row["included_on"] for row in batch.ready):
            raise ValidationError(_("Only a manager can import CPAs that are already included."))
        batch.state, batch.user = State.IMPORTING, user
        batch.job = enqueue(carry_out, batch_id=batch.pk)
        batch.save()


def table_of(batch: CandidateImport) -> Table:
    spec = FileSpec.model_validate(
        {"path": batch.file.name} | ({"date_order": batch.date_order} if batch.date_order else {})
    )
    return open_table(batch.file.read(), batch.file.name, spec)


def candidates_of(batch: CandidateImport) -> tuple[list[Candidate], list[Message]]:
    table = table_of(batch)
    return read_candidates(table, candidate_layout(table, batch.layout))


def enter(candidate: Candidate, user: User) -> None:
    row, values, position = candidate.row, candidate.values, candidate.position
    assert position is not None
    twins = Cpa.objects.filter(name=candidate.name, owner=candidate.owner, latitude=position[0], longitude=position[1])
    if not row["id"] and (twin := twins.first()):
        raise InputError(Message(gettext_noop("It is already registered, as %(reference)s."), reference=twin.reference))
    cpa = register_cpa(
        reference=row["id"],
        name=candidate.name,
        owner=candidate.owner,
        position=position,
        implementer=row["implementer"],
        industry=values.get("industry", Cpa.Industry.PALM_OIL),
        address=", ".join(filter(None, (row[name] for name in ("address", "district", "province")))),
        mills=[MillEntry(name, uml_id=uml_id) for name, uml_id in candidate.mills],
        outside_ids=[(label, row[key]) for key, label in REGISTRIES.items() if row[key]],
        crediting_start=values.get("crediting_start"),
        crediting_end=values.get("crediting_end"),
        renewable=values.get("renewable", True),
        screen=False,
    )
    if values.keys() >= {"included_on", "crediting_start"}:
        claimed = None
        if "until" in values:
            vintages = {year: int(t) if t == int(t) else t for year, t in candidate.vintages.items() if t}
            amounts = (int(values.get("periods", 0)), values.get("type_iii_t"), values.get("deficit_t", 0))
            claimed = Claimed(values["until"], vintages, *amounts)  # type: ignore[arg-type]
        enter_running(cpa, user, values["included_on"], claimed)


def trial(candidate: Candidate, earlier: list[Candidate], manager: User) -> list[Message]:
    """Enter a row, after the earlier rows that it could clash with, and take it all back."""
    try:
        with change(), screening_postponed():
            for one in [*earlier, candidate]:
                enter(one, manager)
            transaction.set_rollback(True)
    except InputError as error:
        return error.problems
    return []


def in_order_of_entry(candidates: list[Candidate]) -> list[tuple[int, Candidate]]:
    """Rows that bring their ID go first, so that no ID is handed out which a later row wants."""
    return sorted(enumerate(candidates), key=lambda pair: not pair[1].row["id"])


def step(template: str, number: int, total: int) -> None:
    if number % 10 == 0:
        progress(100 * number // total, Message(template, number=number + 1, total=total))
    if number % 10 == 9:
        time.sleep(TURN_FOR_OTHERS_S)


def warnings_of(candidate: Candidate, territory: Territory) -> list[Message]:
    warnings = check_position(candidate.position, territory).warnings if candidate.position else []
    values = candidate.values
    if values.keys() >= {"included_on", "crediting_start"} and "until" not in values:
        template = gettext_noop("No last day claimed is given, so every day from %(day)s will be claimed here.")
        warnings.append(Message(template, day=values["crediting_start"]))
    return warnings


def check(batch_id: int) -> None:
    batch = CandidateImport.objects.get(pk=batch_id)
    candidates, problems = candidates_of(batch)
    manager = batch.user
    manager.role = Role.MANAGER  # for the trial only, and never saved: `confirm` asks for a real one
    territory, passed = Programme.current().territory, defaultdict[str, list[Candidate]](list)
    for count, (_index, candidate) in enumerate(in_order_of_entry(candidates)):
        step(gettext_noop("Checking row %(number)s of %(total)s"), count, len(candidates))
        names = [candidate.name, *(name for name, _id in candidate.mills)]
        keys = {id_key(candidate.row["id"]), *(id_key(uml_id) for _name, uml_id in candidate.mills)}
        keys = (keys | set(map(name_key, names))) - {""}
        if candidate.position:
            earlier = {id(one): one for key in sorted(keys) for one in passed[key][-10:]}
            candidate.problems += trial(candidate, sorted(earlier.values(), key=lambda one: not one.row["id"]), manager)
        for key in () if candidate.problems else keys:
            passed[key].append(candidate)
    rows = [
        {
            "id": one.row["id"],
            "name": one.name,
            "owner": one.owner,
            "position": str(one.position or ""),
            **{name: str(one.values.get(name, "")) for name in SHOWN_DATES},
            "claimed_t": sum(one.vintages.values()),
            "problems": [problem.to_json() for problem in one.row.at(*one.problems)],
            "warnings": [warning.to_json() for warning in warnings_of(one, territory)],
        }
        for one in candidates
    ]
    with change():
        latest = CandidateImport.objects.get(pk=batch_id)
        if latest.state == State.CHECKING and latest.job_id == batch.job_id:
            latest.rows, latest.problems, latest.state = rows, [p.to_json() for p in problems], State.CHECKED
            latest.save()


def carry_out(batch_id: int) -> None:
    """Each row is entered in the transaction that counts it, so a repeated job goes on where the last one stopped."""
    batch = CandidateImport.objects.get(pk=batch_id)
    ready = [pair for pair in in_order_of_entry(candidates_of(batch)[0]) if not batch.rows[pair[0]]["problems"]]
    for count, (_index, candidate) in enumerate(ready):
        step(gettext_noop("Importing row %(number)s of %(total)s"), count, len(ready))
        with change(), screening_postponed():
            cursor = CandidateImport.objects.defer("rows").get(pk=batch_id)
            if cursor.handled > count:
                continue
            try:
                with transaction.atomic():
                    enter(candidate, batch.user)
                cursor.imported += 1
            except InputError as error:
                cursor.problems += [problem.to_json() for problem in candidate.row.at(*error.problems)]
            cursor.handled += 1
            cursor.save()
    screen_all()
    with change():
        batch.refresh_from_db()
        batch.state = State.DONE
        batch.save()
