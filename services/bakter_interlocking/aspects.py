"""G-11: what a signal shows, from the proceed bits and the lamps. It can only show less than they allow."""

from collections import defaultdict

from bakter.v1 import field_pb2 as field
from bakter_interlocking.frame import Frame
from bakter_interlocking.table.route import Route

_EXPECT_STOP, _EXPECT_CLEAR = "expect-stop", "expect-clear"


class Aspects:
    def __init__(self, frame: Frame) -> None:
        self._frame, self._site = frame, frame.site
        self._proceeding: set[str] = set()
        """The signals that the field has reported at proceed. Only these are announced."""
        self._heard: set[str] = set()
        """Those that the field reports at all. A proceed sent to another would arrive before its lease."""
        self.lamps_out: dict[str, frozenset[str]] = {}
        self._announced = {
            name: self._signal_after(name)
            for name, spec in frame.site.signals.items()
            if spec.kind == "distant"
        }
        self.behind: dict[str, list[str]] = defaultdict(list)
        """For each signal, those whose aspect follows it."""
        routes = frame.table if frame.site.is_railway else ()
        for signal, ahead in dict.fromkeys(
            [*((r.entry, r.end_signal) for r in routes), *self._announced.items()]
        ):
            self.behind[ahead].append(signal)

    def note(self, signal: str, report: field.SignalReport) -> None:
        (self._proceeding.add if report.aspect == field.ASPECT_PROCEED else self._proceeding.discard)(signal)
        (self._heard.discard if report == field.SignalReport() else self._heard.add)(signal)
        self.lamps_out.pop(signal, None)
        if report.lamps_out:
            self.lamps_out[signal] = frozenset(report.lamps_out)

    def of(self, signal: str) -> field.SignalOrder:
        out = self.lamps_out.get(signal, frozenset())
        if signal in self._announced and signal in self._heard:
            return self._lit(out, [], self._announced[signal])
        state = self._frame.state
        for route in self._frame.table.starting_at(signal):
            if route.proceed in state:
                return self._over(route, out)
            if route.calling in state and "red" not in out:
                return field.SignalOrder(aspect=field.ASPECT_CALL_ON)
        return field.SignalOrder(aspect=field.ASPECT_STOP)

    def lacks_lamp(self, route: Route) -> bool:
        """Its signal could show only stop over it."""
        return self._over(route, self.lamps_out.get(route.entry, frozenset())).aspect == field.ASPECT_STOP

    def is_seen_to_proceed(self, signal: str) -> bool:
        return signal in self._proceeding

    def _over(self, route: Route, out: frozenset[str]) -> field.SignalOrder:
        if route.kind == "shunt":
            return field.SignalOrder(aspect=field.ASPECT_PROCEED, detail=["shunt"])
        detail = ["diverging" if self._site.graph.turns(route.points) else "straight"]
        if not self._site.is_railway:
            shown = detail if self._site.signals[route.entry].shows_direction else []
            return field.SignalOrder(aspect=field.ASPECT_PROCEED, detail=shown)
        if speed := self._reduced_speed(route):
            if "speed" in out:
                return field.SignalOrder(aspect=field.ASPECT_STOP)
            detail.append(f"speed-{speed:g}")
        return self._lit(out, detail if route.points else [], route.end_signal)

    def _lit(self, out: frozenset[str], detail: list[str], ahead: str) -> field.SignalOrder:
        """Green announces line speed, and yellow anything less."""
        expectation = _EXPECT_STOP
        if ahead in self._proceeding:
            for route in self._frame.table.starting_at(ahead):
                if route.kind != "shunt" and route.proceed in self._frame.state:
                    speed = self._reduced_speed(route)
                    expectation = f"expect-{speed:g}" if speed else _EXPECT_CLEAR
        if expectation == _EXPECT_CLEAR and "green" in out:
            expectation = _EXPECT_STOP
        if expectation != _EXPECT_CLEAR and "yellow" in out:
            return field.SignalOrder(aspect=field.ASPECT_STOP)
        return field.SignalOrder(aspect=field.ASPECT_PROCEED, detail=[*detail, expectation])

    def _reduced_speed(self, route: Route) -> float:
        return min(
            (self._site.speed_on(step) for step in route.steps if self._site.graph.diverges(step)), default=0
        )

    def _signal_after(self, distant: str) -> str:
        """Empty if the way divides first."""
        graph = self._site.graph
        ahead, seen = graph.beyond(graph.posts[distant]), set()
        while len(ahead) == 1 and ahead[0] not in seen:
            if signal := self._site.ends_routes(ahead[0]):
                return signal
            seen.add(ahead[0])
            ahead = graph.after(ahead[0])
        return ""


def restricts(before: field.SignalOrder, after: field.SignalOrder) -> bool:
    """Both show proceed over the same route, and the later announces less."""
    if not (before.aspect == after.aspect == field.ASPECT_PROCEED and before.detail and after.detail):
        return False
    lowered = after.detail[-1] == _EXPECT_STOP or before.detail[-1] == _EXPECT_CLEAR
    return lowered and before.detail[:-1] == after.detail[:-1]
