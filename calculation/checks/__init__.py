"""Whether the readings are believable. These findings change no figure: they say where one may be wrong."""

from calculation.checks import effluent, instruments, loads, yields
from calculation.finding import Finding
from calculation.meters import Meters


def plausibility(meters: Meters) -> list[Finding]:
    if meters.graph.plant.stage != "ex_post":
        return []
    checks = (
        instruments.stuck_values,
        instruments.unusual_values,
        instruments.outsized_amounts,
        loads.repeated_loads,
        yields.methane_yield,
        yields.engine_output,
        effluent.rising_cod,
        effluent.effluent_limit,
        effluent.outside_laboratory,
        effluent.sludge_end_use,
    )
    return [finding for check in checks for finding in check(meters)]
