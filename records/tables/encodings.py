"""From a text file's bytes, in whatever encoding and line ends, to UTF-8."""

import codecs
import re

from calculation.messages import InputError, gettext_noop
from records.tables.limits import refuse
from records.tables.remarks import Question

NOT_A_TABLE = gettext_noop("%(file)s is not a table. Upload a CSV, text, XLSX, XLS or ODS file.")
MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}


def _marked(data: bytes) -> str | None:
    if marked := next((encoding for mark, encoding in MARKS.items() if data.startswith(mark)), None):
        return marked
    even, odd = data[0:2000:2], data[1:2000:2]
    for encoding, low, high in (("utf-16-le", even, odd), ("utf-16-be", odd, even)):
        if high.count(0) > len(high) * 0.6 and low.count(0) < len(low) * 0.1:
            return encoding
    return None


def _code_page(data: bytes) -> str:
    """Western unless there are whole words outside ASCII. Digits are the same in all, so only names are at stake."""
    sample = data[:100_000]
    if re.search(rb"\xf8C\b", sample):
        return "cp850"
    if re.search(rb"\xa1C\b", sample):
        return "mac-roman"
    if re.search(rb"[\x80-\xff]{3}", sample):
        from charset_normalizer import from_bytes

        foreign = b"\n".join(line for line in sample.splitlines() if not line.isascii())
        if best := from_bytes(foreign, cp_exclusion=["utf_16", "utf_16_le", "utf_16_be", "utf_32"]).best():
            return best.encoding
    return "windows-1252"


def to_utf8(data: bytes, name: str, encoding: str | None) -> tuple[bytes, str]:
    """The text, with lines that end in LF or CRLF, and the encoding it was in."""
    if encoding:
        try:
            data = data.decode(encoding).encode()
        except (ValueError, LookupError):
            wrong = gettext_noop("%(file)s cannot be read in the encoding “%(encoding)s”.")
            raise InputError(Question(wrong, file=name, encoding=encoding).settled_by("encoding")) from None
    elif encoding := _marked(data):
        data = data.decode(encoding, "replace").encode()
    else:
        encoding = "utf-8"
        try:
            if not data.isascii():
                data.decode()
        except UnicodeDecodeError:
            data = data.removeprefix(codecs.BOM_UTF8)
            encoding = _code_page(data)
            data = data.decode(encoding, "replace").encode()
    data = data.removeprefix(codecs.BOM_UTF8)
    head = data[:4096].replace(b"\0", b"")
    if len(re.findall(rb"[\x01-\x08\x0e-\x19]", head)) > len(head) / 50 or head.startswith(b"%PDF"):
        raise refuse(NOT_A_TABLE, name)
    if re.match(rb"(?i)\s*(<(\?xml|!doctype|html|table)|[{\[]\s*[\"{\[])", head):
        raise refuse(gettext_noop("%(file)s is a web page, XML or JSON. Save the table as XLSX or CSV."), name)
    for filler in (b"\0", b"\x1a"):  # what a logger leaves when it loses power, and the end of a DOS file
        if filler in data:
            data = data.replace(filler, b"")
    if b"\r" in data and re.search(rb"\r(?!\n)", data):
        data = data.replace(b"\r\r\n", b"\n").replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    return data, encoding
