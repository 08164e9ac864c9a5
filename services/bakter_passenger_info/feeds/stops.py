"""A site's stops as GTFS has them: each platform, and the neighbouring stop beyond each edge."""

from collections.abc import Mapping
from dataclasses import dataclass

from bakter.names import place_of
from bakter.site.geography import Position, neighbours_by_edge
from bakter.site.model import Site
from bakter_passenger_info.naming import track_name


@dataclass(frozen=True)
class GtfsStop:
    id: str
    name: str
    position: Position
    platform: str = ""
    station: "GtfsStop | None" = None
    is_edge: bool = False


def stops_by_track(site: Site, positions: Mapping[str, Position]) -> dict[str, GtfsStop]:
    geography = site.spec.geography
    stops: dict[str, GtfsStop] = {}
    stations: dict[str, GtfsStop] = {}
    for name, track in site.tracks.items():
        if track.platform and name in positions:
            place, position = place_of(name), positions[name]
            located = geography.places.get(place)
            called = (located and located.name) or (site.places[place].name if place else site.spec.name)
            station = stations.setdefault(place, GtfsStop(f"{site.id}:station:{place}", called, position))
            stops[name] = GtfsStop(f"{site.id}:{name}", called, position, track_name(site, name), station)
    for edge, key in neighbours_by_edge(site).items():
        neighbour = geography.neighbours[key]
        if neighbour.stop and edge not in stops:
            position = Position(neighbour.lat, neighbour.lon)
            stops[edge] = GtfsStop(f"{site.id}:neighbour:{key}", neighbour.name, position, is_edge=True)
    return stops
