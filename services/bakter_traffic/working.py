"""One train in today's plan: what it is to do, and what is known of it."""

import dataclasses
import json
from dataclasses import dataclass, field

from bakter.names import place_of
from bakter.runtime.facts import as_fact
from bakter.v1.field_pb2 import Vehicle


@dataclass
class Call:
    track: str
    arrives: float
    leaves: float
    fixed: bool = False
    """A person chose the track, so no other will do."""
    leaves_as: str = ""
    """The number that the train takes here."""
    booked_track: str = ""
    arrived_at: float = 0.0
    left_at: float = 0.0
    governed_by: str = ""
    """The outside system that has given `governed_leaves` (HU-20)."""
    governed_leaves: float = 0.0

    def __post_init__(self) -> None:
        self.booked_track = self.booked_track or self.track


@dataclass(eq=False)
class Working:
    id: str
    number: str
    length: float
    pantographs: int = 1
    line: str = ""
    origin: str = ""
    destination: str = ""
    """Empty for a train that is in no plan."""
    enters: float = 0.0
    calls: list[Call] = field(default_factory=list)
    in_service: bool = False
    from_timetable: bool = False
    speed: float = 0.0
    load: str = ""
    light: bool = False
    rola: bool = False
    ends: float = 0.0
    """When it is booked to leave the site, if the timetable says."""
    via: list[str] = field(default_factory=list)
    """Station tracks that a person has chosen for it to run through."""
    arrives_in_service: bool = False
    day: str = ""
    booked_number: str = ""
    trip: str = ""
    headsign: str = ""
    booked_destination: str = ""
    booked: list[Call] = field(default_factory=list)
    """The timetable's calls, which no amendment touches."""

    put_back: float = 0.0
    held: bool = False
    stabled: bool = False
    manual: bool = False
    """The route setter leaves it alone."""
    authority: str = ""
    cancelled: bool = False

    expected_entry: float = 0.0
    """This and the next two come from outside."""
    locomotive: str = ""
    driver_address: str = ""

    dispatched: bool = False
    """Its driver has been given the duty."""
    single_lines: list[str] = field(default_factory=list)
    """Those that it alone may use."""
    sighted: bool = False
    section: str = ""
    piece: str = ""
    heading: str = ""
    next_signal: str = ""
    standing: bool = False
    calls_reached: int = 0
    at_call: bool = False
    waiting_for: str = ""
    failed: bool = False
    late: float = 0.0
    entered_at: float = 0.0
    exited_at: float = 0.0
    since: float = 0.0
    """When it last stopped, started or was seen on a new piece."""
    stood_on_piece: bool = False
    """So it is at the far end of `piece`, and not at the near one."""

    timed_as: str = ""
    """The number that it had when its times were last looked at. Empty until it has entered."""
    timed_in: str = ""
    """The section that it was in then."""
    stopped_on: str = ""
    """The track of its last recorded arrival."""
    departure_due: float | None = None
    """Until its departure from there is recorded: the booked time, or zero for none."""

    @property
    def vehicle(self) -> Vehicle:
        return Vehicle(
            length=self.length,
            pantographs=self.pantographs,
            speed=self.speed,
            load=self.load,
            light=self.light,
            rola=self.rola,
        )

    @property
    def calls_ahead(self) -> list[Call]:
        return self.calls[self.calls_reached :]

    @property
    def present_call(self) -> Call | None:
        """The planned call at which it stands."""
        return self.calls[self.calls_reached - 1] if self.at_call and self.calls_reached else None

    @property
    def is_kept_at_call(self) -> bool:
        """It stands there until a person lets it go on."""
        return self.at_call and (self.held or self.stabled)

    @property
    def due(self) -> float:
        """When it should next be moving."""
        call = self.present_call
        return self.departure(call) if call else self.entry

    @property
    def entry(self) -> float:
        return max(self.enters + self.put_back, self.expected_entry)

    def departure(self, call: Call) -> float:
        return call.governed_leaves if self.is_governed(call) else call.leaves + self.put_back

    def is_governed(self, call: Call) -> bool:
        """No outside time brings forward a train that a person has put back."""
        overruled = self.put_back and call.governed_leaves < call.leaves + self.put_back
        return bool(call.governed_by and not overruled)

    def brief_call(self, track: str, now: float) -> Call:
        """One that is in no timetable, and which it may leave at once however far it has been put back."""
        return Call(track, now - self.put_back, now - self.put_back)

    def call_instead_of_passing(self, track: str, now: float) -> Call:
        """A brief call at this track's station, on the track that a person has chosen for it, if any."""
        chosen = next((via for via in self.via if place_of(via) == place_of(track)), "")
        return dataclasses.replace(self.brief_call(chosen or track, now), fixed=bool(chosen))

    def to_fact(self) -> str:
        return as_fact(vars(self))


def new_working(key: str, number: str, vehicle: Vehicle) -> Working:
    working = Working(key, number, vehicle.length, vehicle.pantographs)
    working.speed, working.load, working.light = vehicle.speed, vehicle.load, vehicle.light
    working.rola = vehicle.rola
    return working


def working_from_fact(fact: str) -> Working:
    known = {item.name for item in dataclasses.fields(Working)}
    values = {name: value for name, value in json.loads(fact).items() if name in known}
    for name in ("calls", "booked"):
        values[name] = [Call(**call) for call in values.get(name, ())]
    return Working(**values)
