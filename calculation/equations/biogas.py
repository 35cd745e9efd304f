"""Where the biogas went: methane destroyed, the balance against what was captured, and leaks."""

import numpy as np

from calculation.channels import BIOGAS_USES
from calculation.constants import III_H
from calculation.equations.energy import fuel_burnt
from calculation.equations.flare import FLARING_EMISSIONS, add_efficiency
from calculation.graph.equation import Equation
from calculation.graph.figures import Share
from calculation.messages import Message
from calculation.messages import gettext_noop as _
from calculation.meters import READINGS, Meters

_BALANCE = "PoA-DD E.7.1"

FLARED = Equation("MD = SUM(BG_burnt * w_CH4 * FE) * D_CH4 * GWP_CH4", _("Methane destroyed in the flare"), h=21)
GAINFULLY_USED = Equation("MD = SUM(ADD(BG_burnt) * w_CH4) * D_CH4 * GWP_CH4", _("Methane put to use"), h=21)
DEFAULT_LEAK = Equation(
    "PE_fugitive = LR * SUM(ADD(BG_produced) * w_CH4) * D_CH4 * GWP_CH4",
    _("Fugitive emissions by the default leak"),
    source=III_H,
)
METHANE_USED = Equation("CH4_used = ADD(BG_used) * w_CH4 * D_CH4", _("Methane burnt or used"), "tCH4", _BALANCE, "hour")
METHANE_LOST = Equation(
    "CH4_lost = complete * (BG_captured * w_CH4 * D_CH4 - CH4_used)",
    _("Methane captured but not used"),
    "tCH4",
    _BALANCE,
    "hour",
)
_LOSS_RATE = _("Loss for each tonne of methane used")
PERIOD_LOSS_RATE = Equation(
    "loss_rate_period = IF(SUM(CH4_used * complete) > 0, SUM(CH4_lost) / SUM(CH4_used * complete), 0)",
    _LOSS_RATE,
    "t/t",
    _BALANCE,
    "period",
)
LOSS_RATE = Equation(
    "loss_rate = IF(SUM(CH4_used * complete) > 0, SUM(CH4_lost) / SUM(CH4_used * complete), loss_rate_period)",
    _LOSS_RATE,
    "t/t",
    _BALANCE,
)
BALANCE = Equation(
    "LE_balance = MAX(0, SUM(CH4_lost) + loss_rate * SUM(CH4_used * (1 - complete))) * GWP_CH4",
    _("Loss in the biogas balance"),
    source=_BALANCE,
)
UPGRADED_LEAK = Equation(
    "LE_upgraded = leak_rate * SUM(BG_upgraded * w_CH4) * D_CH4 * GWP_CH4",
    _("Leak of upgraded gas in storage and transport"),
    source=f"{III_H} paragraph 8",
)


def gas_uses(meters: Meters) -> list[str]:
    project = meters.graph.plant.project
    declared = {"biogas_flare": project.flare, "biogas_upgrading": project.upgrading}
    idle_flare = not project.flare and not np.nansum(sum(meters.tally("biogas_flare").raw.values()))
    uses = [name for name in BIOGAS_USES if declared.get(name) or meters.has(name)]
    return [name for name in uses if not (name == "biogas_flare" and idle_flare)]


def destroyed_and_flared(meters: Meters) -> tuple[list[Share], list[Share]]:
    uses, destroyed, flared = gas_uses(meters), [], []
    if not uses and meters.graph.plant.lower_of_two:
        lacking = _("No meter shows where the biogas went. Give readings for at least one of: %(channels)s.")
        meters.problems.append(Message(lacking, channels=", ".join(BIOGAS_USES)))
    if "biogas_flare" in uses:
        destroyed.append(Share(FLARED, {"BG_burnt": meters.low("biogas_flare"), "w_CH4": meters.low("methane")}))
        flared.append(Share(FLARING_EMISSIONS, {"BG_flare": meters.high("biogas_flare"), "w_CH4": "methane_high"}))
        add_efficiency(meters)
    if gainful := [meters.low(name) for name in uses if name != "biogas_flare"]:
        destroyed.append(Share(GAINFULLY_USED, {"BG_burnt": gainful, "w_CH4": meters.low("methane")}))
    return destroyed, flared


def default_leak(meters: Meters) -> Share:
    produced = ["biogas_captured"] if meters.has("biogas_captured") else gas_uses(meters) or ["biogas_captured"]
    return Share(DEFAULT_LEAK, {"BG_produced": list(map(meters.high, produced)), "w_CH4": meters.high("methane")})


def balance(meters: Meters) -> list[str]:
    graph, uses = meters.graph, gas_uses(meters)
    if not uses or not meters.has("biogas_captured"):
        return []
    missing = sum(meters.tally(name).missing for name in ("biogas_captured", "methane", *uses))
    graph.given("complete", _("No reading of the balance is missing"), missing == 0, "", "hour", READINGS)
    graph.apply(METHANE_USED, BG_used=list(map(meters.low, uses)), w_CH4=meters.low("methane"))
    graph.apply(METHANE_LOST, BG_captured=meters.high("biogas_captured"), w_CH4=meters.high("methane"))
    graph.apply(PERIOD_LOSS_RATE)
    graph.apply(LOSS_RATE)
    return [graph.apply(BALANCE)]


def upgrading(meters: Meters) -> list[str]:
    graph, upgraded = meters.graph, meters.graph.plant.project.upgrading
    if not upgraded:
        return []
    gas = {"BG_upgraded": meters.high("biogas_upgrading"), "w_CH4": meters.high("methane")}
    keys = [graph.apply(UPGRADED_LEAK, leak_rate=graph.stated("leak_rate", upgraded, "leak_rate"), **gas)]
    if upgraded.transport_fuel:
        burnt = fuel_burnt(meters, "transport_fuel", upgraded.transport_fuel)
        keys.append(graph.term("LE_transport", _("Fuel used to transport the gas"), [burnt]))
    return keys
