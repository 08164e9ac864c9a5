"""Runs a site's timetable on the virtual clock, and counts how it went."""

import hashlib
from collections.abc import Sequence
from dataclasses import dataclass, field

from bakter.drill.chaos import Chaos
from bakter.drill.unreliable import UnreliableSystem
from bakter.drill.virtual import VirtualSystem
from bakter.runtime.core import Options, Service
from bakter.site.model import Site
from bakter.site.timetable import load_timetable
from bakter.v1.events_pb2 import TRAIN_PHASE_COMPLETED, Event

_WAIT_FOR_LATE = 3600.0
_LOOK_EVERY = 60.0


@dataclass
class Outcome:
    due: dict[str, str] = field(default_factory=dict)
    """The number of each train that is due to end within the run, by its id."""
    delays: dict[str, float] = field(default_factory=dict)
    """Of those that completed."""
    faults: int = 0
    steps: int = 0
    """Random acts and faults."""
    broken_promises: list[str] = field(default_factory=list)
    overruns: int = 0
    hazards: list[Event] = field(default_factory=list)
    digest: str = ""

    @property
    def unfinished(self) -> list[str]:
        return [number for key, number in self.due.items() if key not in self.delays]


class Day:
    def __init__(
        self, site: Site, services: Sequence[Service], start: float, seed: int, pace: float | None = None
    ) -> None:
        """With a `pace`, something random happens about every so many seconds."""
        options = Options(traffic=True, seed=seed)
        self.system = (UnreliableSystem if pace else VirtualSystem)(site, services, options, start)
        self.system.listeners.append(self._note)
        self._site, self._start = site, start
        self._outcome = Outcome()
        self._planned: set[str] = set()
        self._completed: dict[str, float] = {}
        self._hash = hashlib.sha256()
        self.system.start_all()
        self.chaos = (
            Chaos(self.system, seed, pace) if pace and isinstance(self.system, UnreliableSystem) else None
        )

    def finish(self, end: float) -> Outcome:
        """Runs to the end, and on for up to an hour while a train that was due is still out."""
        system, outcome = self.system, self._outcome
        system.wait(end - system.now)
        if self.chaos:
            self.chaos.running = False
            outcome.faults, outcome.steps = self.chaos.faults, self.chaos.steps
        trips = load_timetable(self._site).between(self._site, self._start - _WAIT_FOR_LATE, end)
        for enters, day, trip in trips:
            if enters + trip.lasts <= end and trip.id_on(day) in self._planned:
                outcome.due[trip.id_on(day)] = trip.number
        while system.now < end + _WAIT_FOR_LATE and not outcome.due.keys() <= self._completed.keys():
            system.wait(_LOOK_EVERY)
        outcome.delays = {key: delay for key, delay in self._completed.items() if key in outcome.due}
        if isinstance(system, UnreliableSystem):
            outcome.broken_promises = system.promises.broken
        outcome.digest = self._hash.hexdigest()
        return outcome

    def _note(self, event: Event) -> None:
        self._hash.update(event.SerializeToString(deterministic=True))
        match event.WhichOneof("what"):
            case "train":
                self._planned.add(event.train.id)
                if event.train.phase == TRAIN_PHASE_COMPLETED:
                    self._completed[event.train.id] = event.train.delay
            case "hazard":
                self._outcome.hazards.append(event)
            case "notice":
                self._outcome.overruns += event.notice.kind == "overrun"
