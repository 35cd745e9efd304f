"""Screening ten times the sites must take at most fifteen times as long.

Sites and entries are synthetic. Both sets of sites fill the same area, so the larger is also ten times as dense.
"""

import random
import time

from cpas.places.coordinates import Point
from cpas.screening.activities import Activity
from cpas.screening.matching import screen

SYLLABLES = [consonant + vowel for consonant in "bcdgjklmnprstw" for vowel in "aeiou"]


def activities(count: int, registry: str = "") -> list[Activity]:
    chance = random.Random(registry)

    def name() -> str:
        return f"{''.join(chance.choices(SYLLABLES, k=4))} {chance.choice(['Sawit', 'Agro Jaya', 'Lestari'])}".title()

    return [
        Activity(
            f"{registry}{number}",
            f"Methane recovery at PT {name()}" if registry else name(),
            registry,
            owners=[f"PT {name()}"],
            points=[Point(chance.uniform(-8, 5), chance.uniform(97, 119))],
        )
        for number in range(count)
    ]


def seconds(sites: int, entries: int) -> float:
    runs = []
    for _ in range(3):
        arguments = activities(sites), activities(entries, "cdm")
        start = time.process_time()
        screen(*arguments)
        runs.append(time.process_time() - start)
    return min(runs)


def main() -> None:
    for label, entries in [("each other", 0), ("each other and 2,000 entries", 2000)]:
        small, large = seconds(1250, entries), seconds(12_500, entries)
        print(f"Screening against {label}: 1,250 sites {small:.2f} s, 12,500 sites {large:.2f} s, ", end="")
        print(f"{large / small:.1f} × (target: at most 15 ×)")


if __name__ == "__main__":
    main()
