"""The routes by which a train can go on along a line, best first, round whatever is closed to it."""

from typing import NamedTuple

from bakter.names import place_of
from bakter.site.lines import Line
from bakter.site.model import Site
from bakter.v1.routes_pb2 import Route
from bakter_traffic.journeys import Journeys
from bakter_traffic.picture import Picture
from bakter_traffic.pilot import Pilot
from bakter_traffic.plan import Plan
from bakter_traffic.working import Working

# Against one diverging point.
_WRONG_TRACK, _NOT_ITS_TRACK, _TOO_SHORT = 20, 50, 100


class Option(NamedTuple):
    cost: int
    route: Route


class Courses:
    def __init__(self, site: Site, plan: Plan, picture: Picture, journeys: Journeys, pilot: Pilot) -> None:
        self._site, self._plan, self._picture, self._journeys = site, plan, picture, journeys
        self._pilot = pilot
        self._options: dict[tuple[str, str], list[Option]] = {}
        self._open: dict[str, bool] = {}
        self._fits: dict[tuple[str, float, int, str], bool] = {}

    def look_afresh(self) -> None:
        self._options.clear()
        self._open.clear()

    def end_signal(self, line: str, way: str) -> str:
        """Empty where the line leaves the site, or no route leads on from it."""
        signal = self._site.ends_routes(self._site.lines[line].steps(way)[-1]) or ""
        return "" if signal in self._site.fixed_signals else signal

    def is_open(self, line: Line) -> bool:
        """Trains may be sent onto it."""
        if line.name not in self._open:
            shows = self._picture.shows
            self._open[line.name] = not (
                any(shows("line", line.name, word) for word in ("closed", "failed"))
                or any(shows("track", section, "closed") for section in line.sections)
                or any(
                    working.failed and working.section in line.sections for working in self._plan.on_site()
                )
            )
        return self._open[line.name]

    def takes(self, line: Line, working: Working) -> bool:
        return self.is_open(line) and self._fit(working, line.name, [step.piece for step in line.even])

    def is_barred(self, working: Working, route: Route) -> bool:
        shows, pieces = self._picture.shows, [step.piece for step in self._picture.steps[route.id]]
        dead = (c.tracks for name, c in self._site.circuits.items() if shows("circuit", name, "isolated"))
        return (
            bool(route.line and not self.takes(self._site.lines[route.line], working))
            or any(shows("track", section, "closed") for section in route.sections)
            or bool(working.pantographs and any(route.destination in tracks for tracks in dead))
            or not self._fit(working, route.id, pieces)
        )

    def options(self, working: Working, signal: str) -> list[Option]:
        if self._pilot.leads(working):
            own = self._pilot.route_from(working, signal)
            return [Option(0, own)] if own and not self.is_barred(working, own) else []
        key = (working.id, signal)
        if key not in self._options:
            # A way that comes round to the same signal leads nowhere.
            self._options[key] = []
            found = [
                Option(cost + self._site.graph.turns(route.points), route)
                for route in self._picture.routes_from[signal]
                if route.kind == "train" and route.default and not self.is_barred(working, route)
                if (cost := self._cost_beyond(working, route)) is not None
            ]
            self._options[key] = sorted(found, key=lambda option: option.cost)
        return self._options[key]

    def _cost_beyond(self, working: Working, route: Route) -> int | None:
        """None if the train's plan cannot be kept this way."""
        site, track = self._site, route.destination
        call = next(
            (i for i in range(working.calls_reached, len(working.calls)) if self._at_station(working, i)),
            None,
        )
        cost, onward = 0, route.end_signal
        if route.end_signal in site.fixed_signals:
            # The train must turn somewhere beyond, on the line or in the station.
            beyond = self._picture.steps[route.id][0]
            return 0 if self._journeys.ways.reaches(beyond, (c.track for c in working.calls_ahead)) else None
        if route.line:
            cost = _WRONG_TRACK * (route.way != site.lines[route.line].spec.rests)
            onward, track = self.end_signal(route.line, route.way), site.lines[route.line].edge
        elif call is not None and place_of(working.calls[call].track) == place_of(track):
            tracks = self._journeys.tracks_for(working, call)
            if track in tracks:
                return _NOT_ITS_TRACK * (track != tracks[0])
            if track in site.station_tracks:
                return None
        elif track in site.station_tracks:
            if any(place_of(via) == place_of(track) != "" and via != track for via in working.via):
                return None
            cost = _TOO_SHORT * (working.length > (site.tracks[track].no_stopping_over or working.length))
        if not onward:
            return cost if call is None and track in self._journeys.ends_like(working.destination) else None
        best = self.options(working, onward)
        return cost + best[0].cost if best else None

    def _at_station(self, working: Working, index: int) -> bool:
        """A halt has a platform on whichever track the train comes."""
        return working.calls[index].track not in self._site.line_of

    def _fit(self, working: Working, name: str, pieces: list[str]) -> bool:
        key = (name, working.length, working.pantographs, working.load)
        if key not in self._fits:
            self._fits[key] = not self._journeys.barring(working, pieces)
        return self._fits[key]
