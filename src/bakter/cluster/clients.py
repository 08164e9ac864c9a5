"""A producer and a reader that are built when they are needed, and built afresh after any failure.

aiokafka's clients can stay broken after an outage.
"""

import asyncio
from collections.abc import AsyncGenerator, AsyncIterator, Callable, Collection, Sequence
from contextlib import asynccontextmanager, suppress
from typing import Any

from aiokafka import AIOKafkaConsumer, AIOKafkaProducer, TopicPartition

from bakter.cluster.kafka import FAILURES, abandon, connection, within
from bakter.cluster.settings import KafkaSettings
from bakter.cluster.topics import LARGEST_ENTRY

_CONNECTS_WITHIN, _READS_WITHIN, _CLOSES_WITHIN = 5.0, 3.0, 1.0
_QUICK = {"request_timeout_ms": 5000, "retry_backoff_ms": 50}

Message = tuple[bytes, bytes]
"""A key and a value."""


class _Renewed:
    def __init__(self, build: Callable[[], Any]) -> None:
        self._build, self._building = build, asyncio.Lock()
        self._client: Any = None

    async def close(self) -> None:
        if client := self._client:
            self._client = None
            with suppress(*FAILURES):
                await within(_CLOSES_WITHIN, client.stop())

    @asynccontextmanager
    async def _using(self) -> AsyncIterator[Any]:
        async with self._building:
            if self._client is None:
                fresh = self._build()
                try:
                    await within(_CONNECTS_WITHIN, fresh.start())
                except BaseException:
                    abandon(fresh.stop())
                    raise
                self._client = fresh
        client = self._client
        try:
            yield client
        except FAILURES:
            if self._client is client:
                self._client = None
                abandon(client.stop())
            raise


class Producer(_Renewed):
    def __init__(self, settings: KafkaSettings) -> None:
        arguments = connection(settings) | _QUICK | {"max_request_size": LARGEST_ENTRY}
        super().__init__(lambda: AIOKafkaProducer(acks="all", enable_idempotence=True, **arguments))

    async def send(self, topic: str, partition: int, messages: Sequence[Message], patience: float) -> int:
        """Gives the offset of the last. After a failure, any of them may still arrive."""

        async def send_all(producer: Any) -> int:
            sent = [await producer.send(topic, value, key, partition) for key, value in messages]
            return int((await asyncio.gather(*sent))[-1].offset)

        async with self._using() as producer:
            return await within(patience, send_all(producer))


class Reader(_Renewed):
    def __init__(self, settings: KafkaSettings) -> None:
        arguments = connection(settings) | _QUICK | {"fetch_max_wait_ms": 100}
        super().__init__(
            lambda: AIOKafkaConsumer(enable_auto_commit=False, auto_offset_reset="none", **arguments)
        )
        self.prefix, self._reading = settings.prefix, asyncio.Lock()

    async def topics(self) -> set[str]:
        async with self._using() as consumer:
            return set(await within(_READS_WITHIN, consumer.topics()))

    async def starts(self, topic: str, partitions: Collection[int]) -> dict[int, int]:
        async with self._using() as consumer:
            return await _offsets(consumer.beginning_offsets, topic, partitions)

    async def ends(self, topic: str, partitions: Collection[int]) -> dict[int, int]:
        async with self._using() as consumer:
            return await _offsets(consumer.end_offsets, topic, partitions)

    async def first_since(self, topic: str, partition: int, moment: float) -> int | None:
        """The offset of the first message that was written at the moment or later."""
        place = TopicPartition(topic, partition)
        async with self._using() as consumer:
            found = await within(
                _READS_WITHIN, consumer.offsets_for_times({place: max(int(moment * 1000), 0)})
            )
        return int(found[place].offset) if found[place] else None

    async def read(
        self, topic: str, partition: int, start: int, end: int, take: Callable[[int, bytes], None]
    ) -> None:
        """Every message from `start` up to `end`, which must exist."""
        place = TopicPartition(topic, partition)
        async with self._reading, self._using() as consumer:
            consumer.assign([place])
            consumer.seek(place, start)
            try:
                while start < end:
                    found = await within(2 * _READS_WITHIN, consumer.getmany(timeout_ms=_READS_WITHIN * 1000))
                    if not found:
                        raise TimeoutError(f"Kafka does not give offset {start} of {topic}")
                    for message in found[place]:
                        if (start := message.offset + 1) <= end:
                            take(message.offset, message.value or b"")
            finally:
                consumer.pause(place)

    async def follow(
        self, topic: str, offsets: dict[int, int]
    ) -> AsyncGenerator[list[tuple[int, int, bytes]], None]:
        """Partitions, offsets and values as they come, and an empty list twice a second."""
        async with self._reading, self._using() as consumer:
            consumer.assign([TopicPartition(topic, partition) for partition in offsets])
            for partition, offset in offsets.items():
                consumer.seek(TopicPartition(topic, partition), offset)
            while True:
                found = await within(_READS_WITHIN, consumer.getmany(timeout_ms=500, max_records=2000))
                yield [(m.partition, m.offset, m.value or b"") for batch in found.values() for m in batch]


async def _offsets(ask: Any, topic: str, partitions: Collection[int]) -> dict[int, int]:
    found = await within(_READS_WITHIN, ask([TopicPartition(topic, partition) for partition in partitions]))
    return {place.partition: offset for place, offset in found.items()}
