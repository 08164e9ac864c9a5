"""Looks for a short run from rest that shows a failed invariant, and writes it as a drill's steps."""

from collections import deque
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from shlex import quote

from bakter.site.model import Site
from bakter_interlocking import bits, triggers
from bakter_interlocking.proof.findings import Finding
from bakter_interlocking.proof.oracle import Literal
from bakter_interlocking.proof.rehearsal import Rehearsal
from bakter_interlocking.rules import Rule
from bakter_interlocking.table.route import Route
from bakter_interlocking.table.table import RouteTable

_MOST_STATES, _MOST_ROUTES, _MOST_FINDINGS = 4000, 3, 200
_FIELD_SECONDS = 30.0

DrillStep = dict[str, object]
Move = tuple[DrillStep, Callable[[], None]]


class Witness:
    def __init__(
        self, site: Site, table: RouteTable, rehearsal: Rehearsal, failed: Sequence[Finding]
    ) -> None:
        self._site, self._table, self._rehearsal = site, table, rehearsal
        self._failed = [finding for finding in failed if finding.expect][:_MOST_FINDINGS]
        self._met: Finding | None = None

    def runs(self) -> Iterator[tuple[Finding, list[DrillStep]]]:
        """Breadth first, over the acts and faults that touch what the first findings name."""
        rehearsal, moves = self._rehearsal, list(self._moves())
        rehearsal.machine.before_firing = self._look
        runs: dict[frozenset[str], list[DrillStep]] = {frozenset(): []}
        waiting = deque(runs)
        while waiting and len(runs) < _MOST_STATES:
            state = waiting.popleft()
            for step, move in moves:
                rehearsal.go_to(state)
                move()
                rehearsal.let_field_begin(since=state)
                self._look(None)
                met, self._met, reached = self._met, None, rehearsal.changes()
                if met and met.expect:
                    yield met, [*runs[state], step, {"expect": dict([met.expect])}]
                elif reached not in runs:
                    runs[reached] = [*runs[state], step]
                    waiting.append(reached)

    def _look(self, firing: Rule | None) -> None:
        for finding in self._failed:
            if (
                finding.rule is firing
                and self._shows(finding.bad)
                and not any(map(self._shows, finding.unless))
            ):
                self._met = self._met or finding

    def _shows(self, literals: Sequence[Literal]) -> bool:
        return all((name in self._rehearsal.state) == is_on for name, is_on in literals)

    def _moves(self) -> Iterator[Move]:
        site, rehearsal = self._site, self._rehearsal
        first = self._failed[:_MOST_ROUTES]
        named = [
            name
            for f in first
            for name in (*(name for name, _ in f.bad), *sorted(f.rule.on if f.rule else ()))
        ]
        names = dict.fromkeys(
            [*(e for f in first for e in f.elements), *(n for b in named for n in bits.parts(b))]
        )
        routes = [self._table.routes[name] for name in names if name in self._table.routes][:_MOST_ROUTES]
        for route in routes:
            yield from self._route_moves(route)
        near = (s for route in routes[:1] for s in (site.graph.approach(route.entry), *route.sections[:2]))
        for name in dict.fromkeys([*names, *near]):
            yield from self._element_moves(name)
        yield {"wait": f"{_FIELD_SECONDS:g}s"}, partial(self._wait, _FIELD_SECONDS)
        if site.practice.release_delay > _FIELD_SECONDS:
            yield (
                {"wait": f"{site.practice.release_delay:g}s"},
                partial(self._wait, site.practice.release_delay),
            )
        yield (
            {"wait": f"{site.practice.point_throw + 1:g}s"},
            partial(rehearsal.let_field_follow, crossings=False),
        )

    def _wait(self, seconds: float) -> None:
        self._rehearsal.let_field_follow()
        self._rehearsal.let_timers_run_out(seconds)

    def _route_moves(self, route: Route) -> Iterator[Move]:
        entry = quote(route.entry)
        turns = [step.piece for step in route.steps if self._site.graph.diverges(step)]
        act = f"route set {entry} {quote(route.to[0])}" + " --shunt" * (route.kind == "shunt")
        act += f" --via {quote(turns[len(turns) // 2])}" if turns and not route.default else ""
        yield {"do": act}, partial(self._rehearsal.set_route, route)
        yield self._firing(f"route cancel {entry}", triggers.cancel(route.id))
        yield self._firing(f"route release {entry} --confirm", triggers.force(route.id))
        if self._site.signals[route.entry].call_on:
            yield {"do": f"{act} --call-on"}, partial(self._rehearsal.set_route, route, call_on=True)
            yield self._firing(f"signal call-on {entry} --confirm", triggers.call_on(route.id))

    def _element_moves(self, element: str) -> Iterator[Move]:
        site, name = self._site, quote(element)
        if element in site.sections:
            yield {"do": f"field occupy {name}"}, partial(self._rehearsal.occupy, element)
            yield {"do": f"field clear {name}"}, partial(self._rehearsal.vacate, element)
            yield self._firing(f"field fail track {name}", triggers.section_unknown(element))
            yield self._firing(f"track close {name}", triggers.hold("closed", element))
        if element in site.points:
            yield self._firing(f"field fail point {name}", triggers.point_undetected(element))
            yield self._firing(f"point lock {name}", triggers.hold("lock", element))
            for position in site.graph.pieces[element].positions:
                yield self._firing(f"point throw {name} {quote(position)}", triggers.throw(element, position))
        if element in site.signals:
            yield self._firing(f"signal hold {name}", triggers.hold("stop", element))
        if element in site.crossings:
            yield self._firing(f"field fail crossing {name}", triggers.crossing_failed(element))
        if element in site.lines:
            yield self._firing(f"field fail block {name}", triggers.block_failed(element))
            yield self._firing(f"block stop {name}", triggers.hold("block", element))
            yield self._firing(f"line close {name}", triggers.hold("barred", element))
            for way in ("even", "odd"):
                yield self._firing(f"line turn {name} {way}", triggers.turn(element, way))

    def _firing(self, act: str, trigger: str) -> Move:
        return {"do": act}, partial(self._rehearsal.fire, trigger)
