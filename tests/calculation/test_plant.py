import pytest

from calculation.channels import CHANNELS, parse_header
from calculation.messages import InputError
from calculation.plant import needed_channels, parse_plant, plant_problems
from tests.calculation.plants import WORKED, description, run, table, worked_plant

GRID = {"methodology": "AMS-I.D/17", "emission_factor": 0.743}
STRETCH = {"start": "2023-03-01", "end": "2023-03-02", "reason": "Outage", "channel": "wastewater"}


@pytest.mark.parametrize(
    ("changes", "said"),
    [
        ({"colour": "red"}, "colour: This key is not known."),
        ({"period": {"end": "2023-02-01"}}, "period: The end comes before the start."),
        ({"measures": []}, "measures: This is required."),
        ({"methodology": "AMS-III.H/19"}, "methodology: “AMS-III.H/19” is not one of: AMS-III.H/16"),
        ({"methodology": "AMS-III.I/08"}, "project.flare: This does not apply"),
        ({"crediting_start": "2023-03-02"}, "starts before the crediting period"),
        ({"baseline": {"wastewater_systems": [{"type": "septic_system", "cod_removal": 90}]}}, "[0].cod_removal: Give"),
        ({"baseline": {"basis": "partial_records"}}, "campaign_cod_removal: This is required."),
        ({"baseline": {"final_sludge": "unmanaged_deep"}}, "sludge_generation_ratio: This is required."),
        ({"project": {"flare": {"type": "enclosed", "efficiency": "none"}}}, "temperature_range: This is required."),
        ({"project": {"electricity": {"emission_factor": 743}}}, "emission_factor: Give a number of at most 5"),
        ({"parameters": {"capture_efficiency": 90}}, "Give a number from 0 to 1."),
        ({"parameters": {"gwp_ch4": "high"}}, "parameters.gwp_ch4: Give a number"),
        ({"claimed_earlier": True}, "claimed_earlier: Give a number or a name"),
        ({"utilisation": [GRID, GRID]}, "“Electricity exported” would be counted twice."),
        ({"utilisation": [GRID | {"case": 2}]}, "utilisation[0].retrofit_date: This is required."),
        ({"values": {"wastewatr [m3]": 1}}, "Did you mean “wastewater”?"),
        ({"values": {"flare_temperature [C]": 1}}, "needs one of these units in square brackets: degC"),
        ({"deviations": [STRETCH | {"method": "interval_bounds"}]}, "does not suit “Wastewater treated”"),
        ({"deviations": [STRETCH | {"method": "backup_meter"}] * 2}, "overlaps another deviation"),
        ({"time_zone": "Sumatra"}, "such as Asia/Jakarta"),
        ({"stored_earlier": {"stored_biomass": {"2023-01": 500}}}, "stored 500 t under “Biomass put into storage”"),
        ({"stored_earlier": {"heap": {"2023-01": 500}}}, "stored_earlier.heap: Name a store"),
    ],
)
def test_a_wrong_description_is_refused_with_its_place(changes, said):
    with pytest.raises(InputError) as error:
        parse_plant(description(**changes))
    assert said in str(error.value)


def test_a_store_that_was_never_filled_may_be_removed():
    assert run(stored_earlier={"stored_biomass": {"2023-01": 0}}).carry.stored_earlier == {}


def test_a_form_gets_every_problem_with_the_path_of_its_field():
    problems = plant_problems(description(claimed_earlier=-1, project={"electricity": {"losses": 20}}))
    assert [place for place, _problem in problems] == [("project", "electricity", "losses"), ("claimed_earlier",)]


def test_a_single_value_must_be_possible_and_the_channels_only_one():
    with pytest.raises(InputError, match="160 is not a possible value"):
        run(values={"methane [%]": 160})
    with pytest.raises(InputError, match="both a single value"):
        run(values={"wastewater [m3/h]": 5})
    with pytest.raises(InputError, match=r"log\.csv: “flow” is not a channel"):
        run(table({"flow [m3]": [1]}))


@pytest.mark.parametrize(
    ("header", "value", "converted"),
    [("biogas_flare [Nm³/d]", 48, 2), ("gas_pressure [bar gauge]", 0.1, 111.325), ("flare_temperature [°F]", 212, 100)],
)
def test_a_header_gives_its_conversion(header, value, converted):
    assert parse_header(header)[1].convert(value) == pytest.approx(converted)


@pytest.mark.parametrize("worked", WORKED["case"], ids=range(len(WORKED["case"])))
def test_the_plan_asks_for_no_channel_that_a_worked_case_does_without(worked):
    plant = worked_plant(worked)
    given = {parse_header(header)[0].name for header in plant.values}
    optional = {name for name in CHANNELS if name.startswith("biogas_")} | {"flame"}
    assert set(needed_channels(plant)) - optional <= given
