"""The site file's format. The JSON Schema is generated from these classes."""

from typing import Annotated, Literal

from pydantic import Field, WithJsonSchema

from bakter.document import Duration, Model, Name, TimeOfDay
from bakter.site.geography_spec import Agency, Geography
from bakter.site.hotbox_spec import DetectorSpec, HotboxSpec
from bakter.site.passengers_spec import PassengersSpec
from bakter.site.procedures_spec import ProceduresSpec
from bakter.site.settings import Chainage, Settings, Speed
from bakter.site.wording import Wording

MOST_PATHS_KEPT = 100
MOST_KILOMETRES = 10_000
Metres = Annotated[float, Field(gt=0, le=MOST_KILOMETRES * 1000)]
Coordinate = Annotated[float, Field(gt=-10_000, lt=10_000)]
Spot = tuple[Coordinate, Coordinate]
LoadRule = Literal["barred", "slow", "no-meeting", "conditions"]
BookKind = Literal["train", "telephone", "fault", "incident", "orders", "electrical"]
Version = Annotated[Literal["1"], WithJsonSchema({"enum": [1, "1"]})]


class PieceSpec(Settings):
    section: Name | None = None
    """The detection section that it shares with others. By default it is its own."""


class TrackSpec(PieceSpec):
    length: Metres
    end: Literal["buffer", "in", "out", "both"] | None = None
    """What lies at its unjoined end: a buffer stop, or the site's edge and the way trains cross it."""
    end_name: Name | None = None
    """The name of that buffer stop or edge, by which a route's end may be given too."""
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

    @property
    def lets_in(self) -> bool:
        return self.end in ("in", "both")

    @property
    def lets_out(self) -> bool:
        return self.end in ("out", "both")

    @property
    def is_edge(self) -> bool:
        return self.lets_in or self.lets_out


class PointSpec(PieceSpec):
    kind: Literal["point", "three-way", "single-slip", "double-slip", "derailer", "custom"] = "point"
    positions: list[Name] = []
    """Its own names for its kind's positions, in their order. A slip may have one for each way instead."""
    ways: dict[Name, list[tuple[Name, Name]]] = {}
    """For a custom point: the pairs of legs that each position joins. All but the first position diverge."""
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
    paths_kept: Annotated[int, Field(ge=1, le=MOST_PATHS_KEPT)] = 12
    """How many paths between the same two ends become routes, the straightest first."""
    practice: Practice = Practice()
    hotbox: HotboxSpec = HotboxSpec()
    procedures: ProceduresSpec = ProceduresSpec()
    agency: Agency | None = None
    geography: Geography = Geography()
    passengers: PassengersSpec = PassengersSpec()
    places: dict[Annotated[str, Field(pattern=r"^[^/\s]+$")], PlaceSpec] = {}
