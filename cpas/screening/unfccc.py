"""The XML feed behind UNFCCC's map of CDM projects: shortened titles, and one point per location."""

import re
from collections import Counter

from calculation.messages import InputError, Message, gettext_noop
from cpas.screening.activities import Activity, Listing, outside_id, usable_point
from records.tables.limits import parse_xml

TITLE = re.compile(r"(?:Location (?P<place>.*?) ?of )?(?P<id>\d+): (?P<title>.*?)(?: \(\w+, [^()]*\))?", re.DOTALL)
# The feed writes Windows-1252 bytes as character references.
WINDOWS = {code: bytes([code]).decode("cp1252", "replace") for code in range(128, 160)}


def is_feed(data: bytes) -> bool:
    return b"<countrydata" in data[:500]


def read_feed(data: bytes, name: str) -> Listing:
    projects: dict[str, Activity] = {}
    repairs: Counter[str] = Counter()
    states = parse_xml(data, name).findall("state[@id='point']")
    for state in states:
        label = " ".join(state.findtext("name", "").translate(WINDOWS).split())[:2000]
        found = TITLE.fullmatch(label)
        parts = found.groupdict() if found else {"id": label, "title": label, "place": ""}
        if (project := projects.get(parts["id"])) is None:
            ids = [outside_id(parts["id"], "cdm")]
            project = projects[parts["id"]] = Activity(parts["id"], parts["title"].strip(), "cdm", outside_ids=ids)
        if parts["place"] and parts["place"] not in project.description:
            project.description += f"{parts['place']}; "
        point = usable_point(state.findtext("loc", "").split(",", 1), repairs)
        if point and point not in project.points:
            project.points.append(point)
    if not projects:
        raise InputError(Message(gettext_noop("%(file)s lists no projects."), file=name))
    notes = [Message(gettext_noop("Points: %(count)s. A project may have several."), count=float(len(states)))]
    notes += [Message(note, count=count) for note, count in repairs.items()]
    return Listing(list(projects.values()), notes, "cdm")
