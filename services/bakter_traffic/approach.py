"""How soon a train that is still beyond the site could be there, from its position."""

import math

from bakter.site.geography import neighbours_by_edge
from bakter.site.geography_spec import Location
from bakter.site.model import Site
from bakter.v1.outside_pb2 import TrackedTrain
from bakter_traffic.working import Working

_METRES_A_DEGREE = 111_200.0


class Approach:
    def __init__(self, site: Site) -> None:
        geography = site.spec.geography
        self._edges = {edge: geography.neighbours[key] for edge, key in neighbours_by_edge(site).items()}
        self._places, self._speed = list(geography.places.values()), site.practice.speed

    def earliest_entry(self, working: Working, train: TrackedTrain, seen: float) -> float:
        """Zero where the position says nothing."""
        edge = self._edges.get(working.origin)
        if edge is None or not (train.latitude or train.longitude):
            return 0.0
        metres = _distance(train, edge)
        if any(_distance(train, place) < metres for place in self._places):
            # It is not on that side of the site.
            return 0.0
        late = seen + metres * 3.6 / (working.speed or self._speed) - working.enters
        # In whole minutes, so that not every new position changes the plan.
        return working.enters + max(0.0, late // 60 * 60)


def _distance(train: TrackedTrain, to: Location) -> float:
    east = (train.longitude - to.lon) * math.cos(math.radians(to.lat))
    return math.hypot(east, train.latitude - to.lat) * _METRES_A_DEGREE
