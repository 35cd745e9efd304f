"""Storing a file and handing it out."""

import hashlib
import re

from django.core.files import File
from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.http import FileResponse

from records.models import Recorded, StoredFile, log, storage_key


def sha256_of(content: bytes | File) -> str:
    if isinstance(content, bytes):
        return hashlib.sha256(content).hexdigest()
    content.seek(0)
    return hashlib.file_digest(content, "sha256").hexdigest()


def store_file(name: str, content: bytes | File, *, sha256: str = "") -> StoredFile:
    """Keep the bytes, then the row that names them. Call it before `change()` when the file may be large.

    A caller that has already taken `sha256_of` the content passes it on.
    """
    file = ContentFile(content) if isinstance(content, bytes) else content
    sha256, size = sha256 or sha256_of(content), file.size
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
