"""A loaded site. Every name in it is in full, and every reference has been checked."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from zoneinfo import ZoneInfo

from bakter.names import place_of, qualified, short
from bakter.site.graph import Graph, Step
from bakter.site.hotbox_spec import DetectorSpec
from bakter.site.lines import Line
from bakter.site.spec import (
    CircuitSpec,
    CrossingSpec,
    DiamondSpec,
    IndicatorSpec,
    PlaceSpec,
    PointSpec,
    SignalSpec,
    SingleLineSpec,
    SiteSpec,
    TrackSpec,
)

ROUTE_SIGNALS = ("main", "bar", "block", "shunt")


@dataclass(frozen=True)
class Practice:
    """Seconds, km/h and metres."""

    release_delay: float
    point_throw: float
    point_timeout: float
    call_on_time: float
    speed: float
    diverging_speed: float
    sight_speed: float
    point_length: float
    braking_distance: float
    overlap: float = 0
    overlap_release: float = 90
    station_distance_speed: float = 40


USUAL_PRACTICE = {
    "tramway": Practice(
        30, 2, 10, 90, speed=25, diverging_speed=15, sight_speed=15, point_length=10, braking_distance=1
    ),
    "railway": Practice(
        120, 5, 10, 90, speed=100, diverging_speed=40, sight_speed=15, point_length=35, braking_distance=1000
    ),
}


@dataclass(frozen=True, eq=False)
class Site:
    spec: SiteSpec
    path: Path
    digest: str
    """A hash of the site file's text."""
    layout_digest: str
    """A hash of all that the file says but its id, name and timetable. Routes, rules and proofs go by it."""
    practice: Practice
    graph: Graph
    tracks: dict[str, TrackSpec]
    points: dict[str, PointSpec]
    diamonds: dict[str, DiamondSpec]
    signals: dict[str, SignalSpec]
    """Those with lamps."""
    boards: dict[str, SignalSpec]
    crossings: dict[str, CrossingSpec]
    indicators: dict[str, IndicatorSpec]
    single_lines: dict[str, SingleLineSpec]
    lines: dict[str, Line]
    circuits: dict[str, CircuitSpec]
    detectors: dict[str, DetectorSpec]
    places: dict[str, PlaceSpec]
    """Only a place's own settings are read from here; its elements are in the tables above."""

    @property
    def id(self) -> str:
        return self.spec.id

    @cached_property
    def zone(self) -> ZoneInfo:
        return ZoneInfo(self.spec.timezone)

    @cached_property
    def sections(self) -> dict[str, tuple[str, ...]]:
        """The pieces of each detection section."""
        sections: dict[str, tuple[str, ...]] = {}
        for piece in self.graph.pieces.values():
            sections[piece.section] = (*sections.get(piece.section, ()), piece.name)
        return sections

    @cached_property
    def end_names(self) -> dict[str, str]:
        """By track, for the buffer stops and edges that have a name of their own."""
        named = ((name, track.end_name) for name, track in self.tracks.items())
        return {name: qualified(place_of(name), end) for name, end in named if end}

    @cached_property
    def remote_points(self) -> dict[str, PointSpec]:
        return {name: point for name, point in self.points.items() if point.worked == "remote"}

    @cached_property
    def key_points(self) -> dict[str, PointSpec]:
        """The points and derailers that a key locks at rest."""
        return {name: point for name, point in self.points.items() if point.worked == "key"}

    @cached_property
    def key_places(self) -> dict[str, list[str]]:
        """The key-locked points and derailers of each place that has any."""
        places: dict[str, list[str]] = {}
        for name in self.key_points:
            places.setdefault(place_of(name), []).append(name)
        return places

    def dependents_of(self, point: str) -> list[str]:
        return [name for name, spec in self.key_points.items() if spec.depends_on == point]

    @cached_property
    def fixed_signals(self) -> dict[str, SignalSpec]:
        return {name: signal for name, signal in self.signals.items() if signal.kind == "fixed"}

    @cached_property
    def route_signals(self) -> dict[str, SignalSpec]:
        return {name: signal for name, signal in self.signals.items() if signal.kind in ROUTE_SIGNALS}

    @cached_property
    def equipped_places(self) -> tuple[str, ...]:
        """The places that have signalling equipment to switch on and off."""
        equipped = {place_of(name) for name in (*self.signals, *self.remote_points)}
        return tuple(place for place in self.places if place in equipped)

    @cached_property
    def crossings_over(self) -> dict[str, tuple[str, ...]]:
        over: dict[str, tuple[str, ...]] = {}
        for name, crossing in self.crossings.items():
            for piece in crossing.over:
                over[piece] = (*over.get(piece, ()), name)
        return over

    @cached_property
    def single_line_of(self) -> dict[str, str]:
        return {piece: name for name, line in self.single_lines.items() for piece in line.tracks}

    @cached_property
    def line_of(self) -> dict[str, Line]:
        """By the name of each of its tracks, sections and block signals."""
        line_of = {step.piece: line for line in self.lines.values() for step in line.even}
        line_of |= {section: line for line in self.lines.values() for section in line.sections}
        for name, signal in self.signals.items():
            if signal.kind == "block" and (line := line_of.get(self.graph.joints[self.graph.posts[name]][0])):
                line_of[name] = line
        return line_of

    @cached_property
    def station_tracks(self) -> tuple[str, ...]:
        """Those off the open line on which a train waits for a main signal."""
        mains = (name for name, spec in self.signals.items() if spec.kind == "main" and not spec.covering)
        waits_on = {self.graph.posts[name][0] for name in mains}
        return tuple(name for name in self.tracks if name in waits_on and name not in self.line_of)

    @cached_property
    def coupled(self) -> dict[tuple[str, str], tuple[str, str]]:
        """For a point and position, the derailer and position that go with it, and the reverse."""
        pairs = {}
        for derailer, spec in self.points.items():
            if spec.works_with and (leg := self.leg_towards(spec.works_with, derailer)):
                for position in self.graph.pieces[spec.works_with].positions:
                    pairs[spec.works_with, position] = (derailer, "off" if position == leg else "on")
        return pairs | {theirs: own for own, theirs in pairs.items()}

    @property
    def is_railway(self) -> bool:
        return self.spec.kind == "railway"

    def approach_sections(self, signal: str) -> list[str]:
        """Where a train may be too near the signal to stop at it."""
        graph, found = self.graph, {}
        reach = [(graph.step_before(signal).reversed(), self.practice.braking_distance)]
        furthest: dict[Step, float] = {}
        while reach:
            step, metres = reach.pop()
            if metres > furthest.get(step, 0):
                furthest[step] = metres
                found[graph.section_of(step.piece)] = True
                reach += [(back, metres - graph.pieces[step.piece].length) for back in graph.after(step)]
        return list(found)

    def line_reached_by(self, path: Sequence[Step]) -> tuple[str, str]:
        """The line and way onto which the path leads, also if it ends at that line's first block signal."""
        signal = self.ends_routes(path[-1])
        beyond = self.graph.after(path[-1]) if signal in self.line_of else ()
        for step in (*path, *beyond):
            if line := self.line_of.get(step.piece):
                return line.name, line.way_of(step)
        return "", ""

    def held_by_direction(self, line: Line, way: str) -> tuple[str, ...]:
        """The line's sections, and the one in which a train waits at a block signal that begins it."""
        behind = self.graph.after(line.steps(way)[0].reversed())
        signal = self.ends_routes(behind[0].reversed()) if behind else None
        return line.sections + ((self.graph.approach(signal),) if signal and signal in self.line_of else ())

    def leg_towards(self, point: str, piece: str) -> str:
        """The position of a plain point in which plain track leads to the piece. Empty if there is none."""
        own = self.graph.pieces[point]
        for _, leg, position in own.ways if own.kind == "point" else ():
            ahead = self.graph.beyond((point, leg))
            while ahead and ahead[0].piece in self.tracks:
                ahead = self.graph.after(ahead[0])
            if ahead and ahead[0].piece == piece:
                return position
        return ""

    def needs_authority(self, signal: str, equipment: str) -> bool:
        """Whether a driver passes it only when told to, with its equipment `off` or in `fault`."""
        return equipment in (("off", "fault") if self.is_railway else self.signals[signal].authority_when)

    def speed_on(self, step: Step) -> float:
        """In km/h."""
        if track := self.tracks.get(step.piece):
            return track.speed or self.practice.speed
        if self.graph.diverges(step):
            return self.points[step.piece].diverging_speed or self.practice.diverging_speed
        return self.practice.speed

    def full_name(self, element: str) -> str:
        """With its place's name before it, as people say it."""
        place = self.places.get(place_of(element))
        return f"{place.name} {short(element)}" if place else element

    def equipment_of(self, element: str) -> str | None:
        place = place_of(element)
        return place if place in self.equipped_places else None

    def rest_of(self, point: str) -> str:
        return self.points[point].rest or self.graph.pieces[point].positions[0]

    def closing_time(self, crossing: str) -> float:
        spec = self.crossings[crossing]
        return spec.closes_in or (5 if spec.kind == "road-signal" else 25)

    def ends_routes(self, step: Step) -> str | None:
        """The signal or board at the step's far end, if routes end there. A shunt signal only starts them."""
        post = self.graph.signal_ending(step)
        if post in self.route_signals:
            return None if self.route_signals[post].kind == "shunt" else post
        ends = post in self.fixed_signals or (post in self.boards and self.boards[post].ends_routes)
        return post if ends else None

    def ends_shunting(self, step: Step) -> bool:
        """A shunt signal at the far end of a limit track means that the step leads back in."""
        track = self.tracks.get(step.piece)
        return bool(track and track.shunt_limit and not self.graph.signal_ending(step))

    def needs_detection(self, step: Step) -> bool:
        """False on plain track, and where a train trails a point that is built for it."""
        point = self.points.get(step.piece)
        if point is None:
            return False
        trailing = self.graph.pieces[step.piece].kind == "point" and step.exit == "toe"
        return not (trailing and point.worked in ("spring", "trailable", "hand"))

    def may_run(self, step: Step) -> bool:
        """False for a way that no train takes: out by an entrance, or against a spring."""
        if track := self.tracks.get(step.piece):
            outward = (step.piece, step.exit) not in self.graph.joints
            return not (track.no_routes or (outward and track.end == "in"))
        point = self.points.get(step.piece)
        if point and point.worked == "spring" and step.entry == "toe":
            return step.position == self.rest_of(step.piece)
        return True
