"""A site's routes, indexed by what they lock."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import cached_property

from bakter.v1 import routes_pb2
from bakter.v1.field_pb2 import Report
from bakter_interlocking.table.route import Claim, Route


class RouteTable:
    def __init__(self, routes: Iterable[Route]) -> None:
        self.routes = {route.id: route for route in routes}
        self._from: dict[str, list[Route]] = defaultdict(list)
        self._to: dict[str, list[Route]] = defaultdict(list)
        self._claims: dict[tuple[str, str], list[tuple[Route, Claim]]] = defaultdict(list)
        self._detecting: dict[str, list[Route]] = defaultdict(list)
        self._train_paths: dict[str, list[tuple[str, Route]]] = {}
        self.locking = [route for route in self.routes.values() if route.kind != "block"]
        for route in self.routes.values():
            self._from[route.entry].append(route)
            self._to[route.end_signal].append(route)
            for claim in route.claims:
                self._claims[claim.kind, claim.element].append((route, claim))
            for point in route.detected:
                self._detecting[point].append(route)

    def __iter__(self) -> Iterator[Route]:
        return iter(self.routes.values())

    def starting_at(self, signal: str) -> list[Route]:
        return self._from.get(signal, [])

    def ending_at(self, signal: str) -> list[Route]:
        return self._to.get(signal, [])

    def claims_on(self, kind: str, element: str) -> list[tuple[Route, Claim]]:
        return self._claims.get((kind, element), [])

    def claiming(self, kind: str, element: str) -> list[Route]:
        return [route for route, _ in self.claims_on(kind, element)]

    def locks_on(self, kind: str, element: str) -> list[str]:
        return [route.lock(claim) for route, claim in self.claims_on(kind, element) if route.kind != "block"]

    def train_paths_over(self, section: str) -> list[tuple[str, Route]]:
        """Each train route that runs over it, after the name of its lock there."""
        if section not in self._train_paths:
            self._train_paths[section] = [
                (route.lock(claim), route)
                for route, claim in self.claims_on("section", section)
                if route.kind == "train" and claim.role == "path"
            ]
        return self._train_paths[section]

    def on_line(self, line: str) -> list[Route]:
        """Its block routes, and the routes that lead onto it."""
        return self.claiming("line", line)

    def detecting(self, point: str) -> list[Route]:
        return self._detecting.get(point, [])

    def rivals(self, route: Route) -> Iterator[tuple[Claim, Route, Claim]]:
        """Each claim of the route, with each claim of another route that cannot stand beside it."""
        for claim in route.claims:
            for other, theirs in self.claims_on(claim.kind, claim.element):
                shared = _leads_on(route, claim, other, theirs) or _leads_on(other, theirs, route, claim)
                if other is not route and claim.conflicts_with(theirs) and not shared:
                    yield claim, other, theirs

    def rival_locks(self, route: Route) -> set[str]:
        return {other.lock(theirs) for _, other, theirs in self.rivals(route) if other.kind != "block"}

    def conflicts(self, route: Route) -> list[str]:
        return sorted({other.id for _, other, _ in self.rivals(route)})

    @cached_property
    def report(self) -> Report:
        return Report(route_table=routes_pb2.RouteTable(routes=map(_as_message, self)))


def _as_message(route: Route) -> routes_pb2.Route:
    return routes_pb2.Route(
        id=route.id,
        kind=route.kind,
        default=route.default,
        entry=route.entry,
        to=route.to,
        sections=route.sections,
        end_signal=route.end_signal,
        destination=route.destination,
        points=route.points,
        line=route.line,
        way=route.way,
        overlap=route.overlap,
    )


def _leads_on(route: Route, claim: Claim, onward: Route, theirs: Claim) -> bool:
    """G-06: an overlap shares its sections with the train route that starts where it does."""
    overlaps = claim.how == "overlap" and theirs.role == "path"
    return overlaps and onward.entry == route.end_signal and onward.kind == "train"
