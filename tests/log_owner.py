"""A writer that stands in for a host, in tests of a log."""

import asyncio

from bakter.runtime.log import FORMAT_VERSION
from bakter.v1.events_pb2 import Event
from bakter.v1.log_pb2 import Record
from running import PATIENCE


async def until(condition):
    async with asyncio.timeout(PATIENCE):
        while not condition():
            await asyncio.sleep(0.002)


class Owner:
    def __init__(self, log, service, site):
        self.log, self._service, self._site = log, service, site
        self.confirmed, self.failures, self.is_superseded, self._sequence = [], 0, False, 0

    @classmethod
    async def claim(cls, log, service, site):
        owner = cls(log, service, site)
        owner.recovered = (await log.claim(service, {site: owner}))[site]
        owner._last_event = owner.recovered.last_event
        return owner

    def append(self, kept, dropped=(), events=0, time=1):
        self._sequence += 1
        whose = {"site": self._site, "service": self._service}
        numbers = range(self._last_event + 1, self._last_event + events + 1)
        self._last_event += events
        record = Record(
            **whose, epoch=self.recovered.epoch, sequence=self._sequence, kept=kept, dropped=dropped
        )
        record.format_version, record.time = FORMAT_VERSION, time
        record.events.extend(Event(**whose, number=number) for number in numbers)
        self.log.append(record)

    async def commit(self, kept, **rest):
        self.append(kept, **rest)
        await self.drained()

    async def drained(self):
        await until(lambda: self._sequence in self.confirmed)

    def committed(self, sequence):
        self.confirmed.append(sequence)

    def log_failed(self):
        self.failures += 1

    def superseded(self):
        self.is_superseded = True
