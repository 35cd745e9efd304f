"""The workbook's sheets. Every formula is stored with its value, and people's text is only ever written as text."""

import io
from collections.abc import Iterable, Sequence
from datetime import date, datetime, time, timedelta
from typing import Any

from xlsxwriter import Workbook
from xlsxwriter.utility import xl_col_to_name, xl_rowcol_to_cell
from xlsxwriter.worksheet import Worksheet

from calculation.equations.aeration import AERATION_REASONS
from calculation.equations.flare import FLARE_REASONS
from calculation.finding import SEVERITIES
from calculation.graph.equation import TONNES, Figure
from calculation.messages import english
from calculation.result import STATUSES, TERMS, Result
from calculation.units import display
from reports.workbook.bulk import Column, with_rows
from reports.workbook.formulas import formulas
from reports.workbook.layout import FIRST_COLUMN, FIRST_HOUR_ROW, SAMPLE_COLUMN, SHEETS, Layout

DAY_ZERO = datetime(1899, 12, 30)
INPUT = {"font_color": "#0B4FD8"}
DECIMALS = {"num_format": "#,##0.000000"}
HEADING = {"bold": True, "bg_color": "#E3EFE8", "text_wrap": True, "valign": "top"}
STYLES: dict[str, dict[str, Any]] = {
    "title": {"bold": True, "font_size": 14},
    "heading": HEADING,
    "note": HEADING | {"bold": False, "font_size": 9},
    "judged": HEADING | {"bg_color": "#FCEFC7"},
    "text": {"valign": "top", "indent": 1},
    "prose": {"text_wrap": True, "valign": "top"},
    "time": {"num_format": "dd/mm/yyyy hh:mm", "align": "left", "valign": "top"},
    "day": {"num_format": "dd/mm/yyyy", "align": "left", "valign": "top"},
    "input": INPUT | {"valign": "top"},
    "number": {"valign": "top"},
    "reading": INPUT | DECIMALS,
    "derived": DECIMALS,
    "tonnes": {"num_format": "#,##0.000", "valign": "top"},
    "credits": {"num_format": "#,##0", "bold": True},
}
GUIDE = (
    "Blue cells are inputs and black ones are formulas: change an input and the credits follow. "
    "Hours has each channel as read, beside the low side that earns credit and the high side that costs it. "
    "Samples lists every dated sample, and Constants names each single figure, with the 90/10 tests. "
    "The equations are applied in Parts, one column for each part of the period."
)
JUDGED = (
    "The columns below, amber in Hours, were worked out from the rows of the files, which this workbook does not hold. "
    "They are inputs here and do not follow the readings: if you change a reading or fill a gap, change them too. "
    "An emptied reading counts as zero, not as a gap. To have all of it worked out again, change the file and run "
    "“poa-registry calculate”."
)


def write_workbook(result: Result) -> bytes:
    output = io.BytesIO()
    with Workbook(output, {"in_memory": True}) as book:
        book.set_properties({"title": "Calculation", "created": datetime.combine(result.plant.period.end, time())})
        writer = Writer(book, result)
        writer.summary()
        for scope in ("vintage", "part", "period", "month"):
            writer.figures(scope)
        writer.samples()
        sheet, columns = writer.hours()
        writer.findings()
    return with_rows(output.getvalue(), sheet, FIRST_HOUR_ROW, columns)


class Writer:
    def __init__(self, book: Workbook, result: Result) -> None:
        self.book, self.result, self.layout = book, result, Layout(result)
        self.styles = {name: book.add_format(style) for name, style in STYLES.items()}

    def _sheet(self, name: str, widths: Sequence[float], headings: Sequence[str] = ()) -> Worksheet:
        sheet = self.book.add_worksheet(name)
        for column, width in enumerate(widths):
            sheet.set_column(column, column, width)
        if headings:
            self._row(sheet, 0, 0, headings, "heading")
            sheet.freeze_panes(1, 1)
        sheet.set_landscape()
        sheet.set_paper(9)
        sheet.fit_to_pages(0 if name == "Hours" else 1, 0)
        return sheet

    def _row(self, sheet: Worksheet, row: int, first: int, cells: Iterable[Any], style: str = "text") -> None:
        for column, cell in enumerate(cells, first):
            if isinstance(cell, date):
                sheet.write_datetime(row, column, cell, self.styles["time" if isinstance(cell, datetime) else "day"])
            elif isinstance(cell, int | float):
                sheet.write_number(row, column, cell, self.styles["number"])
            elif cell is not None:
                sheet.write_string(row, column, str(cell), self.styles[style])

    def _name(self, name: str, sheet: Worksheet, row: int, column: int) -> None:
        self.book.define_name(name, f"={sheet.name}!{xl_rowcol_to_cell(row, column, True, True)}")

    def summary(self) -> None:
        result, plant, layout = self.result, self.result.plant, self.layout
        sheet = self._sheet("Summary", (26, 56, 16))
        sheet.set_portrait()
        sheet.write_string(0, 0, plant.name or "Calculation", self.styles["title"])
        dates = f"{english(plant.period.start)} to {english(plant.period.end)}"
        sheet.write_string(1, 0, f"{plant.methodology}, {dates}. Calculated by version {result.code_version}.")
        sheet.merge_range(2, 0, 2, 2, GUIDE, self.styles["prose"])
        sheet.set_row(2, 66)
        self._row(sheet, 4, 0, ("Term", "Meaning", display(TONNES)), "heading")
        for row, (term, title) in enumerate(TERMS.items(), 5):
            self._row(sheet, row, 0, (term, title))
            total = f"SUM({layout.cells(term, 0, len(result.parts))})"
            sheet.write_formula(row, 2, total, self.styles["tonnes"], result.terms[term])
            self._name(term, sheet, row, 2)
        row += 2
        self._row(sheet, row, 0, ("Credits", "", "Whole tonnes"), "heading")
        for at, vintage in enumerate(result.vintages):
            row += 1
            self._row(sheet, row, 0, [f"Vintage {vintage.year}"])
            cell = layout.cells("vintage_credits", at, at + 1)
            sheet.write_formula(row, 2, cell, self.styles["credits"], vintage.credits)
        self._row(sheet, row + 1, 0, ["In all"])
        sheet.write_formula(row + 1, 2, "credits", self.styles["credits"], result.credits)
        if layout.judged:
            self._judged(sheet, row + 3)

    def _judged(self, sheet: Worksheet, first: int) -> None:
        self._row(sheet, first, 0, ("Not recalculated", "", "Column of Hours"), "judged")
        sheet.merge_range(first + 1, 0, first + 1, 2, JUDGED, self.styles["prose"])
        sheet.set_row(first + 1, 66)
        for row, figure in enumerate(self.layout.judged, first + 2):
            self._row(sheet, row, 0, (figure.key, figure.title, xl_col_to_name(self.layout.index[figure.key])), "prose")

    def figures(self, scope: str) -> None:
        """One figure in each row, with a column for each row of the scope."""
        if not self.layout.by_scope[scope]:
            return
        patterns = {"period": "Value", "vintage": "%Y", "part": "From %d/%m/%Y", "month": "%m/%Y"}
        starts = [start.strftime(patterns[scope]) for start in self.result.rows(scope)]
        headings = ("Symbol", "Meaning", "Unit", *starts, "Source", "Equation")
        sheet = self._sheet(SHEETS[scope], (34, 72, 13, *[18] * len(starts), 52, 120), headings)
        notes = {constant.key: _note(constant.overridden, constant.unconfirmed) for constant in self.result.constants}
        used = {key for figure in self.result.figures.values() for keys in figure.inputs.values() for key in keys}
        notes |= {
            key: f"{note}. No formula uses it: it was applied to the rows"
            for key, note in notes.items()
            if key not in used
        }
        for row, figure in enumerate(self.layout.by_scope[scope], 1):
            self._row(sheet, row, 0, (figure.key, figure.title, display(figure.unit)))
            cells = ((row, FIRST_COLUMN + at) for at in range(len(starts)))
            self._values(sheet, figure, cells)
            about = (figure.citation + notes.get(figure.key, ""), figure.printed if figure.formula else None)
            self._row(sheet, row, FIRST_COLUMN + len(starts), about)
            if scope == "period":
                self._name(figure.key, sheet, row, FIRST_COLUMN)

    def _values(self, sheet: Worksheet, figure: Figure, cells: Iterable[tuple[int, int]]) -> None:
        values = figure.values
        if figure.formula:
            style = self.styles["tonnes" if figure.unit == TONNES else "number"]
            for (row, column), formula, value in zip(cells, formulas(self.layout, figure), values, strict=True):
                sheet.write_formula(row, column, formula, style, value or 0)
            return
        for (row, column), value in zip(cells, values, strict=True):
            if value is not None:
                sheet.write_number(row, column, value, self.styles["input"])

    def samples(self) -> None:
        headings = ("Channel", "Taken", "Value", "Unit", "File", "Sheet", "Row")
        sheet = self._sheet("Samples", (22, 18, 14, 10, 40, 18, 8), headings)
        for figure in self.layout.by_scope["sample"]:
            first, sampling = self.layout.index[figure.key], self.result.sampling.get(figure.channel)
            for row, sample in enumerate(sampling.samples if sampling else [], first):
                self._row(sheet, row, 0, (figure.channel, sample.time))
                place = (display(figure.unit), sample.file or "Typed in", sample.sheet, sample.row)
                self._row(sheet, row, SAMPLE_COLUMN + 1, place)
            self._values(sheet, figure, ((first + at, SAMPLE_COLUMN) for at in range(len(figure.values))))

    def hours(self) -> tuple[int, list[Column]]:
        """Writes the headings. Gives the sheet's place, and the columns that go below them."""
        hourly, judged = self.result.hourly, self.layout.judged
        sheet = self._sheet("Hours", ())
        sheet.freeze_panes(FIRST_HOUR_ROW, 1)
        for row, height in enumerate((18, 48, 15, 52)):
            sheet.set_row(row, height)
        columns: list[Column] = []

        def add(column: Column, width: int, *texts: str, style: str = "heading") -> None:
            sheet.set_column(len(columns), len(columns), width, column.style)
            for row, text in enumerate(texts):
                sheet.write_string(row, len(columns), text, self.styles["note" if row else style])
            columns.append(column)

        days = [(start - DAY_ZERO) / timedelta(1) for start in hourly["time"]]
        add(Column(days, self.styles["time"]), 17, "time", "Start of the hour, local time", "", "")
        for figure in self.layout.by_scope["hour"]:
            values, about = hourly[figure.key].to_list(), (figure.key, str(figure.title), display(figure.unit))
            if figure.formula:
                style = self.styles["tonnes" if figure.unit == TONNES else "derived"]
                add(Column(values, style, formulas(self.layout, figure)), 26, *about, figure.printed)
            elif figure in judged:
                how = "Worked out from the files' rows. It does not follow a changed reading"
                add(Column(values, self.styles["reading"]), 26, *about, how, style="judged")
            else:
                add(Column(values, self.styles["reading"]), 26, *about, figure.citation)
        for key, (title, labels) in self._reasons().items():
            texts = [labels.get(code, code) for code in hourly[key]]
            add(Column(texts, self.styles["text"]), 60, key, title, "", "As calculated; not a formula")
        return sheet.index, columns

    def _reasons(self) -> dict[str, tuple[str, dict[str, str]]]:
        """Each column of codes that explains the hours, with its title and the codes' labels."""
        reasons = {"flare_reason": ("Reason for the flare's efficiency", FLARE_REASONS)}
        reasons["aeration_reason"] = ("Reason for the aerobic system's factor", AERATION_REASONS)
        for name, coverage in self.result.channels.items():
            if coverage.stretches:
                reasons[f"{name}_status"] = (f"{coverage.title}: Status", STATUSES)
        return {key: reason for key, reason in reasons.items() if key in self.result.hourly.columns}

    def findings(self) -> None:
        headings = ("Severity", "Finding", "Cure", "From", "To", f"At stake ({display(TONNES)})")
        sheet = self._sheet("Findings", (16, 80, 56, 12, 12, 16), headings)
        for row, found in enumerate(self.result.findings, 1):
            cells = (
                SEVERITIES[found.severity],
                found.message,
                found.cure,
                found.start,
                found.end,
                found.tonnes_at_stake,
            )
            self._row(sheet, row, 0, cells, "prose")


def _note(overridden: bool, unconfirmed: bool) -> str:
    return " (override)" if overridden else " (not checked against the primary text)" if unconfirmed else ""
