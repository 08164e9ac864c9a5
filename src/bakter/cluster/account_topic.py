"""A cluster's accounts. The topic is the record, and each gateway follows it into its own file.

The file lets a gateway that starts without Kafka know its users. `read_changes` and `write_changes` copy
the topic.
"""

import asyncio
import time
from collections.abc import Iterable, Sequence
from contextlib import aclosing, suppress
from pathlib import Path

import structlog
from google.protobuf.message import DecodeError

from bakter.accounts import file
from bakter.accounts.register import FORMAT_VERSION, Register
from bakter.cluster.clients import Producer, Reader
from bakter.cluster.kafka import FAILURES, within
from bakter.cluster.kafka_log import wait_for_topics
from bakter.cluster.settings import KafkaSettings
from bakter.cluster.topics import Topics
from bakter.errors import BadFile, UserError
from bakter.runtime.errors import Unavailable
from bakter.v1.accounts_pb2 import AccountChange

_CONFIRMED_WITHIN, _COPIED_WITHIN = 6.0, 60.0
_LOOK_EVERY = 1.0
_log = structlog.get_logger()


class LaterFormat(UserError):
    """Such a change may be a revocation, so it cannot be passed over."""


async def read_changes(settings: KafkaSettings) -> list[AccountChange]:
    """Raises one of `kafka.FAILURES` if Kafka does not answer."""
    reader = Reader(settings)
    try:
        return (await _read(reader, Topics(settings.prefix).accounts))[0]
    finally:
        await reader.close()


async def write_changes(settings: KafkaSettings, changes: Sequence[AccountChange]) -> None:
    """Into a topic that exists and has none."""
    topic, producer = Topics(settings.prefix).accounts, Producer(settings)
    if await read_changes(settings):
        raise UserError(f"the topic {topic} already holds accounts")
    try:
        if changes:
            await producer.send(topic, 0, _messages(changes), _COPIED_WITHIN)
    finally:
        await producer.close()


class TopicStore:
    def __init__(self, path: Path, settings: KafkaSettings) -> None:
        """Keep `run` running."""
        self._path, self._topic = path, Topics(settings.prefix).accounts
        self._reader, self._producer = Reader(settings), Producer(settings)
        self._changes = file.read_changes(path)
        self._in_file: int | None = len(self._changes)
        """How many of them the file has. None while it holds some other history."""
        self._trouble = ""
        self.register = Register(self._changes)
        self.healthy = False

    async def record(self, change: AccountChange) -> None:
        async def send_and_read_back() -> None:
            await self._producer.send(self._topic, 0, _messages([change]), _CONFIRMED_WITHIN / 2)
            while change.id not in self.register.took_effect:
                await asyncio.sleep(0.005)

        if not self.healthy:
            raise Unavailable(
                "nothing was changed, because the accounts cannot be read from Kafka",
                "semmi sem változott, mert a fiókok nem olvashatók a Kafkából",
            )
        try:
            await within(_CONFIRMED_WITHIN, send_and_read_back())
        except FAILURES:
            raise Unavailable(
                "Kafka has not confirmed the change, which may yet take effect; check the list later",
                "a Kafka nem igazolta vissza a változást, de még életbe léphet; nézze meg később a listát",
            ) from None

    async def run(self) -> None:
        await wait_for_topics(self._reader, [self._topic])
        while True:
            try:
                await self._follow()
            except (*FAILURES, LaterFormat) as error:
                self.healthy = False
                self._complain("cannot follow the accounts", error)
                await asyncio.sleep(_LOOK_EVERY / 2)

    async def close(self) -> None:
        """Once `run` has ended."""
        await asyncio.gather(self._reader.close(), self._producer.close())

    async def _follow(self) -> None:
        # Read whole each time: after a restore, the same offsets may hold other changes.
        recorded, end = await _read(self._reader, self._topic)
        if recorded[: len(self._changes)] != self._changes:
            self._changes, self._in_file, self.register = [], None, Register()
        await self._take(recorded[len(self._changes) :])
        self.healthy, looked = True, time.monotonic()
        async with aclosing(self._reader.follow(self._topic, {0: end})) as batches:
            async for batch in batches:
                await self._take(_decoded(body for _, _, body in batch))
                if time.monotonic() > looked + _LOOK_EVERY:
                    # A lost broker looks like a quiet topic until it is asked something.
                    await self._reader.ends(self._topic, [0])
                    looked = time.monotonic()

    async def _take(self, changes: Sequence[AccountChange]) -> None:
        """A revocation takes effect even on a full disk. The file catches up later."""
        self._changes += changes
        for change in changes:
            self.register.apply(change)
        try:
            if self._in_file is None:
                self._set_file_aside()
                self._in_file = 0
            if unsaved := self._changes[self._in_file :]:
                await asyncio.to_thread(file.append_changes, self._path, unsaved)
                self._in_file += len(unsaved)
            self._trouble = ""
        except (BadFile, OSError) as error:
            self._complain("cannot keep a copy of the accounts", error)

    def _set_file_aside(self) -> None:
        """It may be the last copy of another system's accounts."""
        with suppress(FileNotFoundError):
            kept = self._path.rename(self._path.with_stem(f"{self._path.stem}-{time.time_ns()}"))
            _log.warning("the file's accounts are not the topic's, and were set aside", file=str(kept))

    def _complain(self, event: str, error: Exception) -> None:
        if event != self._trouble:
            _log.error(event, cause=repr(error))
        self._trouble = event


async def _read(reader: Reader, topic: str) -> tuple[list[AccountChange], int]:
    """Every change, and the offset after the last."""
    if topic not in await reader.topics():
        # Asking for it by name could make a broker create it, with the broker's own retention.
        raise FileNotFoundError(f"Kafka has no topic {topic}; `bakter init` creates it")
    bodies: list[bytes] = []
    end = (await reader.ends(topic, [0]))[0]
    await reader.read(topic, 0, 0, end, lambda _, body: bodies.append(body))
    return _decoded(bodies), end


def _decoded(bodies: Iterable[bytes]) -> list[AccountChange]:
    changes = []
    for body in bodies:
        change = AccountChange()
        with suppress(DecodeError):
            change = AccountChange.FromString(body)
        if change.format_version > FORMAT_VERSION:
            cause = f"the accounts have format {change.format_version}"
            raise LaterFormat(f"{cause}, and this Bakter reads up to {FORMAT_VERSION}; upgrade Bakter")
        if change.format_version:
            changes.append(change)
        else:
            _log.warning("a message among the accounts is no change to them, and is passed over")
    return changes


def _messages(changes: Iterable[AccountChange]) -> list[tuple[bytes, bytes]]:
    return [(change.name.encode(), change.SerializeToString()) for change in changes]
