"""A layout as other systems hold it: long tracks with things along them, and junctions at their ends."""

from dataclasses import dataclass, field
from typing import NamedTuple

MOST_ELEMENTS = 10_000
"""Tracks, junctions, signals, detectors and buffer stops, together."""


class Unreadable(Exception):
    """No site can be made from the file."""

    element = ""


class Inconsistent(Unreadable):
    def __init__(self, kind: str, element: str, cause: str) -> None:
        super().__init__(f"{kind} '{element}': {cause}")
        self.element = element


class End(NamedTuple):
    track: str
    far: bool
    """The end at the track's full length, and not at 0."""


class Spot(NamedTuple):
    track: str
    metres: float


@dataclass(frozen=True)
class Track:
    length: float
    headings: tuple[complex, complex] | None = None
    """On the ground, from each end into the track."""


@dataclass(frozen=True)
class Junction:
    """A point or diamond, or a mere link between two tracks."""

    legs: dict[str, End]
    positions: dict[str, list[tuple[str, str]]]
    """The pairs of legs that each one joins."""
    throw_seconds: float = 0


@dataclass(frozen=True)
class Signal:
    at: Spot
    forward: bool
    """It governs trains that run towards its track's far end."""
    ends_routes: bool


class SpeedLimit(NamedTuple):
    track: str
    begin: float
    end: float
    kmh: float


class Waypoint(NamedTuple):
    is_detector: bool
    """Or else a buffer stop."""
    id: str


@dataclass(frozen=True)
class PublishedRoute:
    """Only ever compared with ours."""

    id: str
    entry: Waypoint
    forward: bool
    exit: Waypoint
    positions: dict[str, str]


@dataclass
class Remarks:
    """What was guessed or dropped, each with the elements that it concerns."""

    guessed: dict[str, list[str]] = field(default_factory=dict)
    dropped: dict[str, list[str]] = field(default_factory=dict)

    def guess(self, what: str, *elements: str) -> None:
        self.guessed.setdefault(what, []).extend(elements)

    def drop(self, what: str, *elements: str) -> None:
        self.dropped.setdefault(what, []).extend(elements)


@dataclass
class Survey:
    """Everything is under the file's own ids."""

    tracks: dict[str, Track]
    junctions: dict[str, Junction]
    signals: dict[str, Signal]
    detectors: dict[str, Spot]
    buffer_stops: dict[str, Spot]
    speed_limits: list[SpeedLimit]
    routes: list[PublishedRoute]
    remarks: Remarks

    def check(self) -> None:
        spots = {
            "signal": {name: signal.at for name, signal in self.signals.items()},
            "detector": self.detectors,
            "buffer stop": self.buffer_stops,
        }
        for kind, table in spots.items():
            for name, (track, metres) in table.items():
                length = self._length(kind, name, track)
                if not 0 <= metres <= length:
                    cause = f"it lies at {metres:.10g} m, off the {length:.10g} m of '{track}'"
                    raise Inconsistent(kind, name, cause)
        joined: dict[End, str] = {}
        for name, junction in self.junctions.items():
            for end in junction.legs.values():
                self._length("switch", name, end.track)
                if end in joined:
                    which = f"the {'end' if end.far else 'beginning'} of '{end.track}'"
                    raise Inconsistent("switch", name, f"{which} is already joined to '{joined[end]}'")
                joined[end] = name
        for name, (track, metres) in self.buffer_stops.items():
            if metres in (0, self.tracks[track].length) and (other := joined.get(End(track, metres > 0))):
                raise Inconsistent("buffer stop", name, f"it stands where '{track}' is joined to '{other}'")

    def _length(self, kind: str, name: str, track: str) -> float:
        if track not in self.tracks:
            raise Inconsistent(kind, name, f"there is no track '{track}'")
        return self.tracks[track].length
