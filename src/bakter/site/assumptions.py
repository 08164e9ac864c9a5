"""What a site's author has only assumed, where the instruction is silent."""

from collections.abc import Iterator, Mapping

from bakter.site.model import Site
from bakter.site.passengers import arrows, zones
from bakter.site.settings import Settings


def assumptions(site: Site) -> Iterator[tuple[str, str, object]]:
    """Each assumed setting: whose it is, its key and its value."""
    tables: list[Mapping[str, Settings]] = [
        {site.id: site.spec, "practice": site.spec.practice},
        {"hotbox": site.spec.hotbox, "hotbox limits": site.spec.hotbox.limits},
        site.places,
        {f"{name} duty": place.duty for name, place in site.places.items() if place.duty},
        {f"{name} stabling": place.stabling for name, place in site.places.items() if place.stabling},
        {f"{name} books": place.books for name, place in site.places.items() if place.books},
        {f"{name} equipment": place.equipment for name, place in site.places.items()},
        site.tracks,
        site.points,
        site.diamonds,
        site.signals,
        site.boards,
        site.crossings,
        site.indicators,
        site.single_lines,
        {name: line.spec for name, line in site.lines.items()},
        site.circuits,
        site.detectors,
        {"passengers": site.spec.passengers},
        {f"{name} passengers": place for name, place in site.spec.passengers.places.items()},
        {f"{name} passengers": end for name, end in site.spec.passengers.ends.items()},
        {f"{name} arrow": arrow for name, arrow in arrows(site).items()},
        zones(site),
        {f"{name} by hand": place.by_hand for name, place in site.places.items() if place.by_hand},
        {"agency": site.spec.agency} if site.spec.agency else {},
        {"geography": site.spec.geography},
        {f"{name} location": place for name, place in site.spec.geography.places.items()},
        {f"{name} neighbour": place for name, place in site.spec.geography.neighbours.items()},
    ]
    for table in tables:
        for name, spec in table.items():
            for key in spec.assumed:
                source = site.practice if spec is site.spec.practice else spec
                yield name, key, "as drawn" if key == "layout" else getattr(source, key, None)
