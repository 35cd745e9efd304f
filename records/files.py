"""Storing a file and handing it out."""

import hashlib
import re

from django.core.files import File
from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.http import FileResponse

from records.models import Recorded, StoredFile, log, storage_key


def store_file(name: str, content: bytes | File) -> StoredFile:
    """Keep the bytes, then the row that names them. Call it before `change()` when the file may be large."""
    file = ContentFile(content) if isinstance(content, bytes) else content
    digest = hashlib.sha256()
    for chunk in file.chunks():
        digest.update(chunk)
    sha256, size = digest.hexdigest(), file.size
    if not default_storage.exists(storage_key(sha256)):
        file.seek(0)
        default_storage.save(storage_key(sha256), file)
    return StoredFile.objects.create(name=plain_name(name), sha256=sha256, size=size)


def plain_name(name: str) -> str:
    """A name with no folders or control characters, fit for a header or an archive."""
    return re.sub(r"[\x00-\x1f\x7f]", "", re.split(r"[/\\]", name)[-1]).strip(" .")[-200:] or "file"


def download(file: StoredFile, subject: Recorded) -> FileResponse:
    """The file as an attachment, logged in the trail against the record it belongs to. Check access first."""
    response = FileResponse(default_storage.open(file.key), as_attachment=True, filename=file.name)
    response["Cache-Control"] = "private, no-store"
    log("downloaded", subject, {"file": [None, file.name], "sha256": [None, file.sha256]})
    return response
