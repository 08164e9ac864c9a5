"""A public topic as a feed."""

import time
from collections.abc import AsyncGenerator, Collection
from contextlib import aclosing, suppress

from google.protobuf.message import DecodeError

from bakter.cluster.clients import Reader
from bakter.cluster.kafka import FAILURES
from bakter.cluster.settings import KafkaSettings
from bakter.cluster.topics import PARTITIONS
from bakter.runtime.errors import Unavailable
from bakter.runtime.feed import Batch, Cursor
from bakter.v1.events_pb2 import Event

_LOOK_EVERY = 1.0


class KafkaFeed:
    repeats = True

    def __init__(
        self, settings: KafkaSettings, topic: str, partitions: Collection[int] = range(PARTITIONS)
    ) -> None:
        self._settings, self.name, self._partitions = settings, topic, partitions

    async def follow(self, cursor: Cursor) -> AsyncGenerator[Batch, None]:
        reader, topic, partitions = Reader(self._settings), self.name, self._partitions
        try:
            starts, ends = await reader.starts(topic, partitions), await reader.ends(topic, partitions)
            # A place that the topic does not have has expired, or was in another topic.
            offsets = {
                p: cursor[p] if starts[p] <= cursor.get(p, -1) <= ends[p] else starts[p] for p in partitions
            }
            looked = time.monotonic()
            async with aclosing(reader.follow(topic, dict(offsets))) as batches:
                async for messages in batches:
                    events = []
                    for partition, offset, body in messages:
                        offsets[partition] = offset + 1
                        with suppress(DecodeError):
                            events.append(Event.FromString(body))
                    if time.monotonic() > looked + _LOOK_EVERY:
                        ends, looked = await reader.ends(topic, partitions), time.monotonic()
                    yield Batch(events, dict(offsets), sum(max(0, ends[p] - offsets[p]) for p in partitions))
        except FAILURES as error:
            raise Unavailable(f"Kafka does not answer: {error!r}", "a Kafka nem válaszol") from None
        finally:
            await reader.close()
