"""What the services of one process share, and what each offers the process."""

from dataclasses import dataclass
from typing import Protocol

from redis.asyncio import Redis

from bakter.cluster.kafka_log import KafkaLog
from bakter.cluster.real_clock import RealClock
from bakter.cluster.settings import Settings
from bakter.runtime.core import Options
from bakter.runtime.supervisor import Supervisor
from bakter.site.model import Site


@dataclass(frozen=True)
class Shared:
    settings: Settings
    sites: list[Site]
    options: Options
    clock: RealClock
    supervisor: Supervisor
    log: KafkaLog
    redis: Redis


class Part(Protocol):
    async def start(self) -> None: ...

    def is_ready(self) -> bool:
        """It has joined the cluster. A failure of Kafka or Redis later on is no reason to replace it."""

    async def stop(self) -> None: ...
