"""Rebuild cpas/places/land.json.xz from Natural Earth's 1:10 million countries.

    python -m tools.simplify_land countries-10m.json

The input is the TopoJSON file of that name in the npm package world-atlas 2.0.2.
"""

import json
import lzma
import sys
from pathlib import Path

import numpy as np
import shapely

from cpas.places import land


def main(source: Path) -> None:
    topology = json.loads(source.read_text(encoding="utf-8"))
    scale, shift = topology["transform"]["scale"], topology["transform"]["translate"]
    arcs = []
    for steps in topology["arcs"]:
        arc = np.cumsum(steps, axis=0) * scale + shift
        # About 1 km where oil palm and cassava grow, and 5 km elsewhere.
        tolerance = 0.01 if np.abs(arc[:, 1]).min() < 25 else 0.05
        arcs.append(shapely.get_coordinates(shapely.simplify(shapely.LineString(arc), tolerance)))
    stored = []
    for country in topology["objects"]["countries"]["geometries"]:
        if (name := country["properties"]["name"]) == "Antarctica":
            continue
        for outer, *_ in country["arcs"] if country["type"] == "MultiPolygon" else [country["arcs"]]:
            ring = np.concatenate([arcs[index] if index >= 0 else arcs[~index][::-1] for index in outer])
            ring[:, 0] = np.unwrap(ring[:, 0], period=360)
            turns = [0] + [-360] * int(ring[:, 0].max() > 180) + [360] * int(ring[:, 0].min() < -180)
            for turn in turns:
                grid = np.round(np.add(ring, [turn, 0]) * land.STEPS_PER_DEGREE).astype(int)
                steps = np.diff(grid, axis=0, prepend=0)
                if len(steps := steps[steps.any(axis=1)]) > 3:
                    stored.append([name, steps.ravel().tolist()])
    packed = lzma.compress(json.dumps(stored, separators=(",", ":")).encode(), preset=9)
    Path(land.__file__).with_name("land.json.xz").write_bytes(packed)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
