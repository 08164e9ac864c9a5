"""What must be done, and when, for a stretch of the log to happen again."""

import shlex
from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import suppress
from typing import NamedTuple

from bakter.acts.grammar import FORMS, Part, parts_of
from bakter.acts.parsing import parse_act
from bakter.errors import UserError
from bakter.runtime.core import FIELD, INTERLOCKING, SETTER, SIMULATED
from bakter.site.model import Site
from bakter.v1.events_pb2 import (
    ROUTE_PHASE_CLEARED,
    ROUTE_PHASE_LOCKED,
    ROUTE_PHASE_SETTING,
    ActDone,
    ElementState,
    Event,
)
from bakter.v1.history_pb2 import Stretch

SETTING_UP = 60.0
"""Seconds in which a drill that cannot begin at rest puts the site as it was."""
_TOGETHER = 5.0
_HOLDS = {
    "stop": "signal hold",
    "lock": "point lock",
    "closed": "track close",
    "barred": "line close",
    "block": "block stop",
    "shut": "crossing close",
    "isolated": "circuit isolate",
}


class Cue(NamedTuple):
    time: float
    line: str
    by: str = ""
    is_setup: bool = False
    """Nobody did it, so its refusal is no news. What is then different shows in the comparison."""


def begins_at_rest(stretch: Stretch) -> bool:
    return stretch.period.whole and stretch.start == stretch.period.start


def has_timetable(stretch: Stretch) -> bool:
    """The route setter starts switched on only with the timetable, even at an hour with no trains."""
    setter = next(
        (event.element for event in stretch.events if event.element.kind == "setter"), ElementState()
    )
    booked = any(event.train.day for event in (*stretch.state, *stretch.events))
    return booked or (begins_at_rest(stretch) and "on" in setter.words)


def cues(site: Site, stretch: Stretch, services: Sequence[str]) -> list[Cue]:
    found = [] if begins_at_rest(stretch) else list(_setup(site, stretch, services))
    found += _restarts(stretch, services)
    time, occupied = stretch.start, set[str]()
    for event in (*stretch.state, *stretch.events):
        if event.field != SIMULATED and event.element.kind == "track":
            # Real trains cannot be run again, but what detection saw of them can be faked.
            name, now = event.element.name, "occupied" in event.element.words
            if now != (name in occupied):
                occupied ^= {name}
                line = shlex.join(["field", "occupy" if now else "clear", name])
                found.append(Cue(max(stretch.start, event.time), line, is_setup=True))
    for event in stretch.events:
        time = max(time, event.time)
        # What the route setter and the services did, they will do again.
        if event.act.verb not in ("", "simulation reset") and event.actor not in (SETTER, *services):
            found.append(Cue(time, _retyped(site, event.act), event.actor))
    return sorted(found, key=lambda cue: cue.time)


def _retyped(site: Site, act: ActDone) -> str:
    """As it was typed, unless that leant on a `--place` which the log does not have."""
    with suppress(UserError):
        if parse_act(site, act.line).args == act.args:
            return act.line
    if act.verb not in FORMS:
        return act.verb
    words = act.verb.split()
    for part in (*parts_of(act.verb), Part("--confirm", "", required=False)):
        if (value := act.args.get(part.name.removeprefix("--"))) is not None:
            words += [part.name] * part.is_option + [_spelt(part.kind, value)] * bool(part.kind)
    return shlex.join(words)


def _spelt(kind: str, value: str) -> str:
    if kind == "time":
        minutes, seconds = divmod(round(float(value)), 60)
        return f"{minutes // 60}:{minutes % 60:02}:{seconds:02}"
    return {"delay": f"{value}s", "moment": value[:16]}.get(kind, value)


def _restarts(stretch: Stretch, services: Sequence[str]) -> Iterator[Cue]:
    groups: list[dict[str, float]] = []
    for each in stretch.breaks:
        if not each.lost and each.service in services:
            if not groups or each.time > min(groups[-1].values()) + _TOGETHER or each.service in groups[-1]:
                groups.append({})
            groups[-1][each.service] = each.time
    for group in groups:
        if {FIELD, INTERLOCKING} <= group.keys():
            # The whole system: some services start without an event.
            group = dict.fromkeys(services, min(group.values()))
        for service, time in group.items():
            ended = (
                s.start
                for s in stretch.silences
                if s.service == service and s.start < time < s.until + _TOGETHER
            )
            yield Cue(max(stretch.start, min(ended, default=time)), f"service kill {service}")
        yield from (Cue(time, f"service start {service}") for service, time in group.items())
    for silence in stretch.silences:
        if silence.until >= stretch.until:
            yield Cue(max(stretch.start, silence.start), f"service kill {silence.service}")


def _setup(site: Site, stretch: Stretch, services: Collection[str]) -> Iterator[Cue]:
    """First what must move, then the routes over it, and last what would have been in their way."""
    timetable = has_timetable(stretch)

    def cue(phase: int, *words: str, by: str = "") -> Cue:
        return Cue(stretch.start - SETTING_UP * (1 - phase / 3), shlex.join(words), by, is_setup=True)

    for event in stretch.state:
        if not timetable:
            yield from (cue(phase, *words) for phase, words in _placings(site, event))
        if event.HasField("act"):
            yield Cue(stretch.start, _retyped(site, event.act), event.actor, is_setup=True)
        yield from (cue(2, *words) for words in _switchings(event.element, timetable))
        for hold in event.element.holds:
            if hold.kind in _HOLDS and hold.owner not in services:
                reason = [hold.reason] * bool(hold.reason)
                yield cue(2, *_HOLDS[hold.kind].split(), event.element.name, *reason, by=hold.owner)


def _placings(site: Site, event: Event) -> Iterator[tuple[int, list[str]]]:
    """With a timetable, the route setter and the trains see to these."""
    element, route, train = event.element, event.route, event.train
    if event.service == FIELD and element.kind == "point" and element.name in site.remote_points:
        lies = [word for word in element.words if word in site.graph.pieces[element.name].positions]
        if lies and lies[0] != site.rest_of(element.name):
            yield 0, ["point", "throw", element.name, lies[0], "--confirm"]
    if element.kind == "line" and element.words[:1] in (["even"], ["odd"]):
        yield 0, ["line", "turn", element.name, element.words[0]]
    if train.section and train.next_signal:
        yield 0, ["field", "train", train.number, "--at", train.next_signal, "--length", f"{train.length:g}"]
    is_set = route.phase in (ROUTE_PHASE_SETTING, ROUTE_PHASE_CLEARED, ROUTE_PHASE_LOCKED)
    if is_set and route.entry in site.signals and site.signals[route.entry].kind != "block":
        yield 1, ["route", "set", route.entry, route.id.partition(">")[2].split()[0], "--confirm"]


def _switchings(element: ElementState, timetable: bool) -> Iterator[list[str]]:
    name = element.name
    acts: Mapping[tuple[str, str], list[str]] = {
        ("setter", "off" if timetable else "on"): ["setter", "off" if timetable else "on"],
        ("signal", "manual"): ["setter", "off", "--signal", name],
        ("equipment", "off"): ["equipment", name, "off", "--confirm"],
        ("equipment", "de-energised"): ["equipment", name, "de-energised", "--confirm"],
        ("visibility", "poor"): ["visibility", "poor"],
        ("crossing", "isolated"): ["crossing", "isolate", name, "--confirm"],
    }
    return (acts[element.kind, word] for word in element.words if (element.kind, word) in acts)
