"""The Indonesian catalogue is whole, and what people read in Indonesian has local numbers and dates."""

import ast
import io
import os
import re
import shutil
import subprocess
import sys
from datetime import date
from pathlib import Path

import openpyxl
import polib
import pytest
from django import forms
from django.urls import reverse
from django.utils import translation

from calculation.messages import Message
from cpas.design import design_in_force
from cpas.design.fields import RangeField
from monitoring.uploads import receive
from monitoring.uploads.template import template_workbook
from pages.forms import Form
from pages.wording import say
from records.history import ACTIONS
from tests import needs
from tests.cpas.builders import give_plant
from tests.cpas.test_plant_forms import send
from tests.reports.builders import released, steady, two_days, untypeset

ROOT = Path(__file__).parents[2]
CATALOGUE = Path("locale/id/LC_MESSAGES/django.po")
PACKAGES = [path.parent for path in ROOT.glob("*/__init__.py") if path.parent.name not in ("tests", "benchmarks")]
PLACEHOLDER = re.compile(r"%\(\w+\)s|%%|\{\w*\}|</?\w+")
KNOWN_TO_XGETTEXT = {"_", "gettext", "gettext_lazy", "gettext_noop", "ngettext", "ngettext_lazy"}


def texts(entries):
    return {(each.msgctxt, each.msgid): each.msgstr or each.msgstr_plural.get(0) for each in entries}


def source_nodes(kind):
    for package in PACKAGES:
        for path in package.rglob("*.py"):
            yield from (node for node in ast.walk(ast.parse(path.read_text("utf-8"))) if isinstance(node, kind))


@pytest.fixture(scope="module")
def catalogue():
    return polib.pofile(ROOT / CATALOGUE)


def test_every_message_in_the_source_is_translated(catalogue, tmp_path):
    needs.program("xgettext")
    for folder in (*PACKAGES, ROOT / "templates"):
        shutil.copytree(folder, tmp_path / folder.name, ignore=shutil.ignore_patterns("__pycache__", "*.xz"))
    (tmp_path / "locale").mkdir()
    without_settings = {name: value for name, value in os.environ.items() if name != "DJANGO_SETTINGS_MODULE"}
    extract = [sys.executable, "-m", "django", "makemessages", "--locale", "id"]
    subprocess.run(extract, cwd=tmp_path, env=without_settings, check=True)
    found = texts(polib.pofile(tmp_path / CATALOGUE))
    assert (None, "Drop your logger and lab files here") in found
    assert (None, "COD before treatment") in found
    assert found.keys() - texts(catalogue.translated_entries()).keys() == set(), "Run `make messages`, then translate"


def test_every_translation_is_final_and_keeps_its_placeholders(catalogue):
    assert [entry.msgid for entry in catalogue if not entry.translated()] == []
    changed = [
        entry.msgid
        for entry, text in zip(catalogue, texts(catalogue).values(), strict=True)
        if sorted(PLACEHOLDER.findall(text)) != sorted(PLACEHOLDER.findall(entry.msgid_plural or entry.msgid))
    ]
    assert changed == []


def test_the_compiled_catalogue_is_up_to_date(catalogue):
    assert texts(polib.mofile((ROOT / CATALOGUE).with_suffix(".mo"))) == texts(catalogue)


def test_no_marker_is_imported_under_a_name_that_extraction_misses():
    names = {node.asname or node.name for node in source_nodes(ast.alias) if "gettext" in node.name}
    assert names - {"pgettext", "pgettext_lazy"} <= KNOWN_TO_XGETTEXT


def test_every_action_in_the_trail_has_a_label():
    calls = [call for call in source_nodes(ast.Call) if getattr(call.func, "id", "") == "log" and len(call.args) > 1]
    verbs = {node.value for call in calls for node in ast.walk(call.args[0]) if isinstance(node, ast.Constant)}
    assert verbs == set(ACTIONS)


def test_a_stored_message_is_told_with_local_numbers_and_dates():
    stored = Message("%(tonnes)s tCO₂e in the year from %(day)s", tonnes=61234.5, day=date(2024, 5, 17)).to_json()
    with translation.override("id"):
        assert say(stored) == "61.234,5 tCO₂e dalam tahun sejak 17 Mei 2024"


def test_an_operator_reads_a_finding_in_indonesian(cpa, people, run_jobs, client_of):
    period = steady(two_days(cpa), people, run_jobs, accept=False)
    receive(period, "lab.csv", b"time,cod_discharge [mg/L]\n2024-01-01 12:00,1234.5\n")
    run_jobs()
    people.operator.language = "id"
    people.operator.save()
    page = client_of(people.operator).get(period.get_absolute_url(), follow=True).text
    assert "“COD di titik pembuangan” melebihi baku mutu 350 mg/L pada 1 dari 3 sampel" in page
    assert "Nilai tertinggi 1.234,5 mg/L." in page


@untypeset()
def test_an_e_mail_is_in_its_readers_language_not_its_senders(period, people, run_jobs, mailoutbox):
    people.verifier.language = "id"
    people.verifier.save()
    released(period, people, run_jobs)
    (letter,) = [each for each in mailoutbox if each.to == [people.verifier.email]]
    assert letter.subject.endswith("laporan pemantauan versi 1 siap diverifikasi")
    assert "1 Jan 2024 s.d. 30 Jun 2024 mengklaim 17.590 tCO₂e." in letter.body


def test_the_indonesian_template_workbook_uploads_without_a_mapping(cpa, run_jobs):
    give_plant(cpa)
    period = two_days(cpa)
    with translation.override("id"):
        book = openpyxl.load_workbook(io.BytesIO(template_workbook(period)))
    assert book.sheetnames[:2] == ["Per jam", "Sampel"]
    samples = book["Sampel"]
    assert [cell.value.splitlines()[0] for cell in samples[4][:2]] == ["Tanggal", "COD sebelum pengolahan"]
    samples["A6"], samples["B6"] = date(2024, 1, 2), 52000
    book.save(filled := io.BytesIO())
    upload = receive(period, "isian.xlsx", filled.getvalue())
    run_jobs()
    upload.refresh_from_db()
    assert (upload.state, [stretch.channel.name for stretch in upload.stretches]) == ("accepted", ["cod_untreated"])


class NumbersForm(Form):
    tonnes = forms.FloatField(min_value=0, initial=1.125)
    limits = RangeField(required=False)


@pytest.mark.parametrize(("typed", "meant"), [("0,2", 0.2), ("0.743", 0.743), ("1500,5", 1500.5), ("1,500", 1.5)])
def test_a_number_is_typed_with_a_decimal_comma(typed, meant):
    with translation.override("id"):
        form = NumbersForm({"tonnes": typed, "limits-0": typed, "limits-1": "2000"})
        assert form.is_valid()
        assert form.cleaned_data == {"tonnes": meant, "limits": [meant, 2000]}
        assert 'type="text" name="tonnes" value="1,125"' in str(NumbersForm()["tonnes"])
    assert 'type="number" name="tonnes" value="1.125"' in str(NumbersForm()["tonnes"])


def test_the_plant_form_gives_back_what_it_showed_with_commas(cpa, people, client_of):
    give_plant(cpa)
    before = design_in_force(cpa).description
    people.staff.language = "id"
    people.staff.save()
    staff = client_of(people.staff)
    page = staff.get(reverse("cpas:edit_design", args=[cpa.pk]))
    assert 'value="0,743"' in page.text
    send(staff, page, {"utilisation-0-emission_factor": "1,125", "reason": "Faktor baru"})
    assert design_in_force(cpa).description == before | {
        "utilisation": [before["utilisation"][0] | {"emission_factor": 1.125}]
    }


def test_a_point_that_may_group_thousands_is_not_guessed_at():
    with translation.override("id"):
        errors = NumbersForm({"tonnes": "1.500", "limits-0": "500", "limits-1": "1.500"}).errors
    doubt = ["1.500 dapat dibaca dengan dua cara. Tulis 1500 atau 1,500."]
    assert errors == {"tonnes": doubt, "limits": doubt}


@pytest.mark.parametrize(("guide", "side"), [("operator-guide.md", "msgid"), ("panduan-operator.md", "msgstr")])
def test_the_operators_guide_uses_the_names_on_the_page(catalogue, guide, side):
    names = re.findall(r"\*\*(.+?)\*\*", " ".join((ROOT / "docs" / guide).read_text("utf-8").split()))
    assert len(names) > 20
    assert set(names) - {getattr(entry, side) for entry in catalogue} == set()
