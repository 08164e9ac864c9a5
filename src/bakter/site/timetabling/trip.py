"""A trip across the site, and the account of what a feed or table gave."""

import re
import unicodedata
from dataclasses import dataclass
from datetime import date, datetime, time
from zoneinfo import ZoneInfo

from bakter.site.calendar import local_time
from bakter.site.graph import Step
from bakter.site.timetabling.days import Days
from bakter.site.timetabling.spec import Pattern

_CONTROL = re.compile(r"\x1b\[[0-9;]*m|[\x00-\x1f\x7f-\x9f]")


@dataclass(frozen=True)
class Trip:
    number: str
    enters: float
    """Seconds into its day, which `enters_on` turns into a moment."""
    pattern: Pattern
    trip_id: str = ""
    """The GTFS id of the trip that leaves, by which realtime data names it."""
    headsign: str = ""
    days: Days | None = None
    """None for every day."""
    feed_zone: str = ""
    """The time zone of the GTFS feed that it came from."""
    course: tuple[Step, ...] = ()
    """Every step of a made-up train's run, to which the route setter keeps it."""

    def id_on(self, day: date) -> str:
        return f"{day}/{self.number}"

    def enters_on(self, day: date, site_zone: ZoneInfo) -> float:
        """GTFS counts from 12 hours before noon, and the other sources go by the clock on the wall."""
        if self.feed_zone:
            noon = datetime.combine(day, time(12), ZoneInfo(self.feed_zone))
            return noon.timestamp() - 12 * 3600 + self.enters
        return local_time(site_zone, day, self.enters)

    @property
    def lasts(self) -> float:
        """Seconds from entering the site to leaving it, or else to leaving the last call."""
        return self.pattern.takes or (self.pattern.calls[-1].leaves if self.pattern.calls else 0)


@dataclass(frozen=True)
class Remark:
    what: str
    trips: int
    example: str
    """The id of one of those trips."""


@dataclass(frozen=True)
class Source:
    file: str
    taken: int
    """In the source's own trips, of which two may make one train."""
    days: Days
    left_out: tuple[Remark, ...] = ()
    assumed: tuple[Remark, ...] = ()


def one_line(text: str) -> str:
    """A headsign goes to boards and terminals, where a control character would do more than show."""
    return " ".join(_CONTROL.sub(" ", unicodedata.normalize("NFC", text)).split())


class Remarks:
    def __init__(self) -> None:
        self._trips: dict[str, set[str]] = {}

    def add(self, what: str, trip_id: str) -> None:
        self._trips.setdefault(what, set()).add(trip_id)

    def counted(self) -> tuple[Remark, ...]:
        return tuple(Remark(what, len(ids), min(ids)) for what, ids in sorted(self._trips.items()))
