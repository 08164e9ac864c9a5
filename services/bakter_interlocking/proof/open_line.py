"""What safe means on the open line, apart from the signals: neighbours, and crossings that trains work."""

from collections.abc import Iterable, Iterator

from bakter.site.graph import Step
from bakter.site.model import Site
from bakter.site.strike_in import strike_ins
from bakter_interlocking import bits
from bakter_interlocking.proof.findings import DIRECTION, WARNED, Finding
from bakter_interlocking.proof.oracle import Literal, Oracle, off, on
from bakter_interlocking.proof.vocabulary import Vocabulary
from bakter_interlocking.proof.walking import Walk


def of_open_line(
    site: Site, vocabulary: Vocabulary, settled: Oracle, walks: Iterable[Walk]
) -> Iterator[Finding]:
    paths = {walk.aspect: walk.path for walk in walks}
    for name, line in site.lines.items():
        both = [on(bits.direction(name, "even")), on(bits.direction(name, "odd"))]
        yield Finding(DIRECTION, settled.implies(both, ()), f"{name} can be set both ways", (name,))
        if line.inward:
            holds = settled.implies([on(bits.accepted(name))], [on(bits.direction(name, line.inward))])
            yield Finding(
                DIRECTION, holds, f"a train can be accepted on {name} against its direction", (name,)
            )
    for crossing, spec in site.crossings.items():
        for section, also in _must_warn(site, vocabulary, crossing, paths) if spec.worked == "train" else ():
            holds = settled.implies([off(bits.clear(section)), *also], [on(bits.demanded(crossing))])
            yield Finding(
                WARNED, holds, f"{crossing} can stay open to a train on {section}", (crossing, section)
            )


def _must_warn(
    site: Site, vocabulary: Vocabulary, crossing: str, paths: dict[str, list[Step]]
) -> Iterator[tuple[str, list[Literal]]]:
    """Each section from which a train can reach the crossing too soon, and what lets it come."""
    for side in strike_ins(site, crossing):
        yield site.graph.section_of(side.step.piece), []
        towards = [on(bits.direction(*side.direction))] if side.direction else []
        yield from ((section, towards) for section in side.near)
        for signal, sections in side.far.items():
            # With several routes, only the locks show which of them leads to the road.
            road = vocabulary.all("lock", "section", site.graph.section_of(side.step.piece), "")
            for aspect in vocabulary.all("cleared", signal):
                route, path = bits.parts(aspect)[-1], paths[aspect]
                # Round a loop, a route meets the road from the other side, which is checked in its turn.
                if side.step.reversed() in path and side.step not in path:
                    continue
                if site.signals[signal].kind == "block" or any(
                    bits.parts(lock)[-1] == route for lock in road
                ):
                    yield from ((section, [on(aspect)]) for section in sections)
