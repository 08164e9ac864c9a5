"""What every log gives back after a restart."""

from dataclasses import dataclass, field

from bakter.v1.log_pb2 import Record

FORMAT_VERSION = 1


@dataclass
class Recovered:
    """One service's records for one site, folded."""

    epoch: int = 0
    facts: dict[str, str] = field(default_factory=dict)
    last_event: int = 0
    time: float = 0.0

    def apply(self, record: Record) -> None:
        self.epoch = max(self.epoch, record.epoch)
        self.time = record.time
        self.facts.update(record.kept)
        for key in record.dropped:
            self.facts.pop(key, None)
        if record.events:
            self.last_event = record.events[-1].number
