"""Throwing points (G-04), and bringing them back to rest."""

from bakter_interlocking import bits, triggers
from bakter_interlocking.compiler.writer import Bits, Writer
from bakter_interlocking.rules import expired


def write(w: Writer) -> None:
    for point, spec in w.site.remote_points.items():
        locks = w.table.locks_on("point", point)
        due_back = [bits.due_back(point)] if spec.returns else []
        for position in w.site.graph.pieces[point].positions:
            driving = w.timer(bits.driving(point, position), w.site.practice.point_timeout)
            w.rule(
                "G-10",
                f"{point} has not arrived {position}",
                when=expired(driving),
                on=[driving],
                clears=[driving],
                alarm=("point-stuck", point),
            )
            # A lost point may be thrown singly: that is the trial throw.
            barred = locks + (due_back if spec.locked_until_returned else [])
            _drive(
                w, point, position, "by the operator", triggers.throw(point, position), [], barred, due_back
            )
            overridden = [bits.overriding(point)]
            _drive(
                w,
                point,
                position,
                "by override",
                triggers.throw(point, position),
                overridden,
                barred,
                due_back,
            )
        for route, claim in w.table.claims_on("point", point):
            against = [r.lock(c) for r, c in w.table.claims_on("point", point) if c.how != claim.how]
            on = [route.lock(claim), bits.whole(route.id), bits.sound(point)]
            _drive(w, point, claim.how, f"for {route.id}", triggers.drive(route.id, point), on, against)
        w.rule("G-14", f"give up throwing {point}", when=triggers.abandon(point), clears=w.drives(point))
        w.rule("SM-16", f"override at {point}", when=triggers.override(point), sets=[bits.overriding(point)])
        w.rule(
            "SM-16",
            f"override at {point} ends",
            when=triggers.override_ends(point),
            clears=[bits.overriding(point)],
        )
        if spec.returns:
            _return(w, point, locks)
        if spec.look_when_occupied:
            looked = [bits.looked(point)]
            w.rule("G-04", f"the operator looks at {point}", when=triggers.look(point), sets=looked)
            w.rule("G-04", f"the look at {point} is over", when=triggers.look_away(point), clears=looked)


def _drive(
    w: Writer, point: str, position: str, why: str, when: str, on: Bits, off: Bits, clears: Bits = ()
) -> None:
    """Ordering a point voids its detection, so that no old report can pass for its arrival."""
    graph = w.site.graph
    unseen = w.site.points[point].look_when_occupied
    watches = [[bits.clear(graph.section_of(unseen))], [bits.looked(point)]] if unseen else [[]]
    there, section = bits.at(point, position), graph.section_of(point)
    empty = [] if bits.overriding(point) in on else [bits.clear(section)]
    held = [bits.held("lock", point), bits.held("clamp", point), bits.held("unproven", section)]
    for watch in watches if when else watches[:1]:
        w.rule(
            "G-04",
            f"throw {point} {position} {why}",
            when=when,
            on=[*on, *watch, *empty, *w.working(point)],
            off=[*off, there, bits.driving(point, position), *held],
            sets=[bits.driving(point, position)],
            clears=[*(name for name in w.positions(point) if name != there), *w.drives(point), *clears],
        )


def _return(w: Writer, point: str, locks: list[str]) -> None:
    rest, due_back = w.site.rest_of(point), bits.due_back(point)
    w.rule("G-04", f"{point} is back at rest", on=[due_back, bits.at(point, rest)], clears=[due_back])
    _drive(w, point, rest, "back to rest", "", [due_back, bits.sound(point)], locks)
