"""How warm each train's axles run, and the hot boxes that an instructor has given it. All is made up."""

import json
import math
from collections.abc import Iterable, Mapping
from datetime import datetime
from random import Random
from typing import NamedTuple

from bakter.runtime.core import Refused, reason
from bakter.runtime.facts import with_prefix
from bakter.v1.readings_pb2 import Axle
from bakter_simulator.train import Train
from bakter_simulator.world import World

_FACT = "hot boxes "
_VEHICLE_METRES, _AXLES_EACH, _MOST_AXLES = 15, 4, 1000
_HEALTHY = {False: (38.0, 48.0), True: (74.0, 82.0)}
"""The range of a train's mean bearing temperature at 20 °C ambient, by whether it is a ROLA."""
_SHARE_OF_AMBIENT = 0.7
_OWN_OFFSET, _NOISE = 5.0, 1.5
_HEATS_UP_TO = {"left": 250.0, "right": 250.0, "brake": 600.0}


class HotBox(NamedTuple):
    axle: int
    part: str
    degrees: float
    per_km: float
    since_metres: float

    def after(self, metres: float) -> float:
        gained = self.per_km * max(0.0, metres - self.since_metres) / 1000
        return max(self.degrees, min(self.degrees + round(gained, 1), _HEATS_UP_TO[self.part]))


def axle_count(length: float) -> int:
    return min(_AXLES_EACH * max(1, round(length / _VEHICLE_METRES)), _MOST_AXLES)


def ambient_at(moment: datetime) -> float:
    """A lowland climate: from -3 °C on a January night to 28 °C on a July afternoon."""
    season = math.cos(math.tau * (moment.timetuple().tm_yday - 201) / 365)
    day = math.cos(math.tau * (moment.hour + moment.minute / 60 - 15) / 24)
    return round(11 + 11 * season + (4.5 + 1.5 * season) * day, 1)


class Bearings:
    def __init__(self, world: World, seed: int) -> None:
        self._world, self._seed = world, seed
        self._hot: dict[str, list[HotBox]] = {}

    def restore(self, facts: Mapping[str, str]) -> None:
        self._hot = {key: [HotBox(*box) for box in json.loads(f)] for key, f in with_prefix(facts, _FACT)}

    def heat(self, key: str, number: str, length: float, boxes: Iterable[HotBox]) -> None:
        """Each replaces any that the train has at the same axle and part."""
        count, new = axle_count(length), list(boxes)
        if not all(1 <= box.axle <= count for box in new):
            en, hu = f"{number} has axles 1 to {count}", f"{number} tengelyeinek sorszáma: 1–{count}"
            raise Refused(reason(("G-15",), number, en, hu))
        self._hot[key] = list({(box.axle, box.part): box for box in self._hot.get(key, []) + new}.values())
        self._world.out.facts[_FACT + key] = json.dumps(self._hot[key])

    def forget(self, key: str) -> None:
        if self._hot.pop(key, None):
            self._world.out.facts[_FACT + key] = None

    def read(self, train: Train, ambient: float) -> list[Axle]:
        lasting = Random(f"{self._seed} {train.id}")
        passing = Random(f"{self._seed} {train.id} {self._world.now:.0f}")
        mean = lasting.uniform(*_HEALTHY[train.rola]) + _SHARE_OF_AMBIENT * (ambient - 20)
        brakes = ambient + passing.uniform(25, 120)

        def bearing() -> float:
            offset = lasting.triangular(-_OWN_OFFSET, _OWN_OFFSET)
            return round(mean + offset + passing.triangular(-_NOISE, _NOISE), 1)

        axles = [
            Axle(left=bearing(), right=bearing(), brake=round(brakes + passing.triangular(-15, 15), 1))
            for _ in range(axle_count(train.length))
        ]
        for box in self._hot.get(train.id, ()):
            setattr(axles[box.axle - 1], box.part, box.after(train.metres_run(self._world.now)))
        return axles
