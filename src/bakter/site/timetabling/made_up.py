"""A day of made-up trains, for a site that names no timetable."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from itertools import cycle, islice, pairwise

from bakter.site.graph import Step
from bakter.site.model import Site
from bakter.site.paths import serves
from bakter.site.timetabling.courses import Course, courses_over
from bakter.site.timetabling.spec import CallSpec, Pattern
from bakter.site.timetabling.trip import Trip

LINE = "made-up"
_MOST_COURSES = 60
_FIRST_NUMBER = 1001
_SHIFTS = ((0, 10 * 3600), (10 * 3600, 24 * 3600))
"""The round of courses starts afresh at 10:00, as a simulation does."""
_HEADWAY, _CLEARANCE, _STAY = 120.0, 60.0, 60.0
_LENGTH = {"tramway": (27.0, 4.0), "railway": (100.0, 20.0)}
"""Of a train, and of the room that it leaves where it stands."""
_SHORTEST = 10.0
_ACCELERATION = 0.4


@dataclass(frozen=True)
class _Run:
    course: Course
    pattern: Pattern
    windows: list[tuple[str, Step, float, float]]
    """Each section and step, with the times from its entry at which the train needs and leaves it."""


@lru_cache(maxsize=8)
def made_up_trips(site: Site) -> tuple[Trip, ...]:
    courses = (course for course in courses_over(site) if _has_room(site, course))
    runs = [_timed(site, course) for course in islice(courses, _MOST_COURSES)]
    entries = (entry for first, last in _SHIFTS for entry in _spaced(runs, first, last))
    return tuple(
        Trip(str(number), enters, run.pattern, course=run.course)
        for number, (enters, run) in enumerate(sorted(entries, key=lambda entry: entry[0]), _FIRST_NUMBER)
    )


def about_made_up_trains(site: Site) -> str:
    if made_up_trips(site):
        return f"{site.id} names no timetable, so its trains are made up."
    return (
        f"{site.id} names no timetable, and no signal leads to an end or round a ring, so it has no trains."
    )


def _spaced(runs: list[_Run], first: float, last: float) -> Iterator[tuple[float, _Run]]:
    """A train follows another at a distance, and waits outside for one that comes the other way."""
    left: dict[str, float] = {}
    left_by: dict[Step, float] = {}
    earliest = first
    for run in cycle(runs):
        behind = (left[section] - needs for section, _, needs, _ in run.windows if section in left)
        against = (left_by.get(step.reversed(), 0) for step in run.course)
        enters = _whole_minutes(max(earliest, *behind, *against))
        if enters + (run.pattern.takes or 0) > last:
            return
        yield enters, run
        for section, step, _, leaves in run.windows:
            left[section] = left_by[step] = enters + leaves + _CLEARANCE
        earliest = enters + _HEADWAY


def _timed(site: Site, course: Course) -> _Run:
    length, stops = _length(site, course), _calls(site, course)
    calls, now, route_asked, windows = [], 0.0, 0.0, []
    waiting: list[tuple[Step, float]] = []
    speed = site.speed_on(course[0]) / 3.6
    for index, step in enumerate(course):
        before, speed = speed, site.speed_on(step) / 3.6
        slowest = min(before, speed)
        now += site.graph.pieces[step.piece].length / speed + length * (1 / slowest - 1 / max(before, speed))
        now += (speed - before) ** 2 / (2 * _ACCELERATION * max(before, speed))
        stands = _stands_at(site, course, index)
        if index in stops or stands:
            arrives = _whole_minutes(now + speed / _ACCELERATION / 2)
            now = arrives + _STAY * (index > 0)
            if index in stops:
                calls.append(CallSpec(track=step.piece, arrives=arrives, leaves=now))
        waiting.append((step, route_asked))
        if site.ends_routes(step) or index == len(course) - 1:
            windows += [(site.graph.section_of(s.piece), s, asked, now) for s, asked in waiting]
            waiting, route_asked = [], max(0.0, now - _STAY)
    destination = course[-1].piece
    pattern = Pattern(
        line=LINE,
        first_number=_FIRST_NUMBER,
        length=length,
        takes=_whole_minutes(now),
        origin=course[0].piece,
        destination=destination,
        calls=calls,
        in_service=not site.tracks[destination].no_passengers,
        enters=[],
    )
    return _Run(course, pattern, windows)


def _whole_minutes(seconds: float) -> float:
    return math.ceil(seconds / 60) * 60.0


def _stands_at(site: Site, course: Course, index: int) -> bool:
    """To turn, or to be put on the track or taken off it."""
    step = course[index]
    if index in (0, len(course) - 1):
        return not site.tracks[step.piece].is_edge
    return course[index + 1] == step.reversed()


def _calls(site: Site, course: Course) -> list[int]:
    """A platform, unless the driver would take an earlier track for it, or has just called at its like."""
    calls: list[int] = []
    # At a call before its turn, the driver would turn there and then.
    first = max((i for i in range(1, len(course) - 1) if _stands_at(site, course, i)), default=1)
    for index, step in enumerate(course[:-1]):
        if index >= first and step.piece in site.tracks and site.tracks[step.piece].platform:
            since = course[calls[-1] if calls else 0 : index]
            if not any(serves(site, step.piece, earlier.piece) for earlier in since):
                calls.append(index)
    return calls


def _length(site: Site, course: Course) -> float:
    """It fits every track, and stands clear of the points and signals behind it wherever it may stop."""
    usual, spare = _LENGTH[site.spec.kind]
    limits, room = [usual], 0.0
    for index, step in enumerate(course):
        track = site.tracks.get(step.piece)
        turned = index and course[index - 1] == step.reversed()
        starts = index == 0 and track and track.lets_in
        room = (math.inf if starts else 0 if turned else room) + track.length if track else 0
        limits += filter(None, (track.max_length, track.no_stopping_over) if track else ())
        if site.ends_routes(step) or _stands_at(site, course, index):
            limits.append(max(_SHORTEST, room - spare))
            room = 0 if site.ends_routes(step) else room
    return min(limits)


def _has_room(site: Site, course: Course) -> bool:
    """No train turns with its tail beyond a signal, or waits at one on track that its next route needs."""
    metres, section_of = _length(site, course) + _LENGTH[site.spec.kind][1] / 2, site.graph.section_of
    halts = [i for i, step in enumerate(course) if site.ends_routes(step) or _stands_at(site, course, i)]
    for here, there in pairwise(sorted({*halts, len(course) - 1})):
        under = list(_under(site, course[: here + 1], metres))
        if site.ends_routes(course[here]):
            needed = {section_of(step.piece) for step in course[here + 1 : there + 1]}
            is_signal = site.ends_routes(course[here]) in site.route_signals
            if is_signal and any(section_of(step.piece) in needed for step in under):
                return False
        elif any(site.ends_routes(step.reversed()) in site.route_signals for step in under[:-1]):
            return False
    return True


def _under(site: Site, run: Course, metres: float) -> Iterator[Step]:
    """The last steps of a run, from the front backwards, that so many metres cover."""
    for step in reversed(run):
        yield step
        if (metres := metres - site.graph.pieces[step.piece].length) <= 0:
            return
