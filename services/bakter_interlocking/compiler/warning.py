"""Crossings that trains work (SM-05). Each side on which a train comes claims the crossing apart.

Behind the last signal a train always claims it. Before that signal it does so only while the signal
lets it come, so a train that waits there keeps no road closed. Such a signal clears once the
crossing is closed.
"""

from collections.abc import Iterator
from itertools import product

from bakter.site.strike_in import StrikeIn
from bakter_interlocking import bits
from bakter_interlocking.compiler.conditions import conditions
from bakter_interlocking.compiler.writer import Writer
from bakter_interlocking.rules import expired
from bakter_interlocking.table.route import Route


def write(w: Writer) -> None:
    for crossing, sides in w.strike_ins.items():
        for side in sides:
            _behind_the_signal(w, crossing, side)
    for route in w.table:
        for crossing, far in _before(w, route):
            _before_the_signal(w, crossing, route, far)


def claims(w: Writer, crossing: str) -> list[str]:
    sides = [_side_claim(crossing, side) for side in w.strike_ins.get(crossing, ())]
    return sides + [bits.warned(crossing, route.id) for route in w.table if crossing in route.passes]


def ready_crossings(w: Writer, route: Route) -> list[list[str]]:
    """Any one of these lets the signal clear: each crossing has no train near it, or is closed."""
    choices = [
        ([*map(bits.clear, far)], [bits.warned(crossing, route.id), bits.protected(crossing)])
        for crossing, far in _before(w, route)
    ]
    return [[name for choice in chosen for name in choice] for chosen in product(*choices)]


def _before(w: Writer, route: Route) -> Iterator[tuple[str, list[str]]]:
    for crossing in route.passes:
        for side in w.strike_ins[crossing]:
            if side.step in route.steps and route.entry in side.far:
                yield crossing, side.far[route.entry]


def _side_claim(crossing: str, side: StrikeIn) -> str:
    return bits.warned(crossing, f"{side.step.piece}.{side.step.entry}")


def _behind_the_signal(w: Writer, crossing: str, side: StrikeIn) -> None:
    claim, road = _side_claim(crossing, side), w.site.graph.section_of(side.step.piece)
    towards = [bits.direction(*side.direction)] if side.direction else []
    for section in dict.fromkeys([road, *side.near]):
        w.rule(
            "SM-05",
            f"a train on {section} warns {crossing}",
            on=[] if section == road else towards,
            off=[bits.clear(section), claim],
            sets=[claim],
        )
    title = f"no train comes to {crossing} over {side.step.piece}"
    w.rule("SM-05", title, on=[claim, *map(bits.clear, [road, *side.near])], clears=[claim])
    if towards:
        w.rule("SM-05", title, on=[claim, bits.clear(road)], off=towards, clears=[claim])


def _before_the_signal(w: Writer, crossing: str, route: Route, far: list[str]) -> None:
    claim, signal = bits.warned(crossing, route.id), route.entry
    on, off = conditions(w, route)
    wanted = (
        [(on, off)] if route.kind == "block" else [([*on, bits.asked(route.id)], off), ([route.proceed], [])]
    )
    for section, (on, off) in product(far, wanted):
        title = f"a train on {section} may pass {signal}, and warns {crossing}"
        w.rule("SM-05", title, on=on, off=[*off, bits.clear(section), claim], sets=[claim])
    w.rule(
        "SM-05",
        f"no train before {signal} warns {crossing}",
        on=[claim, *map(bits.clear, far)],
        clears=[claim],
    )
    # As with approach locking, a train is taken to have stopped once the delay is over.
    lapsing = w.timer(bits.warning_lapsing(crossing, route.id), w.site.practice.release_delay)
    title = f"{signal} holds the train that warns {crossing}"
    w.rule("SM-05", title, on=[claim], off=[route.proceed, lapsing], sets=[lapsing])
    w.rule("SM-05", f"{title} no longer", on=[lapsing, route.proceed], clears=[lapsing])
    w.rule("SM-05", f"{title} no longer", on=[lapsing], off=[claim], clears=[lapsing])
    w.rule(
        "SM-05", f"{title}, which has stopped", when=expired(lapsing), on=[lapsing], clears=[lapsing, claim]
    )
