"""What a lock keeps out, also once its signal has dropped and its train is on the way."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import combinations

from bakter.site.model import Site
from bakter_interlocking import bits
from bakter_interlocking.proof.findings import EXCLUDES, Finding
from bakter_interlocking.proof.oracle import Oracle
from bakter_interlocking.proof.vocabulary import Vocabulary
from bakter_interlocking.proof.walking import Walk


def of_exclusions(
    site: Site, vocabulary: Vocabulary, oracle: Oracle, walks: Sequence[Walk]
) -> Iterator[Finding]:
    """Each aspect needs its own route's locks on its path, so locks that exclude each other keep it out."""
    onward: dict[str, set[str]] = defaultdict(set)
    for walk in (walk for walk in walks if walk.kind == "cleared"):
        onward[walk.signal].add(walk.route)
    follows = {walk.route: onward[site.ends_routes(walk.path[-1]) or ""] for walk in walks}
    for section in site.sections:
        locks = [(lock, *bits.parts(lock)[3:]) for lock in vocabulary.all("lock", "section", section)]
        # A path's lock sorts before an overlap's.
        for (one, use, route), (other, other_use, other_route) in combinations(sorted(locks, key=_use), 2):
            shares = other_use and not use and route in follows.get(other_route, ())
            if route != other_route and not shares and not oracle.excludes(one, other):
                text = f"{route} and {other_route} can both lock {section}"
                yield Finding(EXCLUDES, False, text, (route, other_route, section))
        yield Finding(EXCLUDES, True, "", (section,))
    for signal in site.route_signals:
        for lock in vocabulary.all("lock", "signal", signal, "stop"):
            route = bits.parts(lock)[-1]
            aspects = (aspect for aspect in vocabulary.aspects(signal) if bits.parts(aspect)[-1] != route)
            holds = all(oracle.excludes(lock, aspect) for aspect in aspects)
            yield Finding(
                EXCLUDES, holds, f"{signal} can clear while {route} locks it at stop", (signal, route)
            )


def _use(lock: tuple[str, ...]) -> str:
    return lock[1]
