"""The clocks of `bakter up`. They do no I/O."""

import asyncio
import heapq
import itertools
import math
import time
from collections.abc import Callable, Iterator
from typing import Protocol

from bakter.errors import UserError

SLOWEST, FASTEST = 0.01, 1000.0
STRIDE = 0.5
"""The seconds of site time that may pass between two calls of `SiteClock.release`."""
_LONGEST_GAP = 0.25
_TICK, _LONGEST_TICK = 0.04, 0.05


class SteadyClock:
    """Real seconds, less those that the process slept through. Site time runs on it.

    It is read many times a second, so a long gap between two readings is a stall or a laptop's sleep.
    """

    def __init__(self, source: Callable[[], float] = time.monotonic) -> None:
        self._source = source
        self._read_at = source()
        self._seconds = 0.0

    def now(self) -> float:
        real = self._source()
        self._seconds += min(real - self._read_at, _LONGEST_GAP)
        self._read_at = real
        return self._seconds


class LoopClock:
    """Real seconds, less those by which the event loop runs late. Leases and links run on it.

    In a process that is stalled, starved or overloaded, every service is late alike, and none should take
    the others for dead: restating their sites would only add to the load. Keep `run` running.
    """

    def __init__(self) -> None:
        self._ticked_at = time.monotonic()
        self._seconds = 0.0

    def now(self) -> float:
        return self._at(time.monotonic())

    async def run(self) -> None:
        while True:
            real = time.monotonic()
            self._seconds, self._ticked_at = self._at(real), real
            await asyncio.sleep(_TICK)

    def _at(self, real: float) -> float:
        return self._seconds + min(real - self._ticked_at, _LONGEST_TICK)


def check_speed(speed: float) -> float:
    if not SLOWEST <= speed <= FASTEST:
        raise UserError(
            f"the speed must be between {SLOWEST:g} and {FASTEST:g}",
            f"a sebesség {SLOWEST:g} és {FASTEST:g} között lehet",
        )
    return speed


class Clock(Protocol):
    """Site time, in seconds since the Unix epoch, and the timers that wait on it."""

    speed: float
    paused: bool
    fixed: bool

    def now(self) -> float: ...

    def schedule(self, due: float, wake: Callable[[], None]) -> None: ...

    def adjust(self, paused: bool | None = None, speed: float | None = None) -> None: ...

    def run_for(self, seconds: float) -> None: ...


class SiteClock:
    """The clock of one process, which can be paused and sped up.

    It runs only one stride ahead of its last release. Whoever drives it can so hold it back while the
    services catch up, and a high speed never times out a point whose report is still on its way.
    """

    fixed = False

    def __init__(self, steady: Callable[[], float], speed: float = 1.0) -> None:
        self._steady = steady
        self._read_at = steady()
        self._time = self._horizon = 0.0
        self._pauses_at = math.inf
        self._timers: list[tuple[float, int, Callable[[], None]]] = []
        self._order = itertools.count()
        self.speed = check_speed(speed)
        self.paused = False

    def now(self) -> float:
        real = self._steady()
        if not self.paused:
            self._time = min(self._time + (real - self._read_at) * self.speed, self._horizon, self._pauses_at)
            self.paused = self._time == self._pauses_at
        self._read_at = real
        return self._time

    def restart(self, moment: float) -> None:
        """Drops every timer, and stands at the moment until it is released."""
        self._time = self._horizon = moment
        self._pauses_at = math.inf
        self._timers.clear()

    def release(self) -> None:
        self._horizon = self.now() + STRIDE

    def adjust(self, paused: bool | None = None, speed: float | None = None) -> None:
        self.now()
        if speed is not None:
            self.speed = check_speed(speed)
        if paused is not None:
            self.paused, self._pauses_at = paused, math.inf

    def run_for(self, seconds: float) -> None:
        """Then pauses, at that very moment whatever the speed."""
        self._pauses_at, self.paused = self.now() + seconds, False

    def schedule(self, due: float, wake: Callable[[], None]) -> None:
        heapq.heappush(self._timers, (due, next(self._order), wake))

    def due(self) -> Iterator[Callable[[], None]]:
        """Takes the timers that are due, one by one. A restart meanwhile drops the rest."""
        now, newest = self.now(), next(self._order)
        while self._timers and self._timers[0][0] <= now and self._timers[0][1] < newest:
            yield heapq.heappop(self._timers)[2]

    def idle_seconds(self) -> float:
        """The real time until a timer is due or the clock wants releasing."""
        if self.paused:
            return float("inf")
        ahead = min(self._timers[0][0] - self.now(), STRIDE / 2) if self._timers else STRIDE / 2
        return max(ahead, 0) / self.speed
