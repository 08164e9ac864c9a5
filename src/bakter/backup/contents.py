"""What a backup comes to. It grows with the system's state, and not with its history."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import UTC, datetime

from bakter.accounts import register
from bakter.backup.file import BackupFile
from bakter.errors import BadFile, refuse_later_format
from bakter.runtime.core import EXTERNAL, OBSERVED
from bakter.runtime.host import EPOCH_FACT, FIELD_FACT, SITE_FACT
from bakter.runtime.log import FORMAT_VERSION, Recovered
from bakter.runtime.resets import RESETS_FACT
from bakter.v1.backup_pb2 import BackupBlock, BackupHead
from bakter.v1.log_pb2 import Record

_BLOCK_BYTES = 256 << 10
_LAST_TIME = datetime(9999, 1, 1, tzinfo=UTC).timestamp()


@dataclass(frozen=True)
class Source:
    """A system at one moment."""

    head: BackupHead
    records: Iterable[Record]

    def blocks(self) -> Iterator[BackupBlock]:
        yield BackupBlock(head=self.head)
        block, size = BackupBlock(), 0
        for record in self.records:
            block.records.append(record)
            if (size := size + record.ByteSize()) > _BLOCK_BYTES:
                yield block
                block, size = BackupBlock(), 0
        if size:
            yield block


class Contents:
    def __init__(self) -> None:
        self.head = BackupHead()
        self.logs: dict[tuple[str, str], Recovered] = defaultdict(Recovered)
        """By site and service."""
        self.records = self.events = 0

    @classmethod
    def of(cls, backup: BackupFile) -> "Contents":
        contents = cls()
        for block in backup.blocks():
            if not _is_sound(contents.note(block)):
                raise BadFile(backup.path, None, "the backup is damaged: a time or a count is impossible")
        if not contents.head.made:
            raise BadFile(backup.path, None, "the backup is damaged: it has no head")
        return contents

    def note(self, block: BackupBlock) -> BackupBlock:
        if block.HasField("head"):
            self.head = block.head
        for change in block.head.accounts:
            refuse_later_format("the list of accounts", change.format_version, register.FORMAT_VERSION)
        for record in block.records:
            refuse_later_format("the log", record.format_version, FORMAT_VERSION)
            self.logs[record.site, record.service].apply(record)
            self.records += 1
            self.events += len(record.events)
        return block

    @property
    def sites(self) -> list[str]:
        return sorted({site for site, _ in self.logs})

    @property
    def services(self) -> set[str]:
        return {service for _, service in self.logs}

    @property
    def real(self) -> dict[str, list[str]]:
        """The sites with an adapter, by the kind of their field."""
        kinds = {
            kind: [site for site in self.sites if kind in self.facts(site, FIELD_FACT)]
            for kind in (EXTERNAL, OBSERVED)
        }
        return {kind: sites for kind, sites in kinds.items() if sites}

    @property
    def site_time(self) -> float:
        """Never before a service's last decision."""
        return max([self.head.site_time, *(log.time for log in self.logs.values())])

    def digests(self, site: str) -> set[str]:
        """Of the site files that its services last ran. They differ while a change is rolled out."""
        return self.facts(site, SITE_FACT)

    def facts(self, site: str, key: str) -> set[str]:
        return {log.facts[key] for (own, _), log in self.logs.items() if own == site and key in log.facts}


def _is_sound(block: BackupBlock) -> bool:
    """The checksum shows only that the file is as it was written."""
    times, counts = [block.head.made, block.head.site_time], []
    for record in block.records:
        times.append(record.time)
        counts += [record.sequence, *(event.number for event in record.events)]
        for key, fact in record.kept.items():
            if key == RESETS_FACT or key.startswith(EPOCH_FACT):
                counts.append(int(fact) if fact.isdecimal() and len(fact) < 20 else -1)
    return all(0 <= time < _LAST_TIME for time in times) and all(0 <= count < 2**63 for count in counts)
