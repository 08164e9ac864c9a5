"""How a train moves: in phases of steady acceleration, each worked out from the last.

Distances are metres on the train's own odometer, and speeds are metres a second.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

_CLOSE = 1e-4

Target = tuple[float, float]
"""A place ahead, and the highest speed allowed there."""


class Performance(NamedTuple):
    accelerating: float
    braking: float
    emergency: float
    dwell: float
    """The shortest stop at a call, in seconds."""
    margin: float
    """How far short of a signal, a buffer stop or another train a driver stops."""


PERFORMANCE = {
    "tramway": Performance(1.0, 1.1, 2.8, dwell=20, margin=2),
    "railway": Performance(0.5, 0.6, 0.9, dwell=30, margin=10),
}


class Phase(NamedTuple):
    began: float
    seconds: float
    x: float
    v: float
    end_x: float
    end_v: float

    def at(self, now: float) -> tuple[float, float]:
        """Place and speed."""
        elapsed = max(0.0, now - self.began)
        if elapsed >= self.seconds:
            return self.end_x, self.end_v
        v = self.v + (self.end_v - self.v) * elapsed / self.seconds
        return min(self.end_x, self.x + (self.v + v) / 2 * elapsed), v


def next_phase(
    now: float, x: float, v: float, limit: float, targets: Sequence[Target], until: float, able: Performance
) -> Phase | None:
    """The next phase, which ends at `until` at the latest. None for a train that stays where it is."""
    # Braking curves are parallel in speed squared, so one target is the tightest all the way.
    tightest = min(targets, key=lambda t: t[1] ** 2 + 2 * able.braking * t[0], default=(math.inf, 0.0))
    distance, allowed = tightest[0] - x, tightest[1]
    if v == 0 and allowed == 0 and distance < 0.01:
        return None
    slack = allowed**2 + 2 * able.braking * distance - v**2
    if slack <= _CLOSE and (v > allowed + _CLOSE or allowed == 0):
        needed = (v**2 - allowed**2) / (2 * distance) if distance > 0 else math.inf
        rate = -min(needed, able.emergency)
        run, end_v = (allowed**2 - v**2) / (2 * rate), allowed
    elif slack <= _CLOSE:
        rate, run, end_v = 0.0, max(distance, _CLOSE), v
    elif v > limit + _CLOSE:
        rate, run, end_v = -able.braking, (v**2 - limit**2) / (2 * able.braking), limit
    elif v < limit - _CLOSE:
        rate = able.accelerating
        run = min((limit**2 - v**2) / (2 * rate), slack / (2 * (rate + able.braking)))
        end_v = math.sqrt(v**2 + 2 * rate * run)
    else:
        rate, run, end_v = 0.0, slack / (2 * able.braking), v
    end_x = x + run
    if end_x > until:
        end_x, run = until, until - x
        end_v = math.sqrt(max(0.0, v**2 + 2 * rate * run))
    return Phase(now, 2 * run / (v + end_v), x, v, end_x, end_v)
