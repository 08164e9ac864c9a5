"""Where a train must start the warning of a crossing that trains work.

The stretch reaches back from the crossing for the warning time at line speed. Where a section is
too short for that, the one before it counts too, so the warning only ever starts earlier.
"""

from dataclasses import dataclass, field

from bakter.site.graph import Step
from bakter.site.model import Site

_REACTION_SECONDS = 5.0


@dataclass
class StrikeIn:
    """One side of a crossing, on one track."""

    step: Step
    """Over the crossing itself."""
    direction: tuple[str, str] | None
    """The line and way with which it counts. None if it always does."""
    near: list[str] = field(default_factory=list)
    """The sections with no signal between them and the crossing."""
    far: dict[str, list[str]] = field(default_factory=dict)
    """For each signal that covers the crossing, the sections before it."""
    cut_short_by: str = ""
    """The edge of the site, if trains come in too near to be warned of."""


def strike_ins(site: Site, crossing: str) -> list[StrikeIn]:
    spec, graph = site.crossings[crossing], site.graph
    found = []
    for piece in spec.over:
        for port in graph.pieces[piece].ports:
            for step in graph.entering((piece, port)):
                line = None if spec.either_way else site.line_of.get(piece)
                side = StrikeIn(step, (line.name, line.way_of(step)) if line else None)
                _reach_back(site, side, max(spec.warning, site.closing_time(crossing)) + _REACTION_SECONDS)
                found.append(side)
    return found


def _reach_back(site: Site, side: StrikeIn, seconds: float) -> None:
    graph = site.graph
    frontier = [(side.step, seconds, "")]
    while frontier:
        step, wanting, signal = frontier.pop()
        before = [back.reversed() for back in graph.after(step.reversed())]
        if not before and site.tracks[step.piece].lets_in:
            side.cut_short_by = step.piece
        for earlier in before:
            covering = signal or site.ends_routes(earlier) or ""
            covering = covering if covering in site.signals else ""
            sections = side.far.setdefault(covering, []) if covering else side.near
            if (section := graph.section_of(earlier.piece)) not in sections:
                sections.append(section)
            left = wanting - graph.pieces[earlier.piece].length / (site.speed_on(earlier) / 3.6)
            if left > 0:
                frontier.append((earlier, left, covering))
