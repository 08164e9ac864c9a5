"""What a site must satisfy beyond its file's shape."""

from collections.abc import Iterator

from bakter.names import place_of
from bakter.site.model import Site
from bakter.site.strike_in import strike_ins

Problem = tuple[str, str, str]
"""The kind and name of the element at fault, and the cause."""


def check_site(site: Site) -> Iterator[Problem]:
    yield from _check_ends(site)
    yield from _check_points(site)
    yield from _check_keys(site)
    yield from _check_signals(site)
    yield from _check_lines(site)
    yield from _check_crossings(site)
    yield from _check_detectors(site)


def _check_ends(site: Site) -> Iterator[Problem]:
    taken = {*site.tracks, *site.signals, *site.boards}
    for name, end in site.end_names.items():
        if not site.tracks[name].end:
            yield "piece", name, f"{name} has an `end_name`, but no `end`"
        if end in taken:
            yield "piece", name, f"the end of {name} cannot be called {end}: that name is taken"
        taken.add(end)


def _check_points(site: Site) -> Iterator[Problem]:
    for name, point in site.points.items():
        positions = site.graph.pieces[name].positions
        if point.rest and point.rest not in positions:
            yield "piece", name, f"{name} cannot rest '{point.rest}': it has {' and '.join(positions)}"
        if point.worked == "spring" and point.kind != "point":
            yield "piece", name, f"{name} is a {point.kind}, and only a plain point can be sprung"
        if point.worked != "remote" and (point.returns or point.look_when_occupied):
            yield "piece", name, f"{name} is not remote, so the interlocking cannot move it"
        if other := point.works_with:
            if point.kind != "derailer" or not site.leg_towards(other, name):
                yield "piece", name, f"{name} cannot work with {other}: it is no derailer on one of its legs"
            if not site.remote_points.keys() >= {name, other}:
                yield "piece", name, f"{name} works with {other}, so both must be remote"
            if site.coupled.get((other, site.rest_of(other))) != (name, rest := site.rest_of(name)):
                yield "piece", name, f"{name} cannot rest {rest} while {other} rests {site.rest_of(other)}"
        if point.locked_until_returned and not point.returns:
            yield "piece", name, f"{name} is locked until it has returned, but lacks `returns`"


def _check_keys(site: Site) -> Iterator[Problem]:
    for name, point in site.points.items():
        if point.worked != "key" and (point.depends_on or point.barred):
            yield "piece", name, f"{name} has a setting that needs `worked: key`"
        if point.worked == "key" and not place_of(name):
            yield "piece", name, f"{name} is key-locked, so it must be in the place that keeps its key"
        if other := point.depends_on:
            if point.kind != "derailer" or not site.leg_towards(other, name):
                yield "piece", name, f"{name} cannot depend on {other}: it is no derailer on one of its legs"
            if other not in site.key_places[place_of(name)]:
                yield (
                    "piece",
                    name,
                    f"{name} depends on {other}, so that must be key-locked at the same place",
                )
            if site.rest_of(name) != "on" or site.rest_of(other) == site.leg_towards(other, name):
                yield "piece", name, f"{name} must rest on, with {other} resting away from it"


def _check_signals(site: Site) -> Iterator[Problem]:
    graph = site.graph
    for name, signal in site.signals.items():
        if signal.kind == "distant" and signal.ends_routes:
            yield "signal", name, f"{name} is a distant signal, which cannot end a route"
        if signal.waits_for or signal.long_trains_wait:
            yield "signal", name, f"{name} has a setting that only a board takes"
        if signal.halt_before and signal.kind != "fixed":
            yield "signal", name, f"{name} has a setting that only a fixed signal takes"
        if (signal.covering or signal.closes) and signal.kind != "main":
            yield "signal", name, f"{name} has a setting that only a main signal takes"
        for crossing in (c for c in signal.closes if site.crossings[c].worked != "route"):
            yield "signal", name, f"{name} cannot close {crossing}, which routes do not work"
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


def _check_lines(site: Site) -> Iterator[Problem]:
    graph = site.graph
    for name, line in site.lines.items():
        own = {step.piece for step in line.even}
        for piece in (piece for section in line.sections for piece in site.sections[section]):
            if piece not in own or site.line_of[piece] is not line:
                yield "line", name, f"{name} shares the section of {piece} with other track"
        if not (graph.after(line.even[-1]) or graph.after(line.even[0].reversed())):
            yield "line", name, f"{name} leads to no station"
        if line.spec.beside == name:
            yield "line", name, f"{name} cannot lie beside itself"
        if line.spec.beside and site.lines[line.spec.beside].spec.beside != name:
            yield "line", name, f"{name} lies beside {line.spec.beside}, which does not say so too"
    for name, signal in site.route_signals.items():
        before, beyond = (
            site.line_of.get(p[0]) for p in (graph.posts[name], graph.joints[graph.posts[name]])
        )
        if signal.kind == "block" and (beyond is None or before not in (None, beyond)):
            yield (
                "signal",
                name,
                f"the block signal {name} must stand within or at the start of one of the site's `lines`",
            )
        if signal.kind != "block" and before and before is beyond:
            yield "signal", name, f"{name} stands within {before.name}, so it must be a block signal"
    for name, line in site.lines.items():
        for way in ("even", "odd"):
            steps = line.steps(way)
            has_block = any(site.ends_routes(step) for step in steps[:-1])
            if has_block and graph.after(steps[-1]) and not site.ends_routes(steps[-1]):
                yield "line", name, f"no entry signal ends {name} for {way} trains"


def _check_crossings(site: Site) -> Iterator[Problem]:
    for name, crossing in site.crossings.items():
        for side in strike_ins(site, name) if crossing.worked == "train" else ():
            if edge := side.cut_short_by:
                yield (
                    "crossing",
                    name,
                    f"{name} is too near the end of {edge} for {crossing.warning:g} s of warning",
                )
        if (crossing.kind == "signs") != (crossing.worked == "flag"):
            yield "crossing", name, f"{name}: `kind: signs` and `worked: flag` go only together"
        if crossing.worked == "crew" and crossing.kind != "barrier":
            yield "crossing", name, f"{name} is worked by the crew, so it must be a barrier"
        for piece in crossing.over:
            if crossing.worked == "route" and piece in site.line_of:
                yield "crossing", name, f"{name} is on the open line, so it must be `worked: train`"


def _check_detectors(site: Site) -> Iterator[Problem]:
    for name, detector in site.detectors.items():
        if detector.track not in site.line_of:
            yield "detector", name, f"{name} lies in {detector.track}, which is in none of the site's `lines`"
        if detector.silent_after <= detector.heartbeat:
            yield "detector", name, f"{name} would fall silent between heartbeats: raise its `silent_after`"
