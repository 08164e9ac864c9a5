"""The methods of OperationsService, whichever way they are called."""

import asyncio
import hashlib
import json
import math
import uuid
from collections.abc import AsyncGenerator, Awaitable, Callable, Iterable
from typing import Any, Protocol

import structlog
from google.protobuf.message import Message
from google.protobuf.message_factory import GetMessageClass

from bakter.acts.grammar import FORMS, RUNNER
from bakter.acts.parsing import check_names_known, find_verb, service_for, split_act
from bakter.errors import UserError
from bakter.names import find, fold, place_of
from bakter.runtime import metrics
from bakter.runtime.auth import OPERATOR, Logins
from bakter.runtime.clock import Clock
from bakter.runtime.core import Options
from bakter.runtime.errors import Forbidden, Unavailable
from bakter.site.drawing import draw_svg
from bakter.site.model import Site
from bakter.site.timetable import load_timetable
from bakter.v1 import accounts_pb2
from bakter.v1 import operations_pb2 as api
from bakter.v1.acts_pb2 import Act, Command, Reply
from bakter.v1.events_pb2 import Event
from bakter.view import KINDS
from bakter_gateway.choosing import candidates, named_site, only, resolve, site_for_act
from bakter_gateway.live import LiveSite
from bakter_gateway.peers import Peers

SERVICE = api.DESCRIPTOR.services_by_name["OperationsService"]
READ_ONLY = frozenset({"ListSites", "GetSite", "Show", "Watch", "ListEvents", "ListTokens"})
_HEARTBEAT_SECONDS = 0.5
_GATHER_SECONDS = 0.02
_USUAL_PAGE, _LARGEST_PAGE = 1000, 5000
_LONGEST_NAME = 200
_log = structlog.get_logger()

Method = Callable[[Any, str], Awaitable[Message]]
"""Takes the request and the actor."""


class Archive(Protocol):
    healthy: bool

    async def events(self, site: str, after: int, limit: int) -> tuple[list[Event], int]: ...


def request_type(method: str) -> type[Message]:
    kind: type[Message] = GetMessageClass(SERVICE.methods_by_name[method].input_type)
    return kind


class Operations:
    def __init__(
        self,
        peers: Peers,
        logins: Logins,
        clock: Clock,
        archive: Archive,
        reset: Callable[[str], Awaitable[None]],
        options: Options,
    ) -> None:
        self._peers, self._logins, self._clock = peers, logins, clock
        self._archive, self._reset = archive, reset
        self._sites = peers.sites
        self._summaries = {site: _summary(live.site, options) for site, live in self._sites.items()}
        self._drawings: dict[str, str] = {}
        self._closed = False
        self.methods: dict[str, Method] = {
            "ListSites": self._list_sites,
            "GetSite": self._get_site,
            "Do": self._do,
            "Show": self._show,
            "ListEvents": self._list_events,
            "ControlSimulation": self._control_simulation,
            "CreateToken": self._create_token,
            "ListTokens": self._list_tokens,
            "RevokeToken": self._revoke_token,
        }

    def watch(
        self, request: api.WatchRequest, check_login: Callable[[], object]
    ) -> AsyncGenerator[api.WatchResponse, None]:
        """A bad request is refused here, before the stream begins."""
        _check_lengths(request.site)
        return self._stream(named_site(self._sites, request.site), request.cursor, check_login)

    def end_streams(self) -> None:
        self._closed = True
        self._wake_streams()

    async def _stream(
        self, live: LiveSite, cursor: str, check_login: Callable[[], object]
    ) -> AsyncGenerator[api.WatchResponse, None]:
        with metrics.WATCHERS.labels(live.site.id).track_inprogress():
            while not self._closed:
                # Revoking a token ends its streams too.
                check_login()
                response = live.since(cursor)
                response.clock.CopyFrom(self._clock_now())
                response.silent_services[:] = self._silent([live])
                cursor = response.cursor
                yield response
                await live.wait_beyond(cursor, _HEARTBEAT_SECONDS)
                # What one change sets off in several services then goes out as one message.
                await asyncio.sleep(_GATHER_SECONDS)

    async def _list_sites(self, request: api.ListSitesRequest, actor: str) -> api.ListSitesResponse:
        return api.ListSitesResponse(sites=self._summaries.values(), actor=actor)

    async def _get_site(self, request: api.GetSiteRequest, actor: str) -> api.GetSiteResponse:
        _check_lengths(request.site)
        live = named_site(self._sites, request.site)
        site = live.site
        if live.routes is None:
            raise Unavailable("the route table has not come yet", "a vágányúttábla még nem érkezett meg")
        if site.id not in self._drawings:
            self._drawings[site.id] = await asyncio.to_thread(draw_svg, site)
        return api.GetSiteResponse(
            site=self._summaries[site.id],
            svg=self._drawings[site.id],
            routes=live.routes,
            places={key: place.name or key for key, place in site.places.items()},
        )

    async def _do(self, request: api.DoRequest, actor: str) -> api.DoResponse:
        _check_lengths(request.site, request.place, request.id)
        verb = find_verb(split_act(request.act))
        if FORMS[verb].service == RUNNER:
            raise UserError(f"'{verb}' works only in a drill", f"„{verb}” csak gyakorlatban használható")
        site, act = site_for_act(
            candidates(self._sites, request.site, request.place), request.act, request.place
        )
        service = service_for(act)
        if service not in self._peers.services:
            alarm = act.args.get("alarm", service)
            raise UserError(f"there is no alarm '{alarm}'", f"nincs ilyen riasztás: „{alarm}”")
        given_id = request.id or uuid.uuid4().hex
        command = Command(id=_command_id(given_id, actor, act), actor=actor, act=act, repeatable=True)
        reply = Reply()
        reply.CopyFrom(await self._peers.ask(site, service, command))
        check_names_known(reply)
        reply.command_id = given_id
        return api.DoResponse(reply=reply, site=site)

    async def _show(self, request: api.ShowRequest, actor: str) -> api.ShowResponse:
        _check_lengths(request.site, request.place, request.kind, request.name)
        sites, kind = candidates(self._sites, request.site, request.place), fold(request.kind)

        def place_at(live: LiveSite) -> str:
            return find("place", request.place, live.site.places) if request.place else ""

        if request.name:
            site, name = only(resolve(sites, lambda live: live.view.find(kind, request.name, place_at(live))))
            elements = [_shown(sites[site], kind, name)]
        else:
            elements = [
                _shown(live, each, name)
                for live in sites.values()
                for each in ([kind] if kind else KINDS)
                for name in live.view.names(each)
                if _is_at(each, name, place_at(live))
            ]
        return api.ShowResponse(elements=elements, silent_services=self._silent(sites.values()))

    async def _list_events(self, request: api.ListEventsRequest, actor: str) -> api.ListEventsResponse:
        _check_lengths(request.site)
        site = named_site(self._sites, request.site).site.id if request.site else ""
        limit = min(request.limit or _USUAL_PAGE, _LARGEST_PAGE)
        events, after = await self._archive.events(site, request.after, limit)
        return api.ListEventsResponse(events=events, next=after)

    async def _control_simulation(
        self, request: api.ControlSimulationRequest, actor: str
    ) -> api.ControlSimulationResponse:
        if not 0 <= request.run_for < math.inf:
            raise UserError(
                "run_for must be zero or more seconds", "a run_for nulla vagy több másodperc lehet"
            )
        self._clock.adjust(speed=request.speed if request.HasField("speed") else None)
        if self._clock.fixed:
            # Refused before anything is reset.
            self._clock.adjust(paused=request.paused)
        if request.reset:
            await self._reset(actor)
        self._clock.adjust(paused=request.paused if request.HasField("paused") else None)
        if request.HasField("run_for"):
            self._clock.run_for(request.run_for)
        clock = self._clock_now()
        _log.info("simulation set", actor=actor, speed=clock.speed, paused=clock.paused, reset=request.reset)
        self._wake_streams()
        return api.ControlSimulationResponse(clock=clock)

    async def _create_token(
        self, request: accounts_pb2.CreateTokenRequest, actor: str
    ) -> accounts_pb2.CreateTokenResponse:
        _only_operator(actor)
        token = self._logins.create(request.name)
        _log.info("token created", name=request.name, actor=actor)
        return accounts_pb2.CreateTokenResponse(token=token)

    async def _list_tokens(
        self, request: accounts_pb2.ListTokensRequest, actor: str
    ) -> accounts_pb2.ListTokensResponse:
        _only_operator(actor)
        return accounts_pb2.ListTokensResponse(
            tokens=[accounts_pb2.Account(name=name) for name in self._logins.names()]
        )

    async def _revoke_token(
        self, request: accounts_pb2.RevokeTokenRequest, actor: str
    ) -> accounts_pb2.RevokeTokenResponse:
        _only_operator(actor)
        self._logins.revoke(request.name)
        _log.info("token revoked", name=request.name, actor=actor)
        return accounts_pb2.RevokeTokenResponse()

    def _silent(self, sites: Iterable[LiveSite]) -> list[str]:
        """Events wait for the log, so without it a picture that looks live stands still."""
        services = sorted({service for live in sites for service in live.silent})
        return services if self._archive.healthy else [*services, "log"]

    def _clock_now(self) -> api.Clock:
        clock = self._clock
        return api.Clock(time=clock.now(), speed=clock.speed, paused=clock.paused, fixed=clock.fixed)

    def _wake_streams(self) -> None:
        for live in self._sites.values():
            live.wake()


def _summary(site: Site, options: Options) -> api.SiteSummary:
    return api.SiteSummary(
        id=site.id,
        name=site.spec.name,
        timezone=site.spec.timezone,
        field=options.field_of(site.id),
        timetable_made_up=site.id not in options.external and load_timetable(site).made_up,
        kind=site.spec.kind,
    )


def _shown(live: LiveSite, kind: str, name: str) -> api.ShownElement:
    return api.ShownElement(site=live.site.id, kind=kind, name=name, words=live.view.words(kind, name))


def _is_at(kind: str, name: str, place: str) -> bool:
    """Trains and the route setter belong to the whole site."""
    if not place or kind in ("train", "setter"):
        return True
    return place in (name, place_of(name.split(":", 2)[-1] if kind == "alarm" else name))


def _command_id(given: str, actor: str, act: Act) -> str:
    """An id that another caller has used, or that was used for another act, must not borrow its "done"."""
    identity = json.dumps([given, actor, act.verb, sorted(act.args.items())])
    return hashlib.sha256(identity.encode()).hexdigest()[:32]


def _check_lengths(*names: str) -> None:
    # Looking for the nearest names takes time that the services share.
    if any(len(name) > _LONGEST_NAME for name in names):
        raise UserError(
            f"a name or id has at most {_LONGEST_NAME} characters",
            f"a név és az azonosító legfeljebb {_LONGEST_NAME} karakter lehet",
        )


def _only_operator(actor: str) -> None:
    """Or a token could make itself a successor, and outlive being revoked."""
    if actor != OPERATOR:
        raise Forbidden("only the operator manages tokens", "a tokeneket csak az üzemeltető kezelheti")
