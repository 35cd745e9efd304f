"""Which column of a site list or registry export holds what. Headers change, so they are matched by pattern."""

import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from calculation.messages import gettext_noop
from cpas.screening.names import words


class Column(NamedTuple):
    """`patterns` are tried in order against a header's letters and digits. With `many`, every match counts."""

    label: str
    patterns: Sequence[str]
    many: bool = False


SITE = r"(?:mill|site|plant|facility|factory|candidate|cpa|project|activity|pabrik|pks|proyek|kegiatan|lokasi|kilang)"
NUMBER = r"(?:id|identifier|ref|reference|refno|referencenumber|no|number|code|kode|nomor)"
DEGREES = (
    r"(?:gps|site|mill|plant|project|koordinat|garis|decimal|titik)?(?:%s)"
    r"(?:derajat|desimal|dd|deg|degrees?|decimal\w*|dec|dms|wgs84|[nsewxy]|lu|ls|luls|bt)*"
)

COLUMNS = {
    "id": Column(
        gettext_noop("ID"),
        [
            rf"(?:unique|{SITE})?id|(?:id|kode)(?:unik|{SITE})",
            rf"(?:uml|gs|vcs|verra|goldstandard|iges|cdm|unfccc)(?:project)?{NUMBER}|iduml|uml",
            rf"(?:unique|registry|resource|record|entry|{SITE})?(?!no$){NUMBER}|{NUMBER}(?:{SITE}|registrasi)",
            r"no",
        ],
    ),
    "name": Column(
        gettext_noop("Name"),
        [
            rf"{SITE}+(?:name|nama|nam|title)|(?:name|nama|title|judul)(?:of)?(?:the)?(?:cdm)?{SITE}+",
            r"(?:resource|short|full|official)?(?:name|nama|title|judul)",
            r"(?:palmoil)?mill|site|plant|facility|factory|candidate|project|pabrik|pks|proyek|cpa",
        ],
    ),
    "owner": Column(
        gettext_noop("Owner"),
        [
            rf"(?:nameof|nama)?{SITE}?(?:owner|owners|ownedby|pemilik)(?:name|company|{SITE})?",
            r"(?:nama)?(?:parent|mill|operating)?(?:company|compan|comp?|perusahaan|syarikat)(?:name)?|parent",
            rf"{SITE}?(?:proponent|developer|participant|operator|pengembang|organi[sz]ation)s?(?:name|authori[sz]edbyhost\w*)?",
        ],
        many=True,
    ),
    "latitude": Column(
        gettext_noop("Latitude"),
        [DEGREES % "latitude|lat|lintang", r"\w*(?:latitude|lintang)(?!\w*(?:lon|bujur))\w*|y|ycoord\w*|koordinaty"],
    ),
    "longitude": Column(
        gettext_noop("Longitude"),
        [
            DEGREES % "longitude|longitud|long|lon|lng|bujur",
            r"(?!\w*(?:lat|lintang))\w*(?:longitude|bujur)\w*|x|xcoord\w*|koordinatx",
        ],
    ),
    "position": Column(
        gettext_noop("Latitude and longitude in one column"),
        [r"(?:gps|titik)?(?:coordinates?|coords|koordinat|position|posisi)(?:gps)?|gps|lat(?:itude)?(?:lon|lng)\w*"],
    ),
    "alias": Column(gettext_noop("Other name"), [r"(?:alternative|alternate|alt|other|former)names?|alias|namalain"]),
    "group": Column(gettext_noop("Company group"), [r"(?:company|parent|corporate|nama)?(?:group|grup)(?:name)?"]),
    "country": Column(gettext_noop("Country"), [r"(?:host|project)?(?:country|party|negara)(?:area|name)?"]),
    "province": Column(gettext_noop("Province"), [r"province|provinsi|propinsi|state|stateprovince"]),
    "district": Column(gettext_noop("District"), [r"district|regency|kabupaten(?:kota)?"]),
    "sector": Column(
        gettext_noop("Project type or methodology"),
        [r"(?:project)?(?:type|category)|typeofproject|sector\w*|methodolog(?:y|ies)\d*|metodologi|protocol"],
        many=True,
    ),
    "description": Column(gettext_noop("Description"), [r"(?:project)?(?:description|summary)|deskripsi|keterangan"]),
    "status": Column(gettext_noop("Status"), [r"(?:project)?status"]),
}
OUTSIDE_ID_COLUMNS = {
    "uml": Column(
        gettext_noop("Universal Mill List ID"), [rf"(?:uml|universalmilllist){NUMBER}?|id(?:uml|universalmilllist)"]
    ),
    "cdm": Column(gettext_noop("CDM reference"), [rf"(?:cdm|unfccc)(?:project)?{NUMBER}|nomorreferensicdm"]),
    "verra": Column(gettext_noop("Verra ID"), [rf"(?:verra|vcs)(?:project)?{NUMBER}|idverra"]),
    "gold_standard": Column(
        gettext_noop("Gold Standard ID"), [rf"(?:gs|goldstandard)(?:project)?{NUMBER}|idgoldstandard"]
    ),
}

Layout = dict[str, list[str]]


def recognise(headers: Sequence[str], columns: Mapping[str, Column]) -> Layout:
    """The headers that hold each field, the likeliest first."""
    plain = {header: "".join(words(header)) if len(header.strip()) > 1 else header.lower() for header in headers}
    layout = {}
    for field, column in columns.items():
        found = [h for pattern in column.patterns for h, text in plain.items() if re.fullmatch(pattern, text)]
        if found:
            layout[field] = list(dict.fromkeys(found)) if column.many else found[:1]
    return layout
