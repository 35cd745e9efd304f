import io
import subprocess
from datetime import date, datetime, time

import openpyxl
import pytest

from calculation.messages import InputError
from calculation.plant import FileSpec
from records.tables import read_readings, read_table
from tests import needs

HALF_YEAR = (date(2024, 1, 1), date(2024, 6, 30))
FLOW, COD = "wastewater [m3/h]", "cod_untreated [mg/L]"


def read(content, columns=None, period=None, time_zone=None, **options):
    data = content.encode() if isinstance(content, str) else content
    spec = FileSpec(path="f", columns={"Flow": FLOW} if columns is None else columns, **options)
    return read_readings(data, "f", spec, period=period, time_zone=time_zone)


def pairs(*args, **kwargs):
    parts = read(*args, **kwargs)
    return [(f"{t:%Y-%m-%d %H:%M}", v) for part in parts for h in part.headers for t, v in part.frame["time", h].rows()]


def refusal(*args, **kwargs):
    with pytest.raises(InputError) as caught:
        read(*args, **kwargs)
    return str(caught.value)


def workbook(merged=(), **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name.replace("_", " "))
        for row in rows:
            sheet.append(row)
        for cells in merged:
            sheet.merge_cells(cells)
    book.save(content := io.BytesIO())
    return content.getvalue()


TWO_ROWS = [("2024-01-13 07:00", 24.5), ("2024-01-13 08:00", 1025.5)]
LAYOUTS = {
    "a preamble with dates and numbers": "Site,Mill 7\nStart,13/01/2024\nN,2\nNo,Time,Flow\n1,{a},24.5\n2,{b},1025.5",
    "a preamble that starts with a date": "13/01/2024,09:00\n\nTime,Flow,pH\n{a},24.5,7\n{b},1025.5,7",
    "a stray quotation mark in the title": '"Pipe 4\nTime,Flow\n{a},24.5\n{b},1025.5',
    "a stray quotation mark in a cell": 'Time,Flow,Note\n{a},24.5,4" pipe\n{b},1025.5,',
    "a row of units": "Time;Flow;pH\n;m³/h;-\n{a};24,5;7\n{b};1.025,5;7",
    "a row of descriptions": "Time,Flow,AT1\nLocal time,Raw effluent,Acidity\n{a},24.5,7\n{b},1025.5,7",
    "a Campbell logger": '"TOA5","Mill","CR10","1","S","CPU:a","9","Hourly"\n"TIMESTAMP","RECORD","Flow"\n'
    '"TS","RN","m3/h"\n"","","Avg"\n"{a}",1,24.5\n"{b}",2,1025.5',
    "a header behind a comment mark": "# logger 7\n# Time,Flow\n{a},24.5\n# restarted 13/01/2024\n{b},1025.5",
    "the header on every page": "Time,Flow\n{a},24.5\nPage 2\nTime,Flow\n{b},1025.5\nEnd of report",
    "totals": "Time;Flow\n{a};24,5\nSub total 13/01;24,5\n{b};1025,5\nJUMLAH;1050\nRata-rata;525\nMaks.;1025,5",
    "a total labelled in another column": "No,Time,Flow\n1,{a},24.5\n2,{b},1025.5\nTotal,,1050",
    "a footer with a count": "Time,Flow,pH\n{a},24.5,7\n{b},1025.5,7\nRecords,2",
    "a declared separator": "sep=|\nTime|Flow\n{a}|24,5\n{b}|1 025,5",
    "padded quotes": 'Time, Flow\n"{a}", "24.5"\n"{b}", "1,025.5"',
    "columns lined up with spaces": "Time               Flow\n{a}     24.5\n{b}   1025.5",
    "single spaces": "Date Time Flow\n{a} 24.5\n{b} 1025.5",
    "a unit in each cell": "Time,Flow\n{a},24.5 m3/h\n{b},1025.5 m3/h",
    "the time last": "Flow,Time\n24.5,{a}\n1025.5,{b}",
    "a date written once": "Tanggal;Jam;Flow\n13/01/2024;07.00;24,5\n;08.00;1025,5",
    "the date above the table": "LOG HARIAN\nTanggal:;13 Januari 2024\n\nJam;Flow\n07.00;24,5\n08.00;1025,5",
    "numbered columns": "No,Tanggal,Flow\n(1),(2),(3)\n1,{a},24.5\n2,{b},1025.5",
    "a month as a heading": "Time,Flow\nJanuari 2024\n{a},24.5\n{b},1025.5\nFebruari 2024",
    "hours as numbers": "Tanggal;Jam;Flow\n13/01/2024;7;24,5\n13/01/2024;8;1025,5",
    "hours as stretches": "Tanggal;Jam;Flow\n13/01/2024;07.00 - 08.00;24,5\n13/01/2024;08.00 - 09.00;1025,5",
    "hours as stretches with colons": "Date,Time,Flow\n13/01/2024,07:00-08:00,24.5\n13/01/2024,08:00-09:00,1025.5",
    "hours without a colon": "Date,Time,Flow\n20240113,0700,24.5\n20240113,0800,1025.5",
    "hours as shares of a day": "Date,Time,Flow\n45304,0.291666667,24.5\n45304,0.333333333,1025.5",
    "a column for each part": "Year,Month,Day,Hour,Minute,Flow\n2024,1,13,7,0,24.5\n2024,1,13,8,0,1025.5",
    "a weekday beside the date": "Hari,Tanggal,Jam,Flow\nSabtu,13 Jan 2024,7:00,24.5\nSabtu,13 Jan 2024,8:00,1025.5",
    "a time for each column": "Time,pH,Time,Flow\n2024-01-01 00:00,7,{a},24.5\n2024-01-02 00:00,7,{b},1025.5",
    "one tag on each row": "Tag,Time,Value,Quality\nFlow,{a},24.5,Good\npH,{a},7,Good\nFlow,{b},1025.5,Good",
    "tags under any headers": "Waktu;Alat;Angka\n{a};Flow;24,5\n{a};pH;7\n{b};Flow;1025,5",
    "a total that bears a date": "No,Time,Flow\n1,{a},24.5\n2,{b},1025.5\nTotal Januari,2024-01-31,1050",
    "a remark that is no total": "Time,Flow,Note\n{a},24.5,\n{b},1025.5,Total blackout",
    "the analysis first": "Tgl analisa,Tgl sampling,Flow\n2024-01-20 09:00,{a},24.5\n2024-01-21 09:00,{b},1025.5",
    "the end before the start": "End time,Start time,Flow\n{b},{a},24.5\n2024-01-13 09:00,{b},1025.5",
    "a month written once": "Tahun;Bulan;Tgl;Jam;Flow\n2024;Januari;13;07.00;24,5\n;;13;08.00;1025,5",
    "the year only in the title": "Laporan 2024\nBulan;Tgl;Jam;Flow\n1;13;07.00;24,5\n1;13;08.00;1025,5",
    "cells kept as text for a spreadsheet": 'Time,Flow\n="{a}",="24.5"\n="{b}",="1025.5"',
    "a second date that is not the reading's": "Time,Flow,Last sample date\n{a},24.5,2024-01-01\n{b},1025.5,2024-01-01",
    "a year and a month beside the time": "Timestamp,Year,Month,Flow\n{a},2024,1,24.5\n{b},2024,1,1025.5",
    "a date as a heading": "Jam;Flow\n13/01/2024;\n07:00;24,5\n08:00;1025,5",
    "a date in a remark": "Tanggal: 13/01/2024\nJam;Flow;Ket\n07:00;24,5;\n;;rusak sejak 10/01/2024\n08:00;1025,5;",
    "whole rows in quotation marks": 'Time;Flow\r\n"{a};24,5"\r\n"{b};1025,5"\r\n',
    "zeros left by a power cut": "Time,Flow\n{a},24.5\n\0\0\0\0{b},1025.5\n\x1a",
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_a_text_file_is_read_with(layout):
    assert pairs(LAYOUTS[layout].format(a=TWO_ROWS[0][0], b=TWO_ROWS[1][0])) == TWO_ROWS


@pytest.mark.parametrize(
    "stamp",
    [
        "13/01/2024 19:05",
        "13-1-24 19.05",
        "1/13/2024 7:05:00 PM",
        "13.01.2024, 19:05:00,000",
        "Sabtu, 13 Januari 2024 pukul 19.05 WIB",
        "13-Jan-24 19:05:00",
        "13JAN2024:19:05:00",
        "January 13th, 2024 at 7:05 p.m.",
        "Sat Jan 13 19:05:00 2024",
        "19:05 13/01/2024",
        "2024/1/13 19:05",
        "2024-01-13T19:05:00.000+07:00",
        "2024-01-13 20:05 +0800",
        "2024-01-13T12:05Z",
        "2024-01-13 21:05 WIT",
        "20240113190500",
        "20240113T120500Z",
        "45304.79513889",
        "45304,7951",
        "1705147500",
        "1705147500000",
    ],
)
def test_a_time_is_read_from(stamp):
    assert pairs(f"Time\tFlow\n{stamp}\t1", time_zone="Asia/Jakarta") == [("2024-01-13 19:05", 1)]


def test_midnight_is_read_however_it_is_written():
    rows = "Time,Flow\n31/12/2023 24:00,1\n2/1/2024,2\n3/1/2024 12:00 AM,3\n3/1/2024 12:00 PM,4"
    assert pairs("Time,Flow\n45292.000000,1\n45292.041667,2")[0][0] == "2024-01-01 00:00"
    assert [t for t, _ in pairs(rows)] == [
        "2024-01-01 00:00",
        "2024-01-02 00:00",
        "2024-01-03 00:00",
        "2024-01-03 12:00",
    ]


def test_a_logbooks_day_runs_past_midnight():
    rows = "Tgl,Jam,Flow\n13/01/2024,22:00,1\n,23:00,2\n,00:00,3\n,01:00,4"
    assert pairs(rows)[2:] == [("2024-01-14 00:00", 3), ("2024-01-14 01:00", 4)]


def test_day_numbers_take_the_month_of_the_heading_above_them():
    rows = "Laporan Desember 2023\nTgl;Flow\n1;5\n9;6\nJanuari 2024\n1;7\nBulan: Februari\n4;8"
    assert [at[:10] for at, _ in pairs(rows)] == ["2023-12-01", "2023-12-09", "2024-01-01", "2024-02-04"]


def test_each_day_of_a_daily_log_takes_the_date_above_it():
    block = "Tanggal: {}/01/2024\nJam;Flow\n07:00;1\n08:00;2\n".format
    times = [f"2024-01-{day} 0{hour}:00" for day in (13, 15) for hour in (7, 8)]
    assert [at for at, _ in pairs(block(13) + block(15))] == times
    sheet = [["Januari 2024"], ["Jam", "Flow"], ["07:00", 1], ["08:00", 2]]
    assert [at for at, _ in pairs(workbook(**{"13": sheet, "15": sheet}))] == times


@pytest.mark.parametrize(
    "rows",
    [
        "Date,Time,AM/PM,Flow\n13/01/2024,7:00,PM,1",
        "Date,Time,Zone,Flow\n13/01/2024,12:00,UTC,1",
        "Time zone: UTC\nTime,Flow\n2024-01-13 12:00,1",
        "Timezone,(GMT+08:00) Singapore\n\nTime,Flow,pH\n2024-01-13 20:00,1,7",
    ],
)
def test_the_half_of_the_day_or_the_zone_may_stand_apart(rows):
    assert pairs(rows, time_zone="Asia/Jakarta") == [("2024-01-13 19:00", 1)]


def test_hours_of_operation_are_not_a_time_of_day():
    assert pairs("Tanggal,Jam,Flow\n13/01/2024,18,1\n14/01/2024,22,2") == [
        ("2024-01-13 00:00", 1),
        ("2024-01-14 00:00", 2),
    ]


def test_an_offset_is_local_time_unless_the_plant_has_a_zone():
    assert pairs("Time,Flow\n2024-07-01T00:30+09:00,1") == [("2024-07-01 00:30", 1)]
    assert pairs("Time (UTC),Flow\n2024-06-30 15:30,1", time_zone="Asia/Jayapura") == [("2024-07-01 00:30", 1)]
    assert "time_zone" in refusal("Time,Flow\n2024-06-30T15:30Z,1", period=HALF_YEAR)


@pytest.mark.parametrize(
    ("days", "period", "first"),
    [
        (["03/04/24", "13/04/24"], None, "2024-04-03"),
        (["03/04/24", "03/14/24"], None, "2024-03-04"),
        (["03/09/24"], HALF_YEAR, "2024-03-09"),
        (["03.04.24"], None, "2024-04-03"),
        (["03/04/24", "03/11/24"], None, "2024-03-04"),
        (["02/03/24", "03/03/24", "04/03/24"], None, "2024-03-02"),
        (["24-03-04", "24-03-05"], HALF_YEAR, "2024-03-04"),
        ([f"03/0{day}/24 0{hour}:00" for day in (4, 5) for hour in range(6)], None, "2024-03-04"),
        (["01/02/24 23:00", "02/02/24 00:00", "02/02/24 01:00"], None, "2024-02-01"),
        (["Jan-24", "Feb-24"], None, "2024-01-01"),
        (["4 Mar", "11 Mar"], HALF_YEAR, "2024-03-04"),
    ],
)
def test_the_date_order_follows_from_the_file_or_the_period(days, period, first):
    assert pairs("Date,Flow\n" + "".join(f"{day},1\n" for day in days), period=period)[0][0][:10] == first


@pytest.mark.parametrize(
    ("written", "days"),
    [
        (["Mar 23", "Mar 24", "Mar 25"], ["03-23", "03-24", "03-25"]),
        (["Mar 17", "Mar 24", "Mar 31", "Apr 7"], ["03-17", "03-24", "03-31", "04-07"]),
        (["Mar-24", "Mar-25"], ["03-24", "03-25"]),
        (["Mar 24 07:00", "Mar 24 08:00"], ["03-24", "03-24"]),
        (["Jan 15", "Feb 15", "Mar 15"], ["01-15", "02-15", "03-15"]),
        (["Jan 24", "Feb 24", "Mar 24"], ["01-01", "02-01", "03-01"]),
        (["Mar-24"], ["03-01"]),
        (["Jan-24", "Jun-24"], ["01-01", "06-01"]),
    ],
)
@pytest.mark.parametrize(("title", "period"), [("", HALF_YEAR), ("Log 2024\n", None)])
def test_a_number_after_a_month_is_a_day_or_a_year_as_the_whole_column_shows(written, days, title, period):
    rows = f"{title}Date,Flow\n" + "".join(f"{day},1\n" for day in written)
    assert [at[:10] for at, _ in pairs(rows, period=period)] == [f"2024-{day}" for day in days]


def test_a_number_after_a_month_that_nothing_settles_is_asked_about():
    assert '"dmy" (1 March 2024) or "mdy" (24 March 2024)' in refusal("Date,Flow\nMar 24,1", period=HALF_YEAR)
    for order, day in (("dmy", "2024-03-01 00:00"), ("mdy", "2024-03-24 00:00")):
        assert pairs("Date,Flow\nMar 24,1", period=HALF_YEAR, date_order=order) == [(day, 1)]
    assert "two ways" in refusal("Date,Flow\nJan-23,1\nFeb-23,1\nMar-23,1", period=HALF_YEAR)
    assert "has no year" in refusal("Date,Flow\nMar 23,1\nMar 24,1\nMar 25,1")
    assert "“Mar-24” is not a date" in refusal("Date,Flow\n2024-03-04,1\n2024-03-11,1\nMar-24,2")


@pytest.mark.parametrize("days", [["03/04/24"], [f"0{month}/01/24" for month in range(1, 7)], ["02/03/24", "04/05/24"]])
def test_a_date_that_nothing_settles_is_asked_about(days):
    rows = "Date,Flow\n" + "".join(f"{day},1\n" for day in days)
    said = refusal(rows, period=HALF_YEAR)
    assert "f, row" in said and "can be read in two ways" in said and "date_order" in said
    assert pairs(rows, date_order="mdy")[0][0][5:7] == days[0][:2]


@pytest.mark.parametrize(
    ("rows", "meaning", "value"),
    [
        ("Date;Flow\n{};55.000\n2024-01-02;1.200.000", FLOW, 55000),
        ("Date;Flow\n{};55.000\n2024-01-02;7.5", FLOW, 55),
        ("Date;Flow;pH\n{};55.000;4,5", "wastewater [m3]", 55000),
        ("Date;Flow;pH\n{};55,000;4.5", "wastewater [m3]", 55000),
        ("Date;Flow\n{};55.000", COD, 55000),
        ("Date,Flow\n{},55.000", COD, 55000),
        ('Date,Flow\n{},"55,000"', COD, 55000),
        ("Date;Flow\n{};55.000", "cod_untreated [kg/m3]", 55),
        ("Date;Flow\n{};55.000", "methane [%]", 55),
        ("Date;Flow\n{};55.000", FLOW, 55),
        ("Date,Flow\n{},1.250", "biogas_flare [Nm3/h]", 1.25),
        ("Date\tFlow\n{}\t1.050\n2024-01-02\t950\n2024-01-03\t980\n2024-01-04\t870", "biogas_flare [Nm3/h]", 1050),
        ("Date;Jam;Flow\n{};07.00;55.000", COD, 55000),
    ],
)
def test_a_number_is_settled_by_its_column_the_file_or_the_channels_range(rows, meaning, value):
    assert pairs(rows.format("2024-01-01"), {"Flow": meaning})[0][1] == value


@pytest.mark.parametrize(
    "rows", ["Date;Flow\n{};1.250", "Date,Flow\n{},1.250\n2024-01-02,950", "Date\tFlow\n{}\t1,250"]
)
def test_a_number_that_nothing_settles_is_asked_about(rows):
    rows, columns = rows.format("2024-01-01"), {"Flow": "biogas_flare [Nm3/h]"}
    assert "f, row 2, column “Flow”: “1" in refusal(rows, columns) and '"decimal"' in refusal(rows, columns)
    assert {pairs(rows, columns, decimal=mark)[0][1] for mark in ".,"} == {1.25, 1250}


@pytest.mark.parametrize("word", ["", "-", "n/a", "NaN", "#DIV/0!", "I/O Timeout", "Tidak ada", "rusak", "inf", "***"])
def test_a_word_for_missing_is_no_reading_and_never_zero(word):
    assert [value for _, value in pairs(f"Date,Flow\n2024-01-01,{word}\n2024-01-02,2")] == [None, 2]


def test_a_flame_may_be_written_in_words():
    rows = "time,flame\n2024-01-01 00:00,ON\n2024-01-01 00:01,Mati\n2024-01-01 00:02,Bad\n2024-01-01 00:03,1"
    assert [value for _, value in pairs(rows, {})] == [1, 0, None, 1]


def test_every_problem_is_named_at_once_with_its_place():
    rows = [
        ["Date", "Flow", "COD"],
        ["1/1/2024", "about 5", 1],
        ["31/2/2024", 5, 1],
        ["13/1/2024", 5, "<50"],
        [None, 5, 1],
    ]
    said = refusal(workbook(Jan=rows), {"Flow": FLOW, "COD": COD, "pH": "methane [%]"})
    for part in (
        "sheet Jan, row 2, column “Flow”: “about 5” is not a number",
        "sheet Jan, row 3, column “Date”: “31/2/2024” is not a date",
        "sheet Jan, row 4, column “COD”: “<50”",
        "sheet Jan, row 5, column “Date”: the row has values but no time",
        "no column “pH”",
    ):
        assert part in said


@pytest.mark.parametrize(
    ("rows", "said"),
    [
        ("Date,Flow,pH\n2024-01-01,24,7\n2024-01-02,24,5,7", "row 3: the row does not have as many values"),
        ("Date,Flow\n2024-01-01,24,5\n2024-01-02,25,5", "row 2: the row does not have as many values"),
        ('Date,Flow,Note\n2024-01-01,1,"a\n2024-01-02,2,b\n2024-01-03,3,"c', "row 2: a quotation mark"),
        ("Date,Flow,pH\n2024-01-01,24,7\nDate,pH,Flow\n2024-01-02,7,25", "row 3: a different header"),
        ("Date,Flow,Flow\n2024-01-01,24,7", "several columns called “Flow”"),
        ("Date,Tag,Value,Unit\n2024-01-01,Flow,24,m3/h\n2024-01-02,Flow,7,L/s", "more than one unit"),
        ("Date,Flow,Note\n2024-01-01,24,\nyesterday,7,", "row 3, column “Date”: “yesterday”"),
        ("Date,Flow\n2024-01-08,24\n2024-01-15,26\nJanuary 2024,25", "row 4, column “Date”: “January 2024”"),
        ("Maret 2024\nTgl,Flow\n26,5\n27,6\n28,6\n1,7\n2,8", "row 6: the days start again with “1”"),
        ("Date,Flow\n", "no rows"),
    ],
)
def test_a_file_that_could_be_misread_is_refused(rows, said):
    assert said in refusal(rows)


def test_a_misspelt_channel_is_an_error_and_another_column_is_left_out():
    assert "Did you mean “wastewater”" in refusal("time,wastwater [m3],methane [%]\n2024-01-01,1,60", {})
    assert read("Time,Wastewater [M3],operator\n2024-01-01,1,A", {})[0].headers == ["wastewater [m3]"]


def test_similar_headers_map_separately_and_a_channel_takes_one_column():
    rows = "Time,Gas flow total,Gas flow to flare,Gas flow\n2024-01-01,1,2,3"
    columns = {"Gas flow": "biogas_engine [Nm3/h]", "Gas flow total": "biogas_captured [Nm3 counter]"}
    [readings] = read(rows, columns | {"Gas flow to flare": "biogas_flare [Nm3/h]"})
    assert [readings.frame[meaning].item() for meaning in (*columns.values(), "biogas_flare [Nm3/h]")] == [3, 1, 2]
    assert "feed the same channel" in refusal(rows, columns | {"Gas flow to flare": "biogas_engine [Nm3]"})
    assert "only one channel" in refusal(rows, columns | {"gas flow": "biogas_flare [Nm3/h]"})


def test_a_value_of_bad_quality_is_no_reading():
    assert pairs("Time,Tag,Value,Quality\n2024-01-01,Flow,0,Bad\n2024-01-02,Flow,2,Good")[0][1] is None


@pytest.mark.parametrize("late", ["24.5", "Bad", '"1,024.5"'])
def test_rows_keep_their_line_numbers_in_a_long_file(late):
    rows = [f"2024-01-01 {minute // 60:02}:{minute % 60:02},{minute}.5," for minute in range(1000)]
    rows[500] += '"two\nlines"' if late == "Bad" else ""
    frame = read("Title\n\nTime,Flow,Note\n\n" + "\n".join(rows) + f"\n\n2024-01-02 00:00,{late},\n")[0].frame
    assert frame["row", FLOW].row(0) == (5, 0.5)
    assert frame["row", FLOW].row(-1) == {"24.5": (1006, 24.5), "Bad": (1007, None)}.get(late, (1006, 1024.5))


@pytest.mark.parametrize(("late", "value"), [("1.250", 1250), ("Bad", None), ("1,5", 1.5)])
def test_a_long_file_with_decimal_commas_may_mark_thousands_far_down(late, value):
    rows = "".join(f"13.01.2024;{minute // 60:02}.{minute % 60:02};{minute},5\n" for minute in range(900))
    assert pairs(f"Tgl.;Jam;Flow\n{rows}14.01.2024;00.00;{late}")[-2:] == [
        ("2024-01-13 14:59", 899.5),
        ("2024-01-14 00:00", value),
    ]


def test_a_workbooks_own_numbers_dates_and_times_are_taken_as_they_are():
    rows = [
        [],
        [None, "Date", "Time", "Flow"],
        [None, date(2024, 4, 3), time(7), 1.125],
        [None, "4 Apr 24", 0.5, "2,5"],
    ]
    assert read(workbook(Log=rows))[0].frame.rows() == [
        (datetime(2024, 4, 3, 7), "Log", 3, 1.125),
        (datetime(2024, 4, 4, 12), "Log", 4, 2.5),
    ]


def test_a_text_file_that_a_spreadsheet_did_not_split_is_split():
    content = workbook(Log=[[], ["Time,Flow"], *([f"{at},{value}"] for at, value in TWO_ROWS)])
    assert (pairs(content), read(content)[0].frame["row"].to_list()) == (TWO_ROWS, [3, 4])
    assert read_table(workbook(Mills=[["Name"], ["PT Satu, Tbk"], ["PT Dua, Tbk"]]), "f").headers == ["Name"]


def test_merged_headers_join_their_parts():
    rows = [["Lab results"], ["Tanggal", "COD", None, "BOD", None], [None, "Inlet", "Outlet", "Inlet", "Outlet"]]
    content = workbook(["A2:A3", "B2:C2", "D2:E2"], Lab=[*rows, [None, *["mg/L"] * 4], ["13/1/24", 4, 3, 2, 1]])
    assert read_table(content, "f").headers[:3] == ["Tanggal", "COD Inlet [mg/L]", "COD Outlet [mg/L]"]
    assert [value for _, value in pairs(content, {"COD Outlet": COD, "BOD / Inlet": "bod_untreated [mg/L]"})] == [3, 2]


def test_sheets_for_months_give_their_month_to_day_numbers_and_may_differ():
    content = workbook(
        Notes=[["Checked by the lab"]],
        Jan_2024=[["Tgl", "Flow", "pH"], [3, 1, 7], ["Total", 1]],
        Februari=[["Laporan 2024"], ["pH", "TGL", "flow", "More"], [7, 4, 2, 0], [None, 30]],
        Rekap=[["Tgl", "Flow", "pH"], ["Januari 2024", 1, 7]],
    )
    assert pairs(content) == [("2024-01-03 00:00", 1), ("2024-02-04 00:00", 2)]


def test_sheets_for_sampling_points_hold_different_columns():
    content = workbook(Inlet=[["Date", "COD"], ["13/1/24", 55000]], Outlet=[["Date", "COD"], ["13/1/24", 6000]])
    assert [value for _, value in pairs(content, {"Outlet: COD": "cod_treated [mg/L]", "Inlet COD": COD})] == [
        55000,
        6000,
    ]


def test_a_range_that_contradicts_the_rest_of_the_file_is_asked_about():
    assert "two ways" in refusal("Date;COD;pH\n2024-01-01;55.000;4.5", {"COD": COD})


def test_a_sheet_without_a_header_continues_the_one_before():
    assert pairs(workbook(A=[["Time", "Flow"], TWO_ROWS[0]], B=[TWO_ROWS[1]])) == TWO_ROWS


def test_a_sheet_of_values_without_dates_is_not_passed_over():
    content = workbook(Jan=[["Flow", "pH"], [45310, 7], [45305, 7], [45320, 7]], Feb=[["Date", "Flow"], ["13/2/24", 1]])
    assert "sheet Jan has values but no dates" in refusal(content)
    content = workbook(Jan=[[FLOW, "pH"], [24, 7]], Feb=[["time", FLOW], ["13/2/24", 1]])
    assert "sheet Jan has values but no dates" in refusal(content, {})


def test_dates_that_a_spreadsheet_turned_round_are_refused():
    typed = [datetime(2024, 1, 3), datetime(2024, 8, 3), "15/03/2024", "22/03/2024", datetime(2024, 5, 4)]
    assert "row 2: the spreadsheet seems to have swapped" in refusal(
        workbook(Lab=[["Date", "Flow"], *([day, 1] for day in typed)])
    )


@pytest.mark.parametrize("kind", ["xls", "ods"])
def test_older_and_open_workbooks_read_alike(kind, tmp_path):
    rows = [["Title"], [], ["Date", "Time", "Flow"], [date(2024, 1, 13), time(7), 24.5], ["13/1/24", "8:00", 1025.5]]
    (tmp_path / "log.xlsx").write_bytes(workbook(Log=rows))
    office = [needs.program("soffice", "libreoffice"), f"-env:UserInstallation={tmp_path.as_uri()}/profile"]
    subprocess.run(
        [*office, "--headless", "--convert-to", kind, "log.xlsx"], cwd=tmp_path, check=True, capture_output=True
    )
    content = (tmp_path / f"log.{kind}").read_bytes()
    assert (pairs(content), read(content)[0].frame["row"].to_list()) == (TWO_ROWS, [4, 5])


def test_a_loggers_description_of_itself_is_no_part_of_the_names():
    rows = "TOA5,Mill,CR1000,Std,CPU,Hourly\nTIMESTAMP,RECORD,Flow\nTS,RN,m3/h\n,,Avg\n2024-01-13 07:00,1,24.5"
    assert [header.split()[0] for header in read_table(rows.encode(), "f").headers] == ["TIMESTAMP", "RECORD", "Flow"]


def test_a_table_needs_no_time_column():
    table = read_table(
        "Mills of Riau\n\nName;Owner;Latitude\nBelum;PT Satu;\nÇandi;PT Dua;0,51\n".encode("cp1252"), "f"
    )
    assert [(str(place), row["Name"]) for place, row in table.rows()] == [("f, row 4", "Belum"), ("f, row 5", "Çandi")]
    assert table.numbers("Latitude").to_list() == [None, 0.51]
