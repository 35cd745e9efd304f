"""What people do with uploads: hand one in, say how to read it, declare it a correction, withdraw it."""

from pathlib import PurePosixPath

from django.core.files import File
from django.db.models import QuerySet

from calculation.messages import InputError, Message, gettext_noop
from calculation.plant import FileSpec
from monitoring.models.periods import Period
from monitoring.models.uploads import Upload
from monitoring.uploads.bearing import period_uploads
from monitoring.uploads.reading import LOCKED, mapping_of, queue, set_aside
from records.changes import change, current_actor
from records.files import plain_name, sha256_of, store_file
from records.tables.limits import check_size

State = Upload.State
NO_REASON = gettext_noop("Give a reason.")
VOID = gettext_noop("The CPA left the programme before this half-year, so there is nothing to submit.")


def _require_open(period: Period) -> None:
    if not Period.objects.get(pk=period.pk).is_open:
        raise InputError(Message(LOCKED))


def _require(upload: Upload, *states: str) -> None:
    upload.refresh_from_db()
    _require_open(upload.period)
    if upload.state not in states:
        raise InputError(
            Message(gettext_noop("%(file)s has changed in the meantime. Look at it again."), file=upload.name)
        )


def _reason(text: str) -> str:
    if not text.strip():
        raise InputError(Message(NO_REASON))
    return text.strip()


def unfinished(period: Period) -> QuerySet[Upload]:
    """Uploads that are neither in use nor withdrawn. A period should not be submitted while it has any."""
    return period.uploads.filter(state__in=Upload.UNFINISHED).defer("inspection")


def _with_hash(period: Period, sha256: str) -> Upload | None:
    """The upload with this content that the period already has."""
    uploads = [*period_uploads(period), *unfinished(period).select_related("file")]
    return next((upload for upload in uploads if upload.file.sha256 == sha256), None)


def _unique_name(period: Period, name: str) -> str:
    taken = {
        each.casefold() for each in Upload.objects.filter(period__cpa=period.cpa_id).values_list("name", flat=True)
    }
    path = PurePosixPath(name)
    numbered = (f"{path.stem} ({number}){path.suffix}" for number in range(2, len(taken) + 3))
    return next(each for each in (name, *numbered) if each.casefold() not in taken)


def receive(
    period: Period,
    name: str,
    data: bytes | File,
    spec: FileSpec | None = None,
    reason: str = "",
    *,
    by_hand: bool = False,
) -> Upload:
    """Keep the original and have a worker read it. A file that the period already has gives its earlier upload.

    Without a `spec`, the file is read as the last one of its layout was. With a `reason`, it is a correction.
    """
    name = plain_name(name)
    _require_open(period)
    if Period.objects.void().filter(pk=period.pk).exists():
        raise InputError(Message(VOID))
    check_size(len(data) if isinstance(data, bytes) else data.size, name)
    if spec and spec.correction:
        _reason(reason)
    sha256 = sha256_of(data)
    if same := _with_hash(period, sha256):
        return same
    file = store_file(name, data, sha256=sha256)
    with change():
        _require_open(period)
        return _with_hash(period, sha256) or queue(
            Upload(
                period=period,
                file=file,
                name=_unique_name(period, name),
                by_hand=by_hand,
                uploaded_by=current_actor().name,
                mapping=mapping_of(spec) if spec else {},
                correction_reason=reason.strip(),
            )
        )


def map_columns(upload: Upload, spec: FileSpec, *, only_preview: bool = False) -> None:
    """Read the file as `spec` says, to put it to use or only to look at it again."""
    with change():
        _require(upload, State.MAPPING, State.CONFLICT)
        upload.mapping = mapping_of(spec)
        queue(upload, only_preview=only_preview)


def declare_correction(upload: Upload, reason: str) -> None:
    """Let the file's readings supersede the earlier ones with which they disagree."""
    with change():
        _require(upload, State.CONFLICT)
        upload.correction_reason = _reason(reason)
        queue(upload)


def remap(upload: Upload, reason: str) -> Upload:
    """A new upload of the same original, to be mapped afresh. The old one stays in use until that is accepted."""
    with change():
        _require(upload, State.ACCEPTED)
        waiting = unfinished(upload.period).filter(replaces=upload).first()
        return waiting or Upload.objects.create(
            period=upload.period,
            file=upload.file,
            name=_unique_name(upload.period, upload.file.name),
            uploaded_by=current_actor().name,
            state=State.MAPPING,
            mapping=upload.mapping,
            layout=upload.layout,
            correction_reason=upload.correction_reason,
            replaces=upload,
            replacement_reason=_reason(reason),
            inspection={key: upload.inspection[key] for key in ("preview", "notes")},
        )


def withdraw(upload: Upload, reason: str) -> None:
    """Stop using a file. The original is kept, and a locked period that rests on it keeps it."""
    with change():
        _require(upload, *Upload.UNFINISHED, State.ACCEPTED)
        set_aside(upload, _reason(reason))


def catch_up(period: Period) -> None:
    """Let a period that is open again follow what was uploaded and withdrawn around it while it was locked."""
    with change():
        for upload in Upload.objects.filter(period__cpa=period.cpa_id).exclude(period=period):
            if period.pk in upload.locked_when_accepted + upload.locked_when_withdrawn:
                upload.locked_when_accepted = [pk for pk in upload.locked_when_accepted if pk != period.pk]
                upload.locked_when_withdrawn = [pk for pk in upload.locked_when_withdrawn if pk != period.pk]
                upload.save()
