"""Where each figure lives in the workbook."""

from xlsxwriter.utility import xl_col_to_name, xl_rowcol_to_cell

from calculation.channels import CHANNELS
from calculation.graph.equation import Figure
from calculation.result import Result

# In these sheets a figure is a row, with its values from this column on. In Hours it is a column, from this row on.
SHEETS = {"period": "Constants", "vintage": "Vintages", "part": "Parts", "month": "Months"}
FIRST_COLUMN = 3
FIRST_HOUR_ROW = 4
SAMPLE_COLUMN = 2
HOUR_ROW = "{0}"


class Layout:
    def __init__(self, result: Result) -> None:
        self.result = result
        self.by_scope: dict[str, list[Figure]] = {scope: [] for scope in (*SHEETS, "hour", "sample")}
        for figure in result.figures.values():
            self.by_scope[figure.scope.partition(":")[0]].append(figure)
        order = {name: at for at, name in enumerate([*CHANNELS, ""])}
        self.by_scope["hour"].sort(key=lambda figure: order[figure.channel])
        self.by_scope["period"].sort(key=lambda figure: (order[figure.channel] + 1) % len(order))
        self.index = {figure.key: at for figures in self.by_scope.values() for at, figure in enumerate(figures, 1)}
        row = 1
        for figure in self.by_scope["sample"]:
            self.index[figure.key], row = row, row + len(figure.values)

    @property
    def judged(self) -> list[Figure]:
        """The hourly inputs that are not readings. They were worked out from rows that the workbook does not hold."""
        return [
            figure
            for figure in self.by_scope["hour"]
            if not (figure.formula or figure.key.endswith("_raw") or figure.key == f"{figure.channel}_logged")
        ]

    def cells(self, key: str, first: int, after: int, seen_from: str = "") -> str:
        """A reference to some rows of a figure, from the sheet of another scope. A figure of the period has a name."""
        scope, at = self.result.figures[key].scope, self.index[key]
        if scope == "period":
            return key
        rows = dict.fromkeys((first, after - 1))
        if scope == "hour":
            sheet, corners = "Hours", [xl_rowcol_to_cell(FIRST_HOUR_ROW + row, at) for row in rows]
        elif scope in SHEETS:
            sheet, corners = SHEETS[scope], [xl_rowcol_to_cell(at, FIRST_COLUMN + row) for row in rows]
        else:
            sheet, corners = "Samples", [xl_rowcol_to_cell(at + row, SAMPLE_COLUMN) for row in rows]
        return ("" if scope == seen_from else f"{sheet}!") + ":".join(corners)

    def same_hour(self, key: str) -> str:
        """A reference within Hours whose row number is still to be filled in."""
        return xl_col_to_name(self.index[key]) + HOUR_ROW
