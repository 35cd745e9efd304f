import json
import threading
from zipfile import ZipFile

import pytest
from django.core.files.storage import default_storage
from django.core.management import CommandError, call_command
from django.db import connection

from records.changes import snapshot
from records.files import store_file
from records.models import StoredFile


@pytest.fixture
def archive(cpa, tmp_path):
    store_file("lab.csv", b"1,2")
    call_command("backup", tmp_path / "backup.zip")
    return tmp_path / "backup.zip"


def rewritten(archive, edit):
    copy = archive.with_name("copy.zip")
    with ZipFile(archive) as source, ZipFile(copy, "w") as target:
        for name in source.namelist():
            target.writestr(name, edit(name, source.read(name)))
    return copy


@pytest.mark.parametrize("member", ["files/", "tables/cpas.cpa."])
def test_an_altered_archive_is_refused_by_name(archive, member):
    copy = rewritten(archive, lambda name, data: data + b" " * name.startswith(member))
    with pytest.raises(CommandError, match=f"{member}.* does not match its hash"):
        call_command("restore", copy)


def test_a_cut_archive_and_one_from_a_later_version_are_refused(archive):
    def later(name, data):
        return json.dumps(json.loads(data) | {"migrations": [["cpas", "0999"]]}) if name == "manifest.json" else data

    with pytest.raises(CommandError, match="later version"):
        call_command("restore", rewritten(archive, later))
    archive.write_bytes(archive.read_bytes()[:-100])
    with pytest.raises(CommandError, match="not a whole backup"):
        call_command("restore", archive)


def test_a_backup_never_overwrites_another(archive):
    with pytest.raises(CommandError, match="exists already"):
        call_command("backup", archive)


def test_a_lost_file_is_named_and_the_rest_is_still_saved(db, tmp_path):
    kept, lost = store_file("lab.csv", b"1,2"), store_file("logger.csv", b"3,4")
    default_storage.delete(lost.key)
    with pytest.raises(CommandError, match=r"logger\.csv"):
        call_command("backup", tmp_path / "backup.zip")
    assert ZipFile(tmp_path / "backup.zip").read(f"files/{kept.sha256}") == b"1,2"


def test_a_snapshot_neither_sees_nor_holds_up_a_writer(transactional_db):
    def write():
        store_file("lab.csv", b"1,2")
        connection.close()

    with snapshot():
        assert StoredFile.objects.count() == 0
        writer = threading.Thread(target=write)
        writer.start()
        writer.join()
        assert StoredFile.objects.count() == 0
    assert StoredFile.objects.count() == 1
