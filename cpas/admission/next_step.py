"""What a CPA needs next, and from whom."""

from cpas.models.registry import Cpa


def next_step(cpa: Cpa) -> None:
    return None
