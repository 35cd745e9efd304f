import json

from cpas.design import save_design, save_estimate
from tests.needs import CASES


def case_description(case="2-palm-clean"):
    return json.loads((CASES / case / "plant.json").read_text())


def give_plant(cpa, case="2-palm-clean", **changes):
    """Describe the CPA's plant as a worked case does. `changes` replace top-level keys."""
    return save_design(cpa, case_description(case) | changes)


# A year of the plant of case 2. Its flare takes the gas that the engine leaves.
PALM_FIGURES = {
    "fruit": 300_000,
    "wastewater_per_fruit": 0.65,
    "cod_untreated": 55_000,
    "cod_treated": 6_000,
    "cod_discharge": 300,
    "biogas_engine": 3_500_000,
    "methane": 60,
    "electricity_used": 300,
    "electricity_exported": 7_000,
}


def give_estimate(cpa, **changes):
    """Design figures for the plant that `give_plant` describes by default."""
    return save_estimate(cpa, PALM_FIGURES | changes)
