"""Reserving a route, and clearing its signal (G-02)."""

from bakter_interlocking import bits, triggers
from bakter_interlocking.compiler.conditions import (
    call_on_conditions,
    conditions,
    holds_against,
    keys_against,
    line_leads,
    line_works,
)
from bakter_interlocking.compiler.warning import ready_crossings
from bakter_interlocking.compiler.writer import Writer, aspects, call_ons, countdowns, proceeds, progress
from bakter_interlocking.rules import expired
from bakter_interlocking.table.route import Route


def write(w: Writer) -> None:
    for route in w.table.locking:
        _reserve(w, route)
        _clear(w, route)
        if w.site.signals[route.entry].call_on and route.kind == "train":
            _call_on(w, route)
    for signal in w.site.route_signals:
        w.rule(
            "G-03",
            f"{signal} to stop",
            when=triggers.stop(signal),
            clears=aspects(w.table.starting_at(signal)),
        )


def _reserve(w: Writer, route: Route) -> None:
    name, points = route.id, w.site.points
    working = [*w.working(route.entry, *route.driven), *line_leads(route)]
    intact = [*map(bits.clear, route.needs_clear), *map(bits.sound, route.detected), *line_works(route)]
    taken = [
        *route.locks,
        *w.table.rival_locks(route),
        *holds_against(route),
        *keys_against(w, route),
        *(bits.due_back(point) for point in route.driven if points[point].locked_until_returned),
        *(
            bits.clamped(point, other)
            for point, position in route.driven.items()
            for other in w.site.graph.pieces[point].positions
            if other != position
        ),
    ]
    locked = [bits.whole(name), *route.locks]
    wish = [bits.asked(name), w.timer(bits.setting(name), w.site.practice.point_timeout)]
    stale = [
        *progress(route),
        *countdowns(route),
        bits.shown(name),
        bits.doubted(name),
        bits.overlap_running(name),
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
    if route.kind == "train":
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
    name, awaiting = route.id, bits.awaiting(route.id)
    on, off = conditions(w, route)
    for ready in ready_crossings(w, route):
        w.rule(
            "G-02",
            f"clear {name}",
            on=[bits.asked(name), *on, *ready],
            off=[*off, awaiting],
            sets=[route.proceed, bits.shown(name)],
            clears=[bits.asked(name), bits.setting(name)],
        )
    place = w.site.places.get(w.site.equipment_of(route.entry) or "")
    if place and place.second_entry_waits and route.kind == "train":
        w.rule("SM-11", f"{name} waits for a train to stand", when=triggers.wait(name), sets=[awaiting])
        w.rule("SM-11", f"{name} waits no longer", when=triggers.go_ahead(name), clears=[awaiting])


def _call_on(w: Writer, route: Route) -> None:
    name, first, calling = route.id, route.sections[0], route.calling
    running = w.timer(bits.call_on_running(name), w.site.practice.call_on_time)
    on, off = call_on_conditions(w, route)
    moving = [drive for point in route.driven for drive in w.drives(point)]
    w.rule(
        "G-02",
        f"call on over {name}",
        when=triggers.call_on(name),
        on=on,
        off=[*off, *moving, route.proceed],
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
    for point, position in route.points.items() if w.site.is_railway else ():
        if point in route.detected:
            w.rule(
                "SM-18",
                f"no call-on over {name} while {point} is neither detected nor clamped",
                on=[calling],
                off=[bits.at(point, position), bits.clamped(point, position)],
                clears=call_ons([route]),
            )
