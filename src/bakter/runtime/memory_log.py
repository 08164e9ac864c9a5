"""The log of a virtual run. It keeps only what its records come to."""

import asyncio
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import replace

from bakter.runtime.log import Recovered, Superseded, Writer
from bakter.v1.log_pb2 import Record


class MemoryLog:
    """A virtual run decides for itself when a record commits, and so calls `take` and `write`."""

    def __init__(self) -> None:
        self._folded: dict[tuple[str, str], Recovered] = defaultdict(Recovered)
        self._writers: dict[tuple[str, str, int], Writer] = {}

    def take(self, site: str, service: str) -> Recovered:
        folded = self._folded[site, service]
        folded.epoch += 1
        return replace(folded, facts=dict(folded.facts))

    def write(self, record: Record) -> None:
        folded = self._folded[record.site, record.service]
        if record.epoch != folded.epoch:
            raise Superseded(f"epoch {record.epoch} of {record.service} at {record.site} is over")
        folded.apply(record)

    async def claim(self, service: str, writers: Mapping[str, Writer]) -> dict[str, Recovered]:
        # What has been appended commits first.
        await asyncio.sleep(0)
        claimed = {site: self.take(site, service) for site in writers}
        self._writers |= {(site, service, claimed[site].epoch): writer for site, writer in writers.items()}
        return claimed

    def append(self, record: Record) -> None:
        asyncio.get_running_loop().call_soon(self._commit, record)

    def _commit(self, record: Record) -> None:
        writer = self._writers[record.site, record.service, record.epoch]
        try:
            self.write(record)
        except Superseded:
            writer.superseded()
        else:
            writer.committed(record.sequence)
