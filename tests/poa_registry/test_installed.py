"""The wheel, away from the checkout: its command, settings, static files, translations and the demo."""

import re
import subprocess
import sys
from io import BytesIO

import pytest
from pypdf import PdfReader

from poa_registry.demo.story import PASSWORD
from tests.processes import ROOT, Installation, Visitor, eventually


@pytest.fixture(scope="module")
def installed(tmp_path_factory):
    """The wheel's own command. Only its dependencies come from the environment of the tests."""
    folder = tmp_path_factory.mktemp("wheel")
    subprocess.run([sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", folder], cwd=ROOT, check=True)
    pip = [sys.executable, "-m", "pip", "install", "--quiet", "--no-deps", "--no-index", "--target", folder / "site"]
    subprocess.run([*pip, *folder.glob("*.whl")], check=True)

    def installation(place, **settings):
        command = [sys.executable, str(folder / "site/bin/poa-registry")]
        return Installation(place, command, PYTHONPATH=str(folder / "site"), **settings)

    return installation


def test_the_deployment_check_is_clean_behind_https(installed, tmp_path):
    site = installed(tmp_path, POA_URL="https://registry.example.org")
    assert "no issues" in site.run("check", "--deploy", "--fail-level", "WARNING").stdout


def test_a_missing_pango_is_explained(installed, tmp_path):
    site = installed(tmp_path)
    (tmp_path / "weasyprint.py").write_text("raise OSError('cannot load library libpango-1.0-0')")
    site.env["PYTHONPATH"] += f":{tmp_path}"
    refusal = site.run("demo", check=False)
    assert (refusal.returncode, "apt install libpango" in refusal.stderr) == (1, True)
    assert "Traceback" not in refusal.stderr


def test_the_demo_tells_the_whole_story_and_keeps_away_from_a_real_database(installed, tmp_path):
    with installed(tmp_path, DATABASE_URL=f"sqlite:///{tmp_path}/real.sqlite3") as site:
        site.serve(name="demo")
        assert not (tmp_path / "real.sqlite3").exists()
        eventually(lambda: "Ctrl-C" in site.output(), "the greeting")
        staff, operator, verifier = (
            Visitor(site.url, f"{role}@example.org", PASSWORD) for role in ("staff", "operator", "verifier")
        )
        cpas = staff.get("/cpas/").text
        for state in ("Candidate", "In assessment", "Included", "Suspended", "Ended", "Rejected", "Withdrawn"):
            assert f">{state}</span>" in cpas
        today = staff.get("/today/").text
        assert "Flare range not evidenced" in today
        for asset in [*re.findall(r'"(/static/[^"]+)"', today), "/map/land.json"]:
            assert staff.get(asset).status_code == 200, asset

        (tmp_path / "pack.zip").write_bytes(verifier.get(verifier.link("/", '[^"]+/download/pack/')).content)
        pdf = verifier.get(verifier.link("/", '[^"]+/download/pdf/')).content
        assert "(synthetic)" in PdfReader(BytesIO(pdf)).pages[0].extract_text()
        assert site.run("check_pack", "pack.zip").returncode == 0

        assert 'lang="id"' in (page := operator.send_form("/language/", {"language": "id"}).text)
        assert "Keluar" in page
