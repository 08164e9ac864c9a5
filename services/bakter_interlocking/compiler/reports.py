"""Field reports. A report and the protection that it calls for are one rule (G-03, G-14)."""

from bakter_interlocking import bits, triggers
from bakter_interlocking.compiler.writer import Writer, aspects, proceeds


def write(w: Writer) -> None:
    for section in w.site.sections:
        _section(w, section)
    for point in w.site.points:
        _point(w, point)
    for signal in w.site.route_signals:
        _signal(w, signal)


def _section(w: Writer, section: str) -> None:
    clear, occupied = bits.clear(section), bits.occupied(section)
    # A throw that has not reached the field yet must not reach it now.
    throws = [drive for piece in w.site.sections[section] for drive in w.drives(piece)]
    lost = [clear, *proceeds(w.table.claiming("section", section)), *throws]
    w.rule(
        "G-03",
        f"{section} is occupied",
        when=triggers.section_occupied(section),
        sets=[occupied],
        clears=lost,
    )
    w.rule("G-14", f"{section} is unknown", when=triggers.section_unknown(section), clears=[occupied, *lost])
    w.rule(
        "G-02", f"{section} is clear", when=triggers.section_clear(section), sets=[clear], clears=[occupied]
    )


def _point(w: Writer, point: str) -> None:
    routes = w.table.detecting(point)
    for position in w.site.graph.pieces[point].positions:
        against = [route for route in routes if route.detected[point] != position]
        shown = [name for route in against for name in (route.proceed, route.calling)]
        w.rule(
            "G-03",
            f"{point} lies {position}",
            when=triggers.point_at(point, position),
            sets=[bits.at(point, position), bits.sound(point)],
            clears=[*w.positions(point), *w.drives(point), bits.missing(point), *shown],
        )
    w.rule(
        "G-03",
        f"{point} has no end position",
        when=triggers.point_undetected(point),
        clears=[*w.positions(point), *(route.proceed for route in routes)],
    )
    w.rule(
        "G-03",
        f"{point} is lost",
        on=[bits.sound(point)],
        off=[*w.positions(point), *w.drives(point)],
        clears=[bits.sound(point), *aspects(routes)],
    )


def _signal(w: Writer, signal: str) -> None:
    routes = w.table.starting_at(signal)
    w.rule("G-02", f"{signal} is lit", when=triggers.signal_lit(signal), sets=[bits.lit(signal)])
    w.rule(
        "G-14",
        f"{signal} is dark or silent",
        when=triggers.signal_unlit(signal),
        clears=[bits.lit(signal), *aspects(routes)],
    )
    for route in (route for route in routes if route.kind != "block"):
        w.rule(
            "G-03",
            f"{route.id} does not clear by itself when its signal is mended",
            on=[bits.asked(route.id)],
            off=[bits.lit(signal)],
            clears=[bits.asked(route.id)],
        )
