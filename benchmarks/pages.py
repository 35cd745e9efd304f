"""With 1,250 CPAs of 14 periods, each page takes as many queries as with 10, and at most three times as long."""

import time

from django.db import connection
from django.test import Client
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from benchmarks.scratch import set_up


def measure(client: Client, name: str) -> tuple[int, float]:
    """Queries, and the best of seven times in milliseconds."""
    times = []
    for _round in range(7):
        with CaptureQueriesContext(connection) as queries:
            start = time.perf_counter()
            status = client.get(reverse(name)).status_code
            times.append(time.perf_counter() - start)
        assert status == 200, name
    return len(queries), min(times) * 1000


def main() -> None:
    set_up()
    from tests.large_programme import PAGES, Copier, first_cpa
    from tests.people import make_people

    people = make_people()
    first_cpa(people)
    copier, clients, results = Copier(), {}, []
    for role, names in PAGES.items():
        client = Client(headers={"host": "localhost"})
        client.force_login(getattr(people, role), "django.contrib.auth.backends.ModelBackend")
        clients |= dict.fromkeys(names, client)
    for size in (10, 1250):
        copier.grow_to(size)
        results.append({name: measure(client, name) for name, client in clients.items()})
    print(f"{'Page':<24}{'queries':>10}{'10 CPAs':>10}{'1,250':>10}  ratio (target: at most 3)")
    for name in clients:
        (few, short), (many, long) = results[0][name], results[1][name]
        print(f"{name:<24}{f'{few}, {many}':>10}{short:>7.0f} ms{long:>7.0f} ms  {long / short:.1f}")
