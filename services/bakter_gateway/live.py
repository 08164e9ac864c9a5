"""One site as the gateway knows it, and the live stream of its changes.

Readers pull from one shared buffer of recent events. Nothing is queued for a reader, so a slow one
costs nothing: when it has fallen out of the buffer, it is given a snapshot.
"""

import secrets
from collections import deque
from collections.abc import Collection
from itertools import islice

from bakter.runtime.core import NO_ADAPTER, TRAFFIC
from bakter.site.model import Site
from bakter.v1.events_pb2 import TRAIN_PHASE_CANCELLED, Event, TrainState
from bakter.v1.operations_pb2 import WatchResponse
from bakter.v1.routes_pb2 import Route
from bakter.view import SiteView
from bakter_gateway.frames import Frames

_EVENTS_KEPT, _CANCELLATIONS_KEPT = 5000, 500


class LiveSite:
    def __init__(self, site: Site, services: Collection[str], events_kept: int = _EVENTS_KEPT) -> None:
        self.site = site
        self.view = SiteView(site)
        self.routes: list[Route] | None = None
        self.silent = set(services)
        self.cancelled: deque[TrainState] = deque(maxlen=_CANCELLATIONS_KEPT)
        """The view drops these trains, but passengers must still be told."""
        self._recent: deque[Event] = deque(maxlen=events_kept)
        self._count = 0
        self.frames = Frames()
        self._begin_anew()

    @property
    def cursor(self) -> str:
        return f"{self._run}-{self._count}"

    @property
    def lacks_adapter(self) -> bool:
        """Traffic then sees no train move, and takes each one to be ever later."""
        return any(event.alarm.kind == NO_ADAPTER for event in self.view.of_kind("alarm"))

    def apply(self, event: Event) -> None:
        self.view.apply(event)
        if event.train.phase == TRAIN_PHASE_CANCELLED:
            self.cancelled.append(event.train)
        # Until a service is back in full, its events are its status, and go out in the snapshot.
        if event.service not in self.silent:
            self._recent.append(event)
            self._count += 1
            self.wake()

    def fell_silent(self, service: str) -> None:
        self.view.forget(service)
        if service == TRAFFIC:
            self.cancelled.clear()
        self.silent.add(service)
        self._begin_anew()

    def returned(self, service: str) -> None:
        self.silent.discard(service)
        self._begin_anew()

    def since(self, cursor: str) -> WatchResponse:
        response = WatchResponse(cursor=self.cursor)
        run, _, count = cursor.partition("-")
        known = run == self._run and count.isdecimal() and len(count) < 20
        missed = self._count - int(count) if known else -1
        if 0 <= missed <= len(self._recent):
            response.events.extend(islice(self._recent, len(self._recent) - missed, None))
        else:
            response.snapshot = True
            response.events.extend(event for event in self.view.events() if event.service not in self.silent)
        return response

    def wake(self) -> None:
        self.frames.hurry()

    def _begin_anew(self) -> None:
        """No earlier cursor resumes, not even one from before a restart."""
        self._run = secrets.token_hex(6)
        self._recent.clear()
        self.wake()
