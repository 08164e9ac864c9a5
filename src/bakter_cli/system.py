"""Puts together all that `bakter up` runs, and takes it apart again."""

import asyncio
import signal
import socket
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass

import grpc
import structlog

from bakter.accounts.store import FileStore
from bakter.cluster.settings import Settings
from bakter.errors import UserError
from bakter.runtime.addresses import LOOPBACK, Address
from bakter.runtime.auth import Logins
from bakter.runtime.clock import LoopClock, SiteClock, SteadyClock
from bakter.runtime.core import LOGBOOK
from bakter.runtime.credentials import ServiceCredentials
from bakter.runtime.data_folder import DataFolder
from bakter.runtime.file_pruning import FilePruner
from bakter.runtime.log_file import LogFile
from bakter.runtime.seat import Surroundings
from bakter.runtime.simulation import Plan, Simulation
from bakter.runtime.sqlite_log import SqliteLog
from bakter.runtime.supervisor import Supervisor
from bakter_cli.apis import add_training, whole_api
from bakter_cli.histories import indexed_log, rehearse
from bakter_cli.shelves import live_shelf
from bakter_gateway.boards import Boards
from bakter_gateway.feeds_in.polling import Poller
from bakter_gateway.grpc_api import grpc_api
from bakter_gateway.history.service import History
from bakter_gateway.history.upkeep import keep_indexing
from bakter_gateway.mail.mailer import Mailer
from bakter_gateway.operations import Operations
from bakter_gateway.peers import Peers
from bakter_gateway.web import Tls, WebServer, web_app
from bakter_passenger_info.feeds.publisher import Publisher

_LAST_COMMIT_SECONDS = 2.0
_log = structlog.get_logger()


@dataclass(frozen=True)
class Doors:
    """Where the system is reached. Whatever is beyond loopback takes TLS."""

    http: socket.socket
    grpc_port: int = 0
    https: socket.socket | None = None
    grpc_tls: Address | None = None
    tls: Tls | None = None
    origins: tuple[str, ...] = ()


class System:
    def __init__(self, plan: Plan, folder: DataFolder, doors: Doors, speed: float = 1.0) -> None:
        """The caller holds the folder."""
        self._folder, self._doors, self._feeds_in = folder, doors, Settings().feeds
        services = [service.name for service in plan.services]
        self._loop_clock, credentials = LoopClock(), ServiceCredentials()
        real_time = self._loop_clock.now
        self.supervisor = Supervisor()
        self.clock = SiteClock(SteadyClock().now, speed)
        self.logins = Logins(folder.secret(make=True), FileStore(folder.accounts))
        self._log = SqliteLog(LogFile(folder.log), real_time)
        self._peers = Peers(plan.sites, services, credentials, self.supervisor, real_time)
        self._mailer = Mailer(Settings().smtp, self._peers)
        around = Surroundings(
            self._log, self.clock, real_time, credentials, self.supervisor, lambda sites: self._log.feed()
        )
        self.simulation = Simulation(plan, self._log, self.clock, around, self._peers.links)
        self._operations = Operations(
            self._peers,
            self.logins,
            self.clock,
            self._log,
            self.simulation.reset,
            plan.options,
            self.simulation.try_log,
        )
        self._shelf = live_shelf(folder.book_index, self._peers, self._log.feed(LOGBOOK))
        self.api = whole_api(self.logins, self._peers, self._operations, self._shelf, self.clock)
        self._training = add_training(self.api, self._peers, folder)
        self._history = indexed_log(folder, self._log, self._peers)
        self.api.add(History(self._history, self._peers.sites, self.clock.now, rehearse))
        self._feeds = Publisher(self._peers.sites, plan.options, self.clock.now, lambda: self._log.healthy)
        self._boards = Boards(self._peers, self.clock, plan.options, lambda: self._log.healthy)
        self._grpc = grpc_api(self.api)
        self._web: dict[WebServer, asyncio.Task[None]] = {}
        self.url = f"http://{LOOPBACK}:{doors.http.getsockname()[1]}"
        self.grpc_addresses: list[Address] = []

    def is_ready(self) -> bool:
        return self.simulation.is_ready() and self._peers.is_ready()

    async def run(self, on_ready: Callable[["System"], None]) -> bool:
        """Runs until SIGTERM or Ctrl-C. False if it had to end on an error."""
        for number in (signal.SIGTERM, signal.SIGINT):
            asyncio.get_running_loop().add_signal_handler(number, self.supervisor.ending.set)
        ending = asyncio.create_task(self.supervisor.ending.wait())
        starting = asyncio.create_task(self.start())
        try:
            await asyncio.wait([starting, ending], return_when=asyncio.FIRST_COMPLETED)
            if not ending.done():
                starting.result()
                on_ready(self)
                await ending
        except (UserError, BrokenPipeError):
            raise
        except Exception:
            _log.critical("ending on an unexpected error", exc_info=True)
            return False
        finally:
            starting.cancel()
            await asyncio.wait([starting])
            await self.stop()
        return not self.supervisor.failed

    async def start(self) -> None:
        self.supervisor.spawn(self._loop_clock.run())
        self.supervisor.spawn(self._log.run())
        self.supervisor.spawn(self._shelf.run())
        self.supervisor.spawn(self._training.run())
        self.supervisor.spawn(keep_indexing(self._history, self._peers.sites))
        self._listen_for_grpc()
        await self._grpc.start()
        self.supervisor.spawn(self._grpc.follow_health(self.is_ready))
        app = web_app(self.api, self.is_ready, self._feeds, self._boards.routes(), self._doors.origins)
        for listener, tls in ((self._doors.http, None), (self._doors.https, self._doors.tls)):
            if listener:
                server = WebServer(app, listener, tls)
                self._web[server] = self.supervisor.spawn(server.listen())
        await self.simulation.start()
        self.supervisor.spawn(self._mailer.run())
        if kept := Settings().kept_seconds:
            pruner = FilePruner(self._log, self._folder.log)
            self.supervisor.spawn(pruner.run(lambda: self.clock.now() - kept, self._history.keep_up))
        for feed in self._feeds_in:
            self.supervisor.spawn(Poller(feed, self._peers, self.clock).run())
        await self._grpc.report_health(True)
        self._folder.announce(self.url, str(self.grpc_addresses[0]))
        links = {name: str(address) for name, address in self.simulation.addresses.items()}
        _log.info("running", url=self.url, sites=list(self._peers.sites), links=links)

    async def stop(self) -> None:
        self.simulation.halt()
        self._operations.end_streams()
        # After an error the links tell nobody anything, and callers would be left waiting.
        for service in self._peers.services:
            for site in self._peers.sites:
                self._peers.disconnected(site, service)
        with suppress(TimeoutError):
            await asyncio.wait_for(self._log.drain(), _LAST_COMMIT_SECONDS)
        web = (server.stop(listening) for server, listening in self._web.items())
        await asyncio.gather(self._grpc.stop(), self._training.close(), *web)
        await self.supervisor.cancel_all()
        await self.simulation.close()
        self._log.close()
        _log.info("stopped")

    def _listen_for_grpc(self) -> None:
        try:
            self.grpc_addresses.append(self._grpc.listen(Address(LOOPBACK, self._doors.grpc_port)))
        except UserError:
            self.grpc_addresses.append(self._grpc.listen(Address(LOOPBACK, 0)))
        if self._doors.grpc_tls and self._doors.tls:
            certificate, key = (path.read_bytes() for path in self._doors.tls)
            credentials = grpc.ssl_server_credentials([(key, certificate)])
            self.grpc_addresses.append(self._grpc.listen(self._doors.grpc_tls, credentials))
