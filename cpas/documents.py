"""A CPA's dated documents."""

from datetime import date

from django.core.files import File

from calculation.messages import InputError, Message, gettext_noop
from cpas.admission.basis import changing
from cpas.models.registry import Cpa, Document
from records.files import plain_name, store_file

MOST_MEGABYTES = 100


def add_document(cpa: Cpa, name: str, content: bytes | File, dated: date, title: str = "") -> Document:
    """The title defaults to the file's name."""
    size, problems = len(content) if isinstance(content, bytes) else content.size, []
    if not 0 < size <= MOST_MEGABYTES * 2**20:
        template = gettext_noop("%(name)s is empty or larger than %(most)s MB.")
        problems.append(Message(template, name=plain_name(name), most=MOST_MEGABYTES))
    if dated > cpa.today():
        problems.append(Message(gettext_noop("A document's date cannot be in the future.")))
    if problems:
        raise InputError(*problems)
    file = store_file(name, content)
    return Document.objects.create(cpa=cpa, title=title.strip() or file.name, dated=dated, file=file)


def withdraw_document(document: Document) -> None:
    """The file is kept, but no longer counts as evidence."""
    with changing(document.cpa):
        document.withdrawn = True
        document.save()
