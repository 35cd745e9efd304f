"""Which channel a column probably feeds, and in what unit, from its header in English or Indonesian and its values."""

import re
import unicodedata
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace

import polars as pl

from calculation.channels import CHANNELS, Channel, header, parse_header

_GAS = r"(bio)?gas|bg|lfg"
_FLOW = r"flow\w*|debit|laju|alir\w*|vol(ume)?|total\w*|n?m3|ft|fit|fq\w*|meter|durchfluss"
_RATE = r"flow\w*|debit|laju"
_TEMPERATURE = r"temp\w*|suhu|degc|degf|tt"
_PRESSURE = r"press\w*|tekanan|kpa|mbar|bar|vacuum"
_FLARE = r"flar\w+|obor|suar"
_POWER = r"[km]wh?|listrik|electric\w*|power|daya|energy|energi"
_IN = r"in|inlet|infl\w*|inflow|masuk|raw|untreated|feed|umpan|before|sebelum|baku|segar|cod pome *($|[(\[])"
_FINAL = r"final|akhir|discharg\w+|outfall|buang\w*|pembuangan|sungai|river|outlet ipal"
_OUT = r"out|outlet|outflow|effl\w*|keluar\w*|treated|after|sesudah|setelah|digester|reactor|reaktor"
_OUTSIDE = r"outside|external|eksternal|luar|independent|accredited|terakreditasi"
# Taking one of these for the nearest unit on offer would be several per cent off, or far more.
_FOREIGN_UNITS = r"sm3|\w*scf\w*|a?cf[mhd]|ft3|gpm|gal(lons?)?|mgd"
_NO_FLOW = rf"{_TEMPERATURE}|{_PRESSURE}|{_POWER}|ch4|methane|metana?|h2s|co2|o2|[cb]od|hrs?|hours|ph|level"

# A channel, the groups of words of which its header has one each, and the words that it has not. Surest first.
RULES: list[tuple[str, tuple[str, ...], str]] = [
    ("cod_discharge_outside", ("cod", _FINAL, _OUTSIDE), ""),
    ("cod_untreated_outside", ("cod", _IN, _OUTSIDE), ""),
    ("cod_treated_outside", ("cod", _OUT, _OUTSIDE), ""),
    *(
        (f"{organic}_{stage}", (organic, words), "removal|efisiensi|efficiency|load|beban|%")
        for organic in ("cod", "bod")
        for stage, words in (("discharge", _FINAL), ("untreated", _IN), ("treated", _OUT))
    ),
    ("flare_temperature", (rf"{_FLARE}|flame|api", _TEMPERATURE), "trap|arrest\\w+|gas"),
    ("gas_temperature", (_GAS, _TEMPERATURE), "exhaust|buang"),
    ("gas_pressure", (_GAS, _PRESSURE), ""),
    ("ambient_temperature", (r"ambient|ambien|air temp\w*|udara|lingkungan", _TEMPERATURE), ""),
    ("lagoon_temperature", ("lagoon|pond|kolam", _TEMPERATURE), ""),
    ("flame", ("flame|nyala|api",), _TEMPERATURE),
    ("methane", ("ch4|methane|metana?",), r"flow\w*|n?m3|total|exhaust|ppm|kg|t"),
    ("dissolved_oxygen", ("do|dissolved|terlarut",), ""),
    ("electricity_exported", (r"export\w*|ekspor|sold|jual|dijual|kirim|ke pln|to (pln|grid)",), _GAS),
    ("electricity_generated", (_POWER, r"generat\w+|genset|engine|output|gross|produksi|production|bangkit\w*"), ""),
    ("electricity_used", (_POWER, r"use\w*|consum\w+|pemakaian|pakai|konsumsi|aux\w*|parasitic|own|sendiri"), ""),
    ("diesel_used", ("diesel|solar|hsd|bbm",), _POWER),
    ("sludge_final", ("sludge|lumpur",), "pond|kolam|%|level"),
    ("heat_supplied", ("heat|panas|thermal|gj",), _TEMPERATURE),
    ("biogas_flare", (_FLARE,), _NO_FLOW + "|run|status"),
    ("biogas_engine", (r"engine|genset|generator|mesin|chp",), _NO_FLOW + "|run|status|rpm"),
    ("biogas_boiler", ("boiler|ketel|burner",), _NO_FLOW + "|steam|uap|water|air"),
    ("wastewater_discharged", (_FLOW, _FINAL), rf"{_NO_FLOW}|{_GAS}"),
    ("wastewater", (r"pome|wastewater|waste water|limbah|lcpks|influent|effluent|feed|umpan",), rf"{_NO_FLOW}|{_GAS}"),
    ("biogas_captured", (rf"biogas|(bio)?gas .*({_FLOW})|({_FLOW}) .*gas",), _NO_FLOW + "|mtd"),
    ("wastewater", (r"flow\w*|debit|durchfluss",), rf"{_NO_FLOW}|{_GAS}|nm3|air|steam"),
    ("electricity_used", (_POWER,), "factor"),
]
UNIT_SPELLINGS = {
    r"°\s?c|celsius|[(\[]c[)\]]": " degc",
    r"^\s*t(?= [a-z])": "temp",
    r"°\s?f": " degf",
    r"\s*(/|per)\s*(jam|hr|hour)\b": "/h",
    r"\s*(/|per)\s*(hari|day)\b": "/d",
    r"\s*(/|per)\s*(menit|mnt|minute)\b": "/min",
    r"\s*(/|per)\s*(detik|sec)\b": "/s",
    r"m3hr?\b": "m3/h",
    r"\b(kok|dqo|dco|csb)\b": "cod",
    r"\b(kob|dbo|bsb)\b": "bod",
    r"\b(pcnt|pct|percent|persen)\b|%": " % ",
    r"\b(lit(er|re)s?|ltr)\b": "l",
    r"\b(tonn?e?s?)\b": "t",
    r"\b(kpa|mbar|bar|psi)\s?\(?g\b\)?": r"\1 gauge",
}


@dataclass(frozen=True)
class Suggestion:
    """`guessed` says that the header states none of the channel's units, and `foreign` that it states another.

    `rivals` are other columns that fit the channel.
    """

    meaning: str
    guessed: bool
    foreign: bool = False
    rivals: tuple[str, ...] = ()


def _spoken(text: str) -> str:
    text = unicodedata.normalize("NFKC", text)
    text = re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])|(?<=COD)(?=[A-Za-z])|_", " ", text).lower()
    for spelling, plain in UNIT_SPELLINGS.items():
        text = re.sub(spelling, plain, text)
    return text


def _has(text: str, words: str) -> bool:
    return bool(words and re.search(rf"(?<![a-z])({words})(?![a-z])", text))


def _is_counter(values: pl.Series) -> bool:
    """It rises and hardly ever falls, and its steps are small beside it."""
    steps = values.diff().drop_nulls()
    rising, falling = (steps > 0).sum(), (steps < 0).sum()
    return rising >= 3 and falling * 20 <= rising


def _unit(channel: Channel, text: str, values: pl.Series, daily: bool = False) -> Suggestion:
    """With no unit stated, a flow is taken for a rate, or in a `daily` logbook for the day's amount."""
    if _has(text, _FOREIGN_UNITS):
        return Suggestion(channel.name, guessed=True, foreign=True)
    stated = [unit for unit in channel.units if unit and _has(text, re.escape(unit.lower()))]
    units = sorted(stated, key=len, reverse=True)[:1] or list(channel.units)
    if channel.kind == "metered":
        counters = [f"{unit} counter" for unit in units if f"{unit} counter" in channel.units]
        rates = [unit for unit in units if channel.units[unit].form == "rate"]
        if counters and (_is_counter(values) or _has(text, r"counter|totali[sz]\w+|kumulatif|cumulative|stand")):
            units = counters
        elif rates and not (stated or daily) and (_has(text, _RATE) or not _has(text, "total|vol(ume)?|jumlah")):
            units = rates
    elif channel.name == "diesel_used" and not stated:
        units = ["L"]
    elif values.len():
        if channel.name == "gas_pressure":
            units = [each for unit in units for each in (unit, f"{unit} gauge") if each in channel.units]
        typical = values.median()
        units.sort(key=lambda unit: not channel.usual[0] <= channel.units[unit].convert(typical) <= channel.usual[1])
    # In `m3/shift`, only a part of the unit is understood.
    whole = stated and f"{units[0].lower()}/" not in text
    return Suggestion(header(channel.name, units[0]), guessed=not whole and len(channel.units) > 1)


def as_before(meaning: str, about: str, values: pl.Series) -> Suggestion:
    """What a column of this name was in an earlier file, unless this file states another unit for it."""
    channel, before = parse_header(meaning)
    stated = _unit(channel, _spoken(about), values)
    other = stated.foreign or (not stated.guessed and parse_header(stated.meaning)[1].factor != before.factor)
    return stated if other else Suggestion(meaning, guessed=False)


def _likeliest_first(names: list[str], idle: set[str]) -> list[str]:
    """`Flow total` before `Flow line 1` and `Flow line 2`, which are parts of it, and columns of zeros last."""
    stems = [re.sub(r"\d", "", name) for name in names]
    return sorted(names, key=lambda name: (name in idle, stems.count(re.sub(r"\d", "", name)) > 1))


def suggest(
    columns: Sequence[tuple[str, str, pl.Series]], needed: Collection[str], *, daily: bool = False
) -> dict[str, Suggestion]:
    """By name, for columns given as name, all that the file says about it, and values in order of time.

    No channel is suggested twice. With `needed` channels, others are suggested only where they add to those.
    """
    spoken = {name: _spoken(about) for name, about, _ in columns}
    welcome = {*needed, "biogas_captured", *(name for name, channel in CHANNELS.items() if channel.checks in needed)}
    idle = {name for name, _, values in columns if (values == 0).all()}
    channels: dict[str, str] = {}
    rivals: dict[str, tuple[str, ...]] = {}
    unused = set()
    for channel, groups, barred in RULES:
        fitting = [
            name
            for name, text in spoken.items()
            if name not in channels and name not in unused
            if all(_has(text, words) for words in groups) and not _has(text, barred)
        ]
        if channel not in channels.values() and fitting and (channel in welcome or not needed):
            first, *others = _likeliest_first(fitting, idle)
            channels[first], rivals[first] = channel, tuple(others)
        unused |= set(fitting)
    if "flare_temperature" in channels.values() and "biogas_flare" not in channels.values():  # a flare's own logger
        channels = {name: "biogas_flare" if its == "biogas_captured" else its for name, its in channels.items()}
    return {
        name: replace(_unit(CHANNELS[channels[name]], spoken[name], values, daily), rivals=rivals[name])
        for name, _, values in columns
        if name in channels
    }
