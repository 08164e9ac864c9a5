"""How long a past moment takes to read as the log grows, beside folding the log from its start.

A recorded hour of the main line is written again and again, an hour later each time.
"""

import argparse
import asyncio
import random
import resource
import tempfile
import time
from collections import Counter
from contextlib import closing
from pathlib import Path
from statistics import median

from bakter.drill.virtual import VirtualSystem
from bakter.runtime.core import Options
from bakter.runtime.log_file import LogFile, read_events
from bakter.site.calendar import parse_start
from bakter.site.loading import load_site
from bakter.v1.events_pb2 import Event
from bakter.v1.log_pb2 import Record
from bakter.view import SiteView
from bakter_cli.wiring import SERVICES
from bakter_gateway.history.indexed_log import IndexedLog
from bakter_gateway.history.past import Past

_SITE = load_site("szajol-mezotur")
_START = parse_start("10:00", _SITE.zone)


class _Log:
    def __init__(self, path: Path) -> None:
        self.path = path
        self._system = VirtualSystem(_SITE, SERVICES, Options(traffic=True), _START)
        self._hour: list[Event] = []
        self._system.listeners.append(self._hour.append)
        self._system.start_all()
        self._system.wait(3599)
        self.counts, self.hours = Counter[str](), 0

    def grow_to(self, hours: int) -> None:
        with closing(LogFile(self.path)) as file:
            for hour in range(self.hours, hours):
                file.adopt([self._record(event, hour) for event in self._hour])
        self.hours = hours

    def _record(self, event: Event, hour: int) -> Record:
        self.counts[event.service] += 1
        number = self.counts[event.service]
        record = Record(site=event.site, service=event.service, epoch=1, sequence=number, events=[event])
        record.events[0].number, record.events[0].time = number, event.time + hour * 3600
        return record

    async def events(self, sites: frozenset[str], after: int, limit: int) -> tuple[list[Event], int]:
        return read_events(self.path, sites, after, limit)


async def _measure(log: _Log, folder: Path) -> str:
    index = folder / f"history-{log.hours}.sqlite"
    indexed, began = IndexedLog(index, log, {}), time.process_time()
    await indexed.catch_up()
    indexing, moments = time.process_time() - began, []
    for _ in range(20):
        began = time.process_time()
        past = await Past.up_to(0, indexed, _SITE, None)
        period = past.periods[0]
        await past.around(period, random.uniform(period.start, period.until))
        moments.append(time.process_time() - began)
    view, after, began = SiteView(_SITE), 0, time.process_time()
    while (page := read_events(log.path, frozenset(), after, 1000))[0]:
        for event in page[0]:
            view.apply(event)
        after = page[1]
    folding, peak = time.process_time() - began, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    return (
        f"{log.counts.total():>9,} events: a moment {median(moments) * 1000:.0f} ms; the whole log folded"
        f" {folding:.2f} s; indexed once {indexing:.2f} s, in {index.stat().st_size / 1e6:.1f} MB beside"
        f" {log.path.stat().st_size / 1e6:.0f} MB; peak memory {peak:.0f} MB"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("hours", nargs="*", type=int, default=[10, 100])
    with tempfile.TemporaryDirectory() as folder:
        log = _Log(Path(folder) / "log.sqlite")
        for hours in sorted(parser.parse_args().hours):
            log.grow_to(hours)
            print(asyncio.run(_measure(log, Path(folder))), flush=True)


if __name__ == "__main__":
    main()
