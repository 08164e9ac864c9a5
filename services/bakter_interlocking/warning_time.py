"""A crossing that a route closes is closed sooner than its warning time is over.

A standing train needs the rest of that time to get from its signal to the road, unless that is very near.
One that is still rolling up to the signal does not. For these two, the crossing counts as closed only once
the whole time has passed.
"""

from itertools import takewhile

from bakter.runtime.core import Decision
from bakter_interlocking import bits, triggers
from bakter_interlocking.admission import Admission
from bakter_interlocking.frame import Frame
from bakter_interlocking.outputs import Outputs
from bakter_interlocking.table.route import Route

TIMER = "rest of warning "
_BRISKEST_START = 1.0
"""In m/s²."""


class WarningTime:
    def __init__(self, frame: Frame, admission: Admission, outputs: Outputs) -> None:
        self._frame, self._site, self._admission = frame, frame.site, admission
        self._serials = outputs.demand_serials
        self._running: dict[str, int | None] = {}
        """For each crossing that is held back, the order that it has answered."""

    def holds_back(self, crossing: str, out: Decision) -> bool:
        """It has reported that it is closed."""
        spec = self._site.crossings[crossing]
        rest = spec.warning - self._site.closing_time(crossing)
        applies = spec.worked == "route" and spec.kind != "road-signal" and rest > 0
        if not applies or self._frame.has(bits.protected, crossing):
            return False
        if self._running.get(crossing) != self._serials.get(("crossing", crossing)):
            self.forget(crossing)
        if crossing not in self._running and self._train_may_come(crossing, rest):
            self._running[crossing] = self._serials.get(("crossing", crossing))
            out.timers[TIMER + crossing] = rest
        return crossing in self._running

    def forget(self, crossing: str) -> None:
        """It is not known to be closed any more."""
        self._running.pop(crossing, None)

    def is_over(self, crossing: str) -> None:
        still_ordered = self._running.pop(crossing, -1) == self._serials.get(("crossing", crossing))
        if still_ordered and self._frame.has(bits.demanded, crossing):
            self._frame.machine.fire(triggers.crossing_protected(crossing))

    def _train_may_come(self, crossing: str, seconds: float) -> bool:
        standing = {train.signal for train in self._admission.trains.values() if train.standing}
        reach = _BRISKEST_START * seconds**2 / 2
        return any(
            route.entry not in standing or self._metres_to(crossing, route) < reach
            for route in self._frame.table.claiming("crossing", crossing)
            if not self._frame.has(bits.clear, self._site.graph.approach(route.entry))
        )

    def _metres_to(self, crossing: str, route: Route) -> float:
        before = takewhile(lambda step: step.piece not in self._site.crossings[crossing].over, route.steps)
        return sum(self._site.graph.pieces[step.piece].length for step in before)
