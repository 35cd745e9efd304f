"""The page's script packs a file with gzip for a slow line. What is kept is the file as the person chose it."""

import gzip
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from tempfile import TemporaryFile

from django.core.files import File

from calculation.messages import InputError, Message, gettext_noop
from records.files import plain_name
from records.tables.limits import MB, check_size


@contextmanager
def unpacked(packed: File) -> Iterator[File]:
    name = plain_name(packed.name or "")
    with TemporaryFile() as plain:
        try:
            with gzip.open(packed) as stream:
                while chunk := stream.read(MB):
                    plain.write(chunk)
                    check_size(plain.tell(), name)
        except (gzip.BadGzipFile, EOFError, zlib.error):
            damaged = gettext_noop("%(file)s was damaged on its way here. Send it again.")
            raise InputError(Message(damaged, file=name)) from None
        file = File(plain, name)
        file.size = plain.tell()
        yield file
