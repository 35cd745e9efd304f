from tests.routes import TEAM

MILL = f"{TEAM} operator"
RULES = {"monitoring:period": MILL, "monitoring:operator_home": "operator"}


def arguments(world):
    return {"monitoring:period": [world.period.pk]}
