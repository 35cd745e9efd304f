from reports.frozen import load
from tests.reports.builders import released, untypeset
from tests.routes import TEAM

READERS = "staff manager verifier"
RULES = {
    "reports:list": TEAM,
    "reports:period": TEAM,
    "reports:prepare": TEAM,
    "reports:correct": TEAM,
    "reports:narrative": TEAM,
    "reports:sign_off": "manager",
    "reports:release": "manager",
    "reports:detail": READERS,
    "reports:download": READERS,
    "reports:evidence": READERS,
    "reports:trace": READERS,
    "reports:compare": READERS,
}


def arguments(world):
    with untypeset():
        report = released(world.period, world.people, world.run_jobs)
    return {
        **{f"reports:{name}": [world.period.pk] for name in ("period", "prepare", "correct", "narrative")},
        **{f"reports:{name}": [report.pk] for name in ("sign_off", "release", "detail", "trace")},
        "reports:download": [report.pk, "pack"],
        "reports:evidence": [report.pk, load(report).facts.uploads[0].sha256],
        "reports:compare": [report.pk, report.pk],
    }
