"""Finds where each signal stands in the site: at the detector that sees trains pass it."""

import bisect
from collections import defaultdict
from dataclasses import dataclass
from typing import NamedTuple

from bakter.site.importing.survey import End, Signal, Spot, Survey

FURTHEST_MOVE = 200
"""Metres by which a signal may be moved up to its detector."""
_MOST_LINKS = 50


class Heading(NamedTuple):
    at: Spot
    forward: bool


@dataclass
class Post:
    heading: Heading
    ends_routes: bool
    detector: Heading | None
    """The next one ahead on plain track, however far. The file's own routes begin and end there."""


def place_signals(survey: Survey, links: dict[End, End]) -> dict[str, Post]:
    ahead, remarks, posts = _Lookahead(survey, links), survey.remarks, {}
    for name, signal in survey.signals.items():
        own = Heading(signal.at, signal.forward)
        detector, metres, is_next = ahead.detector_after(signal)
        moves = detector is not None and is_next and metres <= FURTHEST_MOVE
        if moves and metres:
            remarks.guess(f"a signal is moved up to its detector, by at most {FURTHEST_MOVE} m", name)
        elif not moves and signal.ends_routes:
            remarks.guess("a signal with no detector just beyond it is given one", name)
        posts[name] = Post(detector if detector and moves else own, signal.ends_routes, detector)
    return posts


class _Lookahead:
    def __init__(self, survey: Survey, links: dict[End, End]) -> None:
        self._survey, self._links = survey, links
        self._marks: dict[tuple[str, bool], list[tuple[float, str]]] = defaultdict(list)
        """What a train meets along each track and direction, in order. At one spot a signal comes first."""
        for kind, spots in (("buffer stop", survey.buffer_stops), ("detector", survey.detectors)):
            for spot in spots.values():
                for forward in (True, False):
                    self._marks[spot.track, forward].append((spot.metres if forward else -spot.metres, kind))
        for signal in survey.signals.values():
            run = signal.at.metres if signal.forward else -signal.at.metres
            self._marks[signal.at.track, signal.forward].append((run, "a signal"))
        for marks in self._marks.values():
            marks.sort()

    def detector_after(self, signal: Signal) -> tuple[Heading | None, float, bool]:
        """With the metres to it, and whether no other signal for this direction stands before it."""
        (track, start), forward = signal.at, signal.forward
        metres, is_next, seen = 0.0, True, set[End]()
        while True:
            marks, run = self._marks[track, forward], start if forward else -start
            for index in range(bisect.bisect_left(marks, (run, "" if seen else "b")), len(marks)):
                there, kind = marks[index]
                if kind == "detector":
                    return Heading(Spot(track, abs(there)), forward), metres + there - run, is_next
                if kind == "buffer stop":
                    return None, 0, False
                is_next = False
            metres += self._survey.tracks[track].length - start if forward else start
            joined = self._links.get(End(track, forward))
            if joined is None or joined in seen or len(seen) > _MOST_LINKS:
                return None, 0, False
            seen.add(joined)
            track, forward = joined.track, not joined.far
            start = 0 if forward else self._survey.tracks[track].length
