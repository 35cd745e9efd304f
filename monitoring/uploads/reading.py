"""The job that reads an upload, and puts it to use if nothing is left to ask."""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Any

from calculation.channels import parse_header
from calculation.messages import InputError, Message, gettext_noop
from calculation.plant import FileSpec, Plant
from calculation.plant import needed_channels as channels_of
from calculation.readings import Readings
from cpas.design import describe_plant
from monitoring.models.periods import Period
from monitoring.models.uploads import Upload
from monitoring.reviews import follow, refresh
from monitoring.uploads import differences
from monitoring.uploads.bearing import in_force, locked_periods, once_accepted, reaches, stretches_of
from monitoring.uploads.parquet import stored_readings, to_parquet
from monitoring.uploads.preview import layout_of, preview_of
from records.changes import change
from records.files import store_file
from records.jobs import enqueue, progress
from records.tables.logs import Log, read_log
from records.tables.readings import readings_of
from records.tables.remarks import Question

State = Upload.State
# What holds for every file of a layout. An earlier answer to a question is used only if the question comes up again.
REMEMBERED = (
    "time",
    "columns",
    "stamps",
    "missing",
    "header_row",
    "encoding",
    "separator",
    "tag_column",
    "value_column",
)
ANSWERS = ("decimal", "date_order", "step_minutes")
LOCKED = gettext_noop("This period has been submitted, so its data cannot change. The programme's staff can return it.")


def plant_of(period: Period) -> Plant | None:
    with suppress(InputError):
        return describe_plant(period.cpa, period.start, period.end)
    return None


def needed_channels(period: Period) -> list[str]:
    return channels_of(plant) if (plant := plant_of(period)) else []


def needs_step(meanings: Iterable[str]) -> bool:
    """Whether any of these `channel [unit]` gives an amount that depends on how long its row is."""
    return any(channel.kind == "metered" and unit.form != "counter" for channel, unit in map(parse_header, meanings))


@dataclass
class Attempt:
    """One go at reading an upload. With neither `readings` nor `problems`, it waits for a mapping."""

    upload: Upload
    data: bytes
    unattended: bool
    readings: list[Readings] = field(default_factory=list)
    problems: list[Message] = field(default_factory=list)
    found: dict[str, Any] = field(default_factory=dict)

    def _log(self) -> Log:
        upload, period = self.upload, self.upload.period
        return read_log(
            self.data, upload.name, upload.spec, period=(period.start, period.end), time_zone=period.cpa.time_zone
        )

    def _read(self, log: Log) -> None:
        try:
            self.readings, self.problems = readings_of(log), []
        except InputError as error:
            self.problems = error.problems
        else:
            settled = {"date_order": log.spec.date_order, "year": log.spec.year, "time": log.spec.time or log.time}
            self.upload.mapping |= {option: value for option, value in settled.items() if value}
        self.found["notes"] = [note.to_json() for note in log.remarks.notes[:60]]

    def run(self, *, only_preview: bool) -> None:
        upload = self.upload
        earlier = [u for u in in_force(once_accepted(upload.period.cpa_id)) if not u.by_hand]
        log = self._log()
        upload.layout = upload.layout or layout_of(log)
        last = next((u for u in reversed(earlier) if u.layout == upload.layout), None)
        same = last.mapping if last else {}
        if remembered := bool(same and not upload.mapping and not only_preview):
            upload.mapping = {option: same[option] for option in REMEMBERED if option in same}
            self.found["remembered"] = True
            log = self._log()
        known = {name: meaning for u in earlier for name, meaning in u.mapping.get("columns", {}).items()}
        self.found["preview"] = preview = preview_of(log, needed_channels(upload.period), known)
        if last and remembered and _newly_filled(last, preview):
            del upload.mapping["columns"], self.found["remembered"]
        self.found["notes"], self.problems = [note.to_json() for note in log.remarks.notes[:60]], log.remarks.problems
        numeric = {column["name"] for column in preview["columns"] if column["numeric"]}
        if not upload.spec.columns and preview["stated"] and numeric <= preview["stated"].keys() and not only_preview:
            upload.mapping["columns"] = preview["stated"]
            log = replace(log, spec=log.spec.model_copy(update={"columns": preview["stated"]}))
        if upload.spec.columns and not only_preview:
            self._read(log)
        unknown_step = self.unattended and not upload.spec.step_minutes
        if unknown_step and any(
            needs_step(part.headers) and part.frame["time"].n_unique() == 1 for part in self.readings
        ):
            lone = Question(
                gettext_noop("%(file)s has only one time, so it does not show how long a row is."), file=upload.name
            )
            self.readings, self.problems = [], [lone.settled_by("step_minutes")]
        asked = {problem.option for problem in self.problems if isinstance(problem, Question)}
        if same and (answers := {o: same[o] for o in ANSWERS if o in asked and o in same and o not in upload.mapping}):
            upload.mapping |= answers
            self.run(only_preview=only_preview)

    def _compare(self, in_use: list[Upload], locked: list[Period]) -> str:
        """The state that the readings earn beside those in use."""
        upload, stretches = self.upload, stretches_of(self.readings)
        if not stretches:
            self.problems = [Message(gettext_noop("%(file)s has no readings in the chosen columns."), file=upload.name)]
            return State.MAPPING
        upload.covered = [[s.meaning, s.start.isoformat(), s.end.isoformat(), *s[3:]] for s in stretches]
        upload.row_count = sum(part.frame.height for part in self.readings)
        overlapping = [
            other
            for other in in_use
            if any(
                a.channel is b.channel and a.start <= b.end and b.start <= a.end
                for a in other.stretches
                for b in stretches
            )
        ]
        earlier = [part for other in overlapping for part in stored_readings(other)]
        sampled = plant.sampled if (plant := plant_of(upload.period)) else []
        self.problems = differences.conflicts(earlier, self.readings, stretches, sampled)
        if self.problems and (own := differences.conflicts([], self.readings, stretches, sampled)):
            self.problems = own
            return State.MAPPING
        if self.problems or upload.correction_reason:
            changed = differences.changes(earlier, self.readings, stretches)
            self.found |= {"changes": differences.listed(changed), "changed": changed.height}
            barred = differences.within_locked(changed, locked)
            self.found["correctable"], self.problems = not barred, barred or self.problems
        return State.CONFLICT if self.problems else State.ACCEPTED

    def settle(self) -> bool:
        """Record the outcome. False if the uploads in use changed meanwhile, so that it must be judged again."""
        upload, cpa = self.upload, self.upload.period.cpa
        before, locked = _in_use(upload), locked_periods(cpa.pk)
        state = self._compare(before, locked) if self.readings else State.MAPPING
        parquet = store_file(f"{upload.name}.parquet", to_parquet(self.readings)) if state == State.ACCEPTED else None
        with change():
            if not Upload.objects.filter(pk=upload.pk, state=State.READING, job=upload.job_id).exists():
                return True
            if (before, locked) != (_in_use(upload), locked_periods(cpa.pk)):
                return False
            if state == State.ACCEPTED and upload.period in locked:
                state, self.problems = State.MAPPING, [Message(LOCKED)]
            if state == State.ACCEPTED:
                upload.parquet, upload.sequence = parquet, len(once_accepted(cpa.pk)) + 1
                upload.locked_when_accepted = [period.pk for period in locked]
            upload.state, upload.inspection = state, self.found | _told(self.problems)
            upload.save()
            if state == State.ACCEPTED:
                if upload.replaces and (old := Upload.objects.get(pk=upload.replaces.pk)).state == State.ACCEPTED:
                    set_aside(old, upload.replacement_reason)
                refresh_around(upload)
                _read_its_like(upload)
        return True


def queue(upload: Upload, *, only_preview: bool = False) -> Upload:
    upload.state = State.READING
    if upload.pk is None:
        upload.save()
    upload.job = enqueue(read_upload, upload_id=upload.pk, only_preview=only_preview)
    upload.save()
    return upload


def _read_its_like(accepted: Upload) -> None:
    """Files of the same layout that were dropped with this one, and that nobody has touched, need no answer now."""
    alike = Upload.objects.filter(period=accepted.period_id, state=State.MAPPING, layout=accepted.layout)
    for waiting in () if accepted.by_hand or accepted.inspection.get("remembered") else alike:
        if not waiting.mapping:
            queue(waiting)


def _newly_filled(last: Upload, preview: dict[str, Any]) -> bool:
    """Whether a column that was empty in the last file of this layout, and so was not mapped, now holds a channel."""
    empty = {column["name"] for column in last.inspection["preview"]["columns"] if not column["samples"]}
    unmapped = empty - last.mapping["columns"].keys()
    return any(column["name"] in unmapped and "meaning" in column for column in preview["columns"])


def _in_use(upload: Upload) -> list[Upload]:
    return [u for u in in_force(once_accepted(upload.period.cpa_id)) if u.pk != upload.replaces_id]


def _told(problems: list[Message]) -> dict[str, Any]:
    questions: dict[str, dict[str, Any]] = {}
    for problem in problems:
        if isinstance(problem, Question):
            asked = questions.setdefault(problem.option, {"text": problem.to_json(), "choices": []})
            if problem.option == "missing" or not asked["choices"]:
                choices = [[answer, meaning.to_json()] for answer, meaning in problem.choices]
                asked["choices"] += [choice for choice in choices if choice not in asked["choices"]]
    listed = [problem for problem in problems if getattr(problem, "option", "") not in (*ANSWERS, "year")]
    return {"problems": [problem.to_json() for problem in listed[:200]], "questions": questions}


def set_aside(upload: Upload, reason: str) -> None:
    upload.state, upload.withdrawal_reason = State.WITHDRAWN, reason
    upload.locked_when_withdrawn = [period.pk for period in locked_periods(upload.period.cpa_id)]
    upload.save()
    if upload.sequence:
        refresh_around(upload)


def refresh_around(upload: Upload) -> None:
    """Calculate again the periods on which an upload may bear. A counter reading also bounds its neighbours.

    A locked period's tonnes stay as they are, but it may now disagree with the files in use.
    """
    has_counter = any(stretch.is_counter for stretch in upload.stretches)
    for period in Period.objects.filter(cpa=upload.period.cpa_id):
        beside = has_counter and abs(period.number - upload.period.number) == 1
        if period == upload.period or beside or reaches(upload, period):
            (refresh if period.is_open else follow)(period)


def read_upload(upload_id: int, only_preview: bool = False) -> None:
    upload = Upload.objects.select_related("file", "period__cpa").get(pk=upload_id)
    if upload.state != State.READING:
        return
    progress(20, Message(gettext_noop("Reading the file…")))
    attempt = Attempt(upload, upload.file.read(), unattended=not upload.mapping)
    try:
        attempt.run(only_preview=only_preview)
    except InputError as error:
        attempt.readings, attempt.problems = [], error.problems
    progress(70, Message(gettext_noop("Comparing with earlier files…")))
    while not attempt.settle():
        pass


def mapping_of(spec: FileSpec) -> dict[str, Any]:
    return spec.model_dump(mode="json", exclude_defaults=True, exclude={"path", "correction"})
