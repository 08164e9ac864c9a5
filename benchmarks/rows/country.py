"""Writes a made-up country: each site is the station of Tiszatenyő, with its five lines cut short."""

import json
from pathlib import Path
from typing import Any

from bakter.document import read_document
from bakter.site.loading import locate_site

STATION = "tiszatenyo"
MINUTES_BETWEEN_TRAINS = 10
_LINES = {
    "west-right": ("szajol-right", "right-42", "even"),
    "west-left": ("szajol-left", "left-42", "odd"),
    "east-right": ("right-78", "mezotur-right", "even"),
    "east-left": ("left-78", "mezotur-left", "odd"),
    "branch": ("martfu-6", "martfu", "even"),
}
_EDGES = ("szajol-right", "szajol-left", "mezotur-right", "mezotur-left", "martfu")


def write_country(folder: Path, stations: int) -> list[str]:
    """The sites' files. Each has a timetable of its own, so that their trains do not move in step."""
    station, paths = _station(), []
    for number in range(stations):
        name = f"station-{number:03}"
        site = {"version": 1, "id": name, "name": f"Station {number}", "timetable": f"{name}-trains.json"}
        first = MINUTES_BETWEEN_TRAINS * 60 * number // stations
        (folder / f"{name}-trains.json").write_text(json.dumps(_timetable(first)), "utf-8")
        (path := folder / f"{name}.json").write_text(json.dumps(site | station), "utf-8")
        paths.append(str(path))
    return paths


def _station() -> dict[str, Any]:
    line = read_document(locate_site("szajol-mezotur")).data
    place = _undrawn(line["places"][STATION]) | {"books": {"keeps": ["train", "fault"]}}
    site = {"kind": "railway", "practice": line["practice"], "places": {STATION: place}}
    site |= {"layout": [], "tracks": {}, "signals": {}, "lines": {}}
    for name, (first, last, rests) in _LINES.items():
        site["layout"].append([first, f"{name}-even>", f"<{name}-odd", last])
        site["signals"] |= {f"{name}-{way}": {"kind": "block"} for way in ("even", "odd")}
        site["tracks"] |= {track: {"length": 1500} for track in (first, last)}
        site["lines"][name] = {"between": [first, last], "rests": rests}
    for edge in _EDGES:
        site["tracks"][edge]["end"] = "both"
    passengers = line["passengers"]
    return site | {"passengers": passengers | {"places": {STATION: passengers["places"][STATION]}}}


def _undrawn(value: Any) -> Any:
    if not isinstance(value, dict):
        return value
    return {key: _undrawn(inner) for key, inner in value.items() if key != "draw"}


def _timetable(first_second: int) -> dict[str, Any]:
    """Stopping trains all day, each way in turn."""

    def pattern(number: int, origin: str, track: str, destination: str, second: int) -> dict[str, Any]:
        first = f"0:{second // 60:02}:{second % 60:02}"
        return {
            "line": "S",
            "first_number": number,
            "number_step": 2,
            "length": 110,
            "speed": 120,
            "takes": "7m",
            "origin": origin,
            "destination": destination,
            "calls": [{"track": track, "arrives": "3m", "leaves": "4m"}],
            "enters": [{"first": first, "last": "23:59:59", "every": f"{2 * MINUTES_BETWEEN_TRAINS}m"}],
        }

    even = pattern(7400, "szajol-right", "III", "mezotur-right", first_second)
    odd = pattern(7401, "mezotur-left", "IV", "szajol-left", first_second + MINUTES_BETWEEN_TRAINS * 60)
    return {"version": 1, "made_up": True, "trains": [even, odd]}
