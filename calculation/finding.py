"""Something a verifier would ask about."""

from dataclasses import dataclass
from datetime import date
from typing import Annotated, Any, Literal

from pydantic import PlainSerializer, PlainValidator

from calculation.messages import Message
from calculation.messages import gettext_noop as _

Text = Annotated[Message, PlainValidator(Message.from_json), PlainSerializer(Message.to_json)]
Severity = Literal["blocking", "warning", "info"]

SEVERITIES = {"blocking": _("Blocks sign-off"), "warning": _("Needs attention"), "info": _("For information")}


@dataclass(frozen=True)
class Finding:
    """`start` and `end` are days, both included. `tonnes_at_stake` is what the cure would win back, by estimate.

    `detail` tells apart findings of one code and channel. It must not change when more readings arrive.
    """

    code: str
    severity: Severity
    message: Text
    cure: Text | None = None
    channel: str | None = None
    start: date | None = None
    end: date | None = None
    tonnes_at_stake: float | None = None
    detail: str = ""

    @property
    def key(self) -> str:
        """The same in every calculation of a period, so that an explanation stays attached."""
        return ":".join(filter(None, (self.code, self.channel, self.detail)))

    @property
    def blocks(self) -> bool:
        return self.severity == "blocking"

    def in_english(self) -> dict[str, Any]:
        """As `calculate --json` prints it."""
        fields = {name: getattr(self, name) for name in ("code", "severity", "key", "channel", "tonnes_at_stake")}
        texts = {name: str(text) for name in ("message", "cure", "start", "end") if (text := getattr(self, name))}
        return {name: value for name, value in (fields | texts).items() if value is not None}
