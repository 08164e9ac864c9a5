"""SM-32, SM-33: what passengers are still to be told about a stop, and from when."""

from collections.abc import Iterator
from dataclasses import dataclass

from bakter.names import short
from bakter.site.model import Site
from bakter.site.passengers import settings_at
from bakter_passenger_info.stops import Stop


@dataclass
class Told:
    """What the passengers at one stop have heard."""

    track: str
    arrival: bool = False
    departure: bool = False
    cancellation: bool = False
    delay: float = 0
    reminded_of: float = 0
    """The expected time at the last reminder."""
    reason_recorded: bool = False
    """For its change of track."""

    def note(self, kind: str, stop: Stop) -> None:
        if kind == "cancellation":
            self.cancellation = True
        elif kind == "track-change":
            self.track = stop.track
        else:
            self.delay, self.cancellation = max(0, stop.expected - stop.booked), False
            self.arrival |= kind == "arrival"
            self.departure |= kind == "departure"
            self.reminded_of = stop.expected if kind == "reminder" else self.reminded_of


def still_to_tell(site: Site, stop: Stop, told: Told) -> Iterator[tuple[str, float]]:
    """Each kind with its time. Of those that are due, the first is told, and may make others needless."""
    spec, late = site.spec.passengers, stop.expected - stop.booked
    news_from = stop.booked - spec.news_before
    if stop.cancelled:
        if not told.cancellation:
            yield "cancellation", news_from
        return
    if stop.arrived and not stop.takes:
        return
    # Nobody is sent to a starting train before it stands at its platform.
    may_send = stop.arrived or stop.brings
    if may_send and stop.track != told.track:
        yield "track-change", news_from
    if stop.is_arriving and not told.arrival:
        if stop.cue is not None:
            yield "arrival", stop.cue
        elif not stop.cued:
            yield "arrival", min(stop.booked, stop.expected) - _walk(site, stop)
    if stop.arrived and not stop.held and (stop.starts or told.cancellation) and not told.departure:
        yield "departure", min(stop.booked, stop.expected) - _walk(site, stop)
    remind_at = stop.expected - spec.reminder_before
    is_first = not told.reminded_of and (told.arrival or told.departure)
    has_slipped = told.reminded_of and stop.expected - told.reminded_of >= spec.delay_step
    if may_send and late >= spec.late_from and not (stop.cued or stop.held) and (is_first or has_slipped):
        yield "reminder", remind_at
    if late >= spec.late_from and abs(late - told.delay) >= spec.delay_step:
        yield "delay", news_from


def _walk(site: Site, stop: Stop) -> float:
    zones = settings_at(site, stop.place).zones.values()
    walks = [
        zone.walk for zone in zones if zone.walk and (not zone.tracks or short(stop.track) in zone.tracks)
    ]
    return max(walks, default=site.spec.passengers.reminder_before)
