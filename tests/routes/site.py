from records.jobs import enqueue, requeue_unfinished
from records.templatetags.jobs import _signer
from tests.routes import EVERYONE, TEAM

RULES = {
    "home": EVERYONE,
    "dashboard": TEAM,
    "board": TEAM,
    "calibrations": TEAM,
    "methodology": EVERYONE,
    "job": EVERYONE,
    "history": TEAM,
    "cpa_history": TEAM,
    "live": "anyone",
    "ready": "anyone",
}


def arguments(world):
    job = enqueue(requeue_unfinished)
    return {"cpa_history": [world.cpa.pk], "job": lambda user: [_signer(user.pk).sign(str(job.pk))]}
