"""Two workers make 50 CPAs' reports at least 1.7 times as fast as one. Each is a half-year of hourly rows."""

import os
import sqlite3
import time
from contextlib import closing

from benchmarks.scratch import set_up

CPAS = int(os.environ.get("CPAS", "50"))


def main() -> None:
    set_up()
    from benchmarks.programme import first_periods, served
    from monitoring.submission import submit
    from poa_registry.demo.half_years import hand_in
    from tests.people import PASSWORD, make_people
    from tests.processes import Visitor

    people, periods, seconds = make_people(), first_periods(CPAS), []
    for period in periods:
        hand_in(period)
        submit(period, people.staff)
    for workers in (1, 2):
        with served("--workers", workers) as site, closing(sqlite3.connect(site.database)) as database:
            staff = Visitor(site.url, people.staff.email, PASSWORD)
            time.sleep(10)  # The workers' start is not part of their throughput.
            start = time.perf_counter()
            for period in periods:
                staff.send_form(f"/periods/{period.pk}/report/prepare/", allow_redirects=False)
            while database.execute("SELECT 1 FROM records_job WHERE state IN ('queued', 'running')").fetchall():
                time.sleep(0.5)
            seconds.append(time.perf_counter() - start)
            [(drafts,)] = database.execute("SELECT COUNT(*) FROM reports_report WHERE state = 'draft'")
            assert drafts == CPAS, drafts
            print(f"{workers} worker(s): {CPAS} reports in {seconds[-1]:.0f} s", flush=True)
    print(f"Ratio {seconds[0] / seconds[1]:.2f} (target: at least 1.7)")
