"""Writes a small site from its runs of track alone.

    site = build(tmp_path, "west A> 1.toe", "1.straight I", "1.diverging II", I={"end": "buffer"})

`A>` and `<B` are signals, a name with a leg is a point, and any other is a track, open at a loose end.
A keyword adds keys to one element; its `kind` may also be `diamond`, `derailer` or `barrier`.
A keyword with `between` declares a line.
"""

import json
from collections import Counter

from bakter.site.loading import load_site
from bench import command


def write_site(folder, *runs, kind="railway", practice=None, **keys):
    layout = [run.split() for run in runs]
    tables = {"tracks": {}, "points": {}, "diamonds": {}, "signals": {}}
    joints = Counter(token for run in layout for token in (*run, *run[1:-1]))
    for token in joints:
        name = token.strip("<>").partition(".")[0]
        own = dict(keys.get(name, {}))
        if token != token.strip("<>"):
            tables["signals"][name] = own
        elif own.get("kind") == "diamond":
            tables["diamonds"][name] = {}
        elif "." in token or own.get("kind") == "derailer":
            tables["points"][name] = own
        else:
            usual = {"length": 900 if kind == "railway" else 60}
            tables["tracks"][name] = usual | ({"end": "both"} if joints[token] == 1 else {}) | own
    crossings = {name: own for name, own in keys.items() if "over" in own}
    lines = {name: own for name, own in keys.items() if "between" in own}
    site = {"version": 1, "id": "test", "name": "Test", "kind": kind, "layout": layout}
    site |= {"practice": practice} if practice else {}
    path = folder / "site.yaml"
    path.write_text(json.dumps(site | tables | {"crossings": crossings, "lines": lines}, indent=1))
    return path


def build(folder, *runs, **keys):
    return load_site(write_site(folder, *runs, **keys))


def control_table(site, *options):
    """The rows of `bakter routes --json`, by id."""
    ran = command("routes", site, "--json", *options)
    assert (ran.status, ran.err) == (0, "")
    return {row["id"]: row for row in ran.json["routes"]}
