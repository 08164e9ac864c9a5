"""The careful operator of a run with faults, who gets stranded trains and routes going again."""

import random
from collections.abc import Callable
from shlex import quote

from bakter.drill.virtual import VirtualSystem
from bakter.v1 import events_pb2 as events
from bakter.v1.readings_pb2 import HotboxSheet

_ROUND_SECONDS = 60.0
_TOO_LONG = 240.0
_ANSWERS = {
    "left-occupied": "track complete {} --confirm",
    "equipment-fault": "equipment {} on --confirm",
    "crossing-disturbed": "crossing reset {}",
    "route-wanted": "setter on --signal {}",
}


class Mender:
    def __init__(self, system: VirtualSystem, draw: random.Random, send: Callable[[str], None]) -> None:
        self._system, self._draw, self._send = system, draw, send
        self._since: dict[tuple[object, ...], float] = {}
        self._seen: dict[tuple[object, ...], float] = {}
        system.after(_ROUND_SECONDS, self._round)

    def _round(self) -> None:
        view = self._system.view
        self._system.after(_ROUND_SECONDS, self._round)
        self._since, self._seen = self._seen, {}
        for alarm in [event.alarm for event in view.of_kind("alarm")]:
            if alarm.kind in _ANSWERS:
                self._send(_ANSWERS[alarm.kind].format(quote(alarm.element)))
        for sheet in [event.hotbox for event in view.of_kind("hotbox")]:
            self._work_through(sheet)
        for element in [
            event.element for event in view.of_kind("track") if "unproven" in event.element.words
        ]:
            if "clear" in element.words:
                self._send(f"track complete {quote(element.name)} --confirm")
        for name in view.names("crossing"):
            # Closed for no reason, as after an order to close that came late. Any new order ends that.
            if {"closed", "unusable"} <= set(view.words("crossing", name)):
                self._send(f"crossing close {quote(name)}")
                self._send(f"crossing open {quote(name)} --confirm")
        trains = [event.train for event in view.of_kind("train")]
        for route in [event.route for event in view.of_kind("route")]:
            stranded = f"traffic:release-wanted:{route.entry}" in view.names("alarm")
            if self._has_lasted(route.id, route.phase, *route.locked_sections) or stranded:
                self._free(route, trains)
        for train in trains:
            waits = train.phase == events.TRAIN_PHASE_STANDING and train.departure < self._system.now
            if waits and train.next_signal and self._has_lasted(train.id, train.section):
                self._send_on(train)

    def _work_through(self, sheet: HotboxSheet) -> None:
        """Does what is due on a hot-box alarm's checklist."""
        for task in sheet.tasks:
            if task.due and task.id == "identify":
                self._send(f"{task.act} unknown --confirm")
            elif task.due:
                self._send(f"{task.act} {'Made up for a run with faults' * task.needs_text} --confirm")

    def _has_lasted(self, *state: object) -> bool:
        self._seen[state] = self._since.get(state, self._system.now)
        return self._system.now - self._seen[state] >= _TOO_LONG

    def _free(self, route: events.RouteState, trains: list[events.TrainState]) -> None:
        on_it = (train for train in trains if train.section in route.locked_sections)
        if route.phase == events.ROUTE_PHASE_RELEASING or any(
            t.phase == events.TRAIN_PHASE_RUNNING for t in on_it
        ):
            return
        stored = route.phase == events.ROUTE_PHASE_STORED
        self._send(f"route {'cancel' if stored else 'release'} {quote(route.entry)} --confirm")
        self._send(f"setter on --signal {quote(route.entry)}")

    def _send_on(self, train: events.TrainState) -> None:
        """The route setter does not know the way on from where a wrong route has taken it."""
        signal = train.next_signal
        lost = f"traffic:route-wanted:{signal}" in self._system.view.names("alarm") or not train.destination
        routes = [route for route in self._system.routes.routes if route.entry == signal and route.default]
        for_trains = [route for route in routes if route.kind != "shunt"]
        self._send(f"setter on --signal {quote(signal)}")
        if routes and (lost or not for_trains):
            route = self._draw.choice(for_trains or routes)
            self._send(f"route set {quote(signal)} {quote(route.to[0])}" + " --shunt" * (not for_trains))
