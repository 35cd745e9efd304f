from datetime import date

from cpas import candidate_imports, registry_exports
from cpas.models.screening import NearbyActivity
from tests.routes import TEAM

NAMES = """
    screening screen_again subsystem add_neighbour edit_neighbour describe_neighbour matches resolve_match registries
    export_columns withdraw_export export_file import import_blank import_preview import_columns land map_data map_focus
"""
RULES = {f"cpas:{name}": TEAM for name in NAMES.split()}


def arguments(world):
    cpa = world.cpa
    table = f"ID,Name,Owner,Latitude,Longitude\n7,Biogas,PT Lain,{cpa.position}\n".encode()
    export = registry_exports.import_export("verra.csv", table, date(2026, 7, 1))
    batch = candidate_imports.start_import("sites.csv", table, world.people.staff)
    world.run_jobs()
    match = cpa.matches.get(registry="verra")
    added = NearbyActivity.objects.create(cpa=cpa, name="Composting", distance_m=300, source="Site visit")
    of_cpa = ["screening", "screen_again", "subsystem", "add_neighbour", "map_focus"]
    return {
        **{f"cpas:{name}": [cpa.pk] for name in of_cpa},
        **{f"cpas:{name}": [export.pk] for name in ["export_columns", "withdraw_export", "export_file"]},
        **{f"cpas:{name}": [batch.pk] for name in ["import_preview", "import_columns"]},
        "cpas:edit_neighbour": [cpa.pk, added.pk],
        "cpas:describe_neighbour": [cpa.pk, match.pk],
        "cpas:resolve_match": [match.pk],
    }
