"""Leads made-up trains along their courses, and never into a deadlock.

A train holds the track from its tail to the signal at which it can next be stopped. It is let in, or
past that signal, only if the trains could then still finish one after another (the banker's algorithm).
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from bakter.site.graph import Step
from bakter.site.model import Site
from bakter.v1.events_pb2 import ROUTE_PHASE_CLEARED, ROUTE_PHASE_LOCKED, ROUTE_PHASE_SETTING
from bakter.v1.routes_pb2 import Route
from bakter_traffic.journeys import Journeys
from bakter_traffic.picture import Picture
from bakter_traffic.plan import Plan
from bakter_traffic.working import Working

_SHORT_OF_A_SIGNAL = 10.0


class _Stake(NamedTuple):
    holds: set[str]
    needs: set[str]
    """The sections of the rest of its course, with their overlaps."""
    stop: str
    """The signal up to which it holds the track. Empty if that is to the end."""


class Pilot:
    def __init__(self, site: Site, plan: Plan, picture: Picture, journeys: Journeys) -> None:
        self._site, self._plan, self._picture, self._journeys = site, plan, picture, journeys
        self._granted: dict[str, set[str]] = {}
        """By train, the signals that it may pass, though their routes may not be set yet."""

    def leads(self, working: Working) -> bool:
        """False once a person has changed its plan, or sent it where no route takes it on."""
        if not self._plan.course_of(working) or not (ahead := self._journeys.ahead(working)):
            return False
        return all(route for index, _, route in self._signals(ahead) if index < len(ahead) - 1)

    def may_enter(self, working: Working) -> bool:
        return self._picture.known and self._is_safe(working, self._stake(working))

    def route_from(self, working: Working, signal: str) -> Route | None:
        """The one on its course."""
        ahead = self._journeys.ahead(working) or ()
        return next((route for _, passed, route in self._signals(ahead) if passed == signal), None)

    def grant(self, working: Working, signal: str) -> Route | None:
        """The train's route from the signal, once it may have it."""
        self._granted = {key: given for key, given in self._granted.items() if key in self._plan.workings}
        granted = self._granted.setdefault(working.id, set())
        route = self.route_from(working, signal)
        if route and signal not in granted:
            is_next = self._stake(working).stop == signal and not self._calls_before(working, signal)
            if not (is_next and self._is_safe(working, self._stake(working, signal))):
                return None
            granted.add(signal)
        return route

    def _calls_before(self, working: Working, signal: str) -> bool:
        ahead = self._journeys.ahead(working) or []
        before = ahead[: next(index for index, passed, _ in self._signals(ahead) if passed == signal) + 1]
        return any(step.piece == call.track for step in before for call in working.calls_ahead)

    def _is_safe(self, working: Working, wanted: _Stake) -> bool:
        """Trains that a person has already walled in hold up no others."""
        out = (w for w in self._plan.workings.values() if w.dispatched and not w.cancelled and self.leads(w))
        stakes = {other: self._stake(other) for other in out}
        more = wanted.holds - stakes[working].holds if working in stakes else wanted.holds
        if any(not more.isdisjoint(stake.holds) for stake in stakes.values()):
            return False
        return _stuck(stakes | {working: wanted}) <= _stuck(stakes)

    def _stake(self, working: Working, passing: str = "") -> _Stake:
        ahead, section_of = self._journeys.ahead(working) or [], self._site.graph.section_of
        granted, signals = {passing, *self._granted.get(working.id, ())}, list(self._signals(ahead))
        last, stop = next(
            ((i, signal) for i, signal, route in signals if route and not self._is_free(route, granted)),
            (len(ahead) - 1, ""),
        )
        sections = [section_of(step.piece) for step in ahead]
        front = sections.index(working.section) if working.section in sections[: last + 1] else 0
        holds = {*self._under(working, ahead[front]), *sections[front : last + 1]}
        overlaps = (s for i, _, route in signals if route and i >= last for s in route.overlap)
        return _Stake(holds, {*sections[last + 1 :], *overlaps}, stop)

    def _is_free(self, route: Route, granted: set[str]) -> bool:
        """The train will take it unasked."""
        state = self._picture.active.get(route.id)
        is_set = state and state.phase in (ROUTE_PHASE_SETTING, ROUTE_PHASE_CLEARED, ROUTE_PHASE_LOCKED)
        return bool(route.kind == "block" or route.entry in granted or is_set)

    def _under(self, working: Working, front: Step) -> Iterator[str]:
        """The sections that it will still stand on once it has drawn up to the end of this step."""
        course, graph = self._plan.course_of(working), self._site.graph
        metres = working.length + _SHORT_OF_A_SIGNAL
        for step in reversed(course[: course.index(front) + 1] if front in course else [front]):
            yield graph.section_of(step.piece)
            if (metres := metres - graph.pieces[step.piece].length) <= 0:
                return

    def _signals(self, ahead: Sequence[Step]) -> Iterator[tuple[int, str, Route | None]]:
        """Each signal on the way, after its step's index, with the route that follows the way."""
        for index, step in enumerate(ahead):
            if (signal := self._site.ends_routes(step)) and signal in self._site.route_signals:
                routes = (r for r in self._picture.routes_from[signal] if r.kind != "shunt")
                yield index, signal, next((r for r in routes if self._follows(r, ahead, index + 1)), None)

    def _follows(self, route: Route, ahead: Sequence[Step], start: int) -> bool:
        steps = self._picture.steps[route.id]
        return steps == list(ahead[start : start + len(steps)])


def _stuck(stakes: dict[Working, _Stake]) -> set[Working]:
    """Those that could not finish, even if each other train that can did so first."""
    left = dict(stakes)
    while free := [
        working
        for working, stake in left.items()
        if all(other is working or stake.needs.isdisjoint(theirs.holds) for other, theirs in left.items())
    ]:
        left = {working: stake for working, stake in left.items() if working not in free}
    return set(left)
