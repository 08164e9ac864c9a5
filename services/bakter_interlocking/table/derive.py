"""Derives a site's routes, and everything that each one locks, from the track graph."""

from collections.abc import Iterator

from bakter.document import read_document
from bakter.names import place_of, short
from bakter.site.model import Site
from bakter_interlocking.table.flank import flank_of
from bakter_interlocking.table.route import Claim, Route
from bakter_interlocking.table.search import Path, paths_from


def derive_routes(site: Site) -> list[Route]:
    routes: dict[str, Route] = {}
    for entry in site.route_signals:
        for paths in paths_from(site, entry).values():
            for path in paths:
                name = _name(site, entry, path, paths[0])
                while name in routes:
                    name += "+"
                routes[name] = _route(site, name, entry, path, default=path is paths[0])
    return list(routes.values())


def _name(site: Site, entry: str, path: Path, default: Path) -> str:
    """Made of the site's own names, so that it means the same path after the site has grown."""
    name = f"{entry}>{short(path[-1].piece)}"
    if path is default:
        return name
    return name + "~" + ",".join(short(step.piece) for step in path if step.position == "diverging")


def _route(site: Site, name: str, entry: str, path: Path, default: bool) -> Route:
    graph = site.graph
    sections = tuple(dict.fromkeys(graph.section_of(step.piece) for step in path))
    end = site.ends_routes(path[-1])
    claims: dict[tuple[str, str, str], Claim] = {}
    for claim in _claims(site, entry, path, sections):
        if earlier := claims.get(claim[:3]):
            claim = earlier._replace(until=max(earlier.until, claim.until), rules=earlier.rules + claim.rules)
        claims[claim[:3]] = claim
    detected = {claim.element: claim.how for claim in claims.values() if claim.kind == "point"}
    for step in path:
        if site.needs_detection(step):
            detected[step.piece] = step.position
    return Route(
        id=name,
        kind={"block": "block", "shunt": "shunt"}.get(site.signals[entry].kind, "train"),
        default=default,
        entry=entry,
        to=tuple(dict.fromkeys([*([end] if end in site.signals else []), path[-1].piece])),
        end_signal=end if end is not None and end in site.signals else "",
        steps=path,
        sections=sections,
        claims=tuple(claims.values()),
        detected=detected,
    )


def _claims(site: Site, entry: str, path: Path, sections: tuple[str, ...]) -> Iterator[Claim]:
    graph, signal = site.graph, site.signals[entry]
    part_ends = _part_ends(site, entry, sections)

    def until(piece: str) -> int:
        return part_ends[sections.index(graph.section_of(piece))]

    yield Claim("signal", entry, "entry", part_ends[0])
    for index, section in enumerate(sections):
        yield Claim("section", section, "", part_ends[index], rules=signal.rules_for("releases_behind"))
    for step in path:
        if step.piece in site.remote_points:
            yield Claim("point", step.piece, step.position, until(step.piece))
            if signal.flank.get(step.piece, step.position) != step.position:
                cause = f"{entry} declares {step.piece} as protection, but has a route over its other leg"
                area = ("places", place_of(entry)) if place_of(entry) else ()
                raise read_document(site.path).error((*area, "signals", short(entry), "flank"), cause)
        for crossing in site.crossings_over.get(step.piece, ()):
            spec = site.crossings[crossing]
            if spec.worked == "route":
                yield Claim("crossing", crossing, "", until(step.piece), rules=spec.rules_for("over"))
    for kind, element, how, protects in flank_of(site, path, signal.flank):
        if element != entry or kind != "signal":
            yield Claim(kind, element, how, until(protects), "flank")
    for point, position in signal.flank.items():
        yield Claim("point", point, position, part_ends[0], "flank", signal.rules_for("flank"))
    for other in signal.excludes:
        yield Claim("signal", other, "stop", part_ends[0], "exclusion", signal.rules_for("excludes"))


def _part_ends(site: Site, entry: str, sections: tuple[str, ...]) -> list[int]:
    """For each section, the index of the one behind which it is released."""
    behind = {site.graph.section_of(piece) for piece in site.signals[entry].releases_behind}
    ends = [index for index, section in enumerate(sections) if section in behind]
    return [next((end for end in ends if end >= index), index) for index in range(len(sections))]
