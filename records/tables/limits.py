"""How large a file may be, and guards for ZIP and XML. Ten times a half-year of minute rows on ten channels passes."""

from collections.abc import Iterable, Iterator
from io import BytesIO
from pathlib import Path
from typing import TYPE_CHECKING

from calculation.messages import InputError, Message, gettext_noop

if TYPE_CHECKING:
    from xml.etree.ElementTree import Element
    from zipfile import ZipFile

MB = 1024 * 1024
MAX_BYTES = 512 * MB
MAX_ROWS = 6_000_000
MAX_COLUMNS = 1_000
MAX_CELLS = 60_000_000
MAX_SHEETS = 400
MAX_UNPACKED_BYTES = 2048 * MB
MAX_ZIP_ENTRIES = 10_000
MAX_ZIP_RATIO = 200
RATIO_COUNTS_FROM_BYTES = 50 * MB
MAX_XML_BYTES = 50 * MB
MAX_XML_DEPTH = 100
MAX_XML_ELEMENTS = 2_000_000

TOO_LARGE = gettext_noop("%(file)s is larger than %(limit)s MB. Split it into smaller files.")
TOO_MANY_ROWS = gettext_noop("%(file)s has more than %(limit)s rows. Split it into smaller files.")
TOO_MANY_COLUMNS = gettext_noop("%(file)s has more than %(limit)s columns. Export only the columns that are needed.")
TOO_MANY_CELLS = gettext_noop("%(file)s has more than %(limit)s cells. Split it into smaller files.")
TOO_MANY_SHEETS = gettext_noop("%(file)s has more than %(limit)s sheets. Split it into smaller files.")
TOO_MANY_ENTRIES = gettext_noop("%(file)s holds more than %(limit)s files.")
UNPACKS_TOO_LARGE = gettext_noop("%(file)s would unpack to more than %(limit)s MB, too much for a file of its size.")
TOO_DEEP = gettext_noop("%(file)s nests XML elements more than %(limit)s deep.")
TOO_MANY_ELEMENTS = gettext_noop("%(file)s has more than %(limit)s XML elements.")
DAMAGED = gettext_noop("%(file)s is damaged or incomplete. Save or export it again.")


def refuse(template: str, name: str, **values: str | float) -> InputError:
    return InputError(Message(template, file=name, **values))


def check(amount: float, limit: float, template: str, name: str) -> None:
    if amount > limit:
        raise refuse(template, name, limit=float(limit))


def check_size(size: int, name: str, limit: int = MAX_BYTES) -> None:
    check(size / MB, limit / MB, TOO_LARGE, name)


def check_shape(rows: int, columns: int, name: str) -> None:
    check(rows, MAX_ROWS, TOO_MANY_ROWS, name)
    check(columns, MAX_COLUMNS, TOO_MANY_COLUMNS, name)
    check(rows * columns, MAX_CELLS, TOO_MANY_CELLS, name)


def read_file(path: Path) -> bytes:
    """A file's bytes, refused before they are loaded if there are too many."""
    try:
        check_size(path.stat().st_size, str(path))
        with path.open("rb") as file:
            data = file.read() if path.is_file() else file.read(MAX_BYTES + 1)
    except (OSError, ValueError) as error:
        raise refuse("%(file)s cannot be opened: %(cause)s.", str(path), cause=getattr(error, "strerror", "")) from None
    check_size(len(data), str(path))
    return data


def open_zip(source: bytes | Path, name: str) -> "ZipFile":
    """An archive whose entries may all be unpacked. `zipfile` never yields more than an entry declares."""
    from zipfile import BadZipFile, ZipFile

    try:
        archive = ZipFile(BytesIO(source) if isinstance(source, bytes) else source)
    except (BadZipFile, OSError, ValueError, NotImplementedError):
        raise refuse(DAMAGED, name) from None
    entries = archive.infolist()
    check(len(entries), MAX_ZIP_ENTRIES, TOO_MANY_ENTRIES, name)
    packed = len(source) if isinstance(source, bytes) else source.stat().st_size
    allowed = min(MAX_UNPACKED_BYTES, max(RATIO_COUNTS_FROM_BYTES, packed * MAX_ZIP_RATIO))
    check(sum(entry.file_size for entry in entries) / MB, allowed // MB, UNPACKS_TOO_LARGE, name)
    return archive


def unpack(archive: "ZipFile", entry: str, name: str, size: int = MAX_BYTES) -> bytes:
    """At most `size` bytes of an entry; one that cannot be unpacked is an InputError."""
    try:
        with archive.open(entry) as file:
            return file.read(size)
    except Exception:  # each decompressor raises its own kind
        raise refuse(DAMAGED, name) from None


def unpack_in_pieces(archive: "ZipFile", entry: str, name: str) -> Iterator[bytes]:
    try:
        with archive.open(entry) as file:
            while piece := file.read(MB):
                yield piece
    except Exception:  # each decompressor raises its own kind
        raise refuse(DAMAGED, name) from None


def check_xml(pieces: Iterable[bytes], name: str, max_elements: int = MAX_XML_ELEMENTS) -> None:
    """Refuse entities, deep nesting and faulty XML."""
    from xml.parsers import expat

    depth = elements = 0

    def opened(*_: object) -> None:
        nonlocal depth, elements
        depth, elements = depth + 1, elements + 1
        check(depth, MAX_XML_DEPTH, TOO_DEEP, name)
        check(elements, max_elements, TOO_MANY_ELEMENTS, name)

    def closed(_: str) -> None:
        nonlocal depth
        depth -= 1

    def declared(*_: object) -> None:
        raise refuse(gettext_noop("%(file)s declares XML entities, which are not accepted."), name)

    parser = expat.ParserCreate()
    parser.StartElementHandler, parser.EndElementHandler, parser.EntityDeclHandler = opened, closed, declared
    try:
        for piece in pieces:
            parser.Parse(piece)
        parser.Parse(b"", True)
    except (expat.ExpatError, ValueError, LookupError):
        faulty = gettext_noop("%(file)s, line %(line)s: this is not well-formed XML.")
        raise refuse(faulty, name, line=parser.CurrentLineNumber) from None


def parse_xml(data: bytes, name: str) -> "Element":
    """The root of an XML document that is within the limits."""
    from xml.etree.ElementTree import ParseError, fromstring

    check_size(len(data), name, MAX_XML_BYTES)
    check_xml([data], name)
    try:
        return fromstring(data)
    except ParseError:
        raise refuse(DAMAGED, name) from None
