"""A CPA's monitoring plan, which follows from its plant description."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from datetime import date

from calculation import units
from calculation.channels import CHANNELS, Channel
from calculation.messages import InputError, Message
from calculation.messages import gettext_noop as _
from calculation.plant import Plant, needed_channels
from cpas.design import describe_plant
from cpas.models.registry import Cpa
from monitoring.models.instruments import Instrument
from monitoring.models.uploads import Upload


@dataclass(frozen=True)
class Line:
    """One channel of the plan. An optional one is used if its readings are uploaded."""

    channel: Channel
    frequency: Message
    optional: bool
    instruments: list[Instrument]

    @property
    def unit(self) -> str:
        return units.display(next(iter(self.channel.units)))

    @property
    def takes_instrument(self) -> bool:
        return takes_instrument(self.channel.name)

    @property
    def lacks_instrument(self) -> bool:
        wanted = needs_instrument(self.channel.name) and not self.optional
        return wanted and all(instrument.removed_on for instrument in self.instruments)


def takes_instrument(name: str) -> bool:
    """A yes or no has no error to correct for, and an outside laboratory answers for its own equipment."""
    channel = CHANNELS[name]
    return not (channel.checks or channel.backs_up or channel.units is units.FLAG)


def needs_instrument(name: str) -> bool:
    """Fuel and sludge may rest on invoices and delivery notes."""
    return takes_instrument(name) and CHANNELS[name].kind != "batch"


def frequency(plant: Plant, name: str) -> Message:
    kind = CHANNELS[name].kind
    if kind == "spot":
        return Message(_("At least every %(hours)s hours"), hours=float(plant.project.oxygen_interval))
    if kind == "sampled" or name in plant.sampled:
        return Message(_("A sample at least every month, to 90/10 precision"))
    if kind == "batch":
        return Message(_("Each delivery or batch"))
    if name.endswith(("ambient_temperature", "lagoon_temperature")):
        return Message(_("Daily, for a monthly mean"))
    if "electricity" in name or name == "heat_supplied":
        return Message(_("Continuous, recorded at least monthly"))
    return Message(_("Continuous, recorded at least hourly"))


def plant_today(cpa: Cpa) -> Plant | None:
    day = max([cpa.today(), *cpa.crediting_periods.values_list("start", flat=True)[:1]], default=date.min)
    try:
        return describe_plant(cpa, day, day)
    except InputError:
        return None


def plan_channels(plant: Plant) -> list[str]:
    """Those needed, the meter that the biogas balance asks for, and the dry matter of any sludge."""
    names = {*needed_channels(plant), *["biogas_captured"] * plant.recovers_biogas}
    names |= {
        "dry_matter_final" if name == "sludge_final" else "dry_matter" for name in names if name.startswith("sludge")
    }
    return [name for name in CHANNELS if name in names]


def uploaded_channels(cpa: Cpa) -> set[str]:
    """The calculation uses some, such as gas to a boiler, even where the description does not name them."""
    uploads = Upload.objects.filter(period__cpa=cpa, state=Upload.State.ACCEPTED).only("covered")
    return set(filter(takes_instrument, {each.channel.name for upload in uploads for each in upload.stretches}))


def plan_lines(plant: Plant, instruments: Sequence[Instrument], uploaded: Collection[str] = ()) -> list[Line]:
    needed = {*needed_channels(plant), *(name for name in uploaded if name.startswith("biogas_"))}
    names = {*plan_channels(plant), *uploaded, *(name for instrument in instruments for name in instrument.channels)}
    return [
        Line(
            channel, frequency(plant, name), name not in needed, [each for each in instruments if name in each.channels]
        )
        for name, channel in CHANNELS.items()
        if name in names
    ]
