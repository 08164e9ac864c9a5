"""The gateway, as a process in a cluster."""

import asyncio
import time
from contextlib import ExitStack
from functools import partial

import grpc
import structlog

from bakter.cluster.account_topic import TopicStore
from bakter.cluster.directory import Copy, Directory
from bakter.cluster.identity import Identity, Secrets
from bakter.cluster.kafka_feed import KafkaFeed
from bakter.cluster.presence import BEAT_SECONDS, Presence
from bakter.cluster.topics import Topics
from bakter.errors import UserError
from bakter.outside import is_own_host
from bakter.runtime.addresses import Address
from bakter.runtime.auth import Logins
from bakter.runtime.core import GATEWAY
from bakter.runtime.data_folder import DataFolder
from bakter.runtime.errors import Unavailable
from bakter.runtime.tls import check_certificate
from bakter_cli.apis import add_training, whole_api
from bakter_cli.histories import indexed_log, rehearse
from bakter_cli.serving.parts import Shared
from bakter_cli.shelves import live_shelf
from bakter_cli.wiring import SERVICES
from bakter_gateway.boards import Boards
from bakter_gateway.event_index import EventIndex
from bakter_gateway.feeds_in.polling import Poller
from bakter_gateway.grpc_api import grpc_api
from bakter_gateway.history.service import History
from bakter_gateway.history.upkeep import SilenceWatch, keep_indexing
from bakter_gateway.live_state import keep_live_state
from bakter_gateway.mail.claims import claim_mail
from bakter_gateway.mail.mailer import Mailer
from bakter_gateway.operations import Operations
from bakter_gateway.peers import Peers
from bakter_gateway.web import WebServer, web_app
from bakter_passenger_info.feeds.publisher import Publisher

_RESETS_WITHIN = 25.0
_log = structlog.get_logger()


class GatewayPart:
    def __init__(self, shared: Shared, held: ExitStack) -> None:
        self._shared, settings, names = shared, shared.settings, [service.name for service in SERVICES]
        secrets = Secrets(settings.secrets)
        identity = Identity(secrets, GATEWAY)
        own = None if is_own_host(settings.host) else (secrets.certificate(GATEWAY), secrets.key(GATEWAY))
        self._origins = settings.origins
        self._tls = settings.public_tls or own
        if self._tls:
            check_certificate(*self._tls)
        self._listener = held.enter_context(Address(settings.host, settings.port).bind())
        self._folder = DataFolder()
        held.enter_context(self._folder.held(by_cluster=True))
        self._folder.adopt_secret(secrets.login)
        self._accounts = TopicStore(self._folder.accounts, settings.kafka)
        self._logins = Logins(self._folder.secret(make=True), self._accounts)
        self._index = EventIndex(self._folder.event_index, settings.kafka)
        self._peers = Peers(shared.sites, names, identity, shared.supervisor, time.monotonic)
        self._presence = Presence(
            Directory(shared.redis, settings.prefix, Copy(GATEWAY, settings.copy, None))
        )
        self._operations = Operations(
            self._peers, self._logins, shared.clock, self._index, self._reset, shared.options
        )
        books = KafkaFeed(settings.kafka, Topics(settings.kafka.prefix).books)
        self._shelf = live_shelf(self._folder.book_index, self._peers, books)
        self._api = whole_api(self._logins, self._peers, self._operations, self._shelf, shared.clock)
        self._training = add_training(self._api, self._peers, self._folder)
        self._history = indexed_log(self._folder, self._index, self._peers)
        self._api.add(History(self._history, self._peers.sites, shared.clock.now, rehearse))
        self._feeds = Publisher(
            self._peers.sites, shared.options, shared.clock.now, lambda: self._index.healthy
        )
        self._boards = Boards(self._peers, shared.clock, shared.options, lambda: self._index.healthy)
        self._pollers = [Poller(feed, self._peers, shared.clock) for feed in settings.feeds]
        claim = partial(claim_mail, shared.redis, settings.prefix, settings.copy)
        self._mailer = Mailer(settings.smtp, self._peers, claim)
        self._grpc = grpc_api(self._api)
        self._following: list[asyncio.Task[None]] = []
        self._web: tuple[WebServer, asyncio.Task[None]] | None = None

    async def start(self) -> None:
        shared, settings, spawn = self._shared, self._shared.settings, self._shared.supervisor.spawn
        self._following = [spawn(part.run()) for part in (self._index, self._accounts, self._shelf)]
        self._following += [spawn(poller.run()) for poller in self._pollers]
        self._following.append(spawn(self._mailer.run()))
        spawn(self._training.run())
        self._following.append(spawn(keep_indexing(self._history, self._peers.sites)))
        self._following.append(spawn(SilenceWatch(self._history, self._peers, shared.clock).run()))
        spawn(self._stay_present())
        spawn(keep_live_state(shared.redis, settings.prefix, self._peers.sites))
        for service in self._peers.services:
            self._peers.links.dial(service, partial(self._presence.locate, service))
        for site in self._peers.sites:
            self._peers.links.own(site)
        pair = [(self._tls[1].read_bytes(), self._tls[0].read_bytes())] if self._tls else []
        credentials = grpc.ssl_server_credentials(pair) if pair else None
        grpc_port = self._grpc.listen(Address(settings.host, settings.grpc_port), credentials).port
        await self._grpc.start()
        spawn(self._grpc.follow_health(self._sees_everything))
        app = web_app(self._api, self._sees_everything, self._feeds, self._boards.routes(), self._origins)
        web = WebServer(app, self._listener, self._tls)
        self._web = web, spawn(web.listen())
        host = "localhost" if settings.host in ("0.0.0.0", "::") else settings.host
        url = f"http{'s' * bool(self._tls)}://{Address(host, self._listener.getsockname()[1])}"
        self._folder.announce(url, str(Address(host, grpc_port)))
        _log.info("serving", service=GATEWAY, url=url, grpc=grpc_port)

    def is_ready(self) -> bool:
        return self._presence.has_joined and self._web is not None

    async def stop(self) -> None:
        self._operations.end_streams()
        for task in self._following:
            task.cancel()
        if self._following:
            await asyncio.wait(self._following, timeout=1)
        for site in self._peers.sites:
            self._peers.links.resign(site)
        web = [self._web[0].stop(self._web[1])] if self._web else []
        parts = (self._index, self._accounts, self._training)
        await asyncio.gather(self._grpc.stop(), *(part.close() for part in parts), *web)

    def _sees_everything(self) -> bool:
        return self._peers.is_ready() and self._index.healthy and self._accounts.healthy

    async def _stay_present(self) -> None:
        while True:
            await self._presence.beat()
            await asyncio.sleep(BEAT_SECONDS)

    async def _reset(self, actor: str) -> None:
        if self._shared.options.real:
            raise UserError(
                "a cluster with an external or observed field is never reset",
                "valódi terep nem állítható vissza",
            )
        if not self._sees_everything():
            raise Unavailable("a reset needs every service, and the log", "nem minden szolgáltatás válaszol")
        for site in self._peers.sites:
            self._peers.order_reset(site, actor)
        deadline = time.monotonic() + _RESETS_WITHIN
        while not self._peers.is_ready():
            if time.monotonic() > deadline:
                raise Unavailable("the reset has not finished yet", "a visszaállítás még nem ért véget")
            await asyncio.sleep(0.02)
