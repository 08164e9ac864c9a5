"""The stops that lie ahead, and the rows that they make on the departure boards."""

from collections.abc import Iterable, Mapping
from dataclasses import replace

from bakter.runtime.core import Decision
from bakter.runtime.facts import with_prefix
from bakter.site.model import Site
from bakter.v1.events_pb2 import Event, TrainState
from bakter.v1.public_pb2 import Departure
from bakter_passenger_info.naming import end_name, track_name
from bakter_passenger_info.stops import Stop, stop_from_fact, stops_of

TIMER = "cancelled "
_FACT = "stop "
_CANCELLED_STAYS = 300.0


class Boards:
    def __init__(self, site: Site) -> None:
        self._site = site
        self.stops: dict[str, Stop] = {}
        self._rows: dict[str, Departure] = {}
        self._unconfirmed: set[str] = set()

    def restore(self, facts: Mapping[str, str], out: Decision) -> None:
        for key, fact in with_prefix(facts, _FACT):
            stop = stop_from_fact(fact)
            if {stop.track, stop.booked_track} <= self._site.tracks.keys():
                self._keep(stop, out)
            else:
                out.facts[_FACT + key] = None
        self.doubt()

    def follow(self, train: TrainState, out: Decision) -> list[Stop]:
        """Gives the stops that have changed or gone."""
        was_in_doubt = train.id in self._unconfirmed
        self._unconfirmed.discard(train.id)
        before = {key: stop for key, stop in self.stops.items() if stop.train == train.id}
        changed = []
        for stop in stops_of(self._site, train):
            old = before.pop(stop.id, None)
            if old and old.takes and not stop.takes:
                stop.takes = stop.cancelled = True
            if stop.cancelled and not old and stop.booked_departure + _CANCELLED_STAYS <= out.now:
                continue
            if (stop.takes or stop.brings) and (was_in_doubt or stop != old):
                changed.append(self._keep(stop, out))
        return changed + [self.drop(key, out) for key in before]

    def doubt(self) -> None:
        """Traffic is silent. The rows stay, and the gateway marks them as stale."""
        self._unconfirmed = {stop.train for stop in self.stops.values()}

    def settle(self, out: Decision) -> list[Stop]:
        """A train that traffic no longer has must have left, or been cancelled if its time is to come."""
        lost = [
            stop for stop in self.stops.values() if stop.train in self._unconfirmed and not stop.cancelled
        ]
        self._unconfirmed = set()
        return [
            self._keep(replace(stop, cancelled=True), out)
            if stop.booked_departure > out.now and not stop.arrived
            else self.drop(stop.id, out)
            for stop in lost
        ]

    def is_sure(self, stop: Stop) -> bool:
        return stop.cancelled or stop.train not in self._unconfirmed

    def at(self, place: str) -> Iterable[Stop]:
        return (stop for stop in self.stops.values() if stop.place == place and self.is_sure(stop))

    def drop(self, key: str, out: Decision) -> Stop:
        out.facts[_FACT + key], out.timers[TIMER + key] = None, None
        if row := self._rows.pop(key, None):
            out.events.append(Event(departure=Departure(id=key, place=row.place, status="gone")))
        return self.stops.pop(key)

    def _keep(self, stop: Stop, out: Decision) -> Stop:
        old, self.stops[stop.id] = self.stops.get(stop.id), stop
        if stop.cancelled != bool(old and old.cancelled):
            stays = max(stop.booked_departure - out.now, 0) + _CANCELLED_STAYS
            out.timers[TIMER + stop.id] = stays if stop.cancelled else None
        if not old:
            out.facts[_FACT + stop.id] = stop.to_fact()
        if stop.takes and (row := self._row(stop)) != self._rows.get(stop.id):
            self._rows[stop.id], out.facts[_FACT + stop.id] = row, stop.to_fact()
            out.events.append(Event(departure=row))
        return stop

    def _row(self, stop: Stop) -> Departure:
        booked = stop.booked_departure // 60 * 60
        # Whole minutes of delay, so that a few seconds' change in a prediction moves nothing.
        late = 0 if stop.cancelled else int((stop.departure - stop.booked_departure) / 60)
        running = "waiting" if stop.held else "boarding" if stop.arrived else "coming"
        return Departure(
            id=stop.id,
            place=stop.place,
            train=stop.leaves_as,
            line=stop.line,
            destination=end_name(self._site, stop.destination, stop.line, stop.headsign),
            booked=booked,
            expected=booked + 60 * late,
            track=track_name(self._site, stop.track),
            booked_track=track_name(self._site, stop.booked_track),
            status="cancelled" if stop.cancelled else running,
        )
