"""The `passengers` part of a site file."""

from typing import Annotated

from pydantic import Field

from bakter.document import Duration, Name
from bakter.site.settings import Settings
from bakter.site.wording import Wording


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
