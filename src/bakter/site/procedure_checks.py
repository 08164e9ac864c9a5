"""Every name in a site's procedures must be one that the site has, and an element's must be in full."""

from collections.abc import Collection, Iterator

from bakter.document import Where
from bakter.names import nearest_hint
from bakter.site.model import Site
from bakter.site.procedures_spec import CONDITIONS, Conditions

Problems = Iterator[tuple[Where, str]]


def check_procedures(site: Site) -> Problems:
    spec, top = site.spec.procedures, ("procedures",)
    if spec.model_fields_set and not spec.posts:
        yield top, "procedures need `posts`"
    if (spec.sections or spec.vehicles_left_on) and "crew" not in spec.posts:
        yield (*top, "posts"), "sections and vehicles need a post called crew"
    yield from _known((*top, "vehicles_left_on"), "track", site.tracks, *spec.vehicles_left_on)
    for name, neighbour in spec.neighbours.items():
        yield from _known((*top, "neighbours", name), "track", site.tracks, *neighbour.tracks)
    for name, section in spec.sections.items():
        where: Where = (*top, "sections", name)
        yield from _known(where, "place or neighbour", [*site.places, *spec.neighbours], *section.between)
        yield from _known(where, "line", site.lines, *section.lines)
        for key, way in (("even", section.even), ("odd", section.odd)):
            posts = filter(None, (way.offered_by, way.accepted_by, way.reported_by))
            yield from _known((*where, key), "post", spec.posts, *posts)
            yield from _known((*where, key), "signal", site.route_signals, *way.signals)
            yield from _conditions(site, (*where, key), way.needs | way.leaves_with | way.starts_with)
            if way.signals and not section.one_train:
                yield (*where, key), "only a section for one train has `signals`"
    for name, permit in spec.permits.items():
        where = (*top, "permits", name)
        yield from _known(where, "post", spec.posts, permit.asked_by, *permit.given_by)
        yield from _known(where, "place", site.places, *permit.logged_at)
        yield from _conditions(site, where, permit.needs | permit.by_phone | permit.ends_with)
        if permit.holds and permit.on in ("place", "train"):
            yield where, f"a permit on a {permit.on} holds nothing"
    for name, item in spec.items.items():
        yield from _known((*top, "items", name), "place", site.places, item.kept_at)
        yield from _known((*top, "items", name), "post", spec.posts, item.kept_by)
    for name, report in spec.reports.items():
        yield from _known((*top, "reports", name), "place", site.places, *report.logged_at)
        yield from _known((*top, "reports", name), "post", spec.posts, *(task.by for task in report.then))


def _conditions(site: Site, where: Where, conditions: Conditions) -> Problems:
    spec = site.spec.procedures
    names: dict[str, Collection[str]] = {"item": spec.items, "permit": spec.permits, "": [""]}
    names |= {"track": site.tracks, "place": site.places}
    for word, _, name in (condition.partition(" ") for condition in conditions):
        yield from _known(where, "condition", CONDITIONS, word)
        kind = CONDITIONS.get(word, "")
        yield from _known(where, kind or f"name after {word}:", names[kind], name)


def _known(where: Where, kind: str, known: Collection[str], *names: str) -> Problems:
    for name in names:
        if name not in known:
            yield where, f"there is no {kind} '{name}'{nearest_hint(name, known)}"
