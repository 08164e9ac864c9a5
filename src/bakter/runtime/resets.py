"""Starting a simulated site afresh. The log keeps what came before, and the books go on."""

from bakter.runtime.answers import ANSWER_FACT
from bakter.runtime.core import LOGBOOK, SIMULATED
from bakter.runtime.log import FORMAT_VERSION, Recovered
from bakter.v1.events_pb2 import ActDone, Event
from bakter.v1.log_pb2 import Record

RESETS_FACT = "#resets"


class Unheard:
    """The writer of records that no host waits for."""

    def committed(self, sequence: int) -> None:
        pass

    def log_failed(self) -> None:
        pass

    def superseded(self) -> None:
        pass


def resets_in(recovered: Recovered) -> int:
    return int(recovered.facts.get(RESETS_FACT, 0))


def reset_record(
    site: str, service: str, recovered: Recovered, time: float, actor: str | None, resets: int = 0
) -> Record:
    """One service records who did it. Services that cannot reset as one count their `resets`."""
    kept = {RESETS_FACT: str(resets)} if resets else {}
    # The answers stay, so that a command sent again after the reset does not act again.
    dropped = [key for key in recovered.facts if not key.startswith(ANSWER_FACT) and key not in kept]
    record = Record(
        format_version=FORMAT_VERSION,
        site=site,
        service=service,
        epoch=recovered.epoch,
        sequence=1,
        time=time,
        kept=kept,
        dropped=[] if service == LOGBOOK else dropped,
    )
    if actor is not None:
        act = ActDone(verb="simulation reset", line="simulation reset")
        event = Event(site=site, service=service, time=time, actor=actor, field=SIMULATED, act=act)
        event.number = recovered.last_event + 1
        record.events.append(event)
    return record
