"""Field reports on a link's stream, into a real interlocking and its log, beside a bare echo."""

import asyncio
import itertools
import multiprocessing
import tempfile
import time
from collections.abc import Iterator
from functools import partial
from multiprocessing.connection import Connection
from pathlib import Path

import structlog

from bakter.runtime.addresses import LOOPBACK, Address
from bakter.runtime.clock import SiteClock
from bakter.runtime.core import FIELD, GATEWAY, INTERLOCKING, Options
from bakter.runtime.credentials import ServiceCredentials
from bakter.runtime.interpreter import spare_from_collection, tune_interpreter
from bakter.runtime.links import Links
from bakter.runtime.log_file import LogFile
from bakter.runtime.seat import Surroundings
from bakter.runtime.shell import Shell
from bakter.runtime.sqlite_log import SqliteLog
from bakter.runtime.supervisor import Supervisor
from bakter.site.loading import load_site
from bakter.site.model import Site
from bakter.v1.field_pb2 import OCCUPANCY_OCCUPIED, OCCUPANCY_VACANT, Report, SectionReport
from bakter.v1.link_pb2 import Frame, Owns
from bakter_cli.wiring import SERVICES
from rows import Row
from rows.calls import channel_to, echoing, median_rates, rate
from rows.processes import echo_server

_SITE, _STATION = "szajol-mezotur", "tiszatenyo/"
_REPORTS_A_TURN, _PATIENCE = 10_000, 60


def _keep_quiet() -> None:
    structlog.configure(logger_factory=structlog.ReturnLoggerFactory())


def _run_interlocking(credentials: ServiceCredentials, folder: str, parent: Connection) -> None:
    async def serve() -> None:
        supervisor, now = Supervisor(), time.monotonic
        log = SqliteLog(LogFile(Path(folder, "log.sqlite")), now)
        supervisor.spawn(log.run())
        service = next(service for service in SERVICES if service.name == INTERLOCKING)
        around = Surroundings(log, SiteClock(now), now, credentials, supervisor)
        shell = Shell(service, [load_site(_SITE)], Options(), [GATEWAY], around)
        server = shell.links.server([FIELD, GATEWAY])
        address = server.listen(Address(LOOPBACK, 0))
        await server.start()
        await shell.start()
        spare_from_collection()
        parent.send(address)
        await supervisor.ending.wait()

    _keep_quiet()
    tune_interpreter()
    asyncio.run(serve())


class _Peer:
    """Plays one of the interlocking's peers, and counts what it hears of the tracks."""

    def __init__(self, service: str, site: Site, credentials: ServiceCredentials, address: Address) -> None:
        self.supervisor, self.synced, self.awaited = Supervisor(), asyncio.Event(), 0
        self.all_heard = asyncio.Event()
        self.links = Links(service, [site], self, credentials, self.supervisor, time.monotonic)
        self.links.own(site.id)
        self.links.dial(INTERLOCKING, lambda: [address])

    def receive(self, frame: Frame) -> None:
        if frame.event.element.kind == "track" and self.awaited:
            self.awaited -= 1
            if not self.awaited:
                self.all_heard.set()
        elif frame.HasField("synced"):
            self.synced.set()

    def connected(self, site: str, peer: str) -> None:
        pass

    def disconnected(self, site: str, peer: str) -> None:
        pass

    def outdated(self, site: str, peer: str, theirs: Owns) -> None:
        pass


async def _compare(credentials: ServiceCredentials, address: Address, echo_address: str) -> list[float]:
    site = load_site(_SITE)
    field, gateway = (_Peer(name, site, credentials, address) for name in (FIELD, GATEWAY))
    reports = [
        Report(element=section, section=SectionReport(occupancy=occupancy))
        for occupancy in (OCCUPANCY_VACANT, OCCUPANCY_OCCUPIED)
        for section in site.sections
        if section.startswith(_STATION)
    ]
    frames = itertools.cycle(
        Frame(site=site.id, sender=FIELD, receiver=INTERLOCKING, report=report) for report in reports
    )

    async def reporting() -> float:
        """Each report changes a track, and counts once its event has been committed and has come out."""
        began, gateway.awaited = time.perf_counter(), _REPORTS_A_TURN
        gateway.all_heard.clear()
        for frame in itertools.islice(frames, _REPORTS_A_TURN):
            field.links.send(frame)
        await asyncio.wait_for(gateway.all_heard.wait(), _PATIENCE)
        return _REPORTS_A_TURN / (time.perf_counter() - began)

    try:
        await asyncio.wait_for(asyncio.gather(field.synced.wait(), gateway.synced.wait()), _PATIENCE)
        async with channel_to(echo_address) as channel:
            return await median_rates(reporting, partial(rate, echoing(channel)))
    finally:
        await asyncio.gather(field.supervisor.cancel_all(), gateway.supervisor.cancel_all())


def measure() -> Iterator[Row]:
    _keep_quiet()
    credentials, spawning = ServiceCredentials(), multiprocessing.get_context("spawn")
    ours, theirs = spawning.Pipe()
    with tempfile.TemporaryDirectory() as folder, echo_server() as echo:
        interlocking = spawning.Process(target=_run_interlocking, args=(credentials, folder, theirs))
        interlocking.start()
        theirs.close()
        try:
            reports, echoes = asyncio.run(_compare(credentials, ours.recv(), echo))
        finally:
            interlocking.kill()
            interlocking.join()
    yield Row(
        "Field reports, batched on a stream",
        f"{reports:,.0f} a second, {reports / echoes:.1f} times",
        f"A bare echo: {echoes:,.0f} a second",
        "4 times; about 20,000",
        reports >= 4 * echoes,
    )
