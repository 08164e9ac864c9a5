"""The site file's format. The JSON Schema is generated from these classes."""

from typing import Annotated, Literal, Self

from pydantic import Field, WithJsonSchema, model_validator

from bakter.document import Duration, Model, Name, TimeOfDay
from bakter.names import fold
from bakter.site.procedures import ProceduresSpec
from bakter.site.wording import Wording as Wording

Metres = Annotated[float, Field(gt=0)]
Speed = Annotated[float, Field(gt=0, le=400)]
Coordinate = Annotated[float, Field(gt=-10_000, lt=10_000)]
Spot = tuple[Coordinate, Coordinate]
Chainage = Annotated[str, Field(pattern=r"^\d+\+\d\d$")]
"""Hectometres and metres: 58+33 is 5,833 m."""
LoadRule = Literal["barred", "slow", "no-meeting", "conditions"]
BookKind = Literal["train", "telephone", "fault", "incident", "orders", "electrical"]
Version = Annotated[Literal["1"], WithJsonSchema({"enum": [1, "1"]})]


class Settings(Model):
    assumed: list[str] = []
    """The keys beside this one whose values the instruction does not give."""
    cites: dict[str, str] = {}
    """For a key beside this one, the id of the rule that demands it. Refusals quote the id."""

    @model_validator(mode="after")
    def _names_its_own_keys(self) -> Self:
        for key in (*self.assumed, *self.cites):
            if key not in type(self).model_fields:
                raise ValueError(f"'{key}' is assumed or cited, but is not a key here")
        return self

    def rules_for(self, key: str) -> tuple[str, ...]:
        return (self.cites[key],) if key in self.cites else ()


class PieceSpec(Settings):
    section: Name | None = None
    """The detection section that it shares with others. By default it is its own."""


class TrackSpec(PieceSpec):
    length: Metres
    end: Literal["buffer", "in", "out", "both"] | None = None
    """What lies at its unjoined end: a buffer stop, or the site's edge and the way trains cross it."""
    no_routes: bool = False
    """No route leads here."""
    shunt_only: bool = False
    """Only shunting routes lead here."""
    shunt_limit: bool = False
    """Shunting routes out of the station end here."""
    loads: dict[Name, LoadRule] = {}
    """What applies here to each type of exceptional load."""
    platform: bool = False
    stop_ids: list[Name] = []
    """What outside feeds call its platform."""
    speed: Speed | None = None
    max_length: Metres | None = None
    """The most metres of train that it takes."""
    max_pantographs: int | None = None
    max_trains: Annotated[int, Field(ge=1)] = 1
    max_stabled_in_service: Annotated[int, Field(ge=0)] = 0
    """It serves passengers while at most this many trains are stabled on it."""
    no_stopping_over: Metres | None = None
    """A longer train is announced, and admitted only when its next route is set too."""
    no_passengers: bool = False
    reverse_behind: Name | None = None
    """A train leaving here stops at the far end, and reverses once this point is back at rest."""
    draw: Annotated[list[Spot], Field(min_length=2)] | None = None
    """Its line in the diagram, in the direction in which the layout lists it."""
    draw_continued: Annotated[list[Spot], Field(min_length=2)] | None = None
    """The rest of that line, where the diagram breaks off and goes on in another strip."""
    label: Wording | None = None
    """What the diagram and the lists call it. By default its name."""


class PointSpec(PieceSpec):
    kind: Literal["point", "single-slip", "double-slip", "derailer"] = "point"
    worked: Literal["remote", "spring", "trailable", "hand", "driver", "key"] = "remote"
    """Only remote points are ordered. Spring, trailable and hand points may be trailed."""
    rest: Name | None = None
    """Where it lies at first, and where a spring point goes back to. By default its first position."""
    returns: bool = False
    """It goes back to rest when a route lets go of it."""
    locked_until_returned: bool = False
    works_with: Name | None = None
    """For a derailer: it is off exactly while this point leads to it."""
    depends_on: Name | None = None
    """For a key-locked derailer: it can be unlocked only while this point is."""
    barred: bool = False
    """For a key-locked point or derailer: what it leads to is closed, so it is never unlocked."""
    look_when_occupied: Name | None = None
    """While this piece is occupied, the point moves only after the operator has looked and confirmed."""
    fault_when_lost_for: Duration | None = None
    fault_when_thrown_by_hand: bool = False
    length: Metres | None = None
    diverging_speed: Speed | None = None
    draw: Spot | None = None


class DiamondSpec(PieceSpec):
    length: Metres | None = None
    draw: Spot | None = None


class LongTrainWait(Model):
    over: Metres
    indicator: Name


class SignalSpec(Settings):
    kind: Literal["main", "bar", "block", "distant", "shunt", "board", "fixed"] = "main"
    """A fixed signal always shows stop. Trains pass it on a written order, into a station with no other."""
    at: Chainage | None = None
    shunts: bool = False
    """A main signal that gives shunting routes too."""
    covering: bool = False
    """It stands beyond a station's points, where a train that waited would block them."""
    closes: list[Name] = []
    """Crossings that it is interlocked with, beside those on its routes."""
    halt_before: Name | None = None
    """For a fixed signal: the point before which a train halts while its crew checks the route."""
    shows_direction: bool = False
    """Proceed is shown as straight or diverging."""
    call_on: bool = False
    automatic: bool = False
    """It can be left to set its own route when a train waits before it."""
    button: bool = False
    """Drivers ask for their route with a button, which also puts the signal to stop."""
    flank: dict[Name, Name] = {}
    """Points that every route from here sets as protection, beyond what the graph gives."""
    excludes: list[Name] = []
    """Signals that stay at stop until the first part of a route from here is released."""
    releases_behind: list[Name] = []
    """Its routes release in parts, behind these points, and not section by section."""
    authority_when: list[Literal["off", "fault"]] = []
    """In these states of the equipment a driver passes only when told to. Otherwise, on sight."""
    authority_check: Wording | None = None
    """What the operator makes sure of before telling a driver to pass."""
    ends_routes: bool = False
    """For a board: routes end here, and trains go on on sight."""
    waits_for: Name | None = None
    """For a board: the road lights that must be stopping the road traffic."""
    long_trains_wait: LongTrainWait | None = None
    """For a board: longer trains bound for the indicator's signal pass only while it is lit."""


class CrossingSpec(Settings):
    kind: Literal["road-signal", "barrier", "lights", "signs"] = "road-signal"
    worked: Literal["route", "train", "request", "flag", "crew"] = "route"
    """With `flag` the train's crew stops the road by hand, and with `crew` it works the barrier."""
    at: Chainage | None = None
    either_way: bool = False
    """Trains work it from both sides, whatever the line's direction."""
    warning: Duration = 30
    """The least time for which barriers and lights warn before a train."""
    disturbed_after: Duration = 480
    """Closed for longer, it raises an alarm, and one that trains work goes dark."""
    reports_to: str | None = None
    """The neighbour who supervises it, and must be told of a fault."""
    over: Annotated[list[Name], Field(min_length=1)]
    """The tracks and points that the road crosses."""
    closes_in: Duration | None = None
    stays_closed: Duration = 30
    """For road lights on request: how long the trams' turn lasts."""
    cycle: Duration = 90
    label: Wording | None = None
    """What the diagram calls it. By default its name."""

    @property
    def is_interlocked(self) -> bool:
        return self.worked in ("route", "train")

    @property
    def is_left_to_crews(self) -> bool:
        return self.worked in ("flag", "crew")


class IndicatorSpec(Settings):
    shows: Literal["occupied", "proceed", "position"]
    of: Name
    """A track, a signal or a point, to suit what it shows."""
    draw: Spot | None = None


class SingleLineSpec(Settings):
    tracks: Annotated[list[Name], Field(min_length=1)]
    """Worked in both directions without signals, and so by one train at a time."""


class LineSpec(Settings):
    """One track of the open line, from a station to the next or to the site's edge."""

    between: tuple[Name, Name]
    """Its first and last track, as an even train meets them."""
    rests: Literal["even", "odd"] = "even"
    """Its direction at first, which the route setter also prefers."""
    beside: Name | None = None
    """The other track of a double line."""
    trains_turn_back: bool = False
    """A train may be turned on the open line, and not only at the next station."""
    loads: dict[Name, LoadRule] = {}
    label: Wording | None = None
    """What the panel calls it. By default its name."""
    draw: Spot | None = None
    """Where the arrow of its direction stands. By default beside its longest track."""


class CircuitSpec(Settings):
    tracks: Annotated[list[Name], Field(min_length=1)]
    """Those whose overhead wires are switched together."""
    draw: Spot | None = None
    """Where its sign stands. By default beside its first track."""


class DetectorSpec(Settings):
    """A hot-box detector."""

    track: Name
    """The short track of a line in which it lies."""
    at: Chainage | None = None
    label: Wording | None = None
    heartbeat: Annotated[Duration, Field(ge=1)] = 10
    silent_after: Annotated[Duration, Field(ge=1)] = 60
    """With no heartbeat for this long, it raises an alarm."""


class HotboxLimits(Settings):
    """Degrees Celsius. A reading that reaches a limit alarms."""

    difference: float = 50
    """Between the two bearings of an axle: lemon."""
    bearing_warm: float = 80
    """Orange. The `hot` limits are red."""
    bearing_hot: float = 100
    rola_bearing_warm: float = 100
    rola_bearing_hot: float = 120
    brake_warm: float = 330
    brake_hot: float = 400
    corrected: bool = False
    """Readings are also judged as they would be at 20 °C ambient, and the worse level counts."""
    above_train: float = 30
    """A bearing this far above the others on its side of the train gets an advisory."""
    rise: float = 25
    """So does one that has gained this much on them since the detector before."""

    @model_validator(mode="after")
    def _warm_is_below_hot(self) -> Self:
        for part in ("bearing", "rola_bearing", "brake"):
            if not getattr(self, f"{part}_warm") < getattr(self, f"{part}_hot"):
                raise ValueError(f"{part}_warm must be below {part}_hot")
        return self


CHECKLIST_IDS = (
    *("confirm", "identify", "staff", "neighbour", "driver", "other-crews", "entry"),
    *("inspect", "ready", "stations-ahead", "conditions", "release", "close"),
)


class HotboxSpec(Settings):
    limits: HotboxLimits = HotboxLimits()
    confirm_yellow: bool = False
    """A lemon or orange alarm stops the train once the controller confirms it, or has failed to answer."""
    tell: dict[Name, Wording] = {}
    """Who is told of each alarm, in turn: each tells the next. An unanswered alarm goes up this list too."""
    answer_within: Annotated[Duration, Field(ge=1)] = 60
    """For acknowledging an alarm."""
    tell_within: Annotated[Duration, Field(ge=1)] = 300
    """For telling the crew."""
    entry_speeds: tuple[Speed, Speed] = (40, 20)
    """Straight and diverging, for a train that has been stopped at an entry signal."""
    removed_before: Duration = 12 * 3600
    """A detector may come out this long before a possession."""
    refitted_within: Duration = 12 * 3600
    stays_out_between: Duration = 25 * 3600
    """It may stay out between possessions that are less than this apart."""

    @model_validator(mode="after")
    def _each_can_be_told(self) -> Self:
        for key in self.tell:
            if key in CHECKLIST_IDS:
                raise ValueError(f"tell: the checklist has a task '{key}' of its own, so choose another key")
            if [key] != fold(key).split():
                raise ValueError(
                    f"tell: '{key}' is typed in acts, so make it one unaccented word in lower case"
                )
        return self


class ByHand(Settings):
    """How long a route takes to set while the equipment is out."""

    times: dict[Name, dict[Name, Duration]]
    """For each entry signal and track. The way out past that signal takes as long."""
    in_poor_visibility: Duration = 0
    """Added to each time."""


class DutyHours(Settings):
    working_days: tuple[TimeOfDay, TimeOfDay]
    other_days: tuple[TimeOfDay, TimeOfDay]


class Stabling(Settings):
    prefer: Name
    report_to: Wording | None = None


class Equipment(Settings):
    when_off: Wording | None = None
    """How the place is worked while its equipment is off or de-energised. Refusals repeat it."""
    in_fault: Wording | None = None
    trial_throw_after_fault: bool = False


class Books(Settings):
    keeps: Annotated[list[BookKind], Field(min_length=1)]
    whole_site: bool = False
    """They take what happens anywhere on the site, and not only at this place."""
    while_attended: bool = False
    """They are written only while an attendant is on duty here."""


class Area(Settings):
    tracks: dict[Name, TrackSpec] = {}
    points: dict[Name, PointSpec] = {}
    diamonds: dict[Name, DiamondSpec] = {}
    signals: dict[Name, SignalSpec] = {}
    crossings: dict[Name, CrossingSpec] = {}
    indicators: dict[Name, IndicatorSpec] = {}
    single_lines: dict[Name, SingleLineSpec] = {}
    lines: dict[Name, LineSpec] = {}
    circuits: dict[Name, CircuitSpec] = {}
    detectors: dict[Name, DetectorSpec] = {}
    layout: list[Annotated[list[Name], Field(min_length=2)]] = []
    """Runs of track, each from a leg (`V5.toe`) or an end to another. `K>` and `<L` are signals."""


class PlaceSpec(Area):
    name: str
    duty: DutyHours | None = None
    """When the operator is there. Outside these hours the equipment is switched off."""
    stabling: Stabling | None = None
    equipment: Equipment = Equipment()
    local_control: bool = False
    """An attendant can work it on the spot."""
    second_entry_waits: bool = False
    """In a meet or an overtaking, the second entry signal waits until the first train stands."""
    by_hand: ByHand | None = None
    books: Books | None = None
    """If no place has any, the first keeps all of them for the whole site."""
    draw: Spot | None = None
    """Where its name stands in the diagram."""


class Practice(Settings):
    """Times and speeds. What is left out takes the tramway's or the railway's usual value."""

    release_delay: Duration | None = None
    point_throw: Duration | None = None
    point_timeout: Duration | None = None
    call_on_time: Duration | None = None
    speed: Speed | None = None
    diverging_speed: Speed | None = None
    sight_speed: Speed | None = None
    point_length: Metres | None = None
    braking_distance: Metres | None = None
    """With a train this near its signal, a cancelled route waits out the release delay."""
    overlap: Metres | None = None
    """Kept clear beyond a main signal at which a train route ends. By default there is none."""
    overlap_release: Duration | None = None
    station_distance_speed: Speed | None = None


class Agency(Settings):
    """Who runs the trains, as GTFS names it."""

    name: Annotated[str, Field(min_length=1)]
    url: Annotated[str, Field(pattern=r"^https?://\S+$")]
    language: Annotated[str, Field(pattern=r"^[a-z]{2,3}$")] = "hu"
    """That of the site's names."""


class Location(Settings):
    lat: Annotated[float, Field(ge=-90, le=90)]
    lon: Annotated[float, Field(ge=-180, le=180)]


class PlaceLocation(Location):
    name: str | None = None
    """What passengers call it. By default the place's own name."""


class Neighbour(Location):
    name: Annotated[str, Field(min_length=1)]
    edges: Annotated[list[Name], Field(min_length=1)]
    """The tracks at the site's edge that lead there."""
    stop: bool = True
    """False for a depot, or wherever else no passenger rides to."""


class Geography(Settings):
    """Degrees in WGS 84. The track between is interpolated."""

    places: dict[Name, PlaceLocation] = {}
    neighbours: dict[Name, Neighbour] = {}


class ArrowSpec(Settings):
    """Shows passengers which of two tracks is left first."""

    left: Name
    right: Name
    waits_until: Duration = 60
    """It waits for a tram that is due to leave first, until this long before the one that is there leaves."""


class ZoneSpec(Settings):
    """Loudspeakers that speak together."""

    label: Wording | None = None
    tracks: list[Name] = []
    """Those whose trains are announced here. By default all of the place's."""
    walk: Duration | None = None
    """The time that it takes to get here. Trains are announced this long before their booked time."""


class PassengerPlace(Settings):
    arrow: ArrowSpec | None = None
    zones: dict[Annotated[str, Field(pattern=r"^[^/\s]+$")], ZoneSpec] = {}
    track_names: dict[Name, Name] = {}
    """What passengers call each track. By default its name, in Arabic numerals."""
    announce_after: dict[Name, Duration] = {}
    """For a halt: an arrival is announced this long after the train leaves that place, or enters there."""


class EndSpec(Settings):
    """Where trains that cross the site's edge here come from, or are bound for."""

    name: Name
    lines: dict[Name, Name] = {}
    """Another name, for the trains of that line."""
    hu_to: str = ""
    """The name with its Hungarian ending: `Martfűre`. By default `Martfű felé`."""
    hu_from: str = ""


class PassengersSpec(Settings):
    ends: dict[Name, EndSpec] = {}
    kinds: dict[Name, Wording] = {}
    """What the trains of each line are called. By default trains or trams."""
    places: dict[Name, PassengerPlace] = {}
    late_from: Annotated[Duration, Field(ge=60)] = 120
    """A train counts as late from this delay on."""
    reminder_before: Duration = 180
    """A late train is announced again this long before its expected time."""
    delay_step: Annotated[Duration, Field(ge=60)] = 300
    """A delay is announced each time that it has changed by this much."""
    news_before: Duration = 1200
    """Delays, cancellations and changes of track are announced from this long before the booked time."""
    message_shown: Duration = 1800
    """A typed message stays on the board for this long."""
    texts: dict[Name, Wording] = {}
    """Jinja templates that replace the built-in announcements of these names."""


class SiteSpec(Area):
    version: Version
    id: Annotated[str, Field(pattern=r"^[A-Za-z0-9][A-Za-z0-9_.-]*$")]
    name: str
    kind: Literal["tramway", "railway"]
    timezone: str = "Europe/Budapest"
    country: Annotated[str, Field(pattern=r"^[A-Z]{2,3}$")] = "HU"
    """Whose public holidays count."""
    timetable: str | None = None
    """A file beside this one."""
    route_ids: dict[Name, Name] = {}
    """What outside feeds call each line, where that is not its name."""
    practice: Practice = Practice()
    hotbox: HotboxSpec = HotboxSpec()
    procedures: ProceduresSpec = ProceduresSpec()
    agency: Agency | None = None
    geography: Geography = Geography()
    passengers: PassengersSpec = PassengersSpec()
    places: dict[Annotated[str, Field(pattern=r"^[^/\s]+$")], PlaceSpec] = {}
