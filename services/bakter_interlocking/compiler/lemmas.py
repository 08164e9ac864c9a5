"""Why the compiler believes its rules are safe. The proof checks each lemma, and assumes none."""

from collections.abc import Iterator
from itertools import combinations

from bakter.site.model import Site
from bakter_interlocking import bits
from bakter_interlocking.compiler.setting import call_on_conditions, conditions
from bakter_interlocking.compiler.writer import Writer, proceeds
from bakter_interlocking.rules import Lemma
from bakter_interlocking.table.table import RouteTable


def _implies(cause: str, on: list[str], off: list[str]) -> Iterator[Lemma]:
    yield from (Lemma((name,), (cause,)) for name in on)
    yield from (Lemma((), (cause, name)) for name in off)


def lemmas(site: Site, table: RouteTable) -> Iterator[Lemma]:
    w = Writer(site, table)
    for section in site.sections:
        yield Lemma((), (bits.clear(section), bits.occupied(section)))
    for point in site.points:
        yield from (Lemma((), pair) for pair in combinations(w.positions(point) + w.drives(point), 2))
    for route in table:
        shown = bits.shown(route.id)
        yield from _implies(bits.whole(route.id), list(route.locks), [])
        on, off = conditions(w, route)
        yield from _implies(bits.cleared(route.entry, route.id), [*on, shown], off)
        if site.signals[route.entry].call_on:
            on, off = call_on_conditions(w, route)
            off += proceeds([route])
            yield from _implies(bits.calling(route.entry, route.id), [*on, shown], off)
        yield from _implies(bits.forcing(route.id), [], [bits.asked(route.id)])
        for claim, other, theirs in table.rivals(route):
            if route.id < other.id:
                yield Lemma((), (route.lock(claim), other.lock(theirs)))
