"""What an earlier version stored still opens whole. Add an archive to tests/released for each new stored format.

Each is a backup of a synthetic CPA with a released report of two days, worth 796 credits (see `builders.steady`).
"""

from pathlib import Path

import pytest

from tests.processes import Installation

OPEN_THE_REPORT = """
from pathlib import Path
from monitoring.inputs import period_plant
from monitoring.uploads import period_readings
from calculation.calculate import calculate
from reports import frozen
from reports.models.report import Report

report = Report.objects.get()
Path("pack.zip").write_bytes(report.pack.read())
again = calculate(period_plant(report.period), period_readings(report.period))
print(report.credits, frozen.load(report).result.credits, again.credits)
"""


@pytest.mark.parametrize(
    "archive", sorted(Path(__file__).parents[1].glob("released/*.zip")), ids=lambda path: path.stem
)
def test_its_backup_readings_frozen_report_and_pack_give_the_same_credits(archive, tmp_path):
    site = Installation(tmp_path)
    assert "Intact" in site.run("restore", archive).stdout
    assert site.run("shell", "--no-imports", "-c", OPEN_THE_REPORT).stdout.split() == ["796"] * 3
    assert site.run("check_pack", "pack.zip").returncode == 0
