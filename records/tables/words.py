"""The words that mills and loggers write in tables, in English and Indonesian and as European instruments do."""

import re
import unicodedata

# Written without spaces and punctuation; a cell of punctuation alone is missing too.
MISSING = frozenset(
    """na nan nd nr nv nc nil null none missing nodata novalue notavailable notmeasured notsampled nosample noreading
    bad badinput badvalue baddata badquality err error fail failed fault invalid undefined unknown empty blank void
    inf infinity x xx xxx xxxx off offline shutdown iotimeout timeout commfail commerror commloss nocomm notconnect
    notconnected scanoff calcfailed ptcreated configure over under overrange underrange outofrange overflow ovf ol
    cal calibration maintenance stop tidakada tdkada tidakadadata tidakadasampel tidakdiukur tidakdiuji tidakterbaca
    tidaktersedia tidakoperasi tidakolah kosong rusak alatrusak libur mati nihil galat ta td tad kalibrasi perbaikan
    value ref name num""".split()  # noqa: SIM905
)
SWITCH = dict.fromkeys(("on", "true", "yes", "y", "ya", "nyala", "menyala", "hidup", "benar", "lit"), 1.0)
SWITCH |= dict.fromkeys(("off", "false", "no", "n", "tidak", "mati", "padam", "salah", "out"), 0.0)

MONTHS = {
    name: number
    for number, names in enumerate(
        (
            "jan january januari januar",
            "feb february februari pebruari peb februar",
            "mar march maret mrt mac märz mär mrz",
            "apr april",
            "may mei mai",
            "jun june juni",
            "jul july juli julai",
            "aug august agustus agu agt ags agst agus agust ogos",
            "sep sept september",
            "oct october oktober okt",
            "nov november nopember nop",
            "dec december desember des disember dis dezember dez",
        ),
        start=1,
    )
    for name in names.split()
}
WEEKDAY = re.compile(
    r"\b((mon|tues?|wed(nes)?|thu(rs?)?|fri|sat(ur)?|sun)(day)?|sen(in)?|sel(asa)?|rabu?|kam(is)?|jum('?at)?"
    r"|sab(tu)?|min(ggu)?|ahad)\b"
)

SUMMARY = (
    r"(?i)^\W*(grand ?|sub ?-?|monthly |daily )?(totals?|sum|summe|jumlah|jml|average|avg|mean|median|rata\W*(rata|2|²)"
    r"|rerata|mittelwert|min(imum|imal)?|ma(x|ks)(imum|imal)?|count|st\.? ?dev|std|sd|standard? dev\w*|tertinggi"
    r"|terendah|baku mutu|limit)\b"
)
# Narrow enough for a row that has a date: “Total blackout” and “Min”, for Sunday, are remarks.
TOTAL_ALONE = (
    r"(?i)^\W*(grand ?|sub ?-?|monthly |weekly |daily )?(totals?|jumlah|average|rata\W*(rata|2|²)|rerata)"
    rf"(\W+(harian|mingguan|bulanan|bulan|month|week|ini|{'|'.join(MONTHS)}|[0-9]+))*\W*$"
)
FOOTER = (
    r"(?i)^\W*(records?|rows?|lines?|number of|no\. of|baris|page|halaman|print\w*|dicetak|export\w*|end of|version"
    r"|checksum|notes?|catatan|keterangan|mengetahui|dibuat|diperiksa)\b"
)
SUMMARY_SHEET = re.compile(r"(?i)^\W*(rekap|ringkasan|summary|resume|totals?\b|grafik|chart|pivot)")
DATE_HEADER = re.compile(r"(?i)date|tanggal|tgl|datum|\bday\b|\bhari\b|\bmonth\b|\bbulan\b|\bperiode?\b")
CLOCK_HEADER = re.compile(r"(?i)time|stamp|waktu|\bjam\b|pukul|zeit|\bhour\b|\bclock\b|\bts\b")
TAG_HEADER = re.compile(r"(?i)tag|param|point|titik|channel|kanal|variab|sensor|signal|item|name|nama|metric|lokasi")
VALUE_HEADER = re.compile(r"(?i)^\W*(val(ue)?|nilai|hasil|result|reading|wert|pv)\b|value$")
QUALITY_HEADER = re.compile(r"(?i)^\W*(quality|status|kualitas)\W*$")
UNIT_HEADER = re.compile(r"(?i)^\W*(units?|satuan|uom|eng\w* ?units?)\W*$")
UNIT = re.compile(
    r"(?i)[(\[].*[)\]]|-+|(n?m\^?[3³]|sm3|[mkµ]?[glt]|lit(er|re)s?|tonn?e?s?|[km]?wh?|[gtm]j|[khm]?pa|m?bar|psi|mmh2o"
    r"|mmhg|[cm]?m|m?[av]|hz|rpm|ppm|ntu|[µum]s|(vol)? ?%|fraction|[°º]\s?[cf]|deg ?[cf]|℃|[ck]"
    r"|h|hrs?|ts|rn|avg|smp|tot)"
    r"( ?/ ?\w+| counter| ?\(?[ag]\)?| vol)?|(dd|mm|yy|hh)[dmyhs/:. -]+|wib|wita?|utc"
)


def plain(text: str) -> str:
    """Text on one line, with single spaces."""
    return " ".join(unicodedata.normalize("NFC", text).replace("\ufeff", "").replace("\u200b", "").split())


def column_name(text: str) -> str:
    """A name that Polars does not take for a pattern."""
    return f"“{text}”" if text == "*" or text.startswith("^") else text


def fold(text: str) -> str:
    """What stays the same when a header is typed again: its letters and digits."""
    return re.sub(r"[\W_º]+", "", unicodedata.normalize("NFKC", text.replace("º", "")).casefold().replace("%", "pct"))


def is_missing(text: str) -> bool:
    text = text.strip()
    return fold(text) in MISSING or not fold(text) or text.startswith("#") or bool(re.fullmatch(r"Err:\d+", text))
