"""A train's calls as passengers meet them."""

import dataclasses
import json
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass

from bakter.names import place_of
from bakter.runtime.facts import as_fact
from bakter.site.model import Site
from bakter.v1.events_pb2 import TRAIN_PHASE_CANCELLED, TRAIN_PHASE_COMPLETED, TrainState


@dataclass
class Stop:
    id: str
    train: str
    """The train's id."""
    place: str
    line: str
    arrives_as: str
    leaves_as: str
    origin: str
    destination: str
    track: str
    booked_track: str
    arrival: float
    departure: float
    booked_arrival: float
    booked_departure: float
    brings: bool
    """It comes with passengers."""
    takes: bool
    """It leaves with passengers, or was to."""
    arrived: bool = False
    held: bool = False
    cancelled: bool = False
    cued: bool = False
    """Its arrival is announced by its leaving an earlier place."""
    cue: float | None = None
    """When, once it has left there."""
    headsign: str = ""

    @property
    def starts(self) -> bool:
        return self.takes and (not self.brings or self.arrives_as != self.leaves_as)

    @property
    def is_arriving(self) -> bool:
        """Whether passengers wait for its arrival, and not for its departure."""
        return self.brings and not self.arrived

    @property
    def booked(self) -> float:
        return self.booked_arrival if self.is_arriving else self.booked_departure

    @property
    def expected(self) -> float:
        return self.arrival if self.is_arriving else self.departure

    def to_fact(self) -> str:
        return as_fact(vars(self))


def stop_from_fact(fact: str) -> Stop:
    known = {field.name for field in dataclasses.fields(Stop)}
    return Stop(**{name: value for name, value in json.loads(fact).items() if name in known})


def stops_of(site: Site, train: TrainState) -> Iterator[Stop]:
    """Those at a platform that the train has yet to leave."""
    if train.phase == TRAIN_PHASE_COMPLETED:
        return
    number, brings, visits = train.number, train.arrives_in_service, Counter[str]()
    left: dict[str, float | None] = {train.origin: train.enters if train.section else None}
    for call in train.calls:
        place = place_of(call.track)
        visits[place] += 1
        leaves_as = number if call.arrived else call.leaves_as or number
        booked_track = call.booked_track or call.track
        at_platform = site.tracks[booked_track].platform or site.tracks[call.track].platform
        if at_platform and not (call.departed or call.unbooked):
            stop = Stop(
                id=f"{train.id} {place} {visits[place]}",
                train=train.id,
                place=place,
                line=train.line,
                arrives_as=(train.booked_number or number) if call.arrived and call.leaves_as else number,
                leaves_as=leaves_as,
                origin=train.origin,
                destination=train.destination,
                track=call.track,
                booked_track=booked_track,
                arrival=call.arrival,
                departure=call.departure,
                booked_arrival=call.booked_arrival,
                booked_departure=call.booked_departure,
                brings=brings,
                takes=train.in_service,
                arrived=call.arrived,
                held=train.held,
                cancelled=call.skipped or train.phase == TRAIN_PHASE_CANCELLED,
                headsign=train.headsign,
            )
            _set_cue(site, stop, left)
            yield stop
        if not call.skipped:
            number, brings = leaves_as, train.in_service
            left[place] = call.departure if call.departed else None


def _set_cue(site: Site, stop: Stop, left: dict[str, float | None]) -> None:
    """SM-33. Which earlier place the train comes by also tells its direction."""
    settings = site.spec.passengers.places.get(stop.place)
    for before, when in left.items() if settings else ():
        if settings and before in settings.announce_after:
            stop.cued, stop.cue = True, None if when is None else when + settings.announce_after[before]
