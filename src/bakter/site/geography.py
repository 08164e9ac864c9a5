"""Where on the earth each piece of track lies, as far as the site file tells."""

import heapq
from collections.abc import Iterator
from typing import NamedTuple

from bakter.document import Where
from bakter.errors import UserError
from bakter.names import find, place_of
from bakter.site.model import Site


class Position(NamedTuple):
    lat: float
    lon: float


def check_geography(site: Site) -> Iterator[tuple[Where, str]]:
    geography, taken = site.spec.geography, set()
    for place in geography.places:
        if place not in site.places:
            yield ("geography", "places", place), f"there is no place '{place}'"
    for key, neighbour in geography.neighbours.items():
        where = ("geography", "neighbours", key, "edges")
        for given in neighbour.edges:
            try:
                edge = find("track", given, site.tracks)
            except UserError as error:
                yield where, str(error)
                continue
            if not site.tracks[edge].is_edge:
                yield where, f"{edge} is not at the site's edge"
            if edge in taken:
                yield where, f"{edge} already leads to a neighbour"
            taken.add(edge)


def neighbours_by_edge(site: Site) -> dict[str, str]:
    neighbours = site.spec.geography.neighbours
    return {find("track", edge, site.tracks): key for key in neighbours for edge in neighbours[key].edges}


def locate_pieces(site: Site) -> dict[str, Position]:
    """The middle of each piece, on the straight line between the two nearest known positions by rail."""
    geography, graph = site.spec.geography, site.graph
    at_places = {
        name: Position(place.lat, place.lon)
        for name, track in site.tracks.items()
        if (place := geography.places.get(place_of(name)))
        and (track.platform or (site.is_railway and name in site.station_tracks))
    }
    # Each entry holds the metres from a known position to where its step begins.
    frontier = [
        (-graph.pieces[name].length / 2, step, position)
        for name, position in at_places.items()
        for port in graph.pieces[name].ports
        for step in graph.entering((name, port))
    ]
    for edge, key in neighbours_by_edge(site).items():
        neighbour = geography.neighbours[key]
        frontier.append((0.0, graph.step_in_from_end(edge), Position(neighbour.lat, neighbour.lon)))
    heapq.heapify(frontier)
    seen = set()
    distances: dict[str, dict[Position, float]] = {}
    while frontier:
        metres, step, source = heapq.heappop(frontier)
        if (step, source) in seen or at_places.get(step.piece, source) != source:
            continue
        seen.add((step, source))
        length = graph.pieces[step.piece].length
        distances.setdefault(step.piece, {}).setdefault(source, metres + length / 2)
        for following in graph.after(step):
            heapq.heappush(frontier, (metres + length, following, source))
    return {piece: _between(known) for piece, known in distances.items()} | at_places


def _between(distances: dict[Position, float]) -> Position:
    near, *others = sorted(distances, key=distances.__getitem__)
    if not others:
        return near
    far = others[0]
    share = distances[near] / (distances[near] + distances[far])
    return Position(near.lat + (far.lat - near.lat) * share, near.lon + (far.lon - near.lon) * share)
