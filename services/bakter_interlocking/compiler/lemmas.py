"""Why the compiler believes its rules are safe. The proof checks each lemma, and assumes none."""

from collections.abc import Iterator
from itertools import combinations

from bakter.site.model import Site
from bakter_interlocking import bits
from bakter_interlocking.compiler.conditions import call_on_conditions, conditions
from bakter_interlocking.compiler.writer import Writer, proceeds
from bakter_interlocking.rules import Lemma
from bakter_interlocking.table.route import Route
from bakter_interlocking.table.table import RouteTable


def _implies(cause: str, on: list[str], off: list[str]) -> Iterator[Lemma]:
    yield from (Lemma((name,), (cause,)) for name in on)
    yield from (Lemma((), (cause, name)) for name in off)


def _released_in_order(route: Route) -> Iterator[Lemma]:
    name, first = route.id, route.sections[0]
    yield Lemma((bits.entered(name),), (bits.reached(first, name),))
    yield Lemma((), (bits.passed(first, name), bits.whole(name)))
    sections = route.claimed("section")
    for index, section in enumerate(route.sections[1:], start=1):
        yield Lemma((bits.passed(route.sections[index - 1], name),), (bits.passed(section, name),))
    for own, ahead in zip(sections, [*sections[1:], None], strict=True):
        lock = route.lock(own)
        yield Lemma((), (bits.passed(route.sections[own.until], name), lock))
        for claim in route.claims:
            later = claim is ahead or (ahead is None and claim.until > own.until)
            if claim.until == own.until or later:
                yield Lemma((route.lock(claim), bits.forced(name)), (lock,))


def lemmas(site: Site, table: RouteTable) -> Iterator[Lemma]:
    w = Writer(site, table)
    for section in site.sections:
        yield Lemma((), (bits.clear(section), bits.occupied(section)))
    for point in site.points:
        yield from (Lemma((), pair) for pair in combinations(w.positions(point) + w.drives(point), 2))
    for place, points in site.key_places.items():
        for point in points:
            first = site.points[point].depends_on
            yield from _implies(bits.unlocked(point), [bits.keys_in(place)], [])
            yield from _implies(bits.unlocked(point), [bits.unlocked(first)] if first else [], [])
    for name, line in site.lines.items():
        yield Lemma((), (bits.direction(name, "even"), bits.direction(name, "odd")))
        if line.inward:
            yield Lemma((bits.direction(name, line.inward),), (bits.accepted(name),))
    for route in table:
        if route.kind == "block":
            yield from _implies(route.proceed, *conditions(w, route))
            continue
        shown = bits.shown(route.id)
        yield from _implies(bits.whole(route.id), list(route.locks), [])
        on, off = conditions(w, route)
        yield from _implies(route.proceed, [*on, shown], off)
        for claim in route.claimed("line"):
            yield Lemma((bits.direction(route.line, route.way),), (route.lock(claim),))
        if site.signals[route.entry].call_on and route.kind == "train":
            on, off = call_on_conditions(w, route)
            off += proceeds([route])
            yield from _implies(route.calling, [*on, shown], off)
        yield from _implies(bits.forcing(route.id), [], [bits.asked(route.id)])
        yield from _released_in_order(route)
        for claim, other, theirs in table.rivals(route):
            if route.id < other.id and other.kind != "block":
                yield Lemma((), (route.lock(claim), other.lock(theirs)))
