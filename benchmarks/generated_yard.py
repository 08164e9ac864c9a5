"""Made-up layouts in RailJSON: parallel lines, joined by crossovers, with signals across them all."""

from collections import Counter
from typing import Any

Crossover = tuple[int, int]
"""It leads eastwards from the first line to the second."""


def crossovers(lines: int, count: int) -> list[Crossover]:
    """Ladders that climb across all the lines and come down again."""
    up = [(line, line + 1) for line in range(lines - 1)]
    there_and_back = up + [(upper, lower) for lower, upper in reversed(up)]
    return [there_and_back[index % len(there_and_back)] for index in range(count)]


def count_paths(lines: int, throats: list[list[Crossover]]) -> int:
    """From a signal to the next, in both directions. It is worked out with no help from Bakter."""
    total = 0
    for throat in throats:
        arriving = Counter(range(lines))
        for start, end in throat:
            arriving[end] += arriving[start]
        total += 2 * arriving.total()
    return total


def railjson(lines: int, throats: list[list[Crossover]]) -> dict[str, Any]:
    """Each point is a section of its own, and a station track lies before and after each throat."""
    file: dict[str, Any] = {key: [] for key in ("track_sections", "switches", "signals", "detectors")}

    def track(length: int, *detectors: int) -> str:
        name = f"t{len(file['track_sections'])}"
        file["track_sections"].append({"id": name, "length": length})
        file["detectors"] += [{"id": f"{name}-{at}", "track": name, "position": at} for at in detectors]
        return name

    def signal(name: str, position: int, direction: str) -> None:
        place = {"track": name, "position": position, "direction": direction}
        logical = [{"signaling_system": "BAL", "settings": {"Nf": "true"}}]
        file["signals"].append({"id": f"S{len(file['signals'])}", **place, "logical_signals": logical})

    def point(toe: dict[str, str], straight: dict[str, str], diverging: dict[str, str]) -> None:
        ports = {"A": toe, "B1": straight, "B2": diverging}
        name = f"P{len(file['switches'])}"
        file["switches"].append({"id": name, "switch_type": "point_switch", "ports": ports})

    def begin(name: str) -> dict[str, str]:
        return {"track": name, "endpoint": "BEGIN"}

    def end(name: str) -> dict[str, str]:
        return {"track": name, "endpoint": "END"}

    heads = [track(800, 750) for _ in range(lines)]
    for throat in throats:
        for name in heads:
            signal(name, 730, "START_TO_STOP")
        last = {line: index for index, crossover in enumerate(throat) for line in crossover}
        for index, (start, stop) in enumerate(throat):
            across = track(60, 30)
            after = [track(800, 50, 750) if last[line] == index else track(60, 30) for line in (start, stop)]
            point(end(heads[start]), begin(after[0]), begin(across))
            point(begin(after[1]), end(heads[stop]), end(across))
            heads[start], heads[stop] = after
        for name in heads:
            signal(name, 70, "STOP_TO_START")
    return {"version": "3.4.12", **file}
