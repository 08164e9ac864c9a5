"""G-05: finds what keeps other movements off the side of a path."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from bakter.site.graph import Port, Step
from bakter.site.model import Site


class Protection(NamedTuple):
    kind: str
    element: str
    how: str
    protects: str
    """The piece of the path whose open leg it covers."""


def flank_of(site: Site, path: Sequence[Step], declared: Mapping[str, str]) -> list[Protection]:
    """A point that is wanted both ways protects nothing, and the search goes on behind it."""
    own = {step.piece for step in path}
    useless: set[str] = set()
    while True:
        found = [
            Protection(kind, element, how, step.piece)
            for step in path
            for port in site.graph.pieces[step.piece].ports
            if port not in (step.entry, step.exit)
            for kind, element, how in _search(site, (step.piece, port), own, useless, declared)
        ]
        wanted: dict[str, set[str]] = {}
        for protection in found:
            if protection.kind == "point":
                wanted.setdefault(protection.element, set()).add(protection.how)
                # A derailer takes its point along. If that is wanted the other way, the derailer comes first.
                partner = site.coupled.get((protection.element, protection.how))
                if partner and site.points[protection.element].works_with:
                    wanted.setdefault(partner[0], set()).add(partner[1])
        both_ways = {point for point, positions in wanted.items() if len(positions) > 1}
        if not both_ways:
            return found
        useless |= both_ways


def _search(
    site: Site, leg: Port, own: set[str], useless: set[str], declared: Mapping[str, str]
) -> Iterator[tuple[str, str, str]]:
    graph = site.graph
    seen: set[Port] = set()
    outward = [leg]
    while outward:
        port = graph.joints.get(outward.pop())
        if port is None or port in seen:
            continue
        seen.add(port)
        piece = port[0]
        signal = graph.signal_at(port)
        if signal in site.route_signals and not _is_free_derailer(site, piece, own):
            yield "signal", signal, "stop"
            # Trains pass a shunt signal that is at stop.
            if site.signals[signal].kind != "shunt":
                continue
        # The route needs such a derailer on, and its point's key keeps it there.
        if piece in own or (piece in site.key_points and site.points[piece].depends_on in own):
            continue
        steps = graph.entering(port)
        away = [p for p in graph.pieces[piece].positions if all(step.position != p for step in steps)]
        if (
            piece in site.remote_points
            and piece not in useless
            and away
            and declared.get(piece, away[0]) in away
        ):
            yield "point", piece, declared.get(piece, away[0])
            continue
        # A spring leads every movement from its toe the one way.
        sprung = piece in site.points and site.points[piece].worked == "spring"
        outward += [(piece, step.exit) for step in steps if not sprung or site.may_run(step.reversed())]


def _is_free_derailer(site: Site, piece: str, own: set[str]) -> bool:
    """A derailer stops runaway wagons too, so it is taken before a signal that stands by it."""
    return site.graph.pieces[piece].kind == "derailer" and piece in site.remote_points and piece not in own
