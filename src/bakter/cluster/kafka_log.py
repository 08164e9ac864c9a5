"""The log of `bakter serve`. A service has a topic, and a partition has one owner for all its sites."""

import asyncio
import math
import time
from collections.abc import Collection, Mapping

import structlog

from bakter.cluster.clients import Producer, Reader
from bakter.cluster.kafka import FAILURES
from bakter.cluster.partition import RETRY_SECONDS, Channels, Partition
from bakter.cluster.settings import KafkaSettings
from bakter.cluster.topics import Topics, partition_of
from bakter.errors import UserError
from bakter.runtime import metrics
from bakter.runtime.core import LOGBOOK
from bakter.runtime.log import Recovered, Writer
from bakter.runtime.supervisor import Supervisor
from bakter.v1.log_pb2 import Record

_LOOK_EVERY = 0.5
_log = structlog.get_logger()


class KafkaLog:
    def __init__(self, settings: KafkaSettings, owner: str, supervisor: Supervisor) -> None:
        """`owner` names this process in its claims. Keep `run` running."""
        self._topics, self._owner, self._supervisor = Topics(settings.prefix), owner, supervisor
        self._channels = Channels(self._topics, Reader(settings), Producer(settings), Producer(settings))
        self._held: dict[tuple[str, int], Partition] = {}
        self._tasks: dict[tuple[str, int], list[asyncio.Task[None]]] = {}
        self._services: set[str] = set()
        self.answers = False
        self.back_since = -math.inf
        """When Kafka last began to answer again after a failure."""

    @property
    def healthy(self) -> bool:
        return self.answers and all(partition.healthy for partition in self._held.values())

    async def wait_for_topics(self, services: Collection[str]) -> None:
        self._services.update(services)
        await wait_for_topics(self._channels.reader, self._topics.settings(services))
        self.answers = True

    async def claim(self, service: str, writers: Mapping[str, Writer]) -> dict[str, Recovered]:
        """It takes whole partitions, so it must be given every site that this process has in one."""
        self._services.add(service)
        claimed: dict[str, Recovered] = {}
        for number in sorted(set(map(partition_of, writers))):
            own = {site: writer for site, writer in writers.items() if partition_of(site) == number}
            await self.drain(service, own)
            self.release(service, own)
            partition = self._held[service, number] = await self._claim(service, number, own)
            work = (partition.keep_committing(), partition.keep_publishing())
            self._tasks[service, number] = [*map(self._supervisor.spawn, work)]
            claimed |= {site: partition.fold.recovered(site) for site in own}
        return claimed

    def append(self, record: Record) -> None:
        self._held[record.service, partition_of(record.site)].append(record)

    async def drain(self, service: str, sites: Collection[str], published: bool = False) -> None:
        """Waits for what has been appended."""
        for key in {(service, partition_of(site)) for site in sites}:
            while (held := self._held.get(key)) and not (
                held.is_drained and not (published and held.fold.unpublished)
            ):
                await asyncio.sleep(0.005)

    def release(self, service: str, sites: Collection[str]) -> None:
        """What is not committed yet may be lost, as in a crash."""
        for key in {(service, partition_of(site)) for site in sites}:
            self._held.pop(key, None)
            for task in self._tasks.pop(key, ()):
                task.cancel()

    def prunable(self) -> list[tuple[str, int]]:
        """The services and partitions that are held. Never the logbook's, whose log is the books."""
        return [(service, number) for service, number in self._held if service != LOGBOOK]

    async def run(self) -> None:
        while True:
            for service in sorted(self._services):
                await self._look(service)
            metrics.LOG_UP.set(self.healthy)
            await asyncio.sleep(_LOOK_EVERY)

    async def close(self) -> None:
        channels = self._channels
        await asyncio.gather(channels.reader.close(), channels.committer.close(), channels.publisher.close())

    async def _claim(self, service: str, number: int, writers: Mapping[str, Writer]) -> Partition:
        while True:
            partition = Partition(self._channels, service, number, writers)
            try:
                await partition.claim(self._owner)
            except FAILURES as error:
                _log.warning("cannot claim", service=service, partition=number, cause=repr(error))
                await asyncio.sleep(4 * RETRY_SECONDS)
            else:
                return partition

    async def _look(self, service: str) -> None:
        held = [partition for (own, _), partition in self._held.items() if own == service]
        waiting = sum(len(entry.events) for partition in held for entry in partition.fold.unpublished)
        metrics.UNPUBLISHED.labels(service).set(waiting)
        try:
            ends = await self._channels.reader.ends(
                self._topics.log(service), [p.number for p in held] or [0]
            )
        except FAILURES as error:
            self.answers = False
            for partition in held:
                partition.fail(error)
        else:
            if not self.answers:
                self.answers, self.back_since = True, time.monotonic()
            for partition in held:
                partition.ends_at(ends[partition.number])


async def wait_for_topics(reader: Reader, needed: Collection[str]) -> None:
    """A broker that is still starting is waited for. One without the topics is a mistake."""
    told = ""
    while True:
        try:
            found = await reader.topics()
        except FAILURES as error:
            if repr(error) != told:
                _log.warning("waiting for Kafka; check BAKTER_KAFKA and its credentials", cause=repr(error))
            told = repr(error)
            await asyncio.sleep(1)
        else:
            refuse_if_half_restored(reader.prefix, found)
            if missing := sorted(set(needed) - found):
                raise UserError(f"Kafka has no topic {missing[0]}; `bakter init` creates it")
            return


def refuse_if_half_restored(prefix: str, topics: Collection[str]) -> None:
    if Topics(prefix).restoring in topics:
        raise UserError(
            f"a restore into the topics {prefix}.* has not finished; if it was cut short, delete them"
            " or choose another BAKTER_PREFIX, and restore again"
        )
