"""The usual plants, to start a description from. What only the site can tell is left for staff to fill in."""

from typing import NamedTuple

from calculation.constants import III_H, III_I
from calculation.messages import gettext_noop as _
from calculation.plant.uses import I_C, I_D
from cpas.design.versions import Description


class StartingPoint(NamedTuple):
    title: str
    text: str
    description: Description


# The grid factor that the PoA-DD gives.
_GRID = {"emission_factor": 0.743}
_RIVER = {"discharge": "sea_river_lake"}
_PONDS = {"wastewater_systems": [{"type": "anaerobic_deep_lagoon"}]} | _RIVER


def _recovery(measure: str, digester: str, flare: str, use: Description) -> Description:
    systems = [
        {"type": digester, "inflow": "cod_untreated", "outflow": "cod_treated", "biogas_recovery": True},
        {"type": "anaerobic_shallow_lagoon", "inflow": "cod_treated", "outflow": "cod_discharge"},
    ]
    project = {"wastewater_systems": systems, "flare": {"type": flare}, "electricity": _GRID} | _RIVER
    return {"methodology": III_H, "measures": [measure], "baseline": _PONDS, "project": project, "utilisation": [use]}


_AERATION = [{"type": "aerobic_well_managed", "inflow": "cod_untreated", "outflow": "cod_discharge"}]

STARTING_POINTS = {
    "palm": StartingPoint(
        _("Palm-oil digester with flare and engine"),
        _("A digester ahead of the old ponds, an enclosed flare, and an engine that exports to the grid."),
        _recovery("f", "anaerobic_reactor", "enclosed", {"methodology": I_D} | _GRID),
    ),
    "cassava": StartingPoint(
        _("Cassava covered lagoon with boiler"),
        _("The deep lagoon is covered. Its gas replaces fuel oil in the boiler, and an open flare burns the rest."),
        _recovery("d", "anaerobic_deep_lagoon", "open", {"methodology": I_C, "displaced_fuel": {"type": "fuel_oil"}}),
    ),
    "aerobic": StartingPoint(
        _("Lagoon replaced by aerobic treatment"),
        _("No gas is recovered. Aeration keeps methane from forming."),
        {
            "methodology": III_I,
            "baseline": _PONDS,
            "project": {"wastewater_systems": _AERATION, "electricity": _GRID} | _RIVER,
        },
    ),
    "blank": StartingPoint(_("Another kind of plant"), _("Start from an empty form."), {}),
}
