"""A schematic for a site that has not been drawn, in pixels.

Track that runs straight on lies level, as a bar. Branches leave at 45 degrees, and a ring or a turning
loop comes back round a bend. `network` gives the nodes and the room between them, `bends` says which way
each node faces, `plan` finds the bars, `ordering` stacks them, `placing` gives rows and columns, and
`tracing` draws the lines. Several choices are tried, with a fixed seed, and the tidiest wins.
"""

from collections.abc import Iterator
from functools import lru_cache
from random import Random

from bakter.site.drawing.automatic.bends import Facing, facings
from bakter.site.drawing.automatic.network import Link, networks
from bakter.site.drawing.automatic.ordering import stack
from bakter.site.drawing.automatic.placing import Placing
from bakter.site.drawing.automatic.plan import ROW, Plan
from bakter.site.drawing.automatic.tracing import Schematic, crossings, trace
from bakter.site.drawing.shapes import Box, length
from bakter.site.model import Site

__all__ = ["lay_out"]

_EFFORT, _MOST_TRIES, _TRIES_WITHOUT_BENDS = 6000, 120, 12
"""A network gets fewer tries the more links it has."""
_CROSSING, _BEND, _KINK, _HEIGHT, _INK = 2000, 280, 300, 1.5, 0.15
"""Against a pixel of width."""
_LONGEST_CROSSOVER = 2.5 * ROW


@lru_cache(maxsize=4)
def lay_out(site: Site) -> Schematic:
    whole, top = Schematic({}, {}, []), 0.0
    for links in networks(site):
        part = trace(links, *min(_attempts(links), key=lambda attempt: attempt[0])[1:])
        box = Box.around(spot for line in part.legs.values() for spot in line)
        shift = complex(-box.left, top - box.top)
        whole.lines.update({name: [spot + shift for spot in line] for name, line in part.lines.items()})
        whole.legs.update({port: [spot + shift for spot in line] for port, line in part.legs.items()})
        whole.bridges.extend(spot + shift for spot in part.bridges)
        top += box.height + 2 * ROW
    return whole


def _attempts(links: list[Link]) -> Iterator[tuple[float, Plan, Placing]]:
    random, tries = Random(0), max(1, min(_MOST_TRIES, _EFFORT // len(links)))
    choices = facings(links, random, tries)
    plans, tried = [_plan(links, facing) for facing in choices], set()
    for index in range(tries if len(plans) > 1 else min(tries, _TRIES_WITHOUT_BENDS)):
        plan = plans[index % len(plans)]
        order, kinks = stack(plan, random if index else None)
        if (plan, *order) in tried:
            continue
        tried.add((plan, *order))
        placing = Placing(plan, order)
        lines = [[placing.spot(mark) for mark in marks] for marks in plan.marks]
        box = Box.around(spot for line in lines for spot in line)
        ink = sum(map(length, lines))
        faults = _CROSSING * len(crossings(lines)) + _BEND * len(plan.bends) + _KINK * kinks
        yield round(faults + box.width + _HEIGHT * box.height + _INK * ink), plan, placing


def _plan(links: list[Link], facing: Facing) -> Plan:
    """A connection that would slope a long way gets a row of its own."""
    plan = Plan(links, facing, frozenset())
    columns = plan.columns()
    long = {
        i for i, (west, east) in plan.crossovers.items() if columns[east] - columns[west] > _LONGEST_CROSSOVER
    }
    return Plan(links, facing, frozenset(long)) if long else plan
