"""G-12 at an observed site: numbers follow the trains by occupancy, points and aspects.

A train's own position reports, where the adapter has them, outrank all that is reckoned here.
"""

from itertools import takewhile

from bakter.names import short
from bakter.runtime.core import Decision
from bakter.site.graph import Step
from bakter.site.model import Site
from bakter.v1 import field_pb2 as field
from bakter.v1.events_pb2 import Event
from bakter_traffic.describer import Describer
from bakter_traffic.journeys import Journeys
from bakter_traffic.observed import numbering
from bakter_traffic.observed.lineside import Lineside, Move
from bakter_traffic.observed.stops import call_made_on, seconds_to_stand
from bakter_traffic.picture import Picture
from bakter_traffic.plan import Plan
from bakter_traffic.working import Working, new_working

_POSITION_WITHIN, _POSITIONS_LAST = 5.0, 3600.0
_LOOKS_AGAIN, _SHORTEST_HALT = 10.0, 30.0
_TRAIL = 12


class Follower(Describer):
    def __init__(self, site: Site, plan: Plan, picture: Picture, journeys: Journeys) -> None:
        super().__init__(site, plan, picture, journeys)
        self._graph, self._lineside = site.graph, Lineside(site)
        self._entrances = numbering.entrances(site)
        self._reporting: dict[str, Working] = {}
        """The trains that report their position, under the adapter's ids."""
        self._last_position = 0.0
        self._unnamed: dict[str, float] = {}
        """When each entrance was occupied, while its train may still name itself."""
        self._trails: dict[str, list[Step]] = {}
        self._looks: dict[str, float] = {}
        """When each train is reckoned to stand, or to leave a halt."""
        self._either_way: set[str] = set()

    def follow(self, event: Event) -> None:
        if event.HasField("route"):
            super().follow(event)

    def link_back(self) -> None:
        """A train need not report itself, so silence does not mean that it has gone."""

    def see(self, key: str, sighting: field.Sighting, out: Decision) -> None:
        self._last_position = out.now
        is_first, working = key not in self._reporting, self._reporting.pop(key, None)
        if working is None or working.id not in self._plan.workings or not working.section:
            working = self._numbered(sighting.number)
        if sighting.left:
            if working and working.section:
                self._leave(working, sighting.piece, out)
            return
        if working is None:
            working = self._plan.add(new_working(f"{key}+{out.now:.0f}", sighting.number, sighting.vehicle))
        head = self._graph.entering((sighting.piece, sighting.heading))[0].reversed()
        if not working.section:
            self._make_room(self._graph.section_of(head.piece))
        self._reporting[key] = working
        self._looks.pop(working.id, None)
        working.length = sighting.vehicle.length or working.length
        passed = [(step.piece, step.exit) for step in self._trails.get(working.id, ())]
        # A position may come later than the occupation of the section beyond it.
        # After a restart the last one comes again, however old it is.
        is_old = (head.piece, head.exit) in passed or (is_first and working.section and not working.standing)
        if sighting.standing or not is_old:
            self.place(working, head, sighting.standing, out)

    def take(self, report: field.Report, out: Decision) -> None:
        """The report of a section, point or signal."""
        section, before = report.element, self._lineside.occupancy.get(report.element)
        self._lineside.note(report, out.now)
        now = report.section.occupancy
        if now == field.OCCUPANCY_OCCUPIED and before == field.OCCUPANCY_VACANT:
            self._occupied(section, out)
        elif now == field.OCCUPANCY_VACANT and before != now:
            for working in self._on(section):
                self._vacated(working, before == field.OCCUPANCY_OCCUPIED, out)

    def review(self, out: Decision) -> float | None:
        """Does what has fallen due, and gives the next such moment."""
        for section, since in list(self._unnamed.items()):
            if since + _POSITION_WITHIN <= out.now:
                del self._unnamed[section]
                if self._lineside.is_occupied(section) and not self._on(section):
                    self._enter(section, out)
        here = {working.id: working for working in self._plan.on_site()}
        self._trails = {key: trail for key, trail in self._trails.items() if key in here}
        self._reporting = {key: w for key, w in self._reporting.items() if w.id in here}
        self._looks = {key: moment for key, moment in self._looks.items() if key in here}
        self._either_way &= here.keys()
        for key, working in here.items():
            if key not in self._looks and not working.standing and self._is_reckoned(working):
                self._reckon(working, out.now)
            elif self._looks.get(key, float("inf")) <= out.now:
                self._look(working, out)
        waits = (since + _POSITION_WITHIN for since in self._unnamed.values())
        return min([*(m for m in self._looks.values() if m < float("inf")), *waits], default=None)

    def identify(self, working: Working, section: str, out: Decision) -> None:
        """It takes the place of whichever train was thought to be there."""
        others = [other for other in self._on(section) if other is not working]
        there = next(iter(others or self._on(section)), None)
        head, standing = (self._head(there), there.standing) if there else (None, False)
        for other in others[:1]:
            en = f"The train on {short(section)} is {working.number}, and was taken for {other.number}"
            hu = f"{short(section)}: a vonat száma {working.number}, nem pedig {other.number}"
            out.notice("train-corrected", section, en, hu, other.number, ("train",))
            self._give_back(other)
        if head is None:
            piece = self._graph.pieces[self._site.sections[section][0]]
            steps = [step for port in piece.ports for step in self._graph.entering((piece.name, port))]
            goals = [*(call.track for call in working.calls_ahead[:1]), working.destination]
            head = max(steps, key=lambda step: self._journeys.ways.reaches(step, goals))
            self._either_way.add(working.id)
        self._trails.pop(working.id, None)
        self._looks.pop(working.id, None)
        self.place(self._plan.add(working), head, standing, out)

    def place(self, working: Working, head: Step, standing: bool, out: Decision) -> None:
        seen = field.Sighting(vehicle=working.vehicle, piece=head.piece, heading=head.exit, standing=standing)
        seen.next_signal, seen.calls_reached = self._lineside.next_signal(head), working.calls_reached
        if standing:
            self._trails.pop(working.id, None)
            stays = working.at_call and working.piece == head.piece
            reached = None if stays else call_made_on(self._site, self._journeys.ways, working, head)
            seen.at_call, seen.calls_reached = stays or reached is not None, reached or working.calls_reached
        super().see(working.id, seen, out)

    def _occupied(self, section: str, out: Decision) -> None:
        if self._on(section):
            return
        found = [
            (move[:3], working.since, working.id, move)
            for working in self._plan.on_site()
            if not (working.standing and not self._is_reckoned(working))
            for move in self._moves(working, out.now)
            # A faulty track circuit beyond a signal at stop must not draw the number past it.
            if not move.against and self._graph.section_of(move.steps[-1].piece) == section
        ]
        if found:
            *_, key, move = min(found)
            self._move(self._plan.workings[key], move, out)
        elif section in self._entrances and not self._is_left_by_a_stranger(section):
            if out.now < self._last_position + _POSITIONS_LAST:
                self._unnamed[section] = out.now
            else:
                self._enter(section, out)

    def _is_left_by_a_stranger(self, section: str) -> bool:
        """A train with no number, on its way out by an end that serves both ways."""
        end = self._entrances[section]
        inward = self._lineside.ahead(self._graph.step_in_from_end(end))
        inner = next((s for step in inward if (s := self._graph.section_of(step.piece)) != section), "")
        unnumbered = self._lineside.is_occupied(inner) and not any(
            inner in (w.section, *(self._graph.section_of(s.piece) for s in self._trails.get(w.id, ())))
            for w in self._plan.on_site()
        )
        return self._site.tracks[end].end == "both" and unnumbered

    def _enter(self, section: str, out: Decision) -> None:
        end = self._entrances[section]
        if working := numbering.likeliest(self._plan, self._journeys, end, out.now):
            working.origin = end
            self.place(working, self._graph.step_in_from_end(end), False, out)

    def _vacated(self, working: Working, watched: bool, out: Decision) -> None:
        """Unless it was `watched` all the time, the occupation ahead may be any train's."""
        head = self._head(working)
        last = self._within(head)[-1]
        track = self._site.tracks.get(last.piece)
        if watched and track and track.lets_out and not self._graph.after(last):
            self._leave(working, last.piece, out)
        elif watched and (move := min(self._moves(working, out.now), default=None)):
            self._reporting = {k: w for k, w in self._reporting.items() if not (w is working and w.standing)}
            self._move(working, move, out)
        else:
            name = short(working.section)
            en = f"{working.number} is no longer on {name}. When it is found, use `train identify`"
            hu = f"{working.number} már nincs itt: {name}. Ha megvan, azonosítsa: `train identify`"
            out.notice("train-lost", working.section, en, hu, working.number, ("train",))
            numbering.take_off(working)
            self._plan.touch(working)

    def _moves(self, working: Working, now: float) -> list[Move]:
        may_reverse = working.standing or working.id in self._either_way
        return list(self._lineside.moves(self._head(working), may_reverse, now))

    def _move(self, working: Working, move: Move, out: Decision) -> None:
        if not working.standing and self._is_reckoned(working):
            # It is gone before it could have stood, so it has run through.
            for step in move.steps[:-1]:
                reached = call_made_on(self._site, self._journeys.ways, working, step)
                working.calls_reached = reached or working.calls_reached
        self._either_way.discard(working.id)
        self._looks.pop(working.id, None)
        self.place(working, move.steps[-1], False, out)
        self._trails[working.id] = [*self._trails.get(working.id, ()), *move.steps[:-1]][-_TRAIL:]

    def _reckon(self, working: Working, now: float) -> None:
        steps = self._to_stop(working)
        seconds = seconds_to_stand(self._site, working, steps, self._trails.get(working.id, ()))
        self._looks[working.id] = max(now, working.since + seconds)

    def _look(self, working: Working, out: Decision) -> None:
        del self._looks[working.id]
        if working.standing:
            self.place(working, self._head(working), False, out)
            self._reckon(working, out.now)
            return
        stop = self._to_stop(working)[-1]
        if not (self._calls_on(working, stop) or self._lineside.stops_at(stop, out.now)):
            self._looks[working.id] = out.now + _LOOKS_AGAIN
            return
        self.place(working, stop, True, out)
        if working.at_call and self._within(stop)[-1] != stop:
            # It leaves a halt long before it leaves the halt's section.
            self._looks[working.id] = max(working.due, out.now + _SHORTEST_HALT)

    def _to_stop(self, working: Working) -> list[Step]:
        steps = self._within(self._head(working))
        for count, step in enumerate(steps, start=1):
            if self._calls_on(working, step) or self._site.ends_routes(step):
                return steps[:count]
        return steps

    def _calls_on(self, working: Working, step: Step) -> bool:
        return call_made_on(self._site, self._journeys.ways, working, step) is not None

    def _within(self, head: Step) -> list[Step]:
        """From the step to the end of its section."""
        pieces = self._site.sections[self._graph.section_of(head.piece)]
        return list(takewhile(lambda step: step.piece in pieces, self._lineside.ahead(head)))

    def _head(self, working: Working) -> Step:
        return self._graph.entering((working.piece, working.heading))[0].reversed()

    def _on(self, section: str) -> list[Working]:
        return sorted((w for w in self._plan.on_site() if w.section == section), key=lambda w: w.since)

    def _is_reckoned(self, working: Working) -> bool:
        return working not in self._reporting.values()

    def _numbered(self, number: str) -> Working | None:
        """A train may still give the number under which it came."""
        came_as = (w for w in self._plan.on_site() if number in (w.number, w.booked_number))
        working = next(came_as, None) or self._plan.look_up(number)
        return working and self._plan.add(working)

    def _make_room(self, section: str) -> None:
        """A train has named itself at an entrance, where the timetable's may have been put for it."""
        for other in self._on(section) if section in self._entrances else ():
            if self._is_reckoned(other) and not self._trails.get(other.id) and not other.standing:
                self._give_back(other)

    def _give_back(self, working: Working) -> None:
        numbering.await_again(working)
        self._reporting = {key: other for key, other in self._reporting.items() if other is not working}
        self._plan.touch(working)
