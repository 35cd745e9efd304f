"""Tables written in random dialects read back the same, and no bytes at all raise anything but InputError."""

import csv
import io
import random
from contextlib import suppress
from datetime import datetime, timedelta

import pytest
import xlsxwriter

from calculation.messages import InputError
from calculation.plant import FileSpec
from monitoring.uploads.preview import preview_of
from records.tables import read_readings, read_table
from records.tables.logs import read_log
from records.tables.understood import typed_log, typed_table

COLUMNS = {"Debit m³": "wastewater [m3]", "Gas flow": "biogas_flare [Nm3]", "Suhu °C": "flare_temperature [degC]"}
BULAN = "Januari Februari Maret April Mei Juni Juli Agustus September Oktober November Desember"
DATES = [
    *(f"{{0:{form}}}".format for form in ("%Y-%m-%d", "%d/%m/%Y", "%d.%m.%y", "%m/%d/%Y", "%d-%b-%y", "%Y%m%d")),
    lambda at: f"{at.day}/{at.month}/{at:%y}",
    lambda at: f"{at.day} {BULAN.split()[at.month - 1]} {at.year}",
]
CLOCKS = ["%H:%M", "%H:%M:%S", "%H.%M", "%I:%M %p"]


def random_table(dice):
    start = datetime(2024, dice.randint(1, 12), dice.randint(11, 25))
    step, count = dice.choice([(60, 80), (15, 400), (180, 30)])
    return {
        start + timedelta(minutes=step * at): [
            None if at and dice.random() < 0.05 else round(dice.uniform(0, 3000), 2) for _ in COLUMNS
        ]
        for at in range(count)
    }


def as_rows(dice, table, *, typed):
    day, clock, apart, by_tag = dice.choice(DATES), dice.choice(CLOCKS), dice.random() < 0.5, dice.random() < 0.25
    marks = str.maketrans(
        dict(zip(",.", dice.choice([("", "."), ("", ","), (",", "."), (".", ","), (" ", ",")]), strict=True))
    )
    missing, late_midnight = dice.choice(["", "n/a", "Bad", "-", "#N/A"]), dice.random() < 0.3

    def stamp(at):
        if typed:
            return [at.date(), at.time()] if apart else [at]
        parts = [day(at - timedelta(days=1)), "24:00"] if late_midnight and not at.hour + at.minute else None
        parts = parts or [day(at), at.strftime(clock)]
        return parts if apart else [" ".join(parts)]

    def cell(value):
        return missing if value is None else value if typed else f"{value:,.2f}".translate(marks)

    times = ["Tanggal", "Jam"] if apart else ["Waktu"]
    if by_tag:
        head = [[*times, "Tag", "Value"]]
        body = [
            [*stamp(at), tag, cell(v)] for at, values in table.items() for tag, v in zip(COLUMNS, values, strict=True)
        ]
    else:
        head = [[*times, *COLUMNS], *[[""] * len(times) + ["m3", "Nm3", "°C"]] * dice.randint(0, 1)]
        body = [[*stamp(at), *map(cell, values)] for at, values in table.items()]
    dice.choice([list, list.reverse, dice.shuffle])(body)
    for extra in dice.sample([[], ["Rata-rata", *[""] * (len(head[0]) - 2), cell(12.5)], head[0]], dice.randint(0, 3)):
        body.insert(dice.randint(1, len(body)), extra)
    preamble = [["LAPORAN HARIAN"], ["Dicetak", "01/07/2024 08:00"], [], ["Logger", "7", "v1.2"]]
    return dice.sample(preamble, dice.randint(0, 4)) + head + body


def as_text(dice, table):
    text = io.StringIO()
    quoting, ending = dice.choice([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]), dice.choice(["\n", "\r\n", "\r"])
    writer = csv.writer(text, delimiter=dice.choice(",;\t|"), quoting=quoting, lineterminator=ending)
    writer.writerows(as_rows(dice, table, typed=False))
    return text.getvalue().encode(dice.choice(["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252", "utf-32"]))


def as_workbook(dice, table):
    with xlsxwriter.Workbook(content := io.BytesIO(), {"default_date_format": "dd/mm/yy hh:mm"}) as book:
        sheet, column = book.add_worksheet(), dice.randint(0, 2)
        for number, row in enumerate(as_rows(dice, table, typed=dice.random() < 0.6), start=dice.randint(0, 2)):
            sheet.write_row(number, column, row)
    return content.getvalue()


@pytest.mark.parametrize("seed", range(36))
def test_a_table_in_a_random_dialect_reads_back_the_same(seed):
    dice = random.Random(seed)
    table = random_table(dice)
    content = (as_text if seed % 6 else as_workbook)(dice, table)
    readings = read_readings(content, "f", FileSpec(path="f", columns=COLUMNS))
    found = {(at, h): value for part in readings for h in part.headers for at, value in part.frame["time", h].rows()}
    assert found == {
        (at, h): value for at, values in table.items() for h, value in zip(COLUMNS.values(), values, strict=True)
    }


JUNK = [
    *(b'"', b"\0", b"\xff", b"\n", b"\r", b";", b",", b"\t", b"*", b"^.*$", b"time", b"row", b"24:00", b"9" * 30),
    *(b"1e999", b"0000-00-00", b"+99:99", b"Value", "٣²".encode(), b"%(x)s", b"flame", b"methane [%]"),
]


def damaged(dice, content):
    content = bytearray(content if content.startswith(b"PK") else content[: dice.choice([60, 200, 600, 40_000])])
    for _ in range(dice.randint(1, 8)):
        at = dice.randrange(min(len(content), dice.choice([80, 300, 10**6])) + 1)
        content[at : at + dice.choice([0, 0, 1, 5, 30])] = dice.choice(JUNK)
    return bytes(content)


def read_in_every_way(content):
    with suppress(InputError):
        typed_table(read_table(content, "f"))
    with suppress(InputError):
        log = read_log(content, "f", FileSpec(path="f"), time_zone="Asia/Jakarta")
        preview_of(log, [], {})
        assert not log.tables or typed_log(log).height
    with suppress(InputError):
        read_readings(content, "f", FileSpec(path="f", columns=COLUMNS))


@pytest.mark.parametrize("seed", range(25))
def test_a_damaged_file_is_read_or_refused_and_never_crashes(seed):
    dice = random.Random(seed)
    read_in_every_way(damaged(dice, (as_text if seed % 25 else as_workbook)(dice, random_table(dice))))
