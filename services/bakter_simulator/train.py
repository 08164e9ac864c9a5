"""A train's physical state, and what its driver has in mind."""

import dataclasses
import json
from dataclasses import dataclass, field

from bakter.runtime.facts import as_fact
from bakter.site.graph import Graph, Step
from bakter.v1.field_pb2 import Duty, Vehicle
from bakter_simulator.motion import Phase


@dataclass(eq=False)
class Train:
    id: str
    number: str
    length: float
    pantographs: int
    body: list[Step]
    """The steps under it, from the tail to the front."""
    marks: list[float]
    """The odometer at the start of each of these steps, and at the end of the last."""
    x: float
    """The odometer at the front."""
    v: float = 0.0
    phase: Phase | None = None
    signalled: bool = False
    """The last signal showed proceed, so the driver trusts the way and does not look."""
    signal_passed: float = 0.0
    cautious: bool = False
    way: list[Step] = field(default_factory=list)
    """On sight: the steps ahead that other drivers leave to this one."""
    way_begun: bool = False
    way_cautious: bool = False
    halting: bool = False
    """It has run past where it should have stopped."""
    broken: bool = False
    calls_reached: int = 0
    at_call: bool = False
    arrived: float = 0.0
    button_pressed: bool = False
    authority_spent: bool = False
    top_speed: float = 0.0
    """Km/h. Zero means line speed."""
    load: str = ""
    light: bool = False
    rola: bool = False
    metres_before: float = 0.0
    """Added to the odometer, this gives how far it has run, however often it has changed ends."""
    shunting: bool = False
    station_distance: bool = False
    """It has the written order for a line whose block has failed."""
    from_neighbour: bool = False
    """It has passed none of the site's signals yet."""
    not_before: float = 0.0
    errand: str = ""
    """The crossing that its crew is covering, or the point from which it is checking the route."""
    errand_stage: str = ""
    errand_until: float = 0.0
    errand_at: float = 0.0
    """The odometer at the middle of that crossing."""
    route_checked: bool = False

    duty: Duty = field(default_factory=Duty, metadata={"kept": False})
    watching: set[str] = field(default_factory=set, metadata={"kept": False})
    sweeps: set[str] = field(default_factory=set, metadata={"kept": False})
    """The pieces ahead over which it means to run on a signal's word, or cannot help running."""
    waiting_for: str = field(default="", metadata={"kept": False})

    @property
    def head(self) -> Step:
        return self.body[-1]

    @property
    def vehicle(self) -> Vehicle:
        return Vehicle(
            length=self.length,
            pantographs=self.pantographs,
            speed=self.top_speed,
            load=self.load,
            light=self.light,
            rola=self.rola,
        )

    @property
    def standing(self) -> bool:
        return self.v == 0 and self.phase is None

    def front_at(self, now: float) -> float:
        return self.phase.at(now)[0] if self.phase else self.x

    def metres_run(self, now: float) -> float:
        return self.metres_before + self.front_at(now)

    def near_end(self, step: Step, now: float) -> float:
        """How far into the step's piece one that takes the step would meet this train."""
        index = next(i for i, own in enumerate(self.body) if own.piece == step.piece)
        front = self.front_at(now)
        if self.body[index].exit == step.exit:
            return max(0.0, front - self.length - self.marks[index])
        return max(0.0, self.marks[index + 1] - front)

    def change_ends(self) -> None:
        self.body = [step.reversed() for step in reversed(self.body)]
        self.marks = [-mark for mark in reversed(self.marks)]
        self.metres_before += 2 * self.x - self.length
        self.x = self.length - self.x
        self.errand_at = -self.errand_at
        self.signalled = self.button_pressed = self.route_checked = False

    def to_fact(self) -> str:
        return as_fact({name: getattr(self, name) for name in _KEPT})


_KEPT = [item.name for item in dataclasses.fields(Train) if item.metadata.get("kept", True)]


def new_train(key: str, number: str, vehicle: Vehicle, head: Step, marks: list[float]) -> Train:
    train = Train(key, number, vehicle.length, vehicle.pantographs, [head], marks, 0.0)
    train.top_speed, train.load, train.light = vehicle.speed, vehicle.load, vehicle.light
    train.rola = vehicle.rola
    return train


def train_from_fact(fact: str, graph: Graph) -> Train | None:
    """None if the site file no longer has the track under the train."""
    train = Train(**{name: value for name, value in json.loads(fact).items() if name in _KEPT})
    train.body, train.way = [Step(*s) for s in train.body], [Step(*s) for s in train.way]
    train.phase = Phase(*train.phase) if train.phase else None
    for step in train.body + train.way:
        piece = graph.pieces.get(step.piece)
        if not piece or step.entry not in piece.ports or step not in graph.entering((step.piece, step.entry)):
            return None
    return train
