"""Keeps a process with hundreds of sites quick to answer: no work holds its one thread for long."""

import asyncio
import time
from collections.abc import AsyncIterator, Iterable, Iterator
from contextlib import contextmanager
from typing import TypeVar

T = TypeVar("T")

TURN_SECONDS = 0.001
"""A command passes through the event loop about ten times, and may wait this long for each other task."""
_SPELL_SECONDS, _RESTS_FOR, _LONGEST_REST = 0.0003, 4, 0.1


async def in_turns(items: Iterable[T]) -> AsyncIterator[T]:
    """The items, with a pause for other tasks whenever the work on them has taken a turn."""
    ends = time.perf_counter() + TURN_SECONDS
    for item in items:
        if time.perf_counter() > ends:
            await asyncio.sleep(0)
            ends = time.perf_counter() + TURN_SECONDS
        yield item


class Leisure:
    """Paces long work on another thread.

    The event loop gives up the interpreter at every system call, and would wait a turn to get it back
    from a thread that never rests.
    """

    def __init__(self) -> None:
        self._waiting = 0
        self._began = time.perf_counter()

    @contextmanager
    def hurried(self) -> Iterator[None]:
        """While anybody waits for the work, it takes no rest."""
        self._waiting += 1
        try:
            yield
        finally:
            self._waiting -= 1

    def end(self) -> None:
        """For when the process stops, and waits for the thread."""
        self._waiting += 1

    def rest(self) -> None:
        """Call it between short steps. It blocks."""
        if not self._waiting and (spell := time.perf_counter() - self._began) > _SPELL_SECONDS:
            time.sleep(min(spell * _RESTS_FOR, _LONGEST_REST))
            self._began = time.perf_counter()
