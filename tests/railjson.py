"""Writes a made-up layout in RailJSON.

    layout(west="500 0:stop 400:A> 420:d1", P="point_switch A=west> B1=<I B2=<II", ...)

A track is its length, and what lies along it: `A>` and `<B` are signals, with `?` if `Nf` is "false"; a name
that starts with `stop` is a buffer stop, and any other a detector. A switch is its type and its ports, each
at the end (`west>`) or the beginning (`<I`) of a track.
"""

import json

from bench import command


def layout(**elements):
    file = {key: [] for key in ("track_sections", "switches", "signals", "detectors", "buffer_stops")}
    for name, text in elements.items():
        first, *rest = text.split()
        if first[0].isdigit():
            file["track_sections"].append({"id": name, "length": float(first)})
            for position, _, mark in (word.partition(":") for word in rest):
                _add(file, mark, {"id": mark.strip("<>?"), "track": name, "position": float(position)})
        else:
            ports = {
                port: {"track": end.strip("<>"), "endpoint": "END" if end.endswith(">") else "BEGIN"}
                for port, end in (word.split("=") for word in rest)
            }
            file["switches"].append({"id": name, "switch_type": first, "ports": ports})
    return {"version": "3.4.12", **file}


def _add(file, mark, element):
    if not set(mark) & set("<>"):
        file["buffer_stops" if mark.startswith("stop") else "detectors"].append(element)
        return
    logical = {"signaling_system": "BAL", "settings": {"Nf": "false" if "?" in mark else "true"}}
    direction = "START_TO_STOP" if ">" in mark else "STOP_TO_START"
    file["signals"].append(element | {"direction": direction, "logical_signals": [logical]})


def switch_type(name, **groups):
    """Each group is its pairs of ports, such as `A-B C-D`."""
    pairs = {group: [pair.split("-") for pair in text.split()] for group, text in groups.items()}
    ports = dict.fromkeys(port for group in pairs.values() for pair in group for port in pair)
    joined = {group: [{"src": one, "dst": other} for one, other in pairs[group]] for group in pairs}
    return {"id": name, "ports": list(ports), "groups": joined}


def fork():
    return layout(
        west="500 0:stop-w 400:A> 420:dw",
        I="600 80:d1 100:<B 600:stop-1",
        II="600 80:d2 100:<C 600:stop-2",
        P="point_switch A=west> B1=<I B2=<II",
    )


def ladder(crossovers):
    """Two lines whose crossovers lead either way in turn, with signals only at the west end."""
    parts = {"a0": "500 400:A> 420:da", "b0": "500 400:B> 420:db"}
    for n in range(crossovers):
        one, other = "ab" if n % 2 else "ba"
        parts |= {f"{line}{n + 1}": f"200 100:d{line}{n}" for line in "abx"}
        parts[f"F{n}"] = f"point_switch A={one}{n}> B1=<{one}{n + 1} B2=<x{n + 1}"
        parts[f"T{n}"] = f"point_switch A=<{other}{n + 1} B1={other}{n}> B2=x{n + 1}>"
    return layout(**parts)


def run_import(folder, file, *options):
    """Into the folder's site.yaml."""
    path = folder / "layout.json"
    path.write_bytes(file if isinstance(file, bytes) else json.dumps(file, indent=1).encode())
    return command("import", path, "-o", folder / "site.yaml", *options)


def imported(folder, file, *options):
    """The report."""
    ran = run_import(folder, file, "--json", *options)
    assert (ran.status, ran.err) == (0, "")
    return ran.json


def remarked(report, words):
    """The elements of the one remark that has these words."""
    [elements] = [r["elements"] for r in report["guessed"] + report["dropped"] if words in r["what"]]
    return elements
