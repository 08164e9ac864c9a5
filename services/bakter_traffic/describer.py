"""G-12: keeps each number with its train, from crews' reports and from occupations along locked routes."""

from bakter.names import short
from bakter.runtime.core import Decision
from bakter.site.lines import Line
from bakter.site.model import Site
from bakter.site.paths import serves
from bakter.v1.events_pb2 import ROUTE_PHASE_CLEARED, ROUTE_PHASE_SETTING, Event, RouteState
from bakter.v1.field_pb2 import Sighting
from bakter_traffic.journeys import Journeys
from bakter_traffic.picture import Picture
from bakter_traffic.plan import Plan
from bakter_traffic.working import Working, new_working


class Describer:
    def __init__(self, site: Site, plan: Plan, picture: Picture, journeys: Journeys) -> None:
        self._site, self._plan, self._picture, self._journeys = site, plan, picture, journeys
        self.gone: list[Working] = []
        self._unconfirmed: set[str] = set()

    def see(self, key: str, sighting: Sighting, out: Decision) -> None:
        working = self._plan.workings.get(key)
        self._unconfirmed.discard(key)
        if sighting.left:
            if working:
                self._leave(working, sighting.piece, out)
            return
        if working is None or working.cancelled:
            working = self._plan.add(new_working(key, sighting.number, sighting.vehicle))
        if working.next_signal != sighting.next_signal and working.authority == working.next_signal:
            working.authority = ""
        if call := working.present_call:
            call.left_at = 0.0 if sighting.standing and sighting.at_call else call.left_at or out.now
            if not sighting.at_call:
                working.late = max(0.0, out.now - call.leaves)
        working.entered_at = working.entered_at or out.now
        if (working.piece, working.standing) != (sighting.piece, sighting.standing):
            was_standing = working.standing and working.piece == sighting.piece
            working.since, working.stood_on_piece = out.now, sighting.standing or was_standing
        arrives = sighting.calls_reached > working.calls_reached
        working.sighted, working.piece, working.heading = True, sighting.piece, sighting.heading
        working.section = self._site.graph.section_of(sighting.piece)
        working.next_signal, working.waiting_for = sighting.next_signal, sighting.waiting_for
        working.standing, working.at_call, working.failed = (
            sighting.standing,
            sighting.at_call,
            sighting.failed,
        )
        working.length = sighting.vehicle.length
        working.calls_reached = min(sighting.calls_reached, len(working.calls))
        if arrives and (call := working.present_call):
            call.track, working.late = sighting.piece, max(0.0, out.now - call.arrives)
            call.arrived_at, working.number = out.now, call.leaves_as or working.number
        self._note_line(working)
        if working.at_call and working.destination and not self._journeys.ahead(working):
            self._reroute(working, out)
        self._plan.touch(working)

    def follow(self, event: Event) -> None:
        """Call it before the picture takes the event."""
        if event.HasField("route"):
            self._note_track(event.route)
        elif event.element.kind == "track" and event.element.words:
            section, state = event.element.name, event.element.words[0]
            is_train = state == "occupied" and "unknown" not in event.element.words
            if is_train and self._picture.shows("track", section, "clear"):
                self._step_into(section)
            elif state == "clear":
                self.gone += [w for w in self._plan.on_site() if w.section == section and not w.sighted]

    def link_lost(self) -> None:
        self._unconfirmed = {working.id for working in self._plan.on_site() if working.sighted}

    def link_back(self) -> None:
        """The field has restated every train that it still has."""
        self.gone += [w for w in self._plan.on_site() if w.id in self._unconfirmed]
        self._unconfirmed.clear()

    def _step_into(self, section: str) -> None:
        locked = (
            self._picture.routes[s.id] for s in self._picture.active.values() if section in s.locked_sections
        )
        for route in (*locked, *self._picture.blocks_over(section)):
            index = list(route.sections).index(section)
            behind = route.sections[index - 1] if index else self._site.graph.approach(route.entry)
            for working in self._plan.on_site():
                faces_it = index or working.next_signal in ("", route.entry)
                if working.section == behind and faces_it and not (working.sighted and working.standing):
                    working.section = section
                    if not working.sighted:
                        working.next_signal = route.end_signal
                    self._plan.touch(working)
                    return
        if (line := self._site.line_of.get(section)) and not self._picture.blocks_over(section):
            self._step_along(line, section)

    def _step_along(self, line: Line, section: str) -> None:
        """Before a line's first signal, its direction alone says where a train has come from."""
        sections = line.sections if self._picture.shows("line", line.name, "even") else line.sections[::-1]
        behind = sections[: sections.index(section)][-1:]
        for working in self._plan.on_site():
            if working.section in behind and working.sighted and not working.standing:
                working.section = section
                self._plan.touch(working)
                return

    def _note_track(self, state: RouteState) -> None:
        """A train calls where its route leads, whoever set it."""
        if (
            state.phase not in (ROUTE_PHASE_SETTING, ROUTE_PHASE_CLEARED)
            or state.id not in self._picture.routes
        ):
            return
        track = self._picture.routes[state.id].destination
        for working in self._next_to_pass(state.entry):
            for call in working.calls_ahead[:1]:
                if call.track != track and serves(self._site, call.track, track):
                    call.track = track
                    self._plan.touch(working)

    def _next_to_pass(self, signal: str) -> list[Working]:
        """Those before the signal, or else before the block signal that leads to it."""
        routes_from, trains = self._picture.routes_from, list(self._plan.on_site())
        return [working for working in trains if working.next_signal == signal] or [
            working
            for working in trains
            if any(r.kind == "block" and r.end_signal == signal for r in routes_from[working.next_signal])
        ]

    def _note_line(self, working: Working) -> None:
        graph, signal = self._site.graph, working.next_signal
        step = graph.step_before(signal) if signal else self._journeys.head(working)
        if step and (line := self._site.line_of.get(step.piece)):
            self._journeys.keep_to(working, line, line.way_of(step))

    def _reroute(self, working: Working, out: Decision) -> None:
        del working.calls[working.calls_reached :]
        if self._journeys.ahead(working):
            return
        booked, here = short(working.destination), short(working.piece)
        working.destination = next(iter(self._journeys.exits(working, [])), "")
        en = f"{working.number} cannot reach {booked} from {here}, and goes to {short(working.destination)}"
        hu = f"{working.number} ({here}) nem jut el ide: {booked}; új célja: {short(working.destination)}"
        out.notice("rerouted", working.piece, en, hu, working.number)

    def _leave(self, working: Working, piece: str, out: Decision) -> None:
        working.piece, working.exited_at = piece, out.now
        if working.ends:
            working.late = max(0.0, out.now - working.ends)
        if piece in self._journeys.ends_like(working.destination):
            working.destination = piece
        if (
            piece in self._site.tracks
            and self._site.tracks[piece].end
            and working.destination not in ("", piece)
        ):
            en = f"{working.number} left by {short(piece)}, not by {short(working.destination)}"
            hu = f"{working.number} erre haladt ki: {short(piece)}; célja {short(working.destination)} volt"
            out.notice("wrong-exit", piece, en, hu, working.number)
        self.gone.append(working)
