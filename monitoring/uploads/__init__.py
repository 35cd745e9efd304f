"""A mill's files: taking them in, reading them, and saying which of them a period rests on."""

from monitoring.uploads.bearing import period_files, period_readings, period_uploads
from monitoring.uploads.intake import catch_up, declare_correction, map_columns, receive, remap, unfinished, withdraw

__all__ = [
    "catch_up",
    "declare_correction",
    "map_columns",
    "period_files",
    "period_readings",
    "period_uploads",
    "receive",
    "remap",
    "unfinished",
    "withdraw",
]
