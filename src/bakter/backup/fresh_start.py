"""The records that a restore adds to the history, so that services can start on it. This does no I/O."""

from collections.abc import Collection
from dataclasses import dataclass
from datetime import UTC, datetime

from bakter.backup.contents import Contents
from bakter.errors import UserError
from bakter.runtime.core import GATEWAY
from bakter.runtime.facts import with_prefix
from bakter.runtime.feed import CURSOR_FACT
from bakter.runtime.host import EPOCH_FACT
from bakter.runtime.log import FORMAT_VERSION, Recovered
from bakter.runtime.resets import RESETS_FACT, reset_record, resets_in
from bakter.v1.log_pb2 import Record

_EPOCHS_BEGAN = datetime(2025, 1, 1, tzinfo=UTC).timestamp()
_HIGHEST_EPOCH = (1 << 32) - (1 << 24)
"""A serial holds the epoch in 32 bits, and later owners need room."""


@dataclass(frozen=True)
class FreshStart:
    epoch: int
    records: list[Record]
    """One for each site and service, under that epoch."""


def fresh_start(contents: Contents, services: Collection[str], now: float) -> FreshStart:
    epoch = _fence(contents, now)
    records = []
    for site in contents.sites:
        resets = max(map(int, contents.facts(site, RESETS_FACT)), default=0)
        for service in sorted((contents.services | set(services)) - {GATEWAY}):
            log = contents.logs.get((site, service), Recovered())
            record = Record(format_version=FORMAT_VERSION, site=site, service=service, time=log.time)
            if resets_in(log) < resets:
                # The backup caught a cluster's reset before it had reached this service.
                record = reset_record(site, service, log, log.time, None)
            record.epoch, record.sequence = epoch, 1
            # The count of resets only kept the old processes in step, and a cursor is a place in the old log.
            record.dropped.extend(sorted(log.facts.keys() & {RESETS_FACT, CURSOR_FACT} - {*record.dropped}))
            records.append(record)
    return FreshStart(epoch, records)


def _fence(contents: Contents, now: float) -> int:
    """An epoch above every one that anybody may remember.

    A service may know of a peer's epoch that the peer's own log, cut a moment earlier, does not have. An
    adapter also knows those that came after the backup, or after an earlier restore of it. No site changes
    its owner once a second for long, so a count of seconds is above them all.
    """
    logs = contents.logs.values()
    known = [log.epoch for log in logs]
    known += [int(epoch) for log in logs for _, epoch in with_prefix(log.facts, EPOCH_FACT)]
    epoch = max(max(known, default=0) + 1, int(now - _EPOCHS_BEGAN))
    if epoch > _HIGHEST_EPOCH:
        raise UserError(f"the restored log would start at epoch {epoch}; check this machine's date")
    return epoch
