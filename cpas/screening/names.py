"""Names reduced to what identifies them, and an index that finds them in registry entries."""

import math
import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from rapidfuzz import process
from rapidfuzz.distance import OSA

from cpas.screening import vocabulary

# Old and regional spellings: Maradja is Maraja, Pitri is Fitri.
SPELLINGS = {"dj": "j", "tj": "c", "oe": "u", "ph": "p", "f": "p", "v": "p", "y": "i"}
SPELLING = re.compile("|".join(SPELLINGS))
SHORT_FORMS = {"sungai": "sei", "sungei": "sei", "sg": "sei", "tg": "tanjung", "tanjong": "tanjung", "bkt": "bukit"}
ROMAN = {
    numeral: str(value)
    for value, numeral in enumerate(["i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix", "x", "xi", "xii"], 1)
} | {"xiii": "13", "xiv": "14"}
BLANKS = {"", "unknown", "none", "n/a", "na", "-", "not provided", "multiple proponents", "tidak diketahui"}
COMPANY_FORMS = set(vocabulary.COMPANY_FORMS.split())
FORMS = COMPANY_FORMS | set(vocabulary.MILL_WORDS.split())
FILLERS = FORMS | set(vocabulary.PROJECT_WORDS.split())
SITE_BEFORE, SITE_AFTER = {"pks", "pmks", "pt"}, {"mill", "pom", "palm", "factory"}
LONGEST_NAME = 6
COMMON_WEIGHT = 0.35
SHORTEST_MISSPELT = 9


def words(text: str) -> list[str]:
    plain = re.sub(r"[\u0300-\u036f]", "", unicodedata.normalize("NFKD", text)).casefold()
    plain = re.sub(r"\b(?:[a-z]\.)+[a-z]\b", lambda initials: initials[0].replace(".", ""), plain)
    return [ROMAN.get(word, word) for word in re.findall(r"\d+|[^\W\d_]+", plain)]


@lru_cache(maxsize=100_000)
def sound(word: str) -> str:
    word = SHORT_FORMS.get(word, word)
    if word.isdecimal():
        return word.lstrip("0") or "0"
    return re.sub(r"(.)\1", r"\1", SPELLING.sub(lambda found: SPELLINGS[found[0]], word)) if len(word) > 4 else word


def is_name(word: str) -> bool:
    return word not in FILLERS and not word.isdecimal() and len(word) > 1


def name_key(text: str) -> str:
    """Equal for `PT. Contoh Sawit` and `CONTOH SAWIT, PT`; different for mill 1 and mill 2; "" for no name."""
    return "" if text.strip().casefold() in BLANKS else "".join(sound(w) for w in words(text) if w not in FORMS)


def alike(a: str, b: str) -> bool:
    """Whether two name keys differ by no more than a slip of the pen."""
    if a == b or min(len(a), len(b)) < SHORTEST_MISSPELT:
        return bool(a) and a == b
    return OSA.distance(a, b, score_cutoff=1) <= 1 and re.findall(r"\d+", a) == re.findall(r"\d+", b)


COMMON = {sound(word) for word in vocabulary.COMMON_WORDS.split()}
PLACES = {name_key(place) for place in vocabulary.PLACES.split(",")}


def place_positions(sounds: Sequence[str]) -> set[int]:
    spans = [(start, end) for start in range(len(sounds)) for end in range(start + 1, min(start + 3, len(sounds)) + 1)]
    return {at for start, end in spans if "".join(sounds[start:end]) in PLACES for at in range(start, end)}


def number_after(text: Sequence[str], at: int) -> str:
    """The 2 of `Sukajadi Palm Oil Mill 2`."""
    following = next((word for word in text[at + 1 :] if word not in FORMS), "")
    return sound(following) if following.isdecimal() else ""


class Mention(NamedTuple):
    """Consecutive name words in an entry. `whole` if no further name word adjoins them; `number` follows them.

    `titular` words open the text or stand beside "mill" or the like, so they name a site even if they are a place.
    """

    entry: int
    field: str
    whole: bool
    number: str = ""
    titular: bool = False


class Sighting(NamedTuple):
    entry: int
    field: str
    strength: float
    how: str  # "full", "part", "initials" or "place"


class NameIndex:
    """Every run of name words in the entries, without spaces, so that Agro Wiratama finds Agrowiratama."""

    def __init__(self, entries: Sequence[dict[str, str]]) -> None:
        self.mentions: dict[str, set[Mention]] = defaultdict(set)
        self.capitals: dict[str, set[Mention]] = defaultdict(set)
        self.cut_short: dict[str, set[Mention]] = defaultdict(set)
        for entry, fields in enumerate(entries):
            for field, text in fields.items():
                self.add(entry, field, text)
        self.frequency = Counter({key: len({m.entry for m in found}) for key, found in self.mentions.items()})
        self.by_shape: dict[tuple[str, int], list[str]] = defaultdict(list)
        for key in self.mentions:
            self.by_shape[key[0], len(key)].append(key)

    def add(self, entry: int, field: str, text: str) -> None:
        if not text.isupper():
            for initials in re.findall(r"\b[A-Z]{3,6}\b", text):
                if initials.lower() not in FILLERS:
                    self.capitals[initials.lower()].add(Mention(entry, field, True))
        clauses = re.split(r"[,;:()\n]| [-–] ", text)
        for count, clause in enumerate(clauses, 1):
            clause_words = words(clause)
            named = [(at, sound(word)) for at, word in enumerate(clause_words) if is_name(word)]
            sounds = [key for _, key in named]
            places = place_positions(sounds)
            adjoining = {at for index, (at, _) in enumerate(named) if index not in places}
            for start in range(len(named)):
                for end in range(start, min(start + LONGEST_NAME, len(named))):
                    key = "".join(sounds[start : end + 1])
                    whole = not {named[start][0] - 1, named[end][0] + 1} & adjoining
                    first, last = named[start][0], named[end][0]
                    beside = {*clause_words[first - 1 : first]} & SITE_BEFORE or {
                        *clause_words[last + 1 : last + 2]
                    } & SITE_AFTER
                    titular = whole and bool(beside or (count, first, field) == (1, 0, "title"))
                    self.mentions[key].add(Mention(entry, field, whole, number_after(clause_words, last), titular))
                    if count == len(clauses) and text.endswith("...") and named[end][0] == len(clause_words) - 1:
                        self.cut_short[key].add(Mention(entry, field, whole))

    def weight(self, word: str) -> float:
        """1 for a rare word, less for one that many companies or entries share."""
        if word in COMMON or len(word) < 3:
            return COMMON_WEIGHT
        return max(COMMON_WEIGHT, 1 - 0.7 * math.log10(max(self.frequency[word] / 12, 1)))

    def find(self, name: str, places: set[str]) -> Iterator[Sighting]:
        """Where a name occurs, and how much each occurrence says, from 0 to 1."""
        sounds = [sound(word) for word in words(name) if is_name(word)][:LONGEST_NAME]
        if not sounds:
            return
        placed = place_positions(sounds)
        weights = [COMMON_WEIGHT if at in placed else self.weight(word) for at, word in enumerate(sounds)]
        key, total = "".join(sounds), sum(weights)
        if len(placed) == len(sounds) or key in places:
            # Many mills are named after their village, so only a province or regency is too weak to match alone.
            for mention in self.mentions.get(key, ()):
                strength = 0.4 if mention.titular else 0.15 if len(placed) == len(sounds) else 0.32
                yield Sighting(mention.entry, mention.field, strength, "place")
            return
        strength = min(0.3 + 0.38 * total + 0.1 * (len(sounds) > 2), 0.9)
        # "Sawit Jaya" within "Maju Sawit Jaya" is another company.
        within = 0.85 if total > 1 else 0.7 if max(weights) > 0.7 else 0.3
        own_number = next((sound(word) for word in words(name) if word.isdecimal()), "")
        for spelling in self.spellings(key):
            for entry, field, whole, number, _ in self.mentions.get(spelling, ()):
                sureness = (1 if whole else within) if spelling == key else (0.85 if whole else 0.4)
                sureness *= 0.7 if own_number and number and own_number != number else 1
                yield Sighting(entry, field, strength * sureness, "full")
        for start in range(len(sounds)):
            for end in range(start + 1, len(sounds) + 1):
                part = [weights[at] for at in range(start, end) if at not in placed]
                if end - start < len(sounds) and part and (max(part) > 0.7 or len(part) > 2):
                    share = sum(part) / total
                    for entry, field, whole, *_ in self.mentions.get("".join(sounds[start:end]), ()):
                        sureness = (1 if whole else 0.6) * (1 if start == 0 else 0.85)
                        yield Sighting(entry, field, strength * (0.3 + 0.5 * share) * sureness, "part")
        for length in range(8, len(key)):
            for entry, field, whole, *_ in self.cut_short.get(key[:length], ()):
                yield Sighting(entry, field, strength * length / len(key) * (1 if whole else within), "part")
        initials = "".join(word[0] for word in words(name) if word not in COMPANY_FORMS | {"and", "pom", "pks"})
        for entry, field, *_ in self.capitals.get(initials.rstrip("0123456789"), ()):
            yield Sighting(entry, field, 0.36 if len(initials) == 3 else 0.45, "initials")

    def spellings(self, key: str) -> list[str]:
        if len(key) < SHORTEST_MISSPELT:
            return [key]
        similar = [other for extra in (-1, 0, 1) for other in self.by_shape.get((key[0], len(key) + extra), ())]
        return [found[0] for found in process.extract(key, similar, scorer=OSA.distance, score_cutoff=1, limit=None)]
