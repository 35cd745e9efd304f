import json
import re
from io import BytesIO
from unittest.mock import patch

from django.urls import reverse
from openpyxl import load_workbook
from pypdf import PdfReader

from reports.signoff import sign_off
from tests.needs import CASES
from tests.reports.builders import drafted


def test_page_pdf_workbook_and_ledger_show_the_same_credits(period, people, run_jobs, client_of):
    with patch("pages.pdf.html_to_pdf", return_value=b"Only the signed PDF is read."):
        report, client = drafted(period, people, run_jobs), client_of(people.staff)
    sign_off(report, people.manager, report.digest)
    run_jobs()

    def download(kind):
        return BytesIO(client.get(reverse("reports:download", args=[report.pk, kind])).getvalue())

    def number(pattern, text):
        return int(re.search(pattern, text)[1].replace(",", ""))

    book = load_workbook(download("workbook"), data_only=True, read_only=True)
    ((sheet, cell),) = book.defined_names["credits"].destinations
    shown = {
        "page": number(r"Credits<strong>([\d,]+)", client.get(report.get_absolute_url()).text),
        "PDF": number(r"vintage 2024\s+([\d,]+)", PdfReader(download("pdf")).pages[0].extract_text()),
        "workbook": book[sheet][cell].value,
        "ledger": number(r"Claimed<strong>([\d,]+)", client.get(reverse("reports:ledger")).text),
    }
    assert shown == dict.fromkeys(shown, json.loads((CASES / "2-palm-clean/expected.json").read_text())["credits"])
