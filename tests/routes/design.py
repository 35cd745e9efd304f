from cpas.design import design_in_force
from cpas.models.design import Determination
from records.files import store_file
from tests.cpas.builders import give_plant
from tests.routes import TEAM

OF_A_CPA = ["design", "edit_design", "import_design", "design_file", "estimate", "edit_estimate", "baseline"]
RULES = {f"cpas:{name}": TEAM for name in [*OF_A_CPA, "determine_baseline", "baseline_table"]}


def arguments(world):
    made = Determination.objects.create(
        design=design_in_force(world.cpa) or give_plant(world.cpa),
        evidence={"basis": "history"},
        working=[],
        records=store_file("records.csv", b"date,COD\n"),
    )
    return {f"cpas:{name}": [world.cpa.pk] for name in OF_A_CPA} | {
        "cpas:determine_baseline": [world.cpa.pk, "history"],
        "cpas:baseline_table": [made.pk, "records"],
    }
