"""Twenty people browse and upload at once on the default set-up: no error, no locked database, no lost upload."""

import sqlite3
import statistics
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from typing import Any

from benchmarks.scratch import set_up

PEOPLE, FILES_EACH = 20, 3


def main() -> None:
    set_up()
    from accounts.people import add_person, organisation_named
    from benchmarks.programme import first_periods, served
    from cpas.registry import assign
    from poa_registry.demo.readings import as_csv, logger_rows
    from tests.people import PASSWORD
    from tests.processes import Visitor, eventually

    days = []
    for number, period in enumerate(first_periods(PEOPLE)):
        role, company = ("operator", "staff")[number % 2], organisation_named(f"Company {number}", "operator")
        assign(period.cpa, "operator", company)
        person = add_person(f"{role}-{number}@example.org", f"{role} {number}", role, company, password=PASSWORD)
        rows = logger_rows("palm", period.start, period.end, str(number))
        size = len(rows) // FILES_EACH
        days.append((person, period, [as_csv(rows[at * size : (at + 1) * size]) for at in range(FILES_EACH)]))

    def visit(day: Any) -> list[Any]:
        person, period, files = day
        visitor, answers = Visitor(site.url, person.email, PASSWORD), []
        pages = ["/", f"/periods/{period.pk}/", *["/cpas/", "/board/", "/findings/"] * person.is_team]
        for index, content in enumerate(files):
            file = {"files": (f"part-{index}.csv", content)}
            answers += [visitor.send_form(f"/periods/{period.pk}/uploads/", files=file), *map(visitor.get, pages)]
        return answers

    with served() as site, closing(sqlite3.connect(site.database)) as database, ThreadPoolExecutor(PEOPLE) as pool:
        start = time.perf_counter()
        answers = [answer for some in pool.map(visit, days) for answer in some]
        busy = "SELECT 1 FROM records_job WHERE state IN ('queued', 'running')"
        eventually(lambda: not database.execute(busy).fetchall(), "the queue to empty", 600)
        [(kept,)] = database.execute("SELECT COUNT(*) FROM monitoring_upload WHERE state = 'accepted'")
        [(failed,)] = database.execute("SELECT COUNT(*) FROM records_job WHERE state = 'failed'")
        errors, locks = sum(answer.status_code != 200 for answer in answers), site.output().count("is locked")
        waits = [answer.elapsed.total_seconds() for answer in answers]
        print(
            f"{len(answers)} requests in {time.perf_counter() - start:.0f} s, median {statistics.median(waits):.2f} s"
        )
        print(f"{errors} errors, {failed} failed jobs, {locks} locks; {kept} of {PEOPLE * FILES_EACH} uploads in use")
        print(site.run("check_records").stdout.splitlines()[0])
        assert (errors, failed, locks, kept) == (0, 0, 0, PEOPLE * FILES_EACH), site.output()
