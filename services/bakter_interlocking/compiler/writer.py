"""What the rule-writing modules write with, and the phrases that several of them use."""

import sys
from collections.abc import Iterable

from bakter.site.model import Site
from bakter.site.strike_in import strike_ins
from bakter_interlocking import bits
from bakter_interlocking.rules import Rule
from bakter_interlocking.table.route import Route
from bakter_interlocking.table.table import RouteTable

Bits = Iterable[str]


class Writer:
    def __init__(self, site: Site, table: RouteTable) -> None:
        self.site, self.table = site, table
        self.rules: list[Rule] = []
        self.timers: dict[str, float] = {}
        self.at_rest: set[str] = set()
        self._sets: dict[frozenset[str], frozenset[str]] = {}
        self.strike_ins = {
            n: strike_ins(site, n) for n, spec in site.crossings.items() if spec.worked == "train"
        }

    def rule(
        self,
        rule_id: str,
        title: str,
        *,
        when: str = "",
        on: Bits = (),
        off: Bits = (),
        sets: Bits = (),
        clears: Bits = (),
        alarm: tuple[str, ...] = (),
    ) -> None:
        turned_on = frozenset(sets)
        turned_off = frozenset(clears) - turned_on
        parts = map(self._kept_once, (frozenset(on), frozenset(off), turned_on, turned_off))
        needs_on, needs_off, turned_on, turned_off = parts
        self.rules.append(Rule(rule_id, title, when, needs_on, needs_off, turned_on, turned_off, alarm))

    def _kept_once(self, names: frozenset[str]) -> frozenset[str]:
        """Most sets and names recur in many rules, and would otherwise be most of a site's memory."""
        if (known := self._sets.get(names)) is None:
            known = frozenset(set(map(sys.intern, names)))
            self._sets[known] = known
        return known

    def timer(self, name: str, seconds: float) -> str:
        self.timers[name] = seconds
        return name

    def working(self, *elements: str) -> list[str]:
        """The equipment of these elements' places is on, and not in fault."""
        return [bits.working(place) for element in elements if (place := self.site.equipment_of(element))]

    def positions(self, point: str) -> list[str]:
        return [bits.at(point, position) for position in self.site.graph.pieces[point].positions]

    def drives(self, point: str) -> list[str]:
        if point not in self.site.remote_points:
            return []
        return [bits.driving(point, position) for position in self.site.graph.pieces[point].positions]


def proceeds(routes: Iterable[Route]) -> list[str]:
    """Turning these off puts the routes' signals to stop, and keeps them there. Call-on stays."""
    return [name for route in routes for name in (route.proceed, bits.asked(route.id))]


def call_ons(routes: Iterable[Route]) -> list[str]:
    return [name for route in routes for name in (route.calling, bits.call_on_running(route.id))]


def aspects(routes: Iterable[Route]) -> list[str]:
    routes = list(routes)
    return proceeds(routes) + call_ons(routes)


def progress(route: Route) -> list[str]:
    marks = [mark(section, route.id) for section in route.sections for mark in (bits.reached, bits.passed)]
    return [bits.entered(route.id), bits.by_call_on(route.id), *marks]


def countdowns(route: Route) -> list[str]:
    return [bits.cancelling(route.id), bits.forcing(route.id), bits.forced(route.id)]


def freed_by_override(site: Site, route: Route, section: str) -> list[str]:
    """The points whose override lets a forced release take this section too, although it shows occupied."""
    if site.signals[route.entry].releases_behind or section not in route.sections:
        return []
    return [piece for piece in site.sections[section] if piece in site.remote_points]
