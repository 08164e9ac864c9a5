"""Where a train's plan leads over the track, and which tracks can take it."""

from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache

from bakter.names import place_of, short
from bakter.runtime.core import reason
from bakter.site.graph import Step
from bakter.site.limits import track_limits
from bakter.site.lines import Line
from bakter.site.model import Site
from bakter.site.paths import Wayfinder, serves
from bakter.v1.acts_pb2 import Reason
from bakter.v1.field_pb2 import Vehicle
from bakter_traffic.plan import Plan
from bakter_traffic.working import Working


class Journeys:
    def __init__(self, site: Site, plan: Plan) -> None:
        self._site, self._plan = site, plan
        self.ways = Wayfinder(site)
        self._alike = {
            booked: [track for track in site.tracks if track != booked and serves(site, booked, track)]
            for booked, spec in site.tracks.items()
            if spec.platform or booked in site.station_tracks
        }

    def head(self, working: Working) -> Step | None:
        if working.heading:
            return self._site.graph.entering((working.piece, working.heading))[0].reversed()
        if course := self._plan.course_of(working):
            return course[0]
        end = working.origin and self._site.tracks[working.origin].end
        return self._site.graph.step_in_from_end(working.origin) if end else None

    def over(self, working: Working, goals: Sequence[str]) -> list[Step] | None:
        """The steps from where the train is to each goal in turn."""
        head = self.head(working)
        if head is None:
            return None
        calls_or_leaves = len(goals) > 1 or not self._site.graph.after(head)
        if working.heading and goals[0] == head.piece and calls_or_leaves:
            return self.ways.onward(head, goals[1:], True)
        return self.ways.onward(head, goals, working.at_call)

    def ahead(self, working: Working) -> list[Step] | None:
        if not working.destination:
            return None
        course = self._plan.course_of(working)
        for index, step in enumerate(course):
            if not working.heading or (step.piece, step.exit) == (working.piece, working.heading):
                return list(course[index:])
        return self.over(working, [*(call.track for call in working.calls_ahead), working.destination])

    def single_lines(self, steps: Sequence[Step] | None) -> list[str]:
        line_of = self._site.single_line_of
        return sorted({line_of[step.piece] for step in steps or () if step.piece in line_of})

    def exits(self, working: Working, calls: Sequence[str]) -> list[str]:
        ends = (name for name, track in self._site.tracks.items() if track.lets_out)
        return [end for end in ends if self.over(working, [*calls, end])]

    def ends_like(self, end: str) -> list[str]:
        """A line end, and that of the track beside it, which leads to the same neighbour."""
        line = self._site.line_of.get(end)
        return [end, self._site.lines[line.spec.beside].edge] if line and line.spec.beside else [end]

    def keep_to(self, working: Working, line: Line, way: str) -> None:
        """Moves the halts and the line end that were booked on the track beside this one."""
        beside = line.spec.beside
        for call in working.calls_ahead:
            if beside and (booked := self._site.line_of.get(call.track)) and booked.name == beside:
                twins = (t for t in self._alike.get(call.track, ()) if self._site.line_of.get(t) is line)
                call.track = next(twins, call.track)
        if line.inward and way != line.inward and line.edge in self.ends_like(working.destination):
            working.destination = line.edge

    def barring(self, working: Working, pieces: Iterable[str]) -> list[Reason]:
        """What keeps the train off these pieces, whatever anyone confirms."""
        train = working.number, working.length, working.pantographs, working.load
        return [found for piece in pieces for found in _barring(self._site, piece, *train)]

    def against_line_ends(self, working: Working, *ends: str) -> list[Reason]:
        barred = ([self.barring(working, [like]) for like in self.ends_like(end)] for end in ends)
        return [reasons[0][0] for reasons in barred if all(reasons)]

    def tracks_for(self, working: Working, index: int) -> list[str]:
        """The tracks that will do for a call, best first. With none, the train waits for its own."""
        call = working.calls[index]
        if call.fixed or index < working.calls_reached:
            return [call.track]
        usable = [
            track
            for track in (call.track, *self._alike.get(call.track, ()))
            if not any(self.against(working, track, stabling=False))
            if track == call.track
            or (self._suits(working, call.track, track) and self.can_call(working, index, track))
        ]
        # SM-34: nobody could tell the passengers of another track.
        if working.in_service and place_of(call.track) in self._plan.unannounced and call.track in usable:
            return [call.track]
        return usable or [call.track]

    def _suits(self, working: Working, booked: str, track: str) -> bool:
        tracks = self._site.tracks
        return tracks[track].platform or not (working.in_service and tracks[booked].platform)

    def can_call(self, working: Working, index: int, track: str) -> bool:
        """Whether the train could make this call there, and still run the rest of its plan."""
        goals = [track if i == index else call.track for i, call in enumerate(working.calls)]
        return bool(self.over(working, [*goals[working.calls_reached :], working.destination]))

    def stabled_on(self, track: str, but: Working) -> list[Working]:
        """Those that stand there, or are on their way to."""
        stabled = (w for w in self._plan.workings.values() if w.stabled and w.dispatched and w is not but)
        return [w for w in stabled if stabling_track(w) == track]

    def against(self, working: Working, track: str, stabling: bool) -> Iterator[Reason]:
        yield from self.barring(working, [track])
        spec, name, there = self._site.tracks[track], short(track), self.stabled_on(track, working)
        if spec.no_stopping_over and working.length > spec.no_stopping_over:
            en = f"{working.number} is too long to stop on {name}, which takes {spec.no_stopping_over:g} m"
            hu = f"{working.number} nem fér el itt: {name} ({spec.no_stopping_over:g} m)"
            yield reason(("G-16", *spec.rules_for("no_stopping_over")), track, en, hu)
        if not there:
            return
        numbers = ", ".join(other.number for other in there)
        metres = working.length + sum(other.length for other in there)
        key = ""
        if len(there) >= spec.max_trains:
            key = "max_trains"
        elif metres > (spec.max_length or spec.length):
            key = "max_length"
        elif not stabling and len(there) > spec.max_stabled_in_service:
            key = "max_stabled_in_service"
        if key:
            en = f"Track {name} cannot take {working.number} while {numbers} is stabled there"
            hu = f"{name} vágány nem fogadhatja ezt: {working.number}; ott félreállítva: {numbers}"
            yield reason(("G-16", *spec.rules_for(key)), track, en, hu)


def stabling_track(working: Working) -> str:
    return working.calls_ahead[0].track if working.calls_ahead and not working.at_call else working.piece


@lru_cache(maxsize=4096)
def _barring(site: Site, piece: str, number: str, length: float, pantographs: int, load: str) -> list[Reason]:
    limits = track_limits(site, piece, number, Vehicle(length=length, pantographs=pantographs, load=load))
    return [found for found in limits if not found.needs_confirmation]
