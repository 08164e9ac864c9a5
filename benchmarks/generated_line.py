"""Writes a double-track railway of any length, to measure how the work grows with a site.

Each station has two crossovers at each end, two loops, a siding behind a derailer, shunt signals and a
road crossing. The lines between the stations have block signals both ways and a crossing that trains work.
"""

import argparse
import json
from pathlib import Path
from typing import Any

Table = dict[str, Any]

SIDES = ("right", "left")
_BLOCKS = 3
_STATION = (
    "{west}-right-end A> neck-A T2> 2.toe",
    "{west}-left-end B> neck-B T4> 4.straight",
    "2.diverging 4.diverging",
    "4.toe 6.toe",
    "6.diverging 8.diverging",
    "2.straight 8.straight",
    "8.toe 10.toe",
    "6.straight 12.toe",
    "10.diverging 14.toe",
    "14.diverging KS <T6 siding",
    "14.straight <K1 I V1> 9.diverging",
    "10.straight <K2 II V2> 9.straight",
    "12.straight <K3 III V3> 11.straight",
    "12.diverging <K4 IV V4> 11.diverging",
    "9.toe 7.straight",
    "11.toe 5.toe",
    "5.diverging 7.diverging",
    "7.toe 3.toe",
    "3.diverging 1.diverging",
    "5.straight 1.straight",
    "3.straight <T1 neck-C <C {east}-right-0",
    "1.toe <T3 neck-D <D {east}-left-0",
)


def railway(stations: int) -> Table:
    site: Table = {"version": 1, "id": "generated-line", "name": "A generated line", "kind": "railway"}
    site |= {"practice": {"speed": 120, "overlap": 50}, "layout": []}
    site |= {"tracks": {}, "signals": {}, "lines": {}, "crossings": {}}
    for number in range(stations + 1):
        _add_line(site, f"L{number}", is_first=number == 0, is_last=number == stations)
    return site | {"places": {f"S{number}": _station(number) for number in range(1, stations + 1)}}


def write_railway(path: Path, stations: int) -> None:
    path.write_text(json.dumps(railway(stations), indent=1), encoding="utf-8")


def _station(number: int) -> Table:
    layout = [run.format(west=f"L{number - 1}", east=f"L{number}").split() for run in _STATION]
    tracks: Table = {name: {"length": 750, "platform": True} for name in ("I", "II", "III", "IV")}
    tracks |= {f"neck-{signal}": {"length": 200, "shunt_limit": True} for signal in "ABCD"}
    tracks["siding"] = {"length": 200, "end": "buffer", "shunt_only": True}
    points: Table = {str(point): {} for point in (*range(1, 13), 14)}
    points["KS"] = {"kind": "derailer", "works_with": "14"}
    signals: Table = {name: {"call_on": True} for name in "ABCD"}
    signals |= {f"{end}{track}": {"shunts": True} for end in "KV" for track in range(1, 5)}
    signals |= {f"T{shunt}": {"kind": "shunt"} for shunt in (1, 2, 3, 4, 6)}
    crossings = {"road": {"kind": "barrier", "over": ["neck-C", "neck-D"]}}
    tables = {"tracks": tracks, "points": points, "signals": signals, "crossings": crossings}
    return {"name": f"Station {number}", "layout": layout, **tables}


def _add_line(site: Table, name: str, is_first: bool, is_last: bool) -> None:
    for side, other, rests in zip(SIDES, reversed(SIDES), ("even", "odd"), strict=True):
        line = f"{name}-{side}"
        run = [f"{line}-0"]
        for block in range(1, _BLOCKS):
            run += [f"{line}-e{block}>", f"<{line}-o{block}", f"{line}-{block}"]
            site["signals"] |= {f"{line}-{way}{block}": {"kind": "block"} for way in "eo"}
            if block == 1:
                run += [f"{line}-road", f"{line}-beyond"]
        run[-1] = f"{line}-end"
        site["layout"].append(run)
        site["tracks"] |= {track: {"length": 1500} for track in run if track == track.strip("<>")}
        site["tracks"][f"{line}-road"]["length"] = 20
        for edge in [run[0]] * is_first + [run[-1]] * is_last:
            site["tracks"][edge]["end"] = "both"
        site["lines"][line] = {"between": [run[0], run[-1]], "rests": rests, "beside": f"{name}-{other}"}
    over = [f"{name}-{side}-road" for side in SIDES]
    site["crossings"][f"{name}-road"] = {"kind": "barrier", "worked": "train", "over": over}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("file", type=Path, help="the site file to write")
    parser.add_argument("--stations", type=int, default=12)
    args = parser.parse_args()
    write_railway(args.file, args.stations)


if __name__ == "__main__":
    main()
