"""The clock of a cluster: each machine's own, read once and then counted on, so that no timer jumps."""

import asyncio
import time
from collections.abc import Callable

from bakter.errors import UserError


class RealClock:
    speed, paused, fixed = 1.0, False, True

    def __init__(self, offset: float = 0.0) -> None:
        self._ahead = time.time() + offset - time.monotonic()
        self._reached = 0.0

    def now(self) -> float:
        return max(time.monotonic() + self._ahead, self._reached)

    def schedule(self, due: float, wake: Callable[[], None]) -> None:
        asyncio.get_running_loop().call_later(due - self.now(), self._fire, due, wake)

    def adjust(self, paused: bool | None = None, speed: float | None = None) -> None:
        if paused or speed not in (None, self.speed):
            raise _fixed()

    def run_for(self, seconds: float) -> None:
        raise _fixed()

    def _fire(self, due: float, wake: Callable[[], None]) -> None:
        # The event loop may wake a timer a little early.
        self._reached = max(self._reached, due)
        wake()


def _fixed() -> UserError:
    return UserError(
        "a cluster runs on the real clock, which cannot be paused or sped up",
        "a fürt valós időben fut: nem állítható meg, és nem gyorsítható",
    )
