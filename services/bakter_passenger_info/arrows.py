"""HU-16, HU-20, MU-11: each arrow points to the tram that leaves first, unless a person has set it."""

from collections.abc import Mapping

from bakter.names import qualified, short
from bakter.runtime.core import Decision, Refused, reason
from bakter.runtime.facts import with_prefix
from bakter.site.model import Site
from bakter.site.passengers import arrows
from bakter.v1.events_pb2 import ElementState, TrainTime
from bakter_passenger_info.boards import Boards

TIMER = "arrow "
_FACT = "arrow "
_CLEAR = "clear"


class Arrows:
    def __init__(self, site: Site, boards: Boards) -> None:
        self._site, self._boards, self._specs = site, boards, arrows(site)
        self._tracks = {
            place: {"left": qualified(place, spec.left), "right": qualified(place, spec.right)}
            for place, spec in self._specs.items()
        }
        self._by_hand: dict[str, str] = {}
        self._unpowered = set(site.equipped_places)
        """Until the interlocking says otherwise."""
        self._shown: dict[str, tuple[str, ...]] = {}

    def restore(self, facts: Mapping[str, str]) -> None:
        self._by_hand = dict(with_prefix(facts, _FACT))

    def set_by_hand(self, place: str, setting: str, out: Decision) -> None:
        if place in self._unpowered and setting != "auto":
            spec = self._site.places[place]
            rules, name = spec.equipment.rules_for("when_off"), spec.name
            en = f"The arrow at {name} is dark while the equipment is off"
            raise Refused(reason(rules, place, en, f"{name}: kikapcsolt berendezésnél a nyíl sötét"))
        self._keep(place, None if setting == "auto" else setting, out)

    def follow_equipment(self, equipment: ElementState, out: Decision) -> None:
        if {"off", "de-energised"} & {*equipment.words}:
            self._unpowered.add(equipment.name)
            if equipment.name in self._by_hand:
                self._keep(equipment.name, None, out)
        else:
            self._unpowered.discard(equipment.name)
        self.review(equipment.name, out)

    def follow_departure(self, time: TrainTime, out: Decision) -> None:
        """A setting by hand ends as its tram leaves, so none is left pointing at an empty track."""
        tracks, setting = self._tracks.get(time.place, {}), self._by_hand.get(time.place)
        if setting and time.track in (tracks.values() if setting == _CLEAR else [tracks.get(setting)]):
            self._keep(time.place, None, out)

    def review_all(self, out: Decision) -> None:
        for place in self._specs:
            self.review(place, out)

    def review(self, place: str, out: Decision) -> None:
        if place not in self._specs:
            return
        if place in self._unpowered:
            words: tuple[str, ...] = ("dark", "off")
        else:
            side = self._by_hand.get(place) or self._first_to_leave(place, out)
            lit = ("dark",) if side == _CLEAR else (side, f"track={short(self._tracks[place][side])}")
            words = (*lit, "by-hand" if place in self._by_hand else "auto")
        if words != self._shown.get(place):
            self._shown[place] = words
            out.state("arrow", place, *words)

    def _first_to_leave(self, place: str, out: Decision) -> str:
        sides = {track: side for side, track in self._tracks[place].items()}
        leaving = [
            stop
            for stop in self._boards.at(place)
            if stop.takes and stop.track in sides and not (stop.cancelled or stop.held)
        ]
        standing = [stop for stop in leaving if stop.arrived]
        if not standing:
            return _CLEAR
        first = min(standing, key=lambda stop: (stop.departure, stop.booked_departure, stop.id))
        overtaken = any(stop.departure < first.departure and stop.track != first.track for stop in leaving)
        wait = first.departure - self._specs[place].waits_until - out.now
        if overtaken and wait > 0.001:
            out.timers[TIMER + place] = wait
            return _CLEAR
        return sides[first.track]

    def _keep(self, place: str, setting: str | None, out: Decision) -> None:
        self._by_hand.pop(place, None)
        if setting:
            self._by_hand[place] = setting
        out.facts[_FACT + place] = setting
        self.review(place, out)
