from reports.consolidation.gathering import request_consolidation
from tests.routes import TEAM

RULES = {
    "reports:consolidated": TEAM,
    "reports:new_consolidation": TEAM,
    "reports:repeat_consolidation": TEAM,
    "reports:consolidation": TEAM,
    "reports:consolidation_file": TEAM,
}


def arguments(world):
    key = request_consolidation([world.cpa], world.period.start, world.period.end, world.people.staff).pk
    world.run_jobs()
    return {
        "reports:repeat_consolidation": [key],
        "reports:consolidation": [key],
        "reports:consolidation_file": [key, "pdf"],
    }
