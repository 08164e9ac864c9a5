"""The timetable file."""

from typing import Annotated, Literal

from pydantic import Field, WithJsonSchema

from bakter.document import Duration, Model, Name, TimeOfDay
from bakter.site.settings import Speed
from bakter.site.spec import Metres, Version

Span = Annotated[Duration, Field(le=86400)]


class CallSpec(Model):
    track: Name
    arrives: Duration
    """After the train has entered the site."""
    leaves: Duration
    number_rises_by: int = 0
    """The train ends here, and starts again under a number that is this much higher."""


class Series(Model):
    first: TimeOfDay
    last: TimeOfDay | None = None
    every: Annotated[Duration, Field(ge=30)] = 3600

    @property
    def count(self) -> int:
        return int(max((self.last or 0) - self.first, 0) // self.every) + 1


class Pattern(Model):
    line: Name
    first_number: Annotated[int, Field(ge=0)]
    """Later trains of the day count up from it, by `number_step`."""
    number_step: Annotated[int, Field(ge=1)] = 1
    length: Metres
    pantographs: Annotated[int, Field(ge=0)] = 1
    speed: Speed | None = None
    """Its top speed in km/h. A faster train goes first."""
    load: Name | None = None
    """The type of exceptional load that it carries."""
    rola: bool = False
    """It carries lorries on low wagons, whose bearings run warmer."""
    takes: Duration | None = None
    """From entering the site to leaving it."""
    origin: Name
    destination: Name
    calls: list[CallSpec] = []
    in_service: bool = True
    """It leaves with passengers."""
    enters: list[Series]


class Passing(Model):
    after_stop: Name
    before_stop: Name
    enters_after: Span
    """From leaving `after_stop` to entering the site."""
    takes: Span | None = None
    """From entering the site to leaving it."""


class RouteSpec(Model):
    route: Name
    """The feed's `route_id`, or else its `route_short_name`."""
    direction: Annotated[Literal["0", "1"], WithJsonSchema({"enum": [0, 1, "0", "1"]})] | None = None
    """The feed's `direction_id`. By default both."""
    line: Name | None = None
    """By default the route's short name."""
    first_number: Annotated[int, Field(ge=0)] | None = None
    """The day's trains count up from it. Without it, the number is in `trip_short_name`."""
    number_step: Annotated[int, Field(ge=1)] = 1
    length: Metres
    pantographs: Annotated[int, Field(ge=0)] = 1
    speed: Speed | None = None
    origin: Name
    destination: Name
    from_depot: Name | None = None
    """Where a train comes from that starts here and has not arrived on a trip. By default `origin`."""
    to_depot: Name | None = None
    """Where a train goes that ends here and has no next trip. By default `destination`."""
    stops: dict[Name, Name] = {}
    """Tracks for this route, in place of the feed's."""
    run_in: Span = 60
    """From entering the site to the first call."""
    run_out: Span | None = None
    """From the last call to leaving the site."""
    passing: Passing | None = None
    """Times the trips that cross the site with no call."""


class FeedSpec(Model):
    feed: Name
    """A zip file or a folder, from this file's folder."""
    stops: dict[Name, Name] = {}
    """The track for each `stop_id`. A station stands for all its stops."""
    routes: Annotated[list[RouteSpec], Field(min_length=1)]
    longest_layover: Span = 1800
    """A train whose next trip leaves later than this goes away in between."""
    stands: Span = 60
    """How long a train stands before its first trip, and after its last."""


class TableSpec(Model):
    file: Name
    """From this file's folder."""


class TimetableSpec(Model):
    version: Version
    made_up: bool = False
    trains: list[Pattern] = []
    gtfs: list[FeedSpec] = []
    csv: list[TableSpec] = []
