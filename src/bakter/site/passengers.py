"""What a site's file says about its passengers, under full names, and the checks on it."""

from collections.abc import Collection, Iterator

from bakter.document import Where
from bakter.names import nearest_hint, place_of, qualified, short
from bakter.site.model import Site
from bakter.site.passengers_spec import ArrowSpec, PassengerPlace, ZoneSpec

EVERYWHERE = "all"


def board_places(site: Site) -> list[str]:
    """Each place with a platform has a departure board."""
    served = {place_of(name) for name, track in site.tracks.items() if track.platform}
    return [place for place in site.places if place in served]


def settings_at(site: Site, place: str) -> PassengerPlace:
    return site.spec.passengers.places.get(place) or PassengerPlace()


def arrows(site: Site) -> dict[str, ArrowSpec]:
    return {place: spec.arrow for place, spec in site.spec.passengers.places.items() if spec.arrow}


def zones(site: Site) -> dict[str, ZoneSpec]:
    places = site.spec.passengers.places
    return {qualified(place, name): zone for place in places for name, zone in places[place].zones.items()}


def audiences(site: Site) -> list[str]:
    """Those to whom a message can be addressed."""
    places = board_places(site)
    return [*places, *zones(site), *[EVERYWHERE] * bool(places)]


def loudspeaker_places(site: Site) -> list[str]:
    return [place for place, spec in site.spec.passengers.places.items() if spec.zones]


def check_passengers(site: Site) -> Iterator[tuple[Where, str]]:
    spec = site.spec.passengers
    edges = [name for name, track in site.tracks.items() if track.is_edge]
    for end in spec.ends:
        yield from _among(edges, "track at the site's edge", end, ("ends", end))
    for place, settings in spec.places.items():
        here = ("places", place)
        yield from _among(board_places(site), "place with a platform", place, here)
        own = [short(name) for name in site.tracks if place_of(name) == place]
        named: list[tuple[str, Where]] = [(t, (*here, "track_names", t)) for t in settings.track_names]
        for name, zone in settings.zones.items():
            named += [(track, (*here, "zones", name)) for track in zone.tracks]
        if arrow := settings.arrow:
            named += [(track, (*here, "arrow")) for track in (arrow.left, arrow.right)]
            if arrow.left == arrow.right:
                yield ("passengers", *here, "arrow"), "an arrow needs two different tracks"
        for track, where in named:
            yield from _among(own, f"track of {place}", track, where)
        for before in settings.announce_after:
            yield from _among([*site.places, *edges], "place or edge", before, (*here, "announce_after"))


def _among(known: Collection[str], kind: str, given: str, where: Where) -> Iterator[tuple[Where, str]]:
    if given not in known:
        yield ("passengers", *where), f"'{given}' is no {kind}{nearest_hint(given, known)}"
