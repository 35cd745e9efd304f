from contextlib import contextmanager

import pytest
from django.core.files.storage import default_storage
from django.core.management import CommandError, call_command
from django.db import IntegrityError, connection, transaction

from cpas.models.registry import Cpa
from records.changes import acting_as, change
from records.files import download, store_file
from records.history import differences
from records.integrity import check_records
from records.models import DamagedFileError, Entry, KeptError
from tests.cpas.builders import give_plant


@contextmanager
def past_the_triggers():
    """As a database administrator could."""
    with connection.cursor() as cursor:
        for event in ("update", "delete"):
            on_table = " ON records_entry" if connection.vendor == "postgresql" else ""
            cursor.execute(f"DROP TRIGGER records_entry_no_{event}{on_table}")
        yield cursor


def test_a_change_is_recorded_with_who_before_and_after(cpa, people):
    with acting_as(people.staff.actor):
        cpa.name, cpa.state = "Renamed", "suspended"
        cpa.save()
    entry = Entry.objects.latest("number")
    assert (entry.actor, entry.action, entry.cpa_id) == ("Staff <staff@example.org>", "changed", cpa.pk)
    assert differences(entry) == [("Name", "Contoh Sawit Biogas", "Renamed"), ("Status", "Included", "Suspended")]
    assert check_records().problems == []


def test_the_trail_names_what_a_record_points_to_and_words_a_plant_description(cpa, people):
    cpa.verifier = people.other_verifier.organisation
    cpa.save()
    [(_field, *names)] = differences(Entry.objects.latest("number"))
    assert names == [people.verifier.organisation.name, people.other_verifier.organisation.name]
    give_plant(cpa)
    told = {each.field: each.after for each in differences(Entry.objects.get(model="cpas.design"))}
    assert told["CPA"] == "CPA-001 Contoh Sawit Biogas"
    assert told["Description › With the project › Flare › Type of flare"] == "Enclosed"
    assert told["Description › With the project › Flare › The maker's flow range"] == "40 Nm3/h; 900 Nm3/h"
    assert [text for pair in told.items() for text in pair if "_" in text] == []


def test_a_change_that_is_rolled_back_or_changes_nothing_leaves_no_entry(cpa):
    count = Entry.objects.count()
    cpa.save()
    with pytest.raises(ZeroDivisionError), change():
        cpa.name = "Renamed"
        cpa.save()
        raise ZeroDivisionError
    assert Entry.objects.count() == count


def test_a_password_hash_never_enters_the_trail(people):
    assert not Entry.objects.filter(changes__contains=people.staff.password[-20:]).exists()


def test_records_cannot_be_deleted_or_changed_in_bulk(cpa, people):
    for attempt in (cpa.delete, Cpa.objects.all().delete, people.staff.delete, lambda: Cpa.objects.update(name="x")):
        with pytest.raises(KeptError):
            attempt()


@pytest.mark.parametrize("statement", ["DELETE FROM records_entry", "UPDATE records_entry SET actor = 'x'"])
def test_the_database_itself_keeps_the_trail_append_only(cpa, statement):
    with pytest.raises(IntegrityError, match="append-only"), transaction.atomic(), connection.cursor() as cursor:
        cursor.execute(statement)


@pytest.mark.parametrize(
    ("statement", "problem"),
    [
        ("UPDATE records_entry SET actor = 'x' WHERE number = 3", "Trail entry 3 does not match its hash"),
        ("DELETE FROM records_entry WHERE number = 3", "Trail entries 3 to 3 are missing"),
        ("DELETE FROM records_entry WHERE model = 'cpas.supply'", r"cpas.supply \d+ is not in the trail"),
        ("UPDATE cpas_cpa SET latitude = 1", "differs from the trail in latitude"),
        ("DELETE FROM cpas_supply", "has been deleted"),
    ],
)
def test_check_records_finds_tampering(cpa, statement, problem):
    with past_the_triggers() as cursor:
        cursor.execute(statement)
    with pytest.raises(CommandError, match=problem):
        call_command("check_records")


def test_check_records_names_an_altered_and_a_missing_file(db):
    altered, lost = store_file("lab.csv", b"1,2"), store_file("logger.csv", b"3,4")
    with default_storage.open(altered.key, "wb") as stream:
        stream.write(b"1,3")
    default_storage.delete(lost.key)
    assert check_records().problems == [
        f"File lab.csv ({altered.sha256}) does not match its hash.",
        f"File logger.csv ({lost.sha256}) is missing.",
    ]
    with pytest.raises(DamagedFileError):
        altered.read()


def test_a_download_is_a_logged_attachment_whatever_the_name(cpa):
    response = download(store_file('../a\r\nb".html', b"<script>"), cpa)
    assert response["Content-Disposition"] == 'attachment; filename="ab\\".html"'
    assert b"".join(response.streaming_content) == b"<script>"
    assert Entry.objects.latest("number").action == "downloaded"


def test_a_cpas_history_shows_its_changes_as_text_and_no_others(cpa, people, client_of):
    cpa.name = "<img src=x>"
    cpa.save()
    page = client_of(people.staff).get(f"/cpas/{cpa.pk}/history/").text
    assert "<del>Contoh Sawit Biogas</del> → &lt;img src=x&gt;" in page
    assert "<img src=x>" not in page
    assert "other_verifier@example.org" not in page
