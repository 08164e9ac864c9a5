"""Which train was over a detector when, so that a passage finds its train, and a train its passage."""

import json
from collections.abc import Mapping
from dataclasses import dataclass

from bakter.runtime.core import TRAFFIC, Decision
from bakter.runtime.facts import with_prefix
from bakter.site.lines import WAYS
from bakter.site.model import Site
from bakter.v1.events_pb2 import Event
from bakter.v1.readings_pb2 import Passage
from bakter_hotbox.picture import Picture
from bakter_hotbox.reckoning import Reckoning, stage_of
from bakter_hotbox.way import Ways

TIMER = _FACT = "sighting "
_KEPT = 200
_CLOCKS_AGREE_TO = 10.0
_TAIL_PASSES_WITHIN = 120.0
"""From when the front leaves the detector's section."""


@dataclass
class Sighting:
    detector: str
    train: str
    number: str
    entered: float
    way: str = ""
    left: float = 0.0
    read: bool = False
    read_at: float = 0.0
    missed: bool = False


class Sightings:
    def __init__(self, site: Site, picture: Picture, ways: Ways) -> None:
        self._site, self._picture, self._ways = site, picture, ways
        self._sections = {name: site.graph.section_of(spec.track) for name, spec in site.detectors.items()}
        self._all: dict[int, Sighting] = {}
        self._present: dict[tuple[str, str], int] = {}

    def restore(self, facts: Mapping[str, str], out: Decision) -> None:
        for key, fact in sorted((int(key), fact) for key, fact in with_prefix(facts, _FACT)):
            seen = self._all[key] = Sighting(**json.loads(fact))
            if not seen.left:
                self._present[seen.detector, seen.train] = key
            elif not (seen.read or seen.missed):
                out.timers[f"{TIMER}{key}"] = _TAIL_PASSES_WITHIN

    def follow(self, event: Event, out: Decision) -> None:
        """Call it once the picture has the event."""
        train = event.train
        for detector, section in self._sections.items():
            key = self._present.get((detector, train.id))
            if train.section == section and train.id in self._picture.trains:
                key = key or self._add(Sighting(detector, train.id, train.number, event.time), out)
                first = {way: self._ways[detector, way][:1] for way in WAYS}
                way = next((w for w in WAYS if stage_of(first[w], train) is not None), "")
                if way and way != self._all[key].way:
                    self._all[key].way = way
                    self._keep(key, out)
            elif key:
                del self._present[detector, train.id]
                self._all[key].left, out.timers[f"{TIMER}{key}"] = event.time, _TAIL_PASSES_WITHIN
                self._keep(key, out)

    def missed(self, key: str, out: Decision) -> Sighting | None:
        """For a sighting's timer. Gives it if no passage has come for it."""
        seen = self._all.get(int(key))
        if seen is None or seen.read:
            return None
        seen.missed = True
        self._keep(int(key), out)
        return seen

    def match(self, detector: str, passage: Passage, out: Decision) -> Sighting | None:
        """The track's word counts before the detector's, since a wrong number would hold the wrong train."""
        fitting = [key for key, seen in self._all.items() if self._fits(seen, detector, passage)]
        unread = [key for key in fitting if not self._all[key].read]
        earlier = [key for key in unread if self._all[key].entered <= passage.time]
        key = (
            max(earlier or unread, default=0)
            or self._unseen(detector, passage, out)
            or max(fitting, default=0)
        )
        if not key:
            return None
        self._all[key].read, self._all[key].read_at = True, passage.time
        self._keep(key, out)
        return self._all[key]

    def was_read(self, detector: str, way: str, train: str) -> bool:
        return any(
            (s.detector, s.way, s.train, s.read) == (detector, way, train, True) for s in self._all.values()
        )

    def _fits(self, seen: Sighting, detector: str, passage: Passage) -> bool:
        same_way = not (seen.way and passage.direction) or seen.way == passage.direction
        if not (seen.detector == detector and same_way and seen.entered <= passage.time + _CLOCKS_AGREE_TO):
            return False
        # A train that was last seen on the detector must not claim the passages of those after it.
        since = seen.left or seen.read_at
        return not since or passage.time <= since + _TAIL_PASSES_WITHIN or self._may_be_passing(seen)

    def _may_be_passing(self, seen: Sighting) -> bool:
        """A long train that crawls or stands takes its time, but none can follow it into its block."""
        train, first = self._picture.trains.get(seen.train), self._ways.get((seen.detector, seen.way), [])[:1]
        return not seen.read and train is not None and any(train.section in stage.sections for stage in first)

    def _unseen(self, detector: str, passage: Passage, out: Decision) -> int:
        """The train that it names, or the only one that can have passed while nobody was looking."""
        picture, stages = self._picture, self._ways.get((detector, passage.direction), [])
        read = {seen.train for seen in self._all.values() if seen.detector == detector and seen.read}
        beyond = [train for train in picture.trains.values() if stage_of(stages, train) is not None]
        was_blind = passage.time < picture.linked.get(TRAFFIC, 0.0)
        # Once the train can have left the site, the only one in sight may well be another.
        was_blind &= not Reckoning(self._site, picture, stages, passage, None, out.now).may_have_left
        named = [train for train in beyond if train.number == passage.train]
        trains = named or [train for train in beyond if was_blind and train.id not in read]
        if len(trains) != 1:
            return 0
        train = trains[0]
        seen = Sighting(detector, train.id, train.number, passage.time, passage.direction, passage.time)
        return self._present.get((detector, train.id)) or self._add(seen, out)

    def _add(self, seen: Sighting, out: Decision) -> int:
        key = next(reversed(self._all), 0) + 1
        self._all[key] = seen
        if not seen.left:
            self._present[seen.detector, seen.train] = key
        self._keep(key, out)
        for old in list(self._all)[:-_KEPT]:
            dropped = self._all.pop(old)
            if self._present.get((dropped.detector, dropped.train)) == old:
                del self._present[dropped.detector, dropped.train]
            out.facts[f"{_FACT}{old}"] = None
        return key

    def _keep(self, key: int, out: Decision) -> None:
        out.facts[f"{_FACT}{key}"] = json.dumps(vars(self._all[key]), ensure_ascii=False)
