"""The only way between the gateway and the training process: one pair of sockets, with no address.

Every call is a stream. Its next item is made only when the caller asks, so a stalled browser queues nothing.
"""

import asyncio
import itertools
import os
import pickle
import socket
import sys
from collections.abc import AsyncGenerator
from contextlib import aclosing, suppress
from typing import Any, Self

import structlog

from bakter.errors import UserError
from bakter.runtime.errors import Forbidden, NotFound, Unavailable

_NEXT, _DROP, _ITEM, _OVER, _ERROR = "next", "drop", "item", "over", "error"
_ERRORS = {kind.__name__: kind for kind in (UserError, Forbidden, NotFound, Unavailable)}
_GONE = ("the training process has ended", "a gyakorlás folyamata leállt")
_ENDS_WITHIN = 2.0
_log = structlog.get_logger()


def _send(writer: asyncio.StreamWriter, *message: object) -> None:
    if not writer.is_closing():
        data = pickle.dumps(message)
        writer.write(len(data).to_bytes(4) + data)


async def _messages(reader: asyncio.StreamReader) -> AsyncGenerator[Any, None]:
    with suppress(asyncio.IncompleteReadError, ConnectionError):
        while True:
            yield pickle.loads(await reader.readexactly(int.from_bytes(await reader.readexactly(4))))


class Line:
    """The gateway's end."""

    def __init__(
        self, process: asyncio.subprocess.Process, reader: asyncio.StreamReader, writer: asyncio.StreamWriter
    ) -> None:
        self._process, self._writer = process, writer
        self._numbers = itertools.count()
        self._calls: dict[int, asyncio.Queue[tuple[str, Any]]] = {}
        self._reading = asyncio.create_task(self._read(reader))

    @classmethod
    async def to(cls, module: str) -> Self:
        ours, theirs = socket.socketpair()
        # The settings say where the live system's data, brokers and mail server are.
        environment = {name: value for name, value in os.environ.items() if not name.startswith("BAKTER_")}
        with theirs:
            try:
                process = await asyncio.create_subprocess_exec(
                    *(sys.executable, "-P", "-m", module),
                    stdin=theirs.fileno(),
                    stdout=asyncio.subprocess.DEVNULL,
                    env=environment,
                    # Out of Ctrl-C's way. In a session of its own, Linux would ignore its niceness.
                    process_group=0,
                )
            except OSError as error:
                ours.close()
                en = f"the training process cannot be started: {error}"
                raise Unavailable(en, f"a gyakorlás folyamata nem indítható: {error}") from None
        return cls(process, *await asyncio.open_connection(sock=ours))

    @property
    def is_open(self) -> bool:
        return not self._reading.done()

    async def stream(self, name: str, *arguments: object) -> AsyncGenerator[Any, None]:
        number, what, rest = next(self._numbers), name, arguments
        answers = self._calls[number] = asyncio.Queue()
        try:
            while self.is_open:
                _send(self._writer, number, what, rest)
                kind, value = await answers.get()
                if kind == _OVER:
                    return
                if kind == _ERROR:
                    raise _ERRORS.get(value[0], UserError)(*value[1:])
                yield value
                what, rest = _NEXT, ()
            raise Unavailable(*_GONE)
        finally:
            del self._calls[number]
            _send(self._writer, number, _DROP, ())

    async def close(self) -> None:
        self._writer.close()
        try:
            await asyncio.wait_for(self._process.wait(), _ENDS_WITHIN)
        except TimeoutError:
            self._process.kill()
            await self._process.wait()

    async def _read(self, reader: asyncio.StreamReader) -> None:
        try:
            async for number, kind, value in _messages(reader):
                if number in self._calls:
                    self._calls[number].put_nowait((kind, value))
        finally:
            self._writer.close()
            for answers in self._calls.values():
                answers.put_nowait((_ERROR, ("Unavailable", *_GONE)))


async def answer(served: object) -> None:
    """The process's end. Each call names an async generator of `served`. It ends with the line."""
    reader, writer = await asyncio.open_connection(sock=socket.socket(fileno=sys.stdin.fileno()))
    calls: dict[int, tuple[asyncio.Task[None], asyncio.Semaphore]] = {}

    async def run(number: int, name: str, arguments: tuple[object, ...], asked: asyncio.Semaphore) -> None:
        try:
            async with aclosing(getattr(served, name)(*arguments)) as items:
                async for item in items:
                    _send(writer, number, _ITEM, item)
                    await asked.acquire()
            _send(writer, number, _OVER, None)
        except UserError as error:
            _send(writer, number, _ERROR, (type(error).__name__, str(error), error.hungarian))
        except Exception:
            _log.error("a training copy has failed", exc_info=True)
            _send(writer, number, _ERROR, ("Unavailable", "the copy has failed", "a másolat meghibásodott"))

    async for number, what, arguments in _messages(reader):
        if what == _DROP:
            calls.pop(number)[0].cancel()
        elif what == _NEXT:
            calls[number][1].release()
        else:
            asked = asyncio.Semaphore(0)
            calls[number] = asyncio.create_task(run(number, what, arguments, asked)), asked
