"""The ledger's figures, summed from the records themselves in a fixed number of queries."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from typing import Any

from django.db import connection
from django.db.models import Expression, F, Func, IntegerField, OuterRef, QuerySet, Subquery, Sum, Value
from django.db.models.functions import Coalesce

from cpas.models.registry import Cpa
from reports.ledger import in_force

Cpas = QuerySet[Cpa] | list[Cpa]


@dataclass
class Balance:
    """Whole tCO₂e. `earlier` is the part of `claimed` from before the CPA was entered; it is not verified here."""

    vintage: int | None = None
    claimed: int = 0
    earlier: int = 0
    verified: int = 0
    issued: int = 0

    @property
    def to_issue(self) -> int:
        return self.verified - self.issued


def by_vintage(cpas: Cpas | None = None, as_of: date | None = None) -> list[Balance]:
    """The whole programme's, or those CPAs' together, oldest vintage first."""
    return _balances(cpas, as_of, apart=False).get(0, [])


def by_cpa(cpas: Cpas | None = None, as_of: date | None = None) -> dict[int, list[Balance]]:
    """CPA's key to its vintages. A CPA that has claimed nothing is absent."""
    return _balances(cpas, as_of, apart=True)


def total(balances: Iterable[Balance]) -> Balance:
    summed = Balance()
    for balance in balances:
        summed.claimed += balance.claimed
        summed.earlier += balance.earlier
        summed.verified += balance.verified
        summed.issued += balance.issued
    return summed


def total_of_each_cpa(column: str, as_of: date | None, year: int | None) -> Expression:
    """A column of `Balance` as an expression on CPAs, by which the database sorts them."""

    def summed(rows: QuerySet, cpa: str, tonnes: Any) -> Expression:
        own = rows.filter(**{cpa: OuterRef("pk")}).order_by()
        return Coalesce(Subquery(own.values(total=Func(tonnes, function="SUM", output_field=IntegerField()))), 0)

    verified, issued = in_force.verified_vintages(as_of), in_force.issuances(as_of)
    if year:
        verified, issued = verified.filter(year=year), issued.filter(vintage__year=year)
    reported = summed(in_force.claims(as_of), "period__cpa", _in_vintages(year) if year else "credits")
    totals = {
        "earlier": summed(in_force.earlier_claims(as_of), "cpa", _in_vintages(year)),
        "verified": summed(verified, "opinion__cpa", "tonnes"),
        "issued": summed(issued, "vintage__opinion__cpa", "tonnes"),
    }
    totals |= {"claimed": reported + totals["earlier"], "to_issue": totals["verified"] - totals["issued"]}
    return totals[column]


def _in_vintages(year: int | None) -> Func:
    """The tonnes in a row's `vintages`. Django's own lookup would take the year for an index into a list."""
    only = f" WHERE item.key = '{year:d}'" if year else ""
    template = f"(SELECT SUM(CAST(item.value AS NUMERIC)) FROM {_unnest()}(%(expressions)s) item{only})"
    return Func("vintages", template=template, output_field=IntegerField())


def _unnest() -> str:
    return "jsonb_each_text" if connection.vendor == "postgresql" else "json_each"


def _balances(cpas: Cpas | None, as_of: date | None, *, apart: bool) -> dict[int, list[Balance]]:
    if isinstance(cpas, list) and not cpas:
        return {}

    def of_cpas(rows: QuerySet, cpa: str) -> QuerySet:
        rows = rows if cpas is None else rows.filter(**{f"{cpa}__in": cpas})
        return rows.annotate(account=F(cpa) if apart else Value(0)).order_by()

    def summed(rows: QuerySet, cpa: str, year: str) -> Iterable[tuple[Any, ...]]:
        return of_cpas(rows, cpa).values_list("account", year).annotate(Sum("tonnes"))

    sums = {
        ("claimed",): _sum_vintages(of_cpas(in_force.claims(as_of), "period__cpa")),
        ("claimed", "earlier"): _sum_vintages(of_cpas(in_force.earlier_claims(as_of), "cpa")),
        ("verified",): summed(in_force.verified_vintages(as_of), "opinion__cpa", "year"),
        ("issued",): summed(in_force.issuances(as_of), "vintage__opinion__cpa", "vintage__year"),
    }
    cells: dict[tuple[int, int], Balance] = {}
    for columns, rows in sums.items():
        for account, year, tonnes in rows:
            cell = cells.setdefault((account, int(year)), Balance(int(year)))
            for column in columns:
                setattr(cell, column, getattr(cell, column) + int(tonnes))
    accounts = defaultdict(list)
    for account, year in sorted(cells):
        accounts[account].append(cells[account, year])
    return dict(accounts)


def _sum_vintages(claims: QuerySet) -> list[tuple[Any, ...]]:
    """Account, year and tonnes. The ORM cannot unnest JSON, and doing it in Python is several times slower."""
    inner, parameters = claims.values("account", by_year=F("vintages")).query.sql_with_params()
    with connection.cursor() as cursor:
        cursor.execute(
            f"SELECT claim.account, item.key, SUM(CAST(item.value AS NUMERIC)) "
            f"FROM ({inner}) claim, {_unnest()}(claim.by_year) item GROUP BY 1, 2",
            parameters,
        )
        return cursor.fetchall()
