from django.core.files.base import ContentFile

from tests.reports.builders import released, untypeset
from tests.routes import EVERYONE

MILL_SIDE, VERIFYING_SIDE = "staff manager operator", "staff manager verifier"
RULES = {
    "api:openapi-json": "anyone",
    "api:openapi-view": "anyone",
    "api:api-root": "anyone",
    "api:list_cpas": EVERYONE,
    "api:get_cpa": EVERYONE,
    "api:list_periods": MILL_SIDE,
    "api:get_period": MILL_SIDE,
    "api:list_findings": MILL_SIDE,
    "api:get_running_result": MILL_SIDE,
    "api:push_file": MILL_SIDE,
    "api:push_readings": MILL_SIDE,
    "api:get_upload": MILL_SIDE,
    "api:list_reports": VERIFYING_SIDE,
    "api:get_report": VERIFYING_SIDE,
    "api:download_report": VERIFYING_SIDE,
}
BODIES = {
    "api:push_file": {"data": {"file": ContentFile(b"time", "logger.csv")}},
    "api:push_readings": {
        "data": {"readings": [{"time": "2024-01-01T00:00", "values": {}}]},
        "content_type": "application/json",
    },
}


def arguments(world):
    with untypeset():
        report = released(world.period, world.people, world.run_jobs)
    of_period = ("get_period", "list_findings", "get_running_result", "push_file")
    return {
        **{f"api:{name}": [world.cpa.pk] for name in ("get_cpa", "list_periods", "push_readings")},
        **{f"api:{name}": [world.period.pk] for name in of_period},
        "api:get_upload": [world.period.uploads.first().pk],
        "api:get_report": [report.pk],
        "api:download_report": [report.pk, "pack"],
    }
