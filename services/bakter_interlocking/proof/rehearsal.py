"""The rules on a field that does as it is told, worked as the interlocking's acts work them."""

from collections.abc import Callable, Iterable

from bakter.site.model import Site
from bakter_interlocking import bits, triggers
from bakter_interlocking.rules import Machine, Rule, RuleSet, expired
from bakter_interlocking.table.route import Route


class _Watched(Machine):
    before_firing: Callable[[Rule], None] | None = None

    def _apply(self, rule: Rule) -> None:
        if self.before_firing:
            self.before_firing(rule)
        super()._apply(rule)


class Rehearsal:
    def __init__(self, site: Site, rule_set: RuleSet) -> None:
        self._timers = rule_set.timers
        self.machine = _Watched(rule_set, rule_set.at_rest)
        self.state, self.fire = self.machine.state, self.machine.fire
        self.fire(
            *map(triggers.section_clear, site.sections),
            *(triggers.point_at(point, site.rest_of(point)) for point in site.points),
            *map(triggers.signal_lit, site.signals),
            *map(triggers.crossing_fit, site.crossings),
            *map(triggers.block_working, site.lines),
        )
        self.machine.take_changes()

    def changes(self) -> frozenset[str]:
        """The bits that differ from the site at rest."""
        return frozenset(self.machine.changes())

    def go_to(self, changes: Iterable[str] = ()) -> None:
        """To a settled state that was met before. By default, back to rest."""
        self.machine.undo_changes(then_flip=changes)

    def set_route(self, route: Route, call_on: bool = False) -> None:
        whole = bits.whole(route.id) in self.state
        ask = triggers.reserve_for_call_on if call_on else triggers.ask_again if whole else triggers.reserve
        turn = [triggers.turn(route.line, route.way)] if route.line else []
        self.fire(*turn, ask(route.id), *(triggers.drive(route.id, point) for point in route.driven))

    def occupy(self, section: str) -> None:
        if bits.occupied(section) not in self.state:
            self.fire(triggers.section_occupied(section))

    def vacate(self, section: str) -> None:
        if bits.occupied(section) in self.state:
            self.fire(triggers.section_clear(section), triggers.vacated(section))

    def let_field_begin(self, since: frozenset[str]) -> None:
        """Equipment that works reports at once that it is on its way."""
        for kind, *names in map(bits.parts, sorted((self.changes() - since) & self.state)):
            if kind == "driving":
                self.fire(triggers.point_undetected(names[0]))
            elif kind == "demanded" and bits.fit(*names) in self.state:
                self.fire(triggers.crossing_unprotected(*names))

    def let_field_follow(self, crossings: bool = True) -> None:
        for kind, *names in map(bits.parts, sorted(self.changes() & self.state)):
            if kind == "driving":
                self.fire(triggers.point_at(*names))
            elif kind == "demanded" and crossings and bits.fit(*names) in self.state:
                self.fire(triggers.crossing_protected(*names))

    def let_timers_run_out(self, within: float) -> None:
        running = self.changes() & self.state & self._timers.keys()
        for timer in sorted(running, key=lambda timer: (self._timers[timer], timer)):
            if self._timers[timer] <= within and timer in self.state:
                self.fire(expired(timer))
