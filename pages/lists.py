"""A list that searches, filters, sorts, pages and exports."""

from collections.abc import Sequence
from datetime import date, datetime
from decimal import Decimal
from io import BytesIO
from typing import Any

import django_tables2 as tables
from django.core.paginator import Paginator
from django.db.models import Q, QuerySet
from django.http import FileResponse, HttpRequest
from django.http.response import HttpResponseBase
from django.shortcuts import render
from django.utils import timezone
from django.utils.formats import date_format
from django.utils.html import format_html
from django.utils.text import slugify
from django.utils.translation import gettext_lazy as _
from django_filters import FilterSet
from django_stubs_ext import StrOrPromise

from pages.templatetags.pages import badge
from pages.wording import number

PAGE_LENGTH = 25
NOWRAP = {"td": {"class": "text-nowrap"}}


class NumberColumn(tables.Column):
    def __init__(self, *args: Any, places: int = 0, **kwargs: Any) -> None:
        super().__init__(*args, attrs={"cell": {"class": "num"}}, **kwargs)
        self.places = places

    def render(self, value: float) -> str:
        return number(value, self.places)

    def value(self, value: float) -> float:
        return value


class PeriodColumn(tables.Column):
    """A row's `period`, which breaks only between its two dates."""

    def __init__(self, **kwargs: Any) -> None:
        super().__init__(_("Period"), order_by="period__start", **kwargs)

    def render(self, value: Any) -> str:
        day = '<span class="text-nowrap">{}</span>'
        return format_html(f"{day} – {day}", date_format(value.start), date_format(value.end))

    def value(self, value: Any) -> str:
        return str(value)


class StateColumn(tables.Column):
    """A field with choices, as a pill."""

    def render(self, value: str, record: Any, bound_column: Any) -> str:
        return badge(bound_column.accessor.resolve(record), value)

    def value(self, value: str) -> str:
        return value


def list_page(
    request: HttpRequest,
    rows: QuerySet,
    table_class: type[tables.Table],
    *,
    title: StrOrPromise,
    empty: StrOrPromise,
    search: Sequence[str],
    filters: type[FilterSet] | None = None,
    template: str = "pages/list.html",
    **context: Any,
) -> HttpResponseBase:
    """`search` names the text fields in which every word of `?q=` is looked for. `empty` says how to begin."""
    for word in request.GET.get("q", "").replace("\0", "").split()[:10]:
        rows = rows.filter(Q(*((f"{field}__icontains", word) for field in search), _connector=Q.OR))
    form = None
    if filters:
        chosen = filters(request.GET, rows, request=request)
        rows, form = chosen.qs, chosen.form
    table = table_class(rows)
    table.request, table.default = request, "–"
    table.order_by = request.GET.get("sort") or table.order_by
    if table.order_by and isinstance(ordered := table.data.data, QuerySet):
        table.data.data = ordered.order_by(*ordered.query.order_by, "pk")  # Ties must not hop between pages.
    if "export" in request.GET:
        return spreadsheet(str(title), list(table.as_values()))
    table.paginator = Paginator(table.rows, getattr(table, "page_length", PAGE_LENGTH))
    table.page = table.paginator.get_page(request.GET.get("page"))
    narrowed = any(value for name, value in request.GET.items() if name not in ("page", "sort"))
    page = {"table": table, "filter_form": form, "title": title, "empty": empty, "narrowed": narrowed}
    return render(request, template, page | context)


def spreadsheet(title: str, rows: Sequence[Sequence[Any]]) -> FileResponse:
    """Rows, headers first, as an XLSX download in which text is always text, never a formula or a link."""
    import xlsxwriter

    stream = BytesIO()
    with xlsxwriter.Workbook(stream, {"in_memory": True, "nan_inf_to_errors": True}) as book:
        sheet = book.add_worksheet()
        sheet.set_row(0, None, book.add_format({"bold": True}))
        day, minute = (book.add_format({"num_format": form}) for form in ("yyyy-mm-dd", "yyyy-mm-dd hh:mm"))
        for row, cells in enumerate(rows):
            for column, cell in enumerate(cells):
                if isinstance(cell, datetime):
                    sheet.write_datetime(row, column, timezone.make_naive(cell) if cell.tzinfo else cell, minute)
                elif isinstance(cell, date):
                    sheet.write_datetime(row, column, cell, day)
                elif isinstance(cell, int | float | Decimal):
                    sheet.write(row, column, cell)
                elif cell is not None:
                    sheet.write_string(row, column, str(cell))
        sheet.freeze_panes(1, 0)
        sheet.autofit()
    stream.seek(0)
    return FileResponse(stream, as_attachment=True, filename=f"{slugify(title)}.xlsx")
