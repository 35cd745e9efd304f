import json
from datetime import date
from itertools import product

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from lxml import html

from calculation.constants import OVERRIDABLE
from calculation.plant import Plant
from calculation.plant.description import METHODOLOGIES
from calculation.plant.fields import Model
from calculation.plant.uses import CASES as USE_CASES
from cpas.design import design_in_force, determination_of, outline, summary_of
from cpas.design.editor import PlantForm
from cpas.design.versions import DESIGN_KEYS
from tests.cpas.builders import CASES, case_description, give_plant

OF_A_PERIOD_OR_CPA = """name period stage time_zone crediting_start claimed_earlier deficit_earlier stored_earlier
    calibration_gaps shutdowns deviations declared_zero values files"""


def fields_of(model, path=()):
    """Read off Pydantic directly, not through the code under test."""
    for name, info in model.model_fields.items():
        kinds = [info.annotation, *getattr(info.annotation, "__args__", ())]
        nested = [kind for kind in kinds if type(kind) is type(Model)]
        yield from fields_of(nested[0], (*path, name)) if nested else [(*path, name)]


def everything(model):
    """A draft with one of every part."""
    parts = {q: everything(q.type) for q in outline.questions(model) if q.kind in ("part", "parts")}
    return {q.name: [part] if q.kind == "parts" else part for q, part in parts.items()} | {"scenario": "C"}


def test_every_design_field_can_be_reached_in_the_form():
    assert set(Plant.model_fields) - set(DESIGN_KEYS) == set(OF_A_PERIOD_OR_CPA.split())
    uses = [{"methodology": name, "case": case} for name, cases in USE_CASES.items() for case in cases]
    reached = set()
    for methodology, use in product(METHODOLOGIES, uses):
        draft = everything(outline.Outline) | {"methodology": methodology, "measures": ["a"]}
        draft["utilisation"][0] |= use
        draft["baseline"]["basis"] = "partial_records"
        draft["project"]["flare"]["type"] = "enclosed"
        draft["project"]["wastewater_systems"][0]["type"] = "aerobic_well_managed"
        form = PlantForm(draft)
        reached |= {tuple(name.replace("-0", "").split("-")) for name in form.fields}
    wanted = {path for path in fields_of(Plant) if path[0] in DESIGN_KEYS and path[0] != "parameters"}
    assert len(wanted) > 150 and wanted - reached == set()
    assert set(dict(form.fields["parameters-0-name"].choices)) == {"", *OVERRIDABLE}


def test_a_form_shows_only_what_the_methodology_and_the_use_need():
    aerobic, palm = (
        PlantForm(outline.to_outline(case_description(case))).fields for case in ("6-aerobic", "2-palm-clean")
    )
    assert not [name for name in aerobic if "flare" in name or "biogas" in name or name == "measures"]
    assert "project-oxygen_interval" in aerobic and "project-oxygen_interval" not in palm
    assert "utilisation-0-emission_factor" in palm and "utilisation-0-retrofit_date" not in palm


def send(client, response, changes=()):
    """Submit a page's main form as a browser would."""
    form = html.fromstring(response.text).xpath("//main//form")[0]
    values = {}
    for name, value in form.form_values():
        values.setdefault(name, []).append(value)
    return client.post(form.action or response.request["PATH_INFO"], values | dict(changes), follow=True)


@pytest.fixture
def staff(people, client_of):
    return client_of(people.staff)


@pytest.fixture
def candidate(cpa):
    cpa.included_on, cpa.state = None, "candidate"
    cpa.save()
    return cpa


RICH = case_description() | {
    "utilisation": [
        {"methodology": "AMS-I.D/17", "case": 3, "emission_factor": 0.8, "estimated_electricity": 0}
        | {"retrofit_date": "2030-01-31", "electricity": {}},
        {"methodology": "AMS-III.AQ/01", "case": 2, "cng_ncv": 48, "gasoline_ncv": 44, "gasoline_factor": 69.3}
        | {"fossil_fraction": 1, "efficiency_discount": 0.9, "upstream_gasoline": False},
    ],
    "parameters": {"bo": 0.21, "gwp_ch4": {"2013": 25, "2021": 28}, "sources": {"bo": "<b>Lab</b>", "gwp_ch4": "IPCC"}},
    "sampled": ["methane"],
}


@pytest.mark.parametrize("description", [RICH, case_description("1-totals"), case_description("6-aerobic")])
def test_a_description_comes_back_from_its_form_unchanged(candidate, staff, description):
    design = give_plant(candidate, "6-aerobic", **description)
    page = send(staff, staff.get(f"/cpas/{candidate.pk}/plant/edit/"))
    assert "Nothing has changed" in page.text and "<b>Lab" not in page.text
    assert design_in_force(candidate) == design


def test_missing_fields_and_missing_ranges_are_named_together(candidate, staff):
    errors = send(staff, staff.get(f"/cpas/{candidate.pk}/plant/edit/?start=palm")).context["form"].errors
    assert [name.split("-")[-1] for name in errors] == ["cod_removal", "temperature_range", "flow_range"]


def test_a_starting_point_asks_for_what_only_the_site_knows(candidate, staff):
    page = send(staff, staff.get(f"/cpas/{candidate.pk}/plant/edit/?start=cassava"))
    missing = {"baseline-wastewater_systems-0-cod_removal": "0.85", "utilisation-0-baseline_efficiency": "0.9"}
    assert set(page.context["form"].errors) == set(missing)
    assert "85 %" in send(staff, page, missing).text


@pytest.mark.parametrize(
    ("field", "value", "words"),
    [
        ("baseline-wastewater_systems-0-cod_removal", "90", "less than or equal to 1"),
        ("project-wastewater_systems-1-outflow", "cod_treated", "their own samples"),
        ("project-flare-flow_range-0", "950", "lower limit first"),
        ("project-flare-flow_range-1", "", "both the lowest and the highest"),
        ("parameters-0-source", "", "required"),
        ("parameters-0-value", "3", "from 0 to 1"),
        ("parameters-2-first_year", "2013", "already overridden"),
        ("utilisation-0-methodology", "other", "valid choice"),
    ],
)
def test_an_error_stands_beside_its_field(candidate, staff, field, value, words):
    give_plant(candidate, **RICH)
    errors = send(staff, staff.get(f"/cpas/{candidate.pk}/plant/edit/"), {field: value}).context["form"].errors
    (name,) = errors
    assert name.split("-")[:2] == field.split("-")[:2] and words in errors[name][0]


def test_systems_are_moved_and_removed_without_saving(candidate, staff):
    give_plant(candidate)
    page = send(staff, staff.get(f"/cpas/{candidate.pk}/plant/edit/"), {"do": "raise:project-wastewater_systems:1"})
    page = send(staff, page, {"do": "remove:project-wastewater_systems:0"})
    assert candidate.designs.count() == 1
    send(staff, page)
    systems = design_in_force(candidate).description["project"]["wastewater_systems"]
    assert [system["type"] for system in systems] == ["anaerobic_reactor"]


def test_a_change_after_inclusion_is_kept_with_its_reason_and_shown_as_a_difference(cpa, period, staff):
    give_plant(cpa)
    changes = {"project-flare-type": "open", "methodology": "AMS-III.I/08", "holds_from": "2024-07-01"}
    page = send(staff, staff.get(f"/cpas/{cpa.pk}/plant/edit/"), changes)
    page = send(staff, page, {"reason": "The flare was replaced"})
    design = design_in_force(cpa)
    assert (design.holds_from, design.description["methodology"]) == (date(2024, 7, 1), "AMS-III.H/16")
    assert "<ins>Open</ins>" in page.text


def test_a_save_does_not_overwrite_a_colleagues_unseen(candidate, staff):
    give_plant(candidate)
    page = staff.get(f"/cpas/{candidate.pk}/plant/edit/")
    give_plant(candidate, "5-cassava-minutes", parameters={})
    assert "Someone saved another version" in send(staff, page).text
    assert candidate.designs.count() == 2


def test_a_plant_file_goes_in_and_comes_out(candidate, staff):
    def load(content):
        return staff.post(f"/cpas/{candidate.pk}/plant/load/", {"file": SimpleUploadedFile("plant.json", content)})

    for content in (b"[1, 2", b"[]", rb'{"name": "\u0000"}', rb'{"name": "\ud800"}'):
        assert "not a plant file" in load(content).text
    load((CASES / "2-palm-clean" / "plant.json").read_bytes())
    plant = json.loads(staff.get(f"/cpas/{candidate.pk}/plant/file/").content)
    assert plant["project"] == case_description()["project"]


def test_a_plant_file_whose_override_lacks_a_source_opens_in_the_form(candidate, staff):
    file = SimpleUploadedFile("plant.json", (CASES / "5-cassava-minutes" / "plant.json").read_bytes())
    page = staff.post(f"/cpas/{candidate.pk}/plant/load/", {"file": file})
    assert not candidate.designs.exists()
    send(staff, page, {f"parameters-{at}-source": "Decision 4/CMP.7" for at in (0, 1)})
    saved = candidate.designs.get().description
    assert saved["parameters"]["gwp_ch4"] == case_description("5-cassava-minutes")["parameters"]["gwp_ch4"]
    assert len(saved["baseline"]["wastewater_systems"]) == 2


def test_the_summary_has_labels_and_units_and_no_codes():
    rows = {(section.title, label): text for section in summary_of(RICH) for label, text in section.rows}
    assert (
        rows["Before the project", "Wastewater system"]
        == "Anaerobic lagoon, more than 2 m deep\nShare of COD removed: 90 %"
    )
    assert "The maker's flow range: 40 – 900 Nm³/h" in rows["With the project", "Flare"]
    assert "Count avoided refining as negative leakage: No" in rows["Uses of the gas", "Use of the gas 2"]


STATED = {"situation": "existing", "implemented": "2023-06-01", "source": "Mill logbook"}


def test_uploaded_records_are_mapped_worked_out_and_kept(candidate, staff):
    give_plant(candidate)
    rows = [f"15/{month}/2022;10000;50000;12500;2,5" for month in range(1, 13)]
    table = "\n".join(["Tanggal;Debit (m3);COD inlet (mg/L);COD outlet (mg/L);Listrik (MWh)", *rows]).encode()
    upload = {"records-file": SimpleUploadedFile("kolam.csv", table), "keep": "1"}
    page = send(staff, staff.get(f"/cpas/{candidate.pk}/baseline/history/"), STATED | upload)
    assert "12,500 mg/L / 50,000 mg/L = 75 %" in page.text and candidate.designs.count() == 1
    page = send(staff, page, {"keep": "1"})
    design = design_in_force(candidate)
    assert design.description["baseline"]["wastewater_systems"][0]["cod_removal"] == pytest.approx(0.75)
    assert design.description["baseline"]["electricity_per_m3"] == pytest.approx(0.25)
    assert "kolam.csv" in page.text and determination_of(design).records.read() == table
    assert determination_of(give_plant(candidate)) is None


def test_a_typed_campaign_of_nine_days_is_refused_and_bad_rows_are_named(candidate, staff):
    give_plant(candidate, "6-aerobic")
    page = staff.get(f"/cpas/{candidate.pk}/baseline/campaign/")
    header = page.context["tables"].mapping["campaign"]["typed"].value()
    typed = header + "".join(f"2022-03-0{day}; 9000; 900\n" for day in range(1, 10))
    page = send(staff, page, STATED | {"representative": "on", "campaign-typed": typed})
    page = send(staff, page, {"keep": "1"})
    assert "does not qualify" in page.text and candidate.designs.count() == 1
    page = send(staff, page, {"campaign-typed": typed + "2022-03-09; 9000; 900\n2022-03-11; -5; 900"})
    assert [("row 11" in text, "row 12" in text) for text in page.context["problems"]] == [(True, False), (False, True)]
