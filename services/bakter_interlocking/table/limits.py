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


def affordable_paths(site: Site) -> int:
    """A `paths_kept` that keeps every path, or else the proof short."""
    usual, best = site.spec.paths_kept, 1
    # From few to many, so that a layout which is too large even for one path is refused at once.
    with suppress(TooManyPaths):
        for kept in (1, 2, 3, 4, 6, 8, usual, MOST_PATHS_KEPT):
            found = all_paths(site, kept, _PAIRS_PROVED_IN_A_MINUTE if kept > 1 else MOST_PAIRS)
            most = max((len(paths) for ends in found.values() for paths in ends), default=0)
            if most < kept:
                return max(usual, most)
            best = kept if kept <= usual else best
    return best


def signals_losing_paths(site: Site) -> list[str]:
    """Those with more paths to some end than the site keeps."""
    kept = site.spec.paths_kept

    def loses(signal: str) -> bool:
        try:
            return any(len(paths) > kept for paths in paths_from(site, signal, kept=kept + 1).values())
        except TooManyPaths:
            return True

    return [name for name, signal in site.route_signals.items() if signal.kind != "shunt" and loses(name)]


def about_lost_paths(site: Site) -> str:
    kept = site.spec.paths_kept
    which = f"the {kept} straightest paths" if kept > 1 else "the straightest path"
    return f"all but {which} between two ends: no other can be set, unless `paths_kept` is raised"


def note_on_lost_paths(site: Site) -> str:
    """Empty where every path is a route."""
    count = len(signals_losing_paths(site))
    return f"Left out, from {count} signal{'s' * (count > 1)}, are {about_lost_paths(site)}." if count else ""
