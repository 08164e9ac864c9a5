"""Writes a plan as a site file that an engineer can read and go on editing."""

import hashlib
import json
import math
import re
from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from bakter.names import fold
from bakter.site.graph import Port
from bakter.site.importing.cutting import Part, Plan
from bakter.site.importing.survey import SpeedLimit
from bakter.site.model import USUAL_PRACTICE

_USUAL = USUAL_PRACTICE["railway"]
_TOP_SPEED, _BRAKING = 400, 0.5
"""The site file's highest, in km/h; and a freight train's, in m/s²."""


def site_text(plan: Plan, title: str) -> str:
    site_id = re.sub(r"[^a-z0-9_.]+", "-", fold(title)).strip("-_.") or "imported"
    title = "".join(filter(str.isprintable, title)).strip() or site_id
    speeds = _speeds(plan)
    practice = _practice(plan, max(speeds.values()))
    tables = {
        # The equipment is in no place, so that its names are the file's own. This one keeps the books.
        "places": {site_id: {"name": title}},
        "tracks": {name: _track(plan, name, speeds[name], practice["speed"]) for name in plan.parts},
        "points": _junctions(plan, diamonds=False),
        "diamonds": _junctions(plan, diamonds=True),
        "signals": _signals(plan),
    }
    lines = ["version: 1", f"id: {_flow(site_id)}", f"name: {_flow(title)}", "kind: railway"]
    lines += ["", "practice:", *(f"  {key}: {_flow(value)}" for key, value in practice.items())]
    lines += ["", "layout:", *(f"  - {_flow(run)}" for run in _runs(plan))]
    for key, table in tables.items():
        if table:
            lines += ["", f"{key}:", *(f"  {_flow(name)}: {_flow(row)}" for name, row in table.items())]
    return "\n".join(lines) + "\n"


def with_setting(text: str, key: str, value: object) -> str:
    return text.replace("\npractice:\n", f"\n{key}: {_flow(value)}\n\npractice:\n", 1)


def with_heading(text: str) -> str:
    checksum = hashlib.sha256(text.encode()).hexdigest()[:12]
    return (
        f"# Made by `bakter import`, which will not replace it once it is edited. Checksum {checksum}\n{text}"
    )


def is_as_imported(text: str) -> bool:
    return text == with_heading(text.partition("\n")[2])


def _speeds(plan: Plan) -> dict[str, float]:
    limits = defaultdict[str, list[SpeedLimit]](list)
    for limit in plan.survey.speed_limits:
        limits[limit.track].append(limit)
    speeds = {}
    for name, part in plan.parts.items():
        over = [limit for limit in limits[part.track] if limit.begin < part.end and part.begin < limit.end]
        lowest = min((limit.kmh for limit in over), default=_USUAL.speed)
        speeds[name] = max(0.1, round(min(lowest, _TOP_SPEED), 1))
        if not over:
            plan.survey.remarks.guess(f"track with no speed limit takes {_USUAL.speed:g} km/h", name)
        elif not any(limit.kmh == lowest and _covers(limit, part) for limit in over):
            plan.survey.remarks.guess("a speed limit on a part of a piece holds for all of it", name)
    return speeds


def _covers(limit: SpeedLimit, part: Part) -> bool:
    return limit.begin <= part.begin and part.end <= limit.end


def _practice(plan: Plan, speed: float) -> dict[str, Any]:
    survey = plan.survey
    braking = max(_USUAL.braking_distance, math.ceil((speed / 3.6) ** 2 / (2 * _BRAKING) / 100) * 100)
    diverging = min(_USUAL.diverging_speed, speed)
    practice: dict[str, Any] = {"speed": speed, "diverging_speed": diverging, "braking_distance": braking}
    # The file's tracks already include the length of its points.
    practice["point_length"] = 1
    throw = max((survey.junctions[given].throw_seconds for given in plan.fittings), default=0)
    if throw:
        practice |= {"point_throw": throw, "point_timeout": throw + _USUAL.point_timeout}
    survey.remarks.guess("there are no overlaps: `practice.overlap` adds them")
    survey.remarks.guess(f"trains brake within {braking:g} m, and other times are a railway's usual ones")
    survey.remarks.guess("the time zone and holidays are Hungary's: `timezone` and `country` change them")
    if plan.fittings:
        survey.remarks.guess(
            f"every point is remote, 1 m long, thrown in {throw or _USUAL.point_throw:g} s, "
            f"and taken at {diverging:g} km/h when diverging"
        )
    return practice | {"assumed": ["diverging_speed", "braking_distance", "point_length", "overlap"]}


def _track(plan: Plan, name: str, speed: float, usual_speed: float) -> dict[str, Any]:
    part = plan.parts[name]
    row: dict[str, Any] = {"length": max(0.001, round(part.end - part.begin, 3))}
    for port in ((name, "a"), (name, "b")):
        if port in plan.buffer_stops:
            row |= {"end": "buffer", "end_name": plan.buffer_stops[port][1]}
        elif port not in plan.joints:
            row |= {"end": "both", "assumed": ["end"]}
            plan.survey.remarks.guess("a track's end with no buffer stop is the site's edge", name)
    return row | ({"speed": speed} if speed != usual_speed else {}) | _section(plan, name)


def _section(plan: Plan, name: str) -> dict[str, str]:
    return {"section": plan.sections[name]} if plan.sections[name] != name else {}


def _junctions(plan: Plan, diamonds: bool) -> dict[str, dict[str, Any]]:
    return {
        name: plan.fittings[given].settings | _section(plan, name)
        for given, name in plan.junction_names.items()
        if (plan.fittings[given].kind == "diamond") == diamonds
    }


def _signals(plan: Plan) -> dict[str, dict[str, str]]:
    rows, standing = {}, set(plan.signals.values())
    for given in (given for given in plan.posts if given in standing):
        rows[plan.signal_names[given]] = {} if plan.posts[given].ends_routes else {"kind": "distant"}
        if not plan.posts[given].ends_routes:
            plan.survey.remarks.guess("a signal that ends no route is a distant, and stops no train", given)
    return rows


def _runs(plan: Plan) -> Iterator[list[str]]:
    """A run meets each track from `a` to `b`, so where two tracks lie opposite ways it ends at a port."""
    written: set[Port] = set()

    def token(port: Port, usual_port: str) -> str:
        return port[0] if port[0] in plan.parts and port[1] == usual_port else ".".join(port)

    def run_from(port: Port) -> list[str]:
        run = [token(port, "b")]
        while port in plan.joints and port not in written:
            ahead = plan.joints[port]
            written.update((port, ahead))
            run += [f"{plan.signal_names[plan.signals[port]]}>"] if port in plan.signals else []
            run += [f"<{plan.signal_names[plan.signals[ahead]]}"] if ahead in plan.signals else []
            run.append(token(ahead, "a"))
            if ahead[0] not in plan.parts or ahead[1] != "a":
                break
            port = (ahead[0], "b")
        return run

    for name in plan.parts:
        behind = plan.joints.get((name, "a"))
        if behind is None or behind[0] not in plan.parts or behind[1] != "b":
            port = behind if behind and behind not in written else (name, "b")
            if port in plan.joints and port not in written:
                yield run_from(port)
    # What is left are rings.
    for port in ((name, "b") for name in plan.parts):
        if port in plan.joints and port not in written:
            yield run_from(port)


def _flow(value: Any) -> str:
    if isinstance(value, dict):
        return "{" + ", ".join(f"{_flow(key)}: {_flow(item)}" for key, item in value.items()) + "}"
    if isinstance(value, list):
        return "[" + ", ".join(map(_flow, value)) + "]"
    if not isinstance(value, str):
        return f"{value:.12g}"
    is_plain = re.fullmatch(r"<?\w([\w.:+-]*\w)?>?", value) and value != "null"
    return value if is_plain else json.dumps(value, ensure_ascii=False)
