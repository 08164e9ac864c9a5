"""What the interlocking has last said of the site. While it is silent, nothing counts as clear."""

from collections import defaultdict
from collections.abc import Iterable, Sequence

from bakter.runtime.route_lists import routes_in
from bakter.site.graph import Step
from bakter.site.model import Site
from bakter.v1.events_pb2 import ROUTE_PHASE_FREE, Event, Hold, RouteState
from bakter.v1.routes_pb2 import Route, RouteTable


class Picture:
    def __init__(self, site: Site) -> None:
        self._site = site
        self.known = False
        self.routes: dict[str, Route] = {}
        self.routes_from: dict[str, list[Route]] = defaultdict(list)
        self.steps: dict[str, list[Step]] = {}
        self.active: dict[str, RouteState] = {}
        """The routes that are stored, or lock anything."""
        self._overlaps_beyond: dict[str, set[str]] = defaultdict(set)
        self._blocks: dict[str, list[Route]] = defaultdict(list)
        self._words: dict[tuple[str, str], Sequence[str]] = {}
        self._holds: dict[tuple[str, str], Sequence[Hold]] = {}

    def learn(self, table: RouteTable) -> None:
        self.routes = {route.id: route for route in routes_in(table)}
        self.routes_from.clear()
        self._blocks.clear()
        self._overlaps_beyond.clear()
        for route in self.routes.values():
            self.routes_from[route.entry].append(route)
            self._overlaps_beyond[route.end_signal].update(route.overlap)
            self.steps[route.id] = self._walk(route)
            for section in route.sections if route.kind == "block" else ():
                self._blocks[section].append(route)

    def blocks_over(self, section: str) -> list[Route]:
        """The block route that leads over the section in its line's present direction."""
        return [route for route in self._blocks.get(section, ()) if self.shows("line", route.line, route.way)]

    def crossings_on(self, route: Route) -> list[str]:
        return [
            name for step in self.steps[route.id] for name in self._site.crossings_over.get(step.piece, ())
        ]

    def whole_from(self, signal: str) -> tuple[Route, RouteState] | None:
        """The route from the signal of which nothing has been released."""
        for state in self.active_from(signal):
            if len(state.locked_sections) == len(self.routes[state.id].sections):
                return self.routes[state.id], state
        return None

    def naming(self, route: Route) -> dict[str, str]:
        """The arguments of `route set` for it."""
        args = {"entry": route.entry, "to": route.to[0]}
        if not route.default:
            default = next(r for r in self.routes_from[route.entry] if r.to == route.to)
            args["via"] = next((p for p in route.points if p not in default.points), route.destination)
        return args

    def apply(self, event: Event) -> None:
        if event.HasField("element"):
            self._words[event.element.kind, event.element.name] = tuple(event.element.words)
            self._holds[event.element.kind, event.element.name] = tuple(event.element.holds)
        elif event.route.phase == ROUTE_PHASE_FREE:
            self.active.pop(event.route.id, None)
        elif event.HasField("route"):
            self.active[event.route.id] = event.route

    def forget(self) -> None:
        self.known = False
        self.active.clear()
        self._words.clear()
        self._holds.clear()

    def shows(self, kind: str, name: str, word: str) -> bool:
        return word in self._words.get((kind, name), ())

    def holds_on(self, kind: str, name: str) -> Sequence[Hold]:
        return self._holds.get((kind, name), ())

    def is_held(self, signal: str) -> bool:
        """It stays at stop until someone lifts a hold on it, or on the block that it belongs to."""
        line = self._site.line_of.get(signal)
        return bool(self.holds_on("signal", signal) or (line and self.shows("line", line.name, "stopped")))

    def equipment_at(self, element: str) -> str:
        place = self._site.equipment_of(element)
        return next(iter(self._words.get(("equipment", place), ())), "unknown") if place else "on"

    def are_clear(self, sections: Iterable[str]) -> bool:
        return all(self.shows("track", section, "clear") for section in sections)

    def is_clear(self, route: Route) -> bool:
        return self.are_clear((*route.sections, *route.overlap))

    def has_open_path(self, route: Route) -> bool:
        """G-06: a train's way out may lie in the overlap of its way in."""
        return all(map(self.is_open, set(route.sections) - self._overlaps_beyond[route.entry]))

    def is_open(self, section: str) -> bool:
        return tuple(self._words.get(("track", section), ())) == ("clear", "free")

    def active_from(self, signal: str) -> list[RouteState]:
        return [state for state in self.active.values() if state.entry == signal]

    def _walk(self, route: Route) -> list[Step]:
        graph = self._site.graph
        steps: list[Step] = []
        ahead = graph.beyond(graph.posts[route.entry])
        while not steps or steps[-1].piece != route.destination:
            steps.append(next(step for step in ahead if step.position == route.points.get(step.piece, "")))
            ahead = graph.after(steps[-1])
        return steps
