"""The moments at which a drill is held against the log, and what each element showed around them."""

import math
from collections import deque
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from bakter.site.model import Site
from bakter.v1.events_pb2 import Event
from bakter.v1.history_pb2 import Stretch
from bakter.view import SiteView, subject

Key = tuple[str, str]
Picture = dict[Key, list[str]]
NONE = ["none"]
_COMPARED = (
    *("signal", "point", "track", "crossing", "line", "circuit", "equipment", "keys", "setter", "detector"),
    *("train", "alarm", "hotbox"),
)
_MOST_CHECKPOINTS, _SHORTEST_LULL = 40, 1.0


class Checkpoint(NamedTuple):
    time: float
    picture: Picture


class Timeline:
    def __init__(self, since: float) -> None:
        self._since = since
        self._shown: dict[Key, list[tuple[float, set[str]]]] = {}

    def note(self, view: SiteView, event: Event) -> None:
        """The view has just been given the event."""
        if key := _compared(event):
            changes = self._shown.setdefault(key, [(-math.inf, set(NONE))])
            if event.time < self._since:
                changes.clear()
            changes.append((event.time, set(_words(view, *key))))

    def begin(self, view: SiteView) -> None:
        self._shown = {key: [(-math.inf, set(words))] for key, words in picture_of(view).items()}

    def distance(self, key: Key, words: list[str], time: float) -> float:
        """Seconds from that time to the nearest at which the element showed these words."""
        changes = [*self._shown.get(key, ()), (math.inf, set[str]())]
        spans = ((start, end) for (start, shown), (end, _) in pairwise(changes) if shown == set(words))
        return min((max(start - time, time - end, 0) for start, end in spans), default=math.inf)


def picture_of(view: SiteView) -> Picture:
    words = {(kind, name): _words(view, kind, name) for kind in _COMPARED for name in view.names(kind)}
    return {key: shown for key, shown in words.items() if shown != NONE}


def checkpoints(site: Site, stretch: Stretch, start: float, timeline: Timeline) -> Iterator[Checkpoint]:
    """It fills the timeline as it goes."""
    view, waiting = SiteView(site), deque(enumerate(stretch.events))
    breaks, picture = deque(stretch.breaks), Picture()
    for event in stretch.state:
        view.apply(event)
    timeline.begin(view)
    for time in _lulls([event.time for event in stretch.events if _compared(event)], start, stretch.until):
        while waiting and waiting[0][1].time <= time:
            index, event = waiting.popleft()
            while breaks and breaks[0].index <= index:
                view.forget(breaks.popleft().service)
            view.apply(event)
            timeline.note(view, event)
        silent = {silence.service for silence in stretch.silences if silence.start <= time < silence.until}
        heard = SiteView(site)
        for event in view.events():
            if event.service not in silent:
                heard.apply(event)
        before, picture = picture, picture_of(heard)
        if picture != before or time == stretch.until:
            yield Checkpoint(time, picture)


def _words(view: SiteView, kind: str, name: str) -> list[str]:
    """A train counts once it has come, and without its delay, which is only a rounded guess."""
    words = view.words(kind, name)
    return NONE if "expected" in words else [word for word in words if not word.startswith("late=")]


def _compared(event: Event) -> Key | None:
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
