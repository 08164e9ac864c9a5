"""What a site must satisfy beyond its file's shape, and what its author has only assumed."""

from collections.abc import Iterator, Mapping

from bakter.site.model import Site
from bakter.site.spec import Settings

Problem = tuple[str, str, str]
"""The kind and name of the element at fault, and the cause."""


def check_site(site: Site) -> Iterator[Problem]:
    yield from _check_points(site)
    yield from _check_signals(site)


def _check_points(site: Site) -> Iterator[Problem]:
    for name, point in site.points.items():
        positions = site.graph.pieces[name].positions
        if point.rest and point.rest not in positions:
            yield "piece", name, f"{name} cannot rest '{point.rest}': it has {' and '.join(positions)}"
        if point.worked == "spring" and point.kind != "point":
            yield "piece", name, f"{name} is a {point.kind}, and only a plain point can be sprung"
        if point.worked != "remote" and (point.returns or point.look_when_occupied):
            yield "piece", name, f"{name} is not remote, so the interlocking cannot move it"
        if point.locked_until_returned and not point.returns:
            yield "piece", name, f"{name} is locked until it has returned, but lacks `returns`"


def _check_signals(site: Site) -> Iterator[Problem]:
    graph = site.graph
    for name, signal in site.signals.items():
        if signal.kind == "distant" and signal.ends_routes:
            yield "signal", name, f"{name} is a distant signal, which cannot end a route"
        if signal.waits_for or signal.long_trains_wait:
            yield "signal", name, f"{name} has a setting that only a board takes"
        beyond = graph.section_of(graph.joints[graph.posts[name]][0])
        if name in site.route_signals and beyond == graph.approach(name):
            yield "signal", name, f"{name} stands inside the section {beyond}, so no train is seen passing it"
        for point, position in signal.flank.items():
            if point not in site.remote_points:
                yield "signal", name, f"{point} cannot protect {name}: it is not a remote point"
            if position not in graph.pieces[point].positions:
                yield "signal", name, f"{point} has no position '{position}'"
        for other in signal.excludes:
            if other not in site.route_signals or other == name:
                yield "signal", name, f"{name} cannot exclude {other}, which is not another route's entry"


def assumptions(site: Site) -> Iterator[tuple[str, str, object]]:
    """Each assumed setting: whose it is, its key and its value."""
    tables: list[Mapping[str, Settings]] = [
        {site.id: site.spec, "practice": site.spec.practice},
        site.places,
        {f"{name} duty": place.duty for name, place in site.places.items() if place.duty},
        {f"{name} stabling": place.stabling for name, place in site.places.items() if place.stabling},
        {f"{name} equipment": place.equipment for name, place in site.places.items()},
        site.tracks,
        site.points,
        site.diamonds,
        site.signals,
        site.boards,
        site.crossings,
        site.indicators,
        site.single_lines,
    ]
    for table in tables:
        for name, spec in table.items():
            for key in spec.assumed:
                source = site.practice if spec is site.spec.practice else spec
                yield name, key, "as drawn" if key == "layout" else getattr(source, key, None)
