"""Slow work that is done one piece at a time.

A call that waits counts as under way, so a line without an end would get every other read shed.
"""

import asyncio
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager

from bakter.runtime.errors import Unavailable


class WaitingLine:
    def __init__(self, most_waiting: int) -> None:
        self._lock, self._room = asyncio.Lock(), most_waiting + 1

    @asynccontextmanager
    async def turn(self) -> AsyncIterator[None]:
        if not self._room:
            raise Unavailable(
                "too many others wait for the same work; try again soon",
                "túl sokan várnak ugyanerre; próbálja újra hamarosan",
            )
        self._room -= 1
        try:
            async with self._lock:
                yield
        finally:
            self._room += 1
