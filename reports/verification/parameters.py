"""What a request can be raised against."""

from calculation.channels import CHANNELS
from calculation.messages import Message, gettext_noop
from reports.models.report import Report


def parameters_of(report: Report) -> dict[str, dict[str, Message]]:
    """Heading, then each parameter's key and label."""
    return {gettext_noop("Monitored parameters"): {name: channel.title for name, channel in CHANNELS.items()}}
