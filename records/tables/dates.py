"""Days as people write them, and which of day, month and year comes first."""

import re
import unicodedata
from collections.abc import Collection, Sequence
from datetime import date, timedelta
from itertools import pairwise

from records.tables.words import MONTHS, WEEKDAY

Period = tuple[date, date]
Month = tuple[int | None, int | None]
ORDERS = ("dmy", "mdy", "ymd")
YEARS = range(1970, 2100)
SERIAL_ZERO = date(1899, 12, 30)
SERIALS = range(32874, 73051)  # 1990 to 2099


def _date(year: str | int | None, month: str | int | None, day: str | int) -> date | None:
    if year is None or month is None or len(str(year)) not in (2, 4) or len(str(day)) > 2 or len(str(month)) > 2:
        return None
    full = int(year) if len(str(year)) == 4 else int(year) + (1900 if int(year) >= 70 else 2000)
    try:
        return date(full, int(month), int(day)) if full in YEARS else None
    except ValueError:
        return None


def month_named(text: str) -> Month:
    """The one year and the one month that a title or a sheet's name states."""
    text = text.casefold()
    if found := re.fullmatch(r"(20\d\d)[-_. ]?(0[1-9]|1[0-2])", text):
        return int(found[1]), int(found[2])
    if found := re.fullmatch(r"(0?[1-9]|1[0-2])[-_. ](20\d\d)", text):
        return int(found[2]), int(found[1])
    years = {int(year) for year in re.findall(r"(?<![0-9])20[0-9]{2}(?![0-9])", text)}
    months = {MONTHS[word] for word in re.findall(r"[^\W\d_]+", text) if word in MONTHS}
    if not years and (short := re.fullmatch(r"[a-z]+[ '_-]*([0-9]{2})", text)) and months:
        years = {2000 + int(short[1])}
    return years.pop() if len(years) == 1 else None, months.pop() if len(months) == 1 else None


def _bare(text: str) -> str:
    """A date without its weekday, ordinal ending and joining words."""
    text = WEEKDAY.sub(" ", unicodedata.normalize("NFKC", text).casefold()).strip(" ,'\"=#@-_")
    return re.sub(r"^d[-#]|(?<=[0-9])(st|nd|rd|th|t)\b|\b(of|at|pukul|jam|tgl|tanggal)\b", "", text)


def month_and_number(text: str) -> tuple[str, str] | None:
    """The two parts of a date such as Mar 24, whose number may be a day or a year."""
    found = re.fullmatch(r"([^\W\d_]+)[\s.,/'–-]*([0-9]{1,2})", _bare(text[:48]).strip())
    return (found[1], found[2]) if found and found[1] in MONTHS else None


def numbers_are_years(texts: Sequence[str], years: Collection[int]) -> bool | None:
    """Whether dates such as Mar 24 are months, judged all together; None if nothing settles it.

    `years` are those that the sheet's title, the period or the file's other dates state.
    """
    parts = [found for text in texts if (found := month_and_number(text))]
    firsts = [_date(number, MONTHS[month], 1) for month, number in parts]
    months = sorted({first.year * 12 + first.month for first in firsts if first})
    steps = [later - earlier for earlier, later in pairwise(months)]
    if not all(firsts) or sum(step < 12 for step in steps) * 2 < len(steps):
        return False
    if not all(_date(2000, MONTHS[month], number) for month, number in parts):
        return True
    as_spreadsheets_write_months = all(re.search(r"[-'/]\s?[0-9]+$", text) for text in texts)
    years_off = min((abs(first.year - year) for first in firsts if first for year in years), default=0)
    if years_off:
        return None if years_off == 1 or as_spreadsheets_write_months else False
    return True if len(months) > 2 or as_spreadsheets_write_months else None


def readings_of(text: str, within: Month = (None, None)) -> dict[str, date]:
    """The day that `text` is in each order in which it is one. `within` supplies a year or month that it omits."""
    if len(text) > 48:
        return {}
    text, (year, month) = _bare(text), within
    match re.findall(r"[0-9]+|[^\W\d_]+", text) if re.fullmatch(r"[\w\s.,/'–-]+", text) else []:
        case parts if not all(re.fullmatch("[0-9]+", part) or part in MONTHS for part in parts):
            return {}
        case [a, b, c] if a in MONTHS and (b + c).isdigit():
            day = _date(c, MONTHS[a], b)
        case [a, b, c] if b in MONTHS and (a + c).isdigit():
            day = _date(a, MONTHS[b], c) if len(a) == 4 else _date(c, MONTHS[b], a)
        case [a, b, c] if (a + b + c).isdigit() and len(a) == 4:
            day = _date(a, b, c)
        case [a, b, c] if (a + b + c).isdigit():
            return _in_each_order(_date(c, b, a), _date(c, a, b), _date(a, b, c) if len(b + c) == 4 else None)
        case [a, b] if a in MONTHS and b.isdigit():
            day = _date(year, MONTHS[a], b) or _date(b, MONTHS[a], 1)
        case [a, b] if b in MONTHS and a.isdigit():
            day = _date(a, MONTHS[b], 1) if len(a) == 4 else _date(year, MONTHS[b], a)
        case [a, b] if (a + b).isdigit() and re.search("[-/]", text):
            if 4 not in (len(a), len(b)):
                return _in_each_order(_date(year, b, a), _date(year, a, b), None)
            day = _date(a, b, 1) if len(a) == 4 else _date(b, a, 1)
        case [a] if a in MONTHS:
            day = _date(year, MONTHS[a], 1)
        case [a] if len(a) == 8:
            first = _date(a[:4], a[4:6], a[6:])
            if not first:
                return _in_each_order(_date(a[4:], a[2:4], a[:2]), _date(a[4:], a[:2], a[2:4]), None)
            day = first
        case [a] if len(a) == 5 and int(a) in SERIALS:
            day = SERIAL_ZERO + timedelta(days=int(a))
        case [a] if text == a:
            day = _date(year, month, a)
        case _:
            return {}
    return _in_each_order(day, day, day)


def is_partial(text: str) -> bool:
    """A month or a day's number alone. Among whole dates that is a heading or a total, not a date."""
    return bool(re.fullmatch(r"[^\W\d]+\W*(\d{4})?|\d{4}\W\d\d?|\d\d?(\W\d{4})?", text))


def _in_each_order(*days: date | None) -> dict[str, date]:
    return {order: day for order, day in zip(ORDERS, days, strict=True) if day}


def possible_orders(
    days: Sequence[dict[str, date]], months: Sequence[Month], period: Period | None, *, continuous: bool, dotted: bool
) -> list[str]:
    """The orders that the evidence leaves, one if it settles the matter.

    `days` are the file's different dates in its own sequence, `months` what their sheets' titles state.
    `continuous` says that there are many rows a day, so that the days can be expected to follow each other.
    """

    def read(order: str) -> list[date]:
        return [day[order] for day in days if order in day]

    def gaps(order: str) -> list[int]:
        return [(later - earlier).days for earlier, later in pairwise(sorted(set(read(order))))]

    def titled(order: str) -> int:
        return sum(order in day and day[order].month == month for day, (_, month) in zip(days, months, strict=True))

    def in_sequence(order: str) -> bool:
        """A few dates may be in sequence by chance, which is too little to set aside day first."""
        ordered = read(order) in (sorted(read(order)), sorted(read(order), reverse=True))
        return ordered or (order == "dmy" and len(days) < 5)

    def within_period(order: str) -> bool:
        inside = [day for day in read(order) if period and period[0] <= day <= period[1] + timedelta(days=1)]
        return len(inside) * 2 > len(read(order))

    def wholly_within_period(order: str) -> bool:
        slack = timedelta(days=1)
        return period is not None and all(period[0] - slack <= day <= period[1] + slack for day in read(order))

    def day_after_day(order: str) -> bool:
        steps = gaps(order)
        return continuous and steps.count(1) * 2 > len(steps)

    def regular(order: str) -> bool:
        """Every week or fortnight, or day first and every few days. Month first, that would be the firsts of months."""
        steps = gaps(order)
        if len(steps) >= 1 and set(steps) <= {7, 14}:
            return True
        return len(steps) >= 2 and max(steps) <= 14 and (order != "mdy" or len(steps) > 11)

    def could_be_monthly(order: str) -> bool:
        """The first of every month of the period."""
        return (
            period is not None and wholly_within_period(order) and (period[1] - period[0]).days < sum(gaps(order)) + 62
        )

    orders = list(ORDERS)
    tests = [lambda order: len(read(order)), day_after_day, within_period, titled]
    tests += [lambda order: order != "ymd" or regular(order), lambda order: not (dotted and order == "mdy")]
    tests += [wholly_within_period, in_sequence]
    tests += [lambda order: regular(order) or (bool(gaps(order)) and could_be_monthly(order))]
    for test in tests:
        best = max(map(test, orders))
        orders = [order for order in orders if test(order) == best]
    return [order for at, order in enumerate(orders) if read(order) not in map(read, orders[:at])]


def years_on(days: Sequence[date | None]) -> list[int]:
    """For dates that were all given one year but run over New Year: the fewer lie a year on, or a year back."""
    read = [(at, day.month) for at, day in enumerate(days) if day]
    turns = [(at, month) for (_, before), (at, month) in pairwise(read) if {before, month} == {1, 12}]
    if len(turns) != 1 or len(read) < 3:
        return [0] * len(days)
    turn, onwards = turns[0][0], 1 if turns[0][1] == 1 else -1
    before, after = (0, onwards) if 2 * turn >= len(days) else (-onwards, 0)
    return [before] * turn + [after] * (len(days) - turn)


def turned_round(days: Sequence[dict[str, date]], order: str) -> int | None:
    """The first date that a spreadsheet set to the other order has swapped, leaving those past the 12th as text."""
    read = [day[order] for day in days if order in day]
    fixed = [len(day) == len(ORDERS) and len(set(day.values())) == 1 for day in days if order in day]
    if len(read) < len(days) or any((day.day <= 12) != is_fixed for day, is_fixed in zip(read, fixed, strict=True)):
        return None
    mended = [date(day.year, day.day, day.month) if day.day <= 12 else day for day in read]
    if max(mended) - min(mended) > max(read) - min(read) or mended != sorted(mended) or read == sorted(read):
        return None
    return next(at for at, day in enumerate(read) if day != mended[at])
