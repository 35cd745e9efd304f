from typing import Any

from django import template

from monitoring.models.periods import Period
from monitoring.uploads import period_uploads, wording
from pages.wording import number
from records.tables.limits import MAX_BYTES

register = template.Library()
register.filter("short_unit", wording.short_unit)
register.filter("meaning_label", wording.meaning_label)


@register.filter
def exact(value: float) -> str:
    """A reading with all its digits."""
    return number(value, len(f"{value:.6f}".rstrip("0").partition(".")[2]))


@register.simple_tag
def uploads_of(period: Period) -> dict[str, Any]:
    """A period's own uploads, those that need a person first, and the neighbours' that it rests on too."""
    own = period.uploads.select_related("job").defer("inspection").order_by("-pk")
    finished = [upload for upload in own if not upload.is_unfinished]
    return {
        "shown": [u for u in own if u.is_unfinished] + [u for u in finished if u.state == "accepted" and not u.by_hand],
        "by_hand": [upload for upload in finished if upload.state == "accepted" and upload.by_hand],
        "withdrawn": [upload for upload in finished if upload.state == "withdrawn"],
        "borrowed": [upload for upload in period_uploads(period) if upload.period_id != period.pk],
        "max_bytes": MAX_BYTES,
    }
