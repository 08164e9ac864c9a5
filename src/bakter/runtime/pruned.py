"""What takes the place of pruned records: one record that comes to the same. This does no I/O."""

from collections.abc import Sequence

from bakter.runtime.log import Recovered
from bakter.v1.log_pb2 import Pruned, Record
from bakter.view import Standing


def summary_of(records: Sequence[Record]) -> Record:
    """Of one service's first records at a site, of which the very first may be an earlier summary."""
    folded, standing, epoch = Recovered(), Standing(), 0
    for record in records:
        folded.apply(record)
        if record.HasField("pruned"):
            epoch = record.pruned.epoch
        elif record.events and record.epoch != epoch:
            # A service that starts states everything afresh.
            standing, epoch = Standing(), record.epoch
        for event in (*record.pruned.standing, *record.events):
            standing.apply(event)
    last = records[-1]
    return Record(
        format_version=last.format_version,
        site=last.site,
        service=last.service,
        epoch=last.epoch,
        sequence=last.sequence,
        time=last.time,
        kept=folded.facts,
        pruned=Pruned(last_event=folded.last_event, epoch=epoch, standing=standing.events()),
    )
