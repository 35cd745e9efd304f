from typing import Any

from django import template

from cpas.admission.next_step import next_step
from cpas.models.registry import Cpa

register = template.Library()


@register.inclusion_tag("cpas/registry/_step.html", takes_context=True)
def cpa_step(context: template.Context, cpa: Cpa) -> dict[str, Any]:
    """The CPA's next step, for a tab that has none of its own."""
    return {"step": next_step(cpa), "request": context["request"], "user": context["user"]}
