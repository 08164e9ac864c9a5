"""What a signal needs for as long as it shows proceed or call-on (G-02)."""

from bakter_interlocking import bits
from bakter_interlocking.compiler.writer import Writer, countdowns
from bakter_interlocking.table.route import Route

OnAndOff = tuple[list[str], list[str]]


def conditions(w: Writer, route: Route) -> OnAndOff:
    on = [
        *_basics(w, route),
        *line_works(route),
        *map(bits.clear, route.needs_clear),
        *(bits.at(point, position) for point, position in route.detected.items()),
        *(kind(c.element) for c in route.claimed("crossing") for kind in (bits.demanded, bits.protected)),
        *map(bits.fit, route.passes),
    ]
    if route.kind == "block":
        return on, [*holds_against(route), bits.put_back(route.entry)]
    return on, [*holds_against(route), *keys_against(w, route), *countdowns(route)]


def call_on_conditions(w: Writer, route: Route) -> OnAndOff:
    """The driver goes on sight, so sections may show occupied, and a point may lack detection."""
    astray = [
        name
        for point, position in route.detected.items()
        for name in w.positions(point)
        if name != bits.at(point, position)
    ]
    return _basics(w, route), [*astray, *holds_against(route), *keys_against(w, route), *countdowns(route)]


def holds_against(route: Route) -> list[str]:
    held = [bits.held("stop", route.entry)]
    held += [bits.held(kind, section) for section in route.sections for kind in ("closed", "unproven")]
    if route.line:
        held.append(bits.held("block", route.line))
        # Trains that are on a line when it is closed still run off it.
        held += [bits.held("barred", route.line)] * (route.kind != "block")
    return held


def keys_against(w: Writer, route: Route) -> list[str]:
    return [bits.unlocked(point) for point in route.detected if point in w.site.key_points]


def line_leads(route: Route) -> list[str]:
    return [bits.direction(route.line, route.way)] if route.line else []


def line_works(route: Route) -> list[str]:
    return [bits.blocking(route.line)] if route.line else []


def _basics(w: Writer, route: Route) -> list[str]:
    locked = [] if route.kind == "block" else [bits.whole(route.id)]
    return [*locked, bits.lit(route.entry), *w.working(route.entry, *route.driven), *line_leads(route)]
