import hashlib
import json
import os
import subprocess
import sys
from io import BytesIO
from pathlib import Path
from zipfile import ZipFile

import pytest
from django.core.files.base import ContentFile

from calculation.calculate import calculate
from calculation.messages import InputError
from monitoring.declarations import declare_shutdown
from reports import pack, plantfile
from tests.monitoring.builders import audit_and_accept, give_certificate, give_instrument
from tests.reports.builders import signed, steady, two_days

LOG = "uploads/log-1.csv"


@pytest.fixture
def files(cpa, people, run_jobs, untypeset):
    give_certificate(give_instrument(cpa), people.staff)
    period = steady(two_days(cpa), people, run_jobs, accept=False)
    stop = {"start": period.end, "end": period.end, "reason": "Repair", "channels": ["biogas_flare"]}
    declare_shutdown(period, people.staff, file=ContentFile(b"A photo", "repair.jpg"), **stop)
    with ZipFile(BytesIO(signed(audit_and_accept(period, people, run_jobs), people, run_jobs).pack.read())) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def packed(path, files):
    with ZipFile(path, "w") as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return path


def rehashed(files):
    hashes = {name: hashlib.sha256(content).hexdigest() for name, content in files.items() if name != pack.MANIFEST}
    return files | {pack.MANIFEST: json.dumps({"files": hashes})}


def test_a_pack_holds_the_evidence_and_passes_without_django_or_a_database(files, tmp_path):
    folders = {name.partition("/")[0] for name in files}
    assert folders >= {"uploads", "certificates", "evidence", "audits", "report.pdf", "workbook.xlsx", "plant.json"}
    program = "import sys; sys.modules['django'] = None; from poa_registry.cli import main; main()"
    command = [sys.executable, "-c", program, "check_pack", packed(tmp_path / "pack.zip", files)]
    bare = {"PYTHONPATH": str(Path(pack.__file__).parents[1]), "PATH": os.environ["PATH"]}
    done = subprocess.run(command, cwd=tmp_path, env=bare, capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (0, "")
    digest = hashlib.sha256(files[pack.RECORD]).hexdigest()
    assert "796 tCO2e" in done.stdout and digest in done.stdout and digest.encode() in files[pack.PDF]

    with ZipFile(tmp_path / "pack.zip") as archive:
        archive.extractall(tmp_path / "unpacked")
    assert calculate(*plantfile.load(tmp_path / "unpacked" / "plant.json")).credits == 796


def test_each_way_of_altering_a_pack_fails_and_names_the_file(files, tmp_path):
    def without(name):
        return {each: content for each, content in files.items() if each != name}

    more = files[LOG].replace(b",100,", b",900,", 1)
    old, new = (hashlib.sha256(content).hexdigest().encode() for content in (files[LOG], more))
    claim = json.loads(files[pack.RECORD])
    claim["version"]["credits"] += 1
    altered = {
        f"{LOG}: altered. Its SHA-256": files | {LOG: more},
        f"{LOG}: altered. It is not the file": rehashed(files | {LOG: more}),
        "BE_ww_treatment: the report says 807.408 tCO2e, and the uploads give 941.976": rehashed(
            files | {LOG: more, pack.RECORD: files[pack.RECORD].replace(old, new)}
        ),
        "Credits: the report says 797": rehashed(files | {pack.RECORD: json.dumps(claim).encode()}),
        f"{LOG}: missing": without(LOG),
        "uploads/lab-1.csv: missing": rehashed(without("uploads/lab-1.csv")),
        "report.pdf: missing": rehashed(without(pack.PDF)),
        "report.pdf: altered": files | {pack.PDF: b"Another"},
        "../extra.csv: not listed": files | {"../extra.csv": b""},
        "plant.json: altered": rehashed(files | {pack.PLANT: files[pack.PLANT].replace(b"0.9", b"1.0")}),
        "calculation.json: altered": rehashed(files | {pack.RECORD: b"[]"}),
        "manifest.json: altered": files | {pack.MANIFEST: b"{"},
        "manifest.json: missing": without(pack.MANIFEST),
    }
    for expected, contents in altered.items():
        with pytest.raises(InputError) as refused:
            pack.check(packed(tmp_path / "pack.zip", contents))
        assert expected in str(refused.value)

    path = packed(tmp_path / "pack.zip", files)
    path.write_bytes(path.read_bytes().replace(b",100,", b",900,", 1))
    with pytest.raises(InputError, match=f"{LOG}: altered or damaged"):
        pack.check(path)


def test_what_is_not_a_pack_is_refused_in_words(tmp_path):
    with pytest.raises(InputError, match="no such file"):
        pack.check(tmp_path / "pack.zip")
    (tmp_path / "pack.zip").write_text("Not an archive")
    with pytest.raises(InputError, match="damaged or incomplete"):
        pack.check(tmp_path / "pack.zip")
