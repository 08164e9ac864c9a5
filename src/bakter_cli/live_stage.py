"""A running simulation as the stage of a drill."""

import time
from collections.abc import Callable
from typing import Self

from google.protobuf import json_format

from bakter.drill.expectations import Listing
from bakter.drill.loading import Drill
from bakter.errors import UserError
from bakter.v1.acts_pb2 import Act, Reply
from bakter_cli.client import Client

_SETTLES_WITHIN, _LOOK_EVERY = 2.0, 0.02


def unfit_for_live(drill: Drill) -> str:
    """Why only the virtual run can play the drill. Empty if a running system can."""
    if drill.spec.timetable or "start" in drill.spec.model_fields_set:
        return "it needs its own clock or timetable"
    if any(step.act and step.act.verb == "permit ask" for step in drill.steps):
        return "its permits name times of day, so it needs its own clock"
    if any(step.by or (step.act and "service" in step.act.args) for step in drill.steps):
        return "it kills a service, or acts as someone else"
    if any(wanted.kind == "book" for step in drill.steps for wanted in step.expect):
        return "it needs empty books"
    return ""


class LiveStage:
    """Resets the simulation first, since a drill starts from rest. Its clock runs only during a wait,
    unless it is a cluster's real one.
    """

    def __init__(self, drill: Drill, client: Client) -> None:
        self._client, self._site, self._place = client, drill.site.id, drill.spec.place or ""
        self._cursor, self._fixed = "0", False

    def __enter__(self) -> Self:
        if any("expected" in words for words in self.listing("train").values()) and self._setter_is_on():
            raise UserError("a live drill needs an empty site: start it with `bakter up --no-traffic`")
        self._fixed = bool(self._client.control()["fixed"])
        self._client.control(reset=True, paused=not self._fixed)
        if self._fixed:
            # Each service is back, and they are still telling each other their state.
            time.sleep(_SETTLES_WITHIN / 2)
        # Those from before the reset are not this drill's.
        self.hazards()
        return self

    def __exit__(self, *_: object) -> None:
        # Left on with a train still to come, the next drill would take it for the timetable.
        if self._setter_is_on():
            self._client.do("setter off", self._site)
        self._client.control(paused=False)

    def do(self, act: Act, actor: str) -> Reply:
        answer = self._client.do(act.line, self._site, self._place)
        # The act is in the log. What it sets off in other services is a few hops behind.
        time.sleep(2 * _LOOK_EVERY)
        return json_format.ParseDict(answer, Reply(), ignore_unknown_fields=True)

    def wait(self, seconds: float) -> None:
        if self._fixed or not seconds:
            time.sleep(seconds)
            return
        end = self._client.control()["time"] + seconds
        clock = self._client.call("ControlSimulation", run_for=seconds)["clock"]
        while clock["time"] < end:
            time.sleep(min(0.5, max(_LOOK_EVERY, (end - clock["time"]) / clock["speed"])))
            clock = self._client.control()

    def listing(self, kind: str) -> Listing:
        return {shown["name"]: shown["words"] for shown in self._client.show(kind, site=self._site)}

    def hazards(self) -> list[str]:
        """Since the last call."""
        found = []
        while (page := self._client.call("ListEvents", site=self._site, after=self._cursor))["events"]:
            self._cursor = page["next"]
            found += [event["hazard"]["text"]["en"] for event in page["events"] if "hazard" in event]
        return found

    def once_settled(self, holds: Callable[[], bool]) -> bool:
        deadline = time.monotonic() + _SETTLES_WITHIN
        while not holds():
            if time.monotonic() > deadline:
                return False
            time.sleep(_LOOK_EVERY)
        return True

    def _setter_is_on(self) -> bool:
        return "on" in self.listing("setter")[self._site]
