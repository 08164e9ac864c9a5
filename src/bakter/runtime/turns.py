"""Keeps a process with hundreds of sites quick to answer: no work holds its one thread for long."""

import asyncio
import gc
import sys
import time
from collections.abc import AsyncIterator, Iterable
from typing import TypeVar

T = TypeVar("T")

TURN_SECONDS = 0.001
"""A command passes through the event loop about ten times, and may wait this long for each other task."""
_YOUNG_OBJECTS = 5000


async def in_turns(items: Iterable[T]) -> AsyncIterator[T]:
    """The items, with a pause for other tasks whenever the work on them has taken a turn."""
    ends = time.perf_counter() + TURN_SECONDS
    for item in items:
        if time.perf_counter() > ends:
            await asyncio.sleep(0)
            ends = time.perf_counter() + TURN_SECONDS
        yield item


def tune_interpreter() -> None:
    """For a process that serves. The log's thread then waits only a turn for the interpreter."""
    sys.setswitchinterval(TURN_SECONDS)
    gc.set_threshold(_YOUNG_OBJECTS)


def spare_from_collection() -> None:
    """Call it once, with the sites built. A collection that looked at them all would take seconds."""
    gc.freeze()
    # A full collection is due once a quarter has been added since the last, so that count must start afresh.
    gc.collect()
