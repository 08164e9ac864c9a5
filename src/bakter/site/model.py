"""A loaded site. Every name in it is in full, and every reference has been checked."""

from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from zoneinfo import ZoneInfo

from bakter.names import place_of
from bakter.site.graph import Graph, Step
from bakter.site.spec import (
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


USUAL_PRACTICE = {
    "tramway": Practice(30, 2, 10, 90, speed=25, diverging_speed=15, sight_speed=15, point_length=10),
    "railway": Practice(120, 5, 10, 90, speed=100, diverging_speed=40, sight_speed=15, point_length=35),
}


@dataclass(frozen=True, eq=False)
class Site:
    spec: SiteSpec
    path: Path
    digest: str
    """A hash of the site file's text."""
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
    def remote_points(self) -> dict[str, PointSpec]:
        return {name: point for name, point in self.points.items() if point.worked == "remote"}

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

    def equipment_of(self, element: str) -> str | None:
        place = place_of(element)
        return place if place in self.equipped_places else None

    def rest_of(self, point: str) -> str:
        return self.points[point].rest or self.graph.pieces[point].positions[0]

    def closing_time(self, crossing: str) -> float:
        spec = self.crossings[crossing]
        return spec.closes_in or (5 if spec.kind == "road-signal" else 25)

    def ends_routes(self, step: Step) -> str | None:
        """The signal or board at the step's far end, if routes end there."""
        post = self.graph.signal_ending(step)
        if post in self.route_signals or (post in self.boards and self.boards[post].ends_routes):
            return post
        return None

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
