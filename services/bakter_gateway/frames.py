"""The beat of a live stream. Readers go in step, so that a frame is made and encoded once for them all."""

import asyncio
from collections.abc import AsyncGenerator, Callable
from typing import Any, TypeVar

from google.protobuf.message import Message

from bakter.v1.operations_pb2 import WatchResponse

T = TypeVar("T")
_LEAST_GAP_SECONDS, _HEARTBEAT_SECONDS = 0.05, 0.5
# What one change sets off in several services then goes out as one frame.
_GATHER_SECONDS = 0.01
_FRAMES_KEPT = 32

# By identity, as a message has no hash. Each entry holds its frame, so no other can take that identity.
_encodings: dict[int, tuple[Message, dict[object, Any]]] = {}


def encoded(message: Message, encode: Callable[[Message], T]) -> T:
    """A frame is encoded for the first of its readers, and any other message every time."""
    _, made = _encodings.get(id(message), (message, {}))
    if encode not in made:
        made[encode] = encode(message)
    result: T = made[encode]
    return result


class Frames:
    def __init__(self) -> None:
        self._readers = 0
        self._last_beat = 0.0
        self._timer: asyncio.TimerHandle | None = None
        self._beaten = asyncio.Event()
        self._by_cursor: dict[str, WatchResponse] = {}

    def hurry(self) -> None:
        """Something has changed."""
        if self._readers:
            self._beat_in(_GATHER_SECONDS)

    async def follow(
        self, cursor: str, compose: Callable[[str], WatchResponse]
    ) -> AsyncGenerator[WatchResponse, None]:
        """`compose` gives all that came after a cursor. Its frames are shared, so nobody may change one."""
        self._readers += 1
        try:
            beat, frame = self._beaten, compose(cursor)
            yield frame
            await asyncio.sleep(_LEAST_GAP_SECONDS)
            while True:
                # Nobody waits for a slow reader. It takes all that it has missed at the next beat.
                self._beat_in(_GATHER_SECONDS if beat.is_set() else _HEARTBEAT_SECONDS)
                await self._beaten.wait()
                beat, frame = self._beaten, self._shared(frame.cursor, compose)
                yield frame
        finally:
            self._readers -= 1

    def _shared(self, cursor: str, compose: Callable[[str], WatchResponse]) -> WatchResponse:
        if cursor not in self._by_cursor:
            frame = self._by_cursor[cursor] = compose(cursor)
            _encodings[id(frame)] = frame, {}
            if len(_encodings) > _FRAMES_KEPT:
                del _encodings[next(iter(_encodings))]
        return self._by_cursor[cursor]

    def _beat_in(self, seconds: float) -> None:
        loop = asyncio.get_running_loop()
        when = max(loop.time() + seconds, self._last_beat + _LEAST_GAP_SECONDS)
        if self._timer and self._timer.when() <= when:
            return
        if self._timer:
            self._timer.cancel()
        self._timer = loop.call_at(when, self._beat)

    def _beat(self) -> None:
        self._timer, self._last_beat = None, asyncio.get_running_loop().time()
        self._by_cursor.clear()
        self._beaten.set()
        self._beaten = asyncio.Event()
