"""The plant as a whole: the plant file, typed."""

from datetime import date
from typing import Any

from pydantic import ValidationError, ValidatorFunctionWrapHandler, create_model, field_validator

from calculation.constants import III_H, III_I, LAGOONS, OVERRIDABLE
from calculation.messages import gettext_noop as _
from calculation.plant.events import CalibrationGap, Days, Deviation, Shutdown
from calculation.plant.fields import Model, asked, refusal
from calculation.plant.files import FileSpec
from calculation.plant.treatment import Baseline, Project, channels
from calculation.plant.uses import Use

METHODOLOGIES = {
    III_H: _("Methane recovery (AMS-III.H, version 16)"),
    III_I: _("Anaerobic replaced by aerobic treatment (AMS-III.I, version 08)"),
    LAGOONS: _("Lagoons replaced by aerobic treatment (AMS-III.I, earlier text)"),
}
MEASURES = {
    "a": _("(a) Aerobic treatment replaced by anaerobic treatment with biogas recovery"),
    "b": _("(b) Anaerobic sludge treatment with biogas recovery added to a plant without sludge treatment"),
    "c": _("(c) Biogas recovery added to a sludge treatment system"),
    "d": _("(d) Biogas recovery added to an anaerobic wastewater system"),
    "e": _("(e) Anaerobic treatment with biogas recovery for an untreated stream"),
    "f": _("(f) A stage with biogas recovery added to an anaerobic system without it"),
}
RECOVERY = {"methodology": [III_H]}


class SourcedParameters(Model):
    gwp_ch4: float | dict[int, float] | None = asked(OVERRIDABLE["gwp_ch4"].title, None, unit="tCO2e/tCH4")
    sources: dict[str, str] = asked(_("Source of each override"), {})

    @field_validator("gwp_ch4", mode="wrap")
    @classmethod
    def explain_both_forms(cls, given: Any, validate: ValidatorFunctionWrapHandler) -> Any:
        try:
            return validate(given)
        except ValidationError:
            raise refusal(_("Give a number, or a number for each first year.")) from None


_overrides: dict[str, Any] = {
    name: (float | None, asked(constant.title, None, unit=constant.unit))
    for name, constant in OVERRIDABLE.items()
    if name != "gwp_ch4"
}
Parameters = create_model("Parameters", __base__=SourcedParameters, __module__=__name__, **_overrides)


class Leakage(Model):
    description: str = asked(_("Equipment transferred, and the source of the estimate"), min_length=1)
    tonnes_per_year: float = asked(_("Emissions at the other site, each year"), unit="tCO2e", ge=0)


class Plant(Model):
    name: str = asked(_("Name"), "")
    period: Days = asked(_("Period"))
    methodology: str = asked(_("Methodology"), choices=METHODOLOGIES)
    measures: list[str] = asked(_("Measures"), [], choices=MEASURES, when=RECOVERY, required=True, tolerated=True)
    stage: str = asked(_("Stage"), "ex_post", choices={"ex_post": _("Monitored"), "ex_ante": _("Estimate")})
    baseline: Baseline = asked(_("Before the project"))
    project: Project = asked(_("With the project"))
    utilisation: list[Use] = asked(_("Uses of the gas"), [], when=RECOVERY)
    leakage: list[Leakage] = asked(_("Leakage from transferred equipment"), [])
    parameters: Parameters = asked(_("Overrides"), default_factory=Parameters)
    sampled: list[str] = asked(
        _("Measured by samples, not continuously"),
        [],
        choices=channels("methane", "gas_", "exhaust_", "dissolved_", "ambient_", "lagoon_"),
    )
    effluent_limit: float | None = asked(_("Legal limit on COD at discharge"), None, unit="mg/L", gt=0)
    time_zone: str | None = asked(_("Time zone"), None)

    crediting_start: date | None = asked(_("Start of the crediting period"), None)
    claimed_earlier: float = asked(_("Claimed earlier in this crediting year"), 0, unit="tCO2e", ge=0)
    deficit_earlier: float = asked(_("Deficit from earlier periods"), 0, unit="tCO2e", ge=0)
    stored_earlier: dict[str, dict[str, float]] = asked(_("Biomass stored in earlier months"), {}, unit="t")

    calibration_gaps: list[CalibrationGap] = asked(_("Days without a valid calibration"), [])
    shutdowns: list[Shutdown] = asked(_("Shutdowns"), [])
    deviations: list[Deviation] = asked(_("Deviations"), [])
    declared_zero: list[str] = asked(_("None in this period"), [], choices=channels(""))
    values: dict[str, float] = asked(_("Single values for the whole period"), {})
    files: list[FileSpec] = asked(_("Files"), [])

    @property
    def organic(self) -> str:
        """`cod`, or `bod` where the project's systems are sampled for that."""
        return self.project.wastewater_systems[0].inflow[:3] if self.project.wastewater_systems else "cod"

    @property
    def recovers_biogas(self) -> bool:
        return self.methodology == III_H

    @property
    def lower_of_two(self) -> bool:
        """Whether equation 20 applies."""
        return self.recovers_biogas and self.stage == "ex_post" and bool(set(self.measures) & set("bcdf"))
