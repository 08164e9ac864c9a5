"""Ends the process on an error that nobody expected.

A core that has raised may have changed half of its state, so nothing more is decided. The log holds
only whole decisions, and a restart takes up from there.
"""

import asyncio
from collections.abc import Callable, Coroutine
from typing import Any, TypeVar

import structlog

from bakter.errors import UserError

T = TypeVar("T")
_log = structlog.get_logger()


class Supervisor:
    def __init__(self) -> None:
        self.ending = asyncio.Event()
        self.failed = False
        self.error: BaseException | None = None
        self._tasks: set[asyncio.Task[None]] = set()

    def call(self, work: Callable[[], T], **where: str) -> T | None:
        if not self.failed:
            try:
                return work()
            except Exception as error:
                self._fail(error, **where)
        return None

    def spawn(self, work: Coroutine[Any, Any, None]) -> asyncio.Task[None]:
        task = asyncio.create_task(work, name=getattr(work, "__qualname__", None))
        self._tasks.add(task)
        task.add_done_callback(self._finished)
        return task

    async def cancel_all(self) -> None:
        # Again and again, as a library's own timeout can swallow a cancellation.
        while self._tasks:
            for task in self._tasks:
                task.cancel()
            await asyncio.wait(self._tasks, timeout=0.1)

    def _finished(self, task: asyncio.Task[None]) -> None:
        self._tasks.discard(task)
        if not task.cancelled() and (error := task.exception()):
            self._fail(error, task=task.get_name())

    def _fail(self, error: BaseException, **where: str) -> None:
        if isinstance(error, UserError):
            _log.critical("ending", cause=str(error), **where)
        else:
            _log.critical("ending on an unexpected error", exc_info=error, **where)
        self.failed, self.error = True, self.error or error
        self.ending.set()
