"""Reserving a route, and clearing its signal (G-02)."""

from bakter_interlocking import bits, triggers
from bakter_interlocking.compiler.writer import Writer, aspects, call_ons, countdowns, proceeds, progress
from bakter_interlocking.rules import expired
from bakter_interlocking.table.route import Route


def write(w: Writer) -> None:
    for route in w.table:
        _reserve(w, route)
        _clear(w, route)
        if w.site.signals[route.entry].call_on:
            _call_on(w, route)
    for signal in w.site.route_signals:
        w.rule(
            "G-03",
            f"{signal} to stop",
            when=triggers.stop(signal),
            clears=aspects(w.table.starting_at(signal)),
        )


def conditions(w: Writer, route: Route) -> tuple[list[str], list[str]]:
    """The bits that are on, and those that are off, for as long as the route's signal shows proceed."""
    on = [
        bits.whole(route.id),
        bits.lit(route.entry),
        *w.working(route.entry, *route.driven),
        *(bits.clear(section) for section in route.sections),
        *(bits.at(point, position) for point, position in route.detected.items()),
        *(
            kind(claim.element)
            for claim in route.claimed("crossing")
            for kind in (bits.demanded, bits.protected)
        ),
    ]
    return on, [*holds_against(route), *countdowns(route)]


def holds_against(route: Route) -> list[str]:
    return [bits.held("stop", route.entry), *(bits.held("closed", section) for section in route.sections)]


def _reserve(w: Writer, route: Route) -> None:
    name, points = route.id, w.site.points
    working = w.working(route.entry, *route.driven)
    intact = [*map(bits.clear, route.sections), *map(bits.sound, route.detected)]
    taken = [
        *route.locks,
        *(other.lock(theirs) for _, other, theirs in w.table.rivals(route)),
        *holds_against(route),
        *(bits.due_back(point) for point in route.driven if points[point].locked_until_returned),
    ]
    locked = [bits.whole(name), *route.locks]
    wish = [bits.asked(name), w.timer(bits.setting(name), w.site.practice.point_timeout)]
    stale = [
        *progress(route),
        *countdowns(route),
        bits.shown(name),
        bits.doubted(name),
        *(bits.due_back(point) for point in route.driven if points[point].returns),
    ]
    w.rule(
        "G-02",
        f"reserve {name}",
        when=triggers.reserve(name),
        on=working + intact,
        off=taken,
        sets=locked + wish,
        clears=stale,
    )
    w.rule(
        "G-02",
        f"reserve {name} for a call-on",
        when=triggers.reserve_for_call_on(name),
        on=working,
        off=taken,
        sets=locked,
        clears=stale,
    )
    w.rule(
        "G-03",
        f"ask again for {name}",
        when=triggers.ask_again(name),
        on=[bits.whole(name), *working, *intact],
        off=holds_against(route),
        sets=wish,
        clears=[*progress(route), *countdowns(route), *call_ons([route])],
    )


def _clear(w: Writer, route: Route) -> None:
    on, off = conditions(w, route)
    w.rule(
        "G-02",
        f"clear {route.id}",
        on=[bits.asked(route.id), *on],
        off=off,
        sets=[bits.cleared(route.entry, route.id), bits.shown(route.id)],
        clears=[bits.asked(route.id), bits.setting(route.id)],
    )


def call_on_conditions(w: Writer, route: Route) -> tuple[list[str], list[str]]:
    """The driver goes on sight, so sections may show occupied, and a point may lack detection."""
    astray = [
        name
        for point, position in route.detected.items()
        for name in w.positions(point)
        if name != bits.at(point, position)
    ]
    on = [bits.whole(route.id), bits.lit(route.entry), *w.working(route.entry, *route.driven)]
    return on, [*astray, *holds_against(route), *countdowns(route)]


def _call_on(w: Writer, route: Route) -> None:
    name, first = route.id, route.sections[0]
    calling = bits.calling(route.entry, name)
    running = w.timer(bits.call_on_running(name), w.site.practice.call_on_time)
    on, off = call_on_conditions(w, route)
    moving = [drive for point in route.driven for drive in w.drives(point)]
    w.rule(
        "G-02",
        f"call on over {name}",
        when=triggers.call_on(name),
        on=on,
        off=[*off, *moving, bits.cleared(route.entry, name)],
        sets=[calling, bits.shown(name), bits.by_call_on(name)],
        clears=[*proceeds([route]), bits.setting(name)],
    )
    w.rule(
        "SM-13",
        f"time the call-on over {name}, as no train can be seen passing",
        when=triggers.call_on(name),
        on=[calling],
        off=[bits.clear(first)],
        sets=[running],
    )
    w.rule("SM-13", f"the call-on over {name} runs out", when=expired(running), clears=call_ons([route]))
    w.rule(
        "G-03",
        f"the train ends the call-on over {name}",
        on=[calling],
        off=[bits.clear(first), running],
        clears=[calling],
    )
