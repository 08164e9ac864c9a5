"""Reads OSRD's RailJSON into a survey."""

import math
import re
from collections.abc import Iterator, Sequence
from typing import Any, TypeVar

from pydantic import ValidationError

from bakter.site.importing import railjson_spec as spec
from bakter.site.importing.survey import (
    MOST_ELEMENTS,
    End,
    Inconsistent,
    Junction,
    PublishedRoute,
    Remarks,
    Signal,
    SpeedLimit,
    Spot,
    Survey,
    Track,
    Unreadable,
    Waypoint,
)

E = TypeVar("E", bound=spec.Element)
_Groups = dict[str, list[tuple[str, str]]]

_VERSION = (3, 4)
_COUNTED = ("track_sections", "switches", "signals", "detectors", "buffer_stops")
_KINDS = {
    "track_sections": "track",
    "switches": "switch",
    "extended_switch_types": "switch type",
    "signals": "signal",
    "detectors": "detector",
    "buffer_stops": "buffer stop",
    "speed_sections": "speed section",
    "routes": "route",
}


def read_railjson(data: Any) -> Survey:
    file, remarks = _validated(data), Remarks()
    _note_version(file.version, remarks)
    _note_unused(file, remarks)
    types = spec.BUILT_IN_TYPES | {
        name: _groups(kind) for name, kind in _by_id("switch type", file.extended_switch_types).items()
    }
    tracks = _by_id("track", file.track_sections)
    return Survey(
        tracks={name: Track(track.length, _headings(track.geo)) for name, track in tracks.items()},
        junctions={name: _junction(each, types) for name, each in _by_id("switch", file.switches).items()},
        signals={name: _signal(each, remarks) for name, each in _by_id("signal", file.signals).items()},
        detectors=_spots("detector", file.detectors),
        buffer_stops=_spots("buffer stop", file.buffer_stops),
        speed_limits=[limit for each in file.speed_sections for limit in _limits(each, tracks, remarks)],
        routes=[_route(route) for route in file.routes],
        remarks=remarks,
    )


def _validated(data: Any) -> spec.Infrastructure:
    if not isinstance(data, dict) or "track_sections" not in data:
        raise Unreadable("not RailJSON: it has no `track_sections`")
    count = sum(len(data[key]) for key in _COUNTED if isinstance(data.get(key), list))
    if count > MOST_ELEMENTS:
        raise Unreadable(f"it has {count:,} elements, over the limit of {MOST_ELEMENTS:,}: cut out a part")
    try:
        # Some writers put null for an empty list.
        return spec.Infrastructure.model_validate({k: v for k, v in data.items() if v is not None})
    except ValidationError as invalid:
        first = invalid.errors()[0]
    table, *inside = first["loc"] or ("the file",)
    cause = {"missing": "it is missing", "model_type": "expected keys and values"}.get(first["type"])
    cause = cause or first["msg"][0].lower() + first["msg"][1:]
    if not inside:
        raise Unreadable(f"{table}: {cause}")
    element, index = data[table][inside[0]], int(inside[0])
    name = element.get("id") if isinstance(element, dict) else None
    cause = "".join(f"{key}: " for key in inside[1:]) + cause
    if not isinstance(name, str) or inside[1:] == ["id"]:
        raise Unreadable(f"number {index + 1} of the `{table}`: {cause}")
    raise Inconsistent(_KINDS[str(table)], name, cause)


def _note_version(version: Any, remarks: Remarks) -> None:
    found = re.match(r"(\d{1,9})\.(\d{1,9})", str(version))
    if not found or (int(found[1]), int(found[2])) != _VERSION:
        given = "no version" if version is None else f"version {version!s:.40}"
        remarks.guess(f"the file gives {given}, and is read as RailJSON 3.4")


def _note_unused(file: spec.Infrastructure, remarks: Remarks) -> None:
    for key, value in (file.model_extra or {}).items():
        if value:
            parts = (part for part in value if isinstance(part, dict)) if isinstance(value, list) else ()
            remarks.drop(f"`{key}`", *(str(part["id"]) for part in parts if "id" in part))
    for table in (*_COUNTED, "extended_switch_types", "speed_sections"):
        for element in getattr(file, table):
            for key in (key for key, value in element.model_extra.items() if value):
                remarks.drop(f"`{key}` of `{table}`", element.id)
    if drawn := [track.id for track in file.track_sections if track.geo]:
        remarks.drop("`geo` of `track_sections`, once it has shown which legs are straight", *drawn)
    if logical := [signal.id for signal in file.signals if signal.logical_signals]:
        remarks.drop("`logical_signals` of `signals`, all but `Nf`: the aspects are Bakter's own", *logical)


def _by_id(kind: str, elements: Sequence[E]) -> dict[str, E]:
    found: dict[str, E] = {}
    for element in elements:
        if found.setdefault(element.id, element) is not element:
            raise Inconsistent(kind, element.id, f"another {kind} has the same id")
    return found


def _spots(kind: str, elements: list[spec.OnTrack]) -> dict[str, Spot]:
    return {name: Spot(each.track, each.position) for name, each in _by_id(kind, elements).items()}


def _groups(kind: spec.SwitchType) -> _Groups:
    groups = {name: [(each.src, each.dst) for each in group] for name, group in kind.groups.items()}
    used = {port for group in groups.values() for pair in group for port in pair}
    for port in sorted(used ^ set(kind.ports)):
        cause = "is not among its `ports`" if port in used else "is in none of its `groups`"
        raise Inconsistent("switch type", kind.id, f"the port '{port}' {cause}")
    return groups


def _junction(switch: spec.Switch, types: dict[str, _Groups]) -> Junction:
    if (groups := types.get(switch.switch_type)) is None:
        raise Inconsistent("switch", switch.id, f"there is no switch type '{switch.switch_type}'")
    ports = {port for group in groups.values() for pair in group for port in pair}
    for port in sorted(switch.ports.keys() - ports):
        raise Inconsistent("switch", switch.id, f"a {switch.switch_type} has no port '{port}'")
    for port in sorted(ports - switch.ports.keys()):
        raise Inconsistent("switch", switch.id, f"its port '{port}' is joined to nothing")
    legs = {port: End(end.track, end.endpoint == "END") for port, end in switch.ports.items()}
    return Junction(legs, groups, switch.group_change_delay or 0)


def _signal(signal: spec.Signal, remarks: Remarks) -> Signal:
    given = [(each.settings or {}).get("Nf") for each in signal.logical_signals or ()]
    if "true" not in given and (not given or any(value != "false" for value in given)):
        remarks.guess('with an `Nf` that is neither "true" nor "false", a signal ends no route', signal.id)
    return Signal(Spot(signal.track, signal.position), signal.direction == "START_TO_STOP", "true" in given)


def _limits(
    section: spec.SpeedSection, tracks: dict[str, spec.TrackSection], remarks: Remarks
) -> Iterator[SpeedLimit]:
    if section.speed_limit is None or section.on_routes:
        remarks.drop("speed sections that hold only for some trains or routes", section.id)
        return
    if any(part.applicable_directions != "BOTH" for part in section.track_ranges):
        remarks.guess("a speed limit for one direction holds for both", section.id)
    for part in section.track_ranges:
        if part.track not in tracks:
            raise Inconsistent("speed section", section.id, f"there is no track '{part.track}'")
        begin, end = sorted((part.begin, part.end))
        yield SpeedLimit(part.track, begin, end, section.speed_limit * 3.6)


def _route(route: spec.Route) -> PublishedRoute:
    entry, exit = (Waypoint(end.type == "Detector", end.id) for end in (route.entry_point, route.exit_point))
    forward = route.entry_point_direction == "START_TO_STOP"
    return PublishedRoute(route.id, entry, forward, exit, route.switches_directions)


def _headings(geo: Any) -> tuple[complex, complex] | None:
    """None where the geometry is missing or unusable."""
    try:
        spots = [complex(float(east), float(north)) for east, north, *_ in geo["coordinates"]]
        narrowing = math.cos(math.radians(spots[0].imag))
        first, last = ([s - line[0] for s in line if s != line[0]] for line in (spots, spots[::-1]))
    except (LookupError, TypeError, ValueError):
        return None
    if not first:
        return None
    return complex(first[0].real * narrowing, first[0].imag), complex(last[0].real * narrowing, last[0].imag)
