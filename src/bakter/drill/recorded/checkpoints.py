"""The moments at which a drill is held against the log, and what the log says of each."""

from collections import deque
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from bakter.site.model import Site
from bakter.v1.events_pb2 import Event
from bakter.v1.history_pb2 import Stretch
from bakter.view import SiteView, subject

Picture = dict[tuple[str, str], list[str]]
NONE = ["none"]
_COMPARED = (
    *("signal", "point", "track", "crossing", "line", "circuit", "equipment", "keys", "setter", "detector"),
    *("train", "alarm", "hotbox"),
)
_MOST_CHECKPOINTS, _SHORTEST_LULL = 40, 1.0
_TOLERANCE = 2.0
"""Messages take no time in a drill, so things happen a little sooner there."""


class Checkpoint(NamedTuple):
    time: float
    picture: Picture
    changing: set[tuple[str, str]]
    """What changed too near this moment to be sure of."""


def picture_of(view: SiteView) -> Picture:
    """Without the trains that have not come yet, and without delays, which are only rounded guesses."""
    words = {(kind, name): view.words(kind, name) for kind in _COMPARED for name in view.names(kind)}
    return {
        key: [word for word in shown if not word.startswith("late=")]
        for key, shown in words.items()
        if "expected" not in shown
    }


def checkpoints(site: Site, stretch: Stretch, start: float) -> Iterator[Checkpoint]:
    changes = [(event.time, key) for event in stretch.events if (key := _compared(event))]
    view, waiting = SiteView(site), deque(enumerate(stretch.events))
    breaks, picture = deque(stretch.breaks), Picture()
    for event in stretch.state:
        view.apply(event)
    for time in _lulls([time for time, _ in changes], start, stretch.until):
        while waiting and waiting[0][1].time <= time:
            index, event = waiting.popleft()
            while breaks and breaks[0].index <= index:
                view.forget(breaks.popleft().service)
            view.apply(event)
        silent = {silence.service for silence in stretch.silences if silence.start <= time < silence.until}
        heard = SiteView(site)
        for event in view.events():
            if event.service not in silent:
                heard.apply(event)
        before, picture = picture, picture_of(heard)
        if picture != before or time == stretch.until:
            yield Checkpoint(time, picture, {key for at, key in changes if abs(at - time) < _TOLERANCE})


def _compared(event: Event) -> tuple[str, str] | None:
    if (about := subject(event)) and about[0][0] in _COMPARED:
        return ("train", event.train.number) if event.HasField("train") else about[0]
    return None


def _lulls(changes: list[float], start: float, until: float) -> list[float]:
    """Both ends, and in each part of the stretch the middle of its longest calm."""
    longest: dict[int, tuple[float, float]] = {}
    for before, after in pairwise([start, *sorted(time for time in changes if start < time < until), until]):
        if after - before >= _SHORTEST_LULL:
            part = int((before - start) / (until - start) * _MOST_CHECKPOINTS)
            longest[part] = max(longest.get(part, (0.0, 0.0)), (after - before, (before + after) / 2))
    return sorted({start, until, *(middle for _, middle in longest.values())})
