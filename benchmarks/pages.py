"""With 1,250 CPAs of 14 periods, each page takes as many queries as with 10, and at most three times as long.

A list is asked for in its default order and by every column that sorts, both ways.
"""

import time
from collections.abc import Iterator
from typing import NamedTuple

from django.db import connection, reset_queries
from django.test import Client
from django.test.utils import CaptureQueriesContext, setup_test_environment, teardown_test_environment
from django.urls import reverse

from benchmarks.scratch import set_up

ROUNDS, TARGET = 5, 3


class Page(NamedTuple):
    client: Client
    address: str


class Measured(NamedTuple):
    queries: int
    milliseconds: float


def orders_of(page: Page) -> list[str]:
    """Each value of `?sort=`, the empty one first."""
    setup_test_environment()  # Only then does a response carry its template's context.
    context = page.client.get(page.address).context
    teardown_test_environment()
    columns = context["table"].columns if context and "table" in context else ()
    return ["", *(sign + column.name for column in columns if column.orderable for sign in ("", "-"))]


def measure(page: Page, order: str) -> Measured:
    """The best of several requests."""
    times = []
    for _round in range(ROUNDS):
        reset_queries()  # The log holds only so many, and a full one would count none.
        with CaptureQueriesContext(connection) as queries:
            start = time.perf_counter()
            status = page.client.get(page.address, {"sort": order} if order else {}).status_code
            times.append(time.perf_counter() - start)
        assert status == 200, (page.address, order)
    return Measured(len(queries), min(times) * 1000)


def lines(name: str, few: dict[str, Measured], many: dict[str, Measured]) -> Iterator[str]:
    """The default order, the slowest other one, and any that misses the target."""
    ratios = {order: many[order].milliseconds / few[order].milliseconds for order in few}
    slowest = max(filter(None, ratios), key=ratios.__getitem__, default="")
    for order, ratio in ratios.items():
        missed = ratio > TARGET or few[order].queries != many[order].queries
        if missed or order in ("", slowest):
            label, queries = f"  by {order}" if order else name, f"{few[order].queries}, {many[order].queries}"
            times = f"{few[order].milliseconds:>7.0f} ms{many[order].milliseconds:>7.0f} ms"
            yield f"{label:<32}{queries:>8}{times}{ratio:>7.1f}{'  missed' * missed}"


def main() -> None:
    set_up()
    from reports.models.consolidation import Consolidation
    from tests.large_programme import PAGES, Copier, first_cpa
    from tests.people import make_people

    people = make_people()
    first_cpa(people)
    copier, pages, results = Copier(), {}, []
    for role, names in PAGES.items():
        client = Client(headers={"host": "localhost"})
        client.force_login(getattr(people, role), "django.contrib.auth.backends.ModelBackend")
        pages |= {name: Page(client, reverse(name)) for name in names}
    members = Consolidation.objects.get().get_absolute_url()
    pages["reports:consolidation"] = pages["reports:consolidated"]._replace(address=members)
    orders = {name: orders_of(page) for name, page in pages.items()}
    for size in (10, 1250):
        copier.grow_to(size)
        results.append({name: {order: measure(page, order) for order in orders[name]} for name, page in pages.items()})
    print(f"{len(pages)} pages in {sum(map(len, orders.values()))} orders. Target: a ratio of at most {TARGET}")
    print(f"{'Page, and its slowest order':<32}{'queries':>8}{'10 CPAs':>10}{'1,250':>10}{'ratio':>7}")
    for name in pages:
        print(*lines(name, results[0][name], results[1][name]), sep="\n")
