"""Finds all of a site's paths, and gives up early on a table that could not be proved in good time.

Each route's rules name every route that it conflicts with, so their size goes by the pairs of routes
that share a section, counted once for each section.
"""

from collections import Counter
from contextlib import suppress

from bakter.site.model import Site
from bakter.site.spec import MOST_PATHS_KEPT
from bakter_interlocking.table.search import Path, TooManyPaths, paths_from

MOST_PAIRS, MOST_SECTIONS_IN_A_ROUTE = 500_000, 200
_PAIRS_PROVED_IN_A_MINUTE = 200_000

Paths = dict[tuple[str, str], list[list[Path]]]
"""For each signal and kind of route, those to each end."""


def all_paths(site: Site, kept: int, most_pairs: int = MOST_PAIRS) -> Paths:
    found: Paths = {}
    users: Counter[str] = Counter()
    pairs = 0
    for entry, signal in site.route_signals.items():
        own = signal.kind if signal.kind in ("block", "shunt") else "train"
        for kind in dict.fromkeys([own, *["shunt"] * signal.shunts]):
            to_each_end = paths_from(site, entry, kind == "shunt", kept).values()
            found[entry, kind] = [paths[:1] if kind == "shunt" else paths for paths in to_each_end]
            for path in (path for paths in found[entry, kind] for path in paths):
                sections = list(dict.fromkeys(site.graph.section_of(step.piece) for step in path))
                pairs += sum(users[section] for section in sections)
                users.update(sections)
                if len(sections) > MOST_SECTIONS_IN_A_ROUTE:
                    cause = f"a route from {entry} is over the limit of {MOST_SECTIONS_IN_A_ROUTE} sections"
                    raise TooManyPaths(entry, f"{cause}: divide it with a signal")
        if pairs > most_pairs:
            [(busiest, _)] = users.most_common(1)
            cause = f"more than the limit of {most_pairs:,} pairs of routes share a section"
            advice = "lower `paths_kept`, or " * (kept > 1) + "divide them with more signals"
            raise TooManyPaths(entry, f"too many paths, most of them over {busiest}: {cause}; {advice}")
    return found


def affordable_paths(site: Site) -> tuple[int, list[str]]:
    """A `paths_kept` that keeps every path, or else the proof short; and the signals that may lose some."""
    usual = site.spec.paths_kept
    # From few to many, so that a layout which is too large even for one path is refused at once.
    best: tuple[int, list[str]] = 1, []
    with suppress(TooManyPaths):
        for kept in (1, 2, 3, 4, 6, 8, usual, MOST_PATHS_KEPT):
            found = all_paths(site, kept, _PAIRS_PROVED_IN_A_MINUTE if kept > 1 else MOST_PAIRS)
            most = {entry: max(map(len, ends), default=0) for (entry, _), ends in found.items()}
            if not (full := [entry for entry, count in most.items() if count == kept]):
                return max([usual, *most.values()]), []
            best = (kept, full) if kept <= usual else best
    return best
