"""Read tracks from standard input, and print how far PyEphem disagrees with their passes."""
from __future__ import annotations

import json
import math
import sys
from bisect import bisect_right
from collections.abc import Callable
from typing import Any

import ephem  # type: ignore

UNIX_EPOCH = 25567.5  # In PyEphem's days
Height = Callable[[float], float]


def height_above_limit(track: dict[str, Any]) -> Height:
    site, satellite = ephem.Observer(), ephem.readtle("satellite", *track["tle"])
    site.lat, site.lon = math.radians(track["site"]["lat"]), math.radians(track["site"]["lon"])
    site.elevation, site.pressure = track["site"].get("elevation", 0), 0

    def height(t: float) -> float:
        site.date = UNIX_EPOCH + t / 86400
        satellite.compute(site)
        return math.degrees(satellite.alt) - float(track["altitude"])

    return height


def rise_before(height: Height, up: float, guess: float) -> float:
    """Return the last rise before `up`, to a twentieth of a second."""
    down, step = guess - 1, 2
    while height(down) >= 0:
        down, step = down - step, 2 * step
    if height(guess + 1) >= 0:
        up = guess + 1
    while up - down > 0.1:
        middle = (up + down) / 2
        down, up = (down, middle) if height(middle) >= 0 else (middle, up)
    return (up + down) / 2


def missed_minutes(height: Height, track: dict[str, Any]) -> int:
    starts = [start for start, _ in track["passes"]]

    def covered(t: int) -> bool:
        i = bisect_right(starts, t + 10)
        return i > 0 and t <= int(track["passes"][i - 1][1]) + 10

    return sum(height(t) >= 0 and not covered(t) for t in range(track["from"], track["to"], 60))


def main() -> None:
    rises: list[float] = []
    grazing: list[float] = []
    missed = 0
    for track in json.load(sys.stdin):
        height = height_above_limit(track)
        for start, end in track["passes"]:
            if start == track["from"] or end == track["to"]:  # Cut by the horizon
                continue
            middle = (start + end) / 2
            if (peak := height(middle)) < 0:
                grazing.append(-peak)
            else:
                rises.append(abs(rise_before(height, middle, start) - start))
        missed += missed_minutes(height, track) if track["scan"] else 0
    json.dump({"rises": rises, "grazing": len(grazing), "grazing_by": max(grazing, default=0), "missed": missed}, sys.stdout)


main()
