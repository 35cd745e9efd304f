"""Recording the evidence for a CPA's assessment. The first piece takes a candidate into assessment."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import asdict
from typing import Any, TypeVar

from calculation.messages import InputError, Message, gettext_noop
from cpas.admission.basis import changing
from cpas.admission.finance import KINDS, Line
from cpas.models.admission import Alternative, Attestation, Barrier, InvestmentAnalysis, Route, SiteFacts, Topic
from cpas.models.registry import Cpa, Document
from records.models import Recorded

R = TypeVar("R", bound=Recorded)


@contextmanager
def _assessing(cpa: Cpa, document: Document | None = None) -> Iterator[None]:
    with changing(cpa):
        if document and not cpa.documents.filter(pk=document.pk, withdrawn=False).exists():
            raise InputError(Message(gettext_noop("Choose one of this CPA's documents that is not withdrawn.")))
        if cpa.state == Cpa.State.CANDIDATE:
            cpa.state = Cpa.State.IN_ASSESSMENT
            cpa.save()
        yield


def _save(record: R, values: dict[str, Any]) -> R:
    for name, value in values.items():
        setattr(record, record._meta.get_field(name).name, value)
    record.clean_fields()
    record.save()
    return record


def record_facts(cpa: Cpa, **facts: Any) -> SiteFacts:
    """`facts` are fields of SiteFacts; those not named keep their value."""
    with _assessing(cpa, facts.get("document")):
        record = _save(SiteFacts.objects.filter(cpa=cpa).first() or SiteFacts(cpa=cpa), facts)
        if (record.lagoon_low_depth_m or 0) > (record.lagoon_depth_m or 0):
            raise InputError(Message(gettext_noop("The depth at the lowest level cannot exceed that at the highest.")))
        if not set(record.routes) <= set(Route.values):
            raise InputError(Message(gettext_noop("Choose the uses of the biogas from the list.")))
    return record


def attest(
    cpa: Cpa, topics: Sequence[str], document: Document, person: str, note: str = "", holds: bool = True
) -> None:
    """One person and one document, for one or several statements."""
    if not (topics and set(topics) <= set(Topic.values) and document and person.strip()):
        raise InputError(Message(gettext_noop("An attestation needs a statement, a document and a person's name.")))
    with _assessing(cpa, document):
        for earlier in cpa.attestations.filter(topic__in=topics, superseded=False):
            _save(earlier, {"superseded": True})
        for topic in dict.fromkeys(topics):
            said = {"holds": holds, "document": document, "person": person.strip(), "note": note.strip()}
            about = cpa.designs.last() if topic == Topic.BASELINE else None
            _save(Attestation(cpa=cpa, topic=topic, design=about, recorded_on=cpa.today()), said)


def save_alternative(cpa: Cpa, alternative: Alternative | None = None, **values: Any) -> Alternative:
    """`values` are description, lawful and removed."""
    with _assessing(cpa):
        return _save(cpa.alternatives.get(pk=alternative.pk) if alternative else Alternative(cpa=cpa), values)


def save_barrier(cpa: Cpa, kind: str, **values: Any) -> Barrier:
    """`values` are explanation, document, decisive and removed. Only one barrier is the most relevant."""
    with _assessing(cpa, values.get("document")):
        for other in cpa.barriers.filter(decisive=True).exclude(kind=kind) if values.get("decisive") else ():
            _save(other, {"decisive": False})
        barrier = cpa.barriers.filter(kind=kind).first() or Barrier(cpa=cpa, kind=kind)
        return _save(barrier, {"removed": False} | values)


def save_analysis(cpa: Cpa, lines: Sequence[Line], **values: Any) -> InvestmentAnalysis:
    """`values` are the other fields of InvestmentAnalysis."""
    with _assessing(cpa, values.get("document")):
        analysis = InvestmentAnalysis.objects.filter(cpa=cpa).first() or InvestmentAnalysis(cpa=cpa)
        _save(analysis, values | {"lines": [asdict(line) | {"amount": float(line.amount)} for line in lines]})
        if problems := [problem for line in lines for problem in _line_problems(line, analysis)]:
            raise InputError(*problems)
    return analysis


def _line_problems(line: Line, analysis: InvestmentAnalysis) -> Iterator[Message]:
    if line.kind not in KINDS or not 0 <= line.amount < 1e18:
        template = gettext_noop("“%(name)s” needs a kind and an amount. Costs too are written as positive amounts.")
        yield Message(template, name=line.name)
    years = line.years(analysis.years)
    if not years or years[0] < 0 or years[-1] > analysis.years:
        template = gettext_noop("The years of “%(name)s” must run forwards and lie between 0 and %(last)s.")
        yield Message(template, name=line.name, last=analysis.years)
    if line.alternative and analysis.method == InvestmentAnalysis.Method.BENCHMARK:
        template = gettext_noop("“%(name)s” belongs to an alternative, and a benchmark analysis has none.")
        yield Message(template, name=line.name)
