import json
from pathlib import Path

from cpas.design import save_design

CASES = Path(__file__).parent.parent / "cases"


def case_description(case="2-palm-clean"):
    return json.loads((CASES / case / "plant.json").read_text())


def give_plant(cpa, case="2-palm-clean", **changes):
    """Describe the CPA's plant as a worked case does. `changes` replace top-level keys."""
    return save_design(cpa, case_description(case) | changes)
