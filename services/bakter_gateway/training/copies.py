"""All that the gateway can ask of the training process. Each method is a call on the line."""

import asyncio
from collections.abc import AsyncGenerator, Sequence
from contextlib import aclosing
from pathlib import Path
from tempfile import TemporaryDirectory

from google.protobuf.message import Message

from bakter.drill.loading import Drill
from bakter.runtime.core import Service
from bakter.runtime.errors import NotFound
from bakter.v1.training_pb2 import Training
from bakter_gateway.training.copy import Copy, MakeApi, Seat


class Copies:
    def __init__(self, services: Sequence[Service], make_api: MakeApi) -> None:
        self._services, self._make_api = services, make_api
        self._copies: dict[str, Copy] = {}

    async def run(self, drill: Drill, training: Training) -> AsyncGenerator[Training, None]:
        """The copy lives for as long as this call does."""
        with TemporaryDirectory(prefix="bakter-training-", ignore_cleanup_errors=True) as folder:
            copy = Copy(drill, training, self._services, self._make_api, Path(folder))
            self._copies[training.id] = copy
            books = asyncio.create_task(copy.keep_books())
            try:
                async with aclosing(copy.run()) as changes:
                    async for changed in changes:
                        yield changed
            finally:
                del self._copies[training.id]
                books.cancel()

    async def begin(self, key: str) -> AsyncGenerator[Training, None]:
        self._copy(key).begin()
        yield self._copy(key).training

    async def end(self, key: str, ending: str) -> AsyncGenerator[Training, None]:
        self._copy(key).examination.end(ending)
        yield self._copy(key).training

    async def open_to(self, key: str, seat: Seat) -> AsyncGenerator[list[str], None]:
        yield self._copy(key).open_to(seat)

    async def call(self, key: str, name: str, request: Message, seat: Seat) -> AsyncGenerator[Message, None]:
        async with aclosing(self._copy(key).call(name, request, seat)) as answers:
            async for answer in answers:
                yield answer

    def _copy(self, key: str) -> Copy:
        if key not in self._copies:
            raise NotFound("this training's copy is gone", "ennek a gyakorlatnak a másolata már megszűnt")
        return self._copies[key]
