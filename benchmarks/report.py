"""One CPA's PDF, workbook and pack must take at most twice what WeasyPrint and XlsxWriter alone need for them.

The product's side is the whole job for worked case 2: calculating, freezing, the three files, and storing them.
The libraries' side gets the finished HTML and the finished cells. Both are processor time, the best of three.
"""

import time
from collections.abc import Callable
from datetime import date
from io import BytesIO

import openpyxl
import xlsxwriter

from benchmarks.scratch import set_up


def seconds(work: Callable[[], object]) -> float:
    start = time.process_time()
    work()
    return time.process_time() - start


def cells_of(workbook: bytes) -> dict[str, list[tuple[int, int, object]]]:
    sheets = openpyxl.load_workbook(BytesIO(workbook), read_only=True)
    return {
        sheet.title: [
            (row, column, value)
            for row, values in enumerate(sheet.values)
            for column, value in enumerate(values)
            if value is not None
        ]
        for sheet in sheets
    }


def write_cells(sheets: dict[str, list[tuple[int, int, object]]]) -> None:
    with xlsxwriter.Workbook(BytesIO(), {"in_memory": True}) as book:
        for name, cells in sheets.items():
            sheet = book.add_worksheet(name)
            for cell in cells:
                sheet.write(*cell)


def main() -> None:
    set_up()
    from cpas.models.registry import Cpa
    from pages.pdf import html_to_pdf
    from reports import frozen, preparation
    from reports.approval import approval_of
    from reports.document.pdf import STYLESHEETS, report_html
    from tests.monitoring.builders import submit, upload_case
    from tests.people import make_people

    people, start = make_people(), date(2024, 1, 1)
    place = {"latitude": 0.5123, "longitude": 101.4471, "operator": people.operator.organisation}
    cpa = Cpa.objects.create(reference="CPA-001", name="Synthetic", state=Cpa.State.INCLUDED, **place)
    cpa.crediting_periods.create(start=start, end=date(2030, 12, 31))
    period = cpa.periods.create(number=1, start=start, end=date(2024, 6, 30))
    upload_case(period, run_jobs=lambda: None)
    submit(period, people.operator)

    rounds, cells = [], {}
    for _round in range(3):
        report = preparation.open_version(period, people.staff)
        product = seconds(lambda report=report: preparation.build(report.pk))
        report.refresh_from_db()
        html = report_html(frozen.load(report), approval_of(report))
        cells = cells or cells_of(report.workbook.read())
        alone = seconds(lambda html=html: html_to_pdf(html, STYLESHEETS)), seconds(lambda c=cells: write_cells(c))
        rounds.append((product, *alone))
    product, typesetting, spreadsheet = map(min, zip(*rounds, strict=True))
    print(f"WeasyPrint alone {typesetting:.2f} s, XlsxWriter alone {spreadsheet:.2f} s, the whole job {product:.2f} s")
    print(f"Ratio {product / (typesetting + spreadsheet):.2f} (target: at most 2)")
