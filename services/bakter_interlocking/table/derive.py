"""Derives a site's routes, and everything that each one locks, from the track graph."""

from collections.abc import Iterator

from bakter.document import read_document
from bakter.errors import BadFile
from bakter.names import place_of, short
from bakter.site.graph import Step
from bakter.site.model import Site
from bakter_interlocking.table.flank import flank_of
from bakter_interlocking.table.limits import all_paths
from bakter_interlocking.table.overlap import overlap_of
from bakter_interlocking.table.route import Claim, Route
from bakter_interlocking.table.search import Path, TooManyPaths

_Ends = dict[Step, list[str]]
"""Where a train that keeps straight on from a step ends up, so that a long line is followed only once."""


def derive_routes(site: Site) -> list[Route]:
    routes: dict[str, Route] = {}
    ends: _Ends = {}
    try:
        found = all_paths(site, site.spec.paths_kept)
    except TooManyPaths as error:
        raise _mistake(site, error.signal, str(error)) from None
    for (entry, kind), to_each_end in found.items():
        is_second_kind = kind == "shunt" and site.signals[entry].kind != "shunt"
        for paths in to_each_end:
            for path in paths:
                name = _name(site, entry, path, paths[0]) + ":shunt" * is_second_kind
                while name in routes:
                    name += "+"
                routes[name] = _route(site, name, kind, entry, path, path is paths[0], ends)
    return list(routes.values())


def _mistake(site: Site, signal: str, cause: str, *key: str) -> BadFile:
    area = ("places", place_of(signal)) if place_of(signal) else ()
    return read_document(site.path).error((*area, "signals", short(signal), *key), cause)


def _name(site: Site, entry: str, path: Path, default: Path) -> str:
    """Made of the site's own names, so that it means the same path after the site has grown."""
    name = f"{entry}>{short(path[-1].piece)}"
    if path is default:
        return name
    return name + "~" + ",".join(short(step.piece) for step in path if site.graph.diverges(step))


def _route(site: Site, name: str, kind: str, entry: str, path: Path, default: bool, ends: _Ends) -> Route:
    graph = site.graph
    sections = tuple(dict.fromkeys(graph.section_of(step.piece) for step in path))
    end = site.ends_routes(path[-1])
    claims: dict[tuple[str, str, str], Claim] = {}
    line, way = site.line_reached_by(path)
    overlap = list(_overlap_claims(site, path, sections)) if kind == "train" else []
    on_line = [Claim("line", line, way, len(sections) - 1)] if line else []
    for claim in _with_couplings(site, [*_claims(site, entry, path, sections, overlap), *on_line]):
        if earlier := claims.get(claim[:3]):
            claim = earlier._replace(until=max(earlier.until, claim.until), rules=earlier.rules + claim.rules)
        claims[claim[:3]] = claim
    detected = {claim.element: claim.how for claim in claims.values() if claim.kind == "point"}
    for step in path:
        if site.needs_detection(step):
            detected[step.piece] = step.position
    for derailer in (name for step in path for name in site.dependents_of(step.piece)):
        detected.setdefault(derailer, "on")
    to = [*([end] if end in site.signals else []), path[-1].piece, *_line_end(site, path, ends)]
    if path[-1].piece in site.end_names and not graph.after(path[-1]):
        to.append(site.end_names[path[-1].piece])
    return Route(
        id=name,
        kind=kind,
        default=default,
        entry=entry,
        to=tuple(dict.fromkeys(to)),
        end_signal=end if end is not None and end in site.signals else "",
        steps=path,
        sections=sections,
        claims=tuple(claims.values()),
        detected=detected,
        line=line,
        way=way,
        passes=tuple(
            crossing
            for step in path
            for crossing in site.crossings_over.get(step.piece, ())
            if site.crossings[crossing].worked == "train"
        ),
    )


def _line_end(site: Site, path: Path, ends: _Ends) -> list[str]:
    """Where a route onto the open line leads, if the train keeps straight on."""
    if not site.line_reached_by(path)[0]:
        return []
    step = path[-1]
    end: list[str] = []
    while step not in ends:
        ends[step] = end
        if not (ahead := site.graph.after(step)):
            end.append(step.piece)
        step = next((each for each in ahead if not site.graph.diverges(each)), step)
    if ends[step] is not end:
        end += ends[step]
    return end


def _overlap_claims(site: Site, path: Path, sections: tuple[str, ...]) -> Iterator[Claim]:
    for step, sure in overlap_of(site, path[-1]):
        if (section := site.graph.section_of(step.piece)) not in sections:
            yield Claim("section", section, "overlap", len(sections), "overlap", ("G-06",))
            if sure and step.piece in site.remote_points:
                yield Claim("point", step.piece, step.position, len(sections), "overlap", ("G-06",))


def _with_couplings(site: Site, claims: list[Claim]) -> list[Claim]:
    """A derailer and the point that it works with are only ever locked together."""
    partners = [
        Claim("point", *site.coupled[claim[1:3]], claim.until, "flank")
        for claim in claims
        if claim.kind == "point" and claim[1:3] in site.coupled
    ]
    return claims + partners


def _claims(
    site: Site, entry: str, path: Path, sections: tuple[str, ...], overlap: list[Claim]
) -> Iterator[Claim]:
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
                raise _mistake(site, entry, cause, "flank")
        for crossing in site.crossings_over.get(step.piece, ()):
            spec = site.crossings[crossing]
            if spec.worked == "route":
                yield Claim("crossing", crossing, "", until(step.piece), rules=spec.rules_for("over"))
    for crossing in signal.closes:
        yield Claim("crossing", crossing, "", part_ends[0], rules=signal.rules_for("closes"))
    yield from overlap
    fixed = {claim.element: claim.how for claim in overlap if claim.kind == "point"} | signal.flank
    for kind, element, how, protects in flank_of(site, path, fixed):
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
