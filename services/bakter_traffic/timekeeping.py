"""Says when each train enters, arrives, departs, passes and leaves."""

from bakter.names import place_of
from bakter.runtime.core import Decision
from bakter.site.model import Site
from bakter.v1.events_pb2 import Event, TrainTime
from bakter_traffic.working import Working


class Timekeeping:
    def __init__(self, site: Site) -> None:
        # A tram's wait before a signal is no arrival, and a tram passes no station.
        tracks = site.station_tracks if site.is_railway else ()
        self._station_tracks = {site.graph.section_of(track): track for track in tracks}
        self._junctions = set(site.equipped_places if site.is_railway else ()) - set(map(place_of, tracks))

    def review(self, working: Working, out: Decision) -> None:
        if not working.section:
            return
        if not working.timed_as:
            working.timed_as = working.number
            _note(working, "entered", "", working.piece or working.section, working.enters, out)
        if not working.standing or working.piece != working.stopped_on:
            self._depart(working, out)
        if working.section != working.timed_in:
            self._pass(working, out)
        if working.standing and working.piece != working.stopped_on:
            self._arrive(working, out)
        working.timed_as, working.timed_in = working.number, working.section

    def note_exit(self, working: Working, out: Decision) -> None:
        if working.timed_as:
            self._depart(working, out)
            _note(working, "left", "", working.piece or working.section, working.ends, out)

    def _arrive(self, working: Working, out: Decision) -> None:
        call, track = working.present_call, working.piece
        calls_here = any(ahead.track == track for ahead in working.calls_ahead[:1])
        if working.at_call or (track == self._station_tracks.get(working.section) and not calls_here):
            _note(working, "arrived", place_of(track), track, call.arrives if call else 0, out)
            working.stopped_on, working.departure_due = track, call.leaves if call else 0

    def _depart(self, working: Working, out: Decision) -> None:
        if working.departure_due is not None:
            track = working.stopped_on
            _note(working, "departed", place_of(track), track, working.departure_due, out)
            working.departure_due = None

    def _pass(self, working: Working, out: Decision) -> None:
        """A station is passed at its exit signal, and a junction where the train's front leaves it."""
        place, track = place_of(working.timed_in), self._station_tracks.get(working.timed_in, "")
        if not (track or (place in self._junctions and place != place_of(working.section))):
            return
        stops = [working.stopped_on, *(call.track for call in working.calls_ahead[:1])]
        if place not in map(place_of, stops):
            _note(working, "passed", place, track, 0, out)
            working.stopped_on = ""


def _note(working: Working, kind: str, place: str, track: str, booked: float, out: Decision) -> None:
    # A train that takes a new number at a call has arrived under its old one.
    number = working.timed_as if kind == "arrived" else working.number
    time = TrainTime(id=working.id, number=number, kind=kind, place=place, track=track, booked=booked)
    out.events.append(Event(train_time=time))
