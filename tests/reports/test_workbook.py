"""LibreOffice recalculates every workbook, from its formulas alone, in one run."""

import csv
import io
import re
import subprocess
from dataclasses import replace
from datetime import datetime
from zipfile import ZipFile

import openpyxl
import polars as pl
import pytest
from xlsxwriter.utility import xl_rowcol_to_cell

from calculation.calculate import calculate
from reports.plantfile import load
from reports.workbook import write_workbook
from reports.workbook.layout import FIRST_HOUR_ROW, Layout
from tests import needs
from tests.calculation.plants import CASE_NAMES, WORKED, case, run, table, worked_result
from tests.calculation.test_cases import real_flare
from tests.calculation.test_doubts import MARCH_SAMPLES, TWO_MONTHS, deviation

ALWAYS_RECALCULATE = """<oor:items xmlns:oor="http://openoffice.org/2001/registry">
<item oor:path="/org.openoffice.Office.Calc/Formula/Load">
<prop oor:name="OOXMLRecalcMode"><value>0</value></prop></item>
</oor:items>"""
HOURS_SHEET = "xl/worksheets/sheet7.xml"
# The flow becomes the period's peak, which fills the outage, and the gas leaves the flare's range.
CHANGES = {"wastewater [m3]": 4000, "biogas_flare [Nm3]": 950}
CHANGED_HOUR = 30
MARCH_FIRST = {"channel": "wastewater", "start": "2023-03-01", "end": "2023-03-01", "error": 0.02}


def rewritten(workbook, change):
    output = io.BytesIO()
    with ZipFile(io.BytesIO(workbook)) as source, ZipFile(output, "w") as target:
        for name in source.namelist():
            target.writestr(name, change(name, source.read(name).decode()))
    return output.getvalue()


def without_stored_values(name, xml):
    return re.sub(r"</f><v>[^<]*</v>", "</f><v>0</v>", xml)


def changed_flows(result, workbook):
    """The workbook with two cells typed over, and the calculation on a logger file changed alike."""
    layout, (plant, (logger, *others)) = Layout(result), load(needs.CASES / "4-palm-faults/plant.json")

    def type_over(name, xml):
        for header, value in CHANGES.items() if name == HOURS_SHEET else ():
            cell = xl_rowcol_to_cell(FIRST_HOUR_ROW + CHANGED_HOUR, layout.index[f"{header.split()[0]}_raw"])
            xml = re.sub(rf'(<c r="{cell}"[^>]*><v>)[^<]*', rf"\g<1>{value}", xml, count=1)
        return xml

    hour = pl.col("time") == result.hourly["time"][CHANGED_HOUR]
    frame = logger.frame.with_columns(
        pl.when(hour).then(new).otherwise(name).alias(name) for name, new in CHANGES.items()
    )
    return calculate(plant, [replace(logger, frame=frame), *others]), rewritten(workbook, type_over)


def with_deviations():
    deviations = deviation("interval_bounds", "cod_untreated", start="2023-04-01", end="2023-04-02")
    deviations += deviation("rated_maximum", start="2023-03-31", end="2023-03-31", value=9, unit="m3/h")
    log = table({"wastewater [m3]": [10] * 20, "stored_biomass [t]": [5] * 20}, start=MARCH_SAMPLES.frame["time"][0])
    project = {"stored_biomass": [{"waste": "food"}]}
    return run(MARCH_SAMPLES, log, period=TWO_MONTHS, deviations=deviations, project=project)


def recalculated(workbooks, folder):
    """Each workbook's summary as figures by their label."""
    (folder / "profile/user").mkdir(parents=True)
    (folder / "profile/user/registrymodifications.xcu").write_text(ALWAYS_RECALCULATE)
    paths = [folder / f"{at}.xlsx" for at in range(len(workbooks))]
    for path, workbook in zip(paths, workbooks, strict=True):
        path.write_bytes(rewritten(workbook, without_stored_values))
    office = [needs.program("soffice", "libreoffice"), f"-env:UserInstallation={(folder / 'profile').as_uri()}"]
    unformatted = "csv:Text - txt - csv (StarCalc):44,34,76,1,,1033,false,false,false"
    subprocess.run([*office, "--headless", "--convert-to", unformatted, "--outdir", folder, *paths], check=True)
    sheets = [csv.reader(path.with_suffix(".csv").read_text().splitlines()) for path in paths]
    return [{row[0]: row[2] for row in sheet} for sheet in sheets]


def disagreements(results, workbooks, folder):
    wrong = {}
    for (name, result), summary in zip(results.items(), recalculated(workbooks, folder), strict=True):
        expected = result.terms | {f"Vintage {vintage.year}": vintage.credits for vintage in result.vintages}
        for label, value in (expected | {"In all": result.credits}).items():
            if not re.fullmatch(r"[-+.\dE]+", summary[label]) or abs(float(summary[label]) - value) > 1e-6:
                wrong[name, label] = summary[label], value
    return wrong


def test_recalculation_equals_the_calculation_for_every_case_and_follows_a_changed_flow(tmp_path):
    needs.program("soffice", "libreoffice")
    results = {name: case(name) for name in CASE_NAMES}
    workbooks = {name: write_workbook(result) for name, result in results.items()}
    results["changed"], workbooks["changed"] = changed_flows(results["4-palm-faults"], workbooks["4-palm-faults"])
    assert abs(results["changed"].terms["ER"] - results["4-palm-faults"].terms["ER"]) > 100
    assert disagreements(results, list(workbooks.values()), tmp_path) == {}


def test_recalculation_equals_the_calculation_for_every_methodology_and_use(tmp_path):
    needs.program("soffice", "libreoffice")
    results = {worked["name"]: worked_result(worked["name"]) for worked in WORKED["case"]}
    results["deviations"] = with_deviations()
    assert disagreements(results, [write_workbook(result) for result in results.values()], tmp_path) == {}


def test_recalculation_equals_the_calculation_for_a_real_flare_log(tmp_path):
    result = real_flare()
    assert disagreements({"flare": result}, [write_workbook(result)], tmp_path) == {}


def test_named_cells_carry_stored_values_for_any_viewer():
    result = case("5-cassava-minutes")
    book = openpyxl.load_workbook(io.BytesIO(write_workbook(result)), data_only=True)
    expected = result.terms | {"credits": 347, "B_o": 0.25}
    stored = {
        name: book[sheet][cell].value for name in expected for sheet, cell in book.defined_names[name].destinations
    }
    assert stored == pytest.approx(expected)


@pytest.mark.parametrize(
    ("name", "judged"),
    [("5-cassava-minutes", {"minutes_logged", "minutes_flame"}), ("6-aerobic", {"oxygen_low", "oxygen_unknown"})],
)
def test_the_summary_names_the_inputs_that_do_not_follow_the_readings(name, judged):
    book = openpyxl.load_workbook(io.BytesIO(write_workbook(case(name))), read_only=True)
    rows = list(book["Summary"].values)
    listed = {row[0]: row[2] for row in rows[[row[0] for row in rows].index("Not recalculated") + 2 :]}
    assert judged <= set(listed) and "wastewater_raw" not in listed
    assert [book["Hours"][f"{column}1"].value for column in listed.values()] == list(listed)


def test_an_hour_is_stored_with_its_time_its_reading_or_a_blank_its_formula_and_its_reason():
    log = table({"wastewater [m3]": [12.5, None, 7]}, start=datetime(2023, 3, 1, 6))
    workbook = write_workbook(run(log, calibration_gaps=[MARCH_FIRST]))

    def hours(**options):
        sheet = openpyxl.load_workbook(io.BytesIO(workbook), read_only=True, **options)["Hours"]
        heading, _title, _unit, _how, *rows = sheet.rows
        return [{name.value: cell for name, cell in zip(heading, row, strict=True)} for row in rows]

    stored, live = hours(data_only=True), hours()
    shown = [[hour[name].value for name in ("time", "wastewater_raw", "wastewater_low")] for hour in stored[6:8]]
    assert shown == [[datetime(2023, 3, 1, 6), 12.5, 12.25], [datetime(2023, 3, 1, 7), None, 0]]
    assert (len(stored), stored[7]["wastewater_status"].value) == (120, "No data")
    raw, error = (live[6][name].coordinate for name in ("wastewater_raw", "wastewater_error"))
    assert live[6]["wastewater_low"].value == f"={raw}*(1-{error})"
    assert live[6]["wastewater_raw"].font.color.rgb == "FF0B4FD8"


def test_peoples_text_stays_text():
    samples = replace(MARCH_SAMPLES, source="=2+2")
    result = run(samples, name="=1+1", period=TWO_MONTHS, parameters={"bo": 0.2, "sources": {"bo": "=3+3"}})
    book = openpyxl.load_workbook(io.BytesIO(write_workbook(result)))
    typed = [cell for sheet in book for row in sheet.rows for cell in row if re.match(r"=\d\+\d", str(cell.value))]
    assert {(cell.value[:4], cell.data_type) for cell in typed} == {("=1+1", "s"), ("=2+2", "s"), ("=3+3", "s")}
