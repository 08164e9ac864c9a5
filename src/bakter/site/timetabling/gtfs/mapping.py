"""Ties what the timetable file says of a feed to that feed's stops and routes, and to the site's tracks."""

from collections.abc import Collection
from dataclasses import dataclass

from bakter.document import Where
from bakter.site.timetabling.fitting import Fitter, Misfit
from bakter.site.timetabling.gtfs.files import Feed
from bakter.site.timetabling.spec import FeedSpec, RouteSpec

_EDGES = {"origin": "in", "destination": "out", "from_depot": "in", "to_depot": "out"}


@dataclass(frozen=True, eq=False)
class Rule:
    """An entry of `routes`, for one of the feed's routes."""

    index: int
    spec: RouteSpec
    """With its tracks' full names."""
    line: str
    tracks: dict[str, str]
    """By stop."""
    after_stops: set[str]
    before_stops: set[str]


class Mapping:
    """Raises Misfit, with a place within the feed's entry."""

    def __init__(self, fitter: Fitter, feed: Feed, spec: FeedSpec) -> None:
        self._fitter = fitter
        self.stop_names: dict[str, str] = {}
        self._children: dict[str, list[str]] = {}
        self.route_names: dict[str, str] = {}
        self._read(feed)
        self._rules: dict[tuple[str, str | None], Rule] = {}
        shared = self._tracks(spec.stops, ("stops",))
        self.stops = set(shared)
        """All that lie on the site."""
        for index, route in enumerate(spec.routes):
            self._add(index, route, shared)

    def rule_for(self, route: str, direction: str) -> Rule | None:
        return self._rules.get((route, direction)) or self._rules.get((route, None))

    def _read(self, feed: Feed) -> None:
        for line, (stop, name, parent) in feed.rows(
            "stops.txt", ["stop_id"], ["stop_name", "parent_station"]
        ):
            if stop in self.stop_names:
                raise feed.error("stops.txt", line, f"the stop_id '{stop}' is used twice")
            self.stop_names[stop] = name
            if parent:
                self._children.setdefault(parent, []).append(stop)
        names = ["route_short_name", "route_long_name"]
        for line, (route, short, long) in feed.rows("routes.txt", ["route_id"], names):
            if route in self.route_names:
                raise feed.error("routes.txt", line, f"the route_id '{route}' is used twice")
            self.route_names[route] = short or long or route

    def _add(self, index: int, spec: RouteSpec, shared: dict[str, str]) -> None:
        where: Where = ("routes", index)
        named = [route for route, name in self.route_names.items() if name == spec.route]
        if not (routes := [spec.route] if spec.route in self.route_names else named):
            raise Misfit((*where, "route"), _unknown("route", spec.route, self.route_names))
        edges = {
            key: self._fitter.edge(given, way, *where, key)
            for key, way in _EDGES.items()
            if (given := getattr(spec, key))
        }
        tracks = shared | self._tracks(spec.stops, (*where, "stops"))
        self.stops.update(tracks)
        after, before = (
            self._with_children(getattr(spec.passing, key), (*where, "passing", key))
            if spec.passing
            else set()
            for key in ("after_stop", "before_stop")
        )
        for route in routes:
            if (route, spec.direction) in self._rules:
                raise Misfit(where, f"the route {route} is listed twice for the same direction")
            line = spec.line or self.route_names[route]
            rule = Rule(index, spec.model_copy(update=edges), line, tracks, after, before)
            self._rules[route, spec.direction] = rule

    def _tracks(self, stops: dict[str, str], where: Where) -> dict[str, str]:
        own = {stop: self._fitter.track(track, *where, stop) for stop, track in stops.items()}
        return {child: own[stop] for stop in own for child in self._with_children(stop, (*where, stop))} | own

    def _with_children(self, stop: str, where: Where) -> set[str]:
        if stop not in self.stop_names:
            raise Misfit(where, _unknown("stop", stop, self.stop_names))
        return {stop, *self._children.get(stop, ())}


def _unknown(kind: str, given: str, known: Collection[str]) -> str:
    alike = (name for name in known if name.lstrip("0").casefold() == given.lstrip("0").casefold())
    return f"the feed has no {kind} '{given}'" + next((f"; did you mean '{name}'?" for name in alike), "")
