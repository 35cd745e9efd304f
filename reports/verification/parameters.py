"""What a request can be raised against: the parameters of the frozen calculation."""

from calculation.messages import Message, gettext_noop
from calculation.result import TERMS
from reports import frozen
from reports.models.report import Report


def parameters_of(report: Report) -> dict[str, dict[str, Message]]:
    """Heading, then each parameter's key and label."""
    result = frozen.load(report).result
    return {
        gettext_noop("Monitored parameters"): {name: channel.title for name, channel in result.channels.items()},
        gettext_noop("Fixed parameters"): {constant.key: constant.title for constant in result.constants},
        gettext_noop("Calculated terms"): {
            term: Message("%(title)s (%(symbol)s)", title=Message(title), symbol=term) for term, title in TERMS.items()
        },
    }
