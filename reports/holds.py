"""A CPA that is suspended, or whose assessment is reopened, as everyone who handles its signed reports is told."""

from calculation.messages import Message
from cpas.admission.basis import holds_on
from cpas.models.registry import Cpa


def shown_holds(cpa: Cpa) -> list[Message]:
    """For pages. Unlike `holds_on`, it takes the write lock only where the stored CPA says that there is a hold."""
    return holds_on(cpa) if cpa.state == Cpa.State.SUSPENDED or cpa.reopened else []
