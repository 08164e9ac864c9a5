"""The site, its table and its running rules: what every part of the interlocking looks at."""

from collections.abc import Callable

from bakter.site.model import Site
from bakter_interlocking import bits
from bakter_interlocking.compiler.compile import compile_rules
from bakter_interlocking.rules import Machine, RuleSet
from bakter_interlocking.table.cache import route_table
from bakter_interlocking.table.route import Route
from bakter_interlocking.table.table import RouteTable

_compiled: dict[str, tuple[RouteTable, RuleSet]] = {}


def compiled(site: Site) -> tuple[RouteTable, RuleSet]:
    if site.layout_digest not in _compiled:
        table = route_table(site)
        _compiled[site.layout_digest] = table, compile_rules(site, table)
    return _compiled[site.layout_digest]


class Frame:
    """Named after the lever frame."""

    def __init__(self, site: Site, rules: RuleSet | None = None) -> None:
        self.site = site
        self.table, self.rules = compiled(site)
        self.rules = rules or self.rules
        self.machine = Machine(self.rules, ())
        self.state = self.machine.state
        self.touched: set[tuple[str, str]] = set()
        """The kinds and names of elements whose shown state may have changed without a bit changing."""

    def is_whole(self, route: Route) -> bool:
        return bits.whole(route.id) in self.state

    def is_locked(self, route: Route) -> bool:
        return not self.state.isdisjoint(route.locks)

    def whole_from(self, signal: str) -> Route | None:
        return next((route for route in self.table.starting_at(signal) if self.is_whole(route)), None)

    def lies(self, point: str, position: str) -> bool:
        """It is there, or on its way."""
        return bits.at(point, position) in self.state or bits.driving(point, position) in self.state

    def way_of(self, line: str) -> str:
        return "even" if bits.direction(line, "even") in self.state else "odd"

    def has(self, kind: Callable[..., str], *names: str) -> bool:
        return kind(*names) in self.state

    def equipment_state(self, place: str) -> str:
        if bits.powered(place) in self.state:
            return "fault" if bits.faulty(place) in self.state else "on"
        return "de-energised" if bits.de_energised(place) in self.state else "off"
