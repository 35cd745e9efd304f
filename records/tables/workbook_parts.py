"""The files inside an XLSX or ODS workbook, held to the limits before a parser sees them."""

from collections.abc import Iterable

import numpy as np

from records.tables import limits
from records.tables.encodings import NOT_A_TABLE

OPEN, SLASH, CLOSE, QUESTION, EXCLAMATION = b"</>?!"


def _is_plain(pieces: Iterable[bytes]) -> bool:
    """Whether XML has only tags, balanced and not too deep. Counting brackets is ten times as quick as parsing."""
    depth, last = 0, b" "
    for piece in pieces:
        text, last = np.frombuffer(last + piece, np.uint8), piece[-1:]
        at = np.flatnonzero((text[:-1] == OPEN) | ((text[:-1] == SLASH) & (text[1:] == CLOSE)))
        following = text[at + 1]
        steps = np.where((following == SLASH) | (following == CLOSE), -1, following != QUESTION)
        if (following == EXCLAMATION).any() or depth + steps.cumsum().max(initial=0) > limits.MAX_XML_DEPTH:
            return False
        depth += int(steps.sum())
    return depth == 0


def check_parts(data: bytes, name: str) -> None:
    archive = limits.open_zip(data, name)
    entries = archive.namelist()
    if not any(entry.lower().startswith(("xl/workbook", "content.xml")) for entry in entries):
        raise limits.refuse(NOT_A_TABLE, name)
    limits.check(sum("worksheets/sheet" in e for e in entries), limits.MAX_SHEETS, limits.TOO_MANY_SHEETS, name)
    for entry in entries:
        if entry.lower().endswith((".xml", ".rels")) and not _is_plain(limits.unpack_in_pieces(archive, entry, name)):
            limits.check_xml(limits.unpack_in_pieces(archive, entry, name), name, limits.MAX_CELLS)
