"""The methods of OperationsService, whichever way they are called."""

import asyncio
import hashlib
import json
import math
import uuid
from collections.abc import AsyncGenerator, Awaitable, Callable, Iterable
from contextlib import aclosing
from typing import Protocol

import structlog

from bakter.acts.grammar import FORMS, RUNNER
from bakter.acts.parsing import check_names_known, find_verb, service_for, split_act
from bakter.acts.permissions import Caller, refusal
from bakter.errors import UserError
from bakter.names import find, fold
from bakter.runtime import metrics
from bakter.runtime.auth import Logins
from bakter.runtime.clock import Clock
from bakter.runtime.core import LOGBOOK, Options
from bakter.runtime.errors import Unavailable
from bakter.site.drawing import draw_svg
from bakter.site.model import Site
from bakter.site.timetable import load_timetable
from bakter.v1 import operations_pb2 as api
from bakter.v1.acts_pb2 import Act, Command, Reply
from bakter.v1.events_pb2 import Event
from bakter_gateway.api import Right, check_lengths, needs
from bakter_gateway.choosing import Sites, candidates, named_site, only, own_sites, resolve, site_for_act
from bakter_gateway.live import LiveSite
from bakter_gateway.peers import Peers
from bakter_gateway.procedures import choices_at

_USUAL_PAGE, _LARGEST_PAGE = 1000, 5000
_log = structlog.get_logger()


class Archive(Protocol):
    healthy: bool

    async def events(self, sites: frozenset[str], after: int, limit: int) -> tuple[list[Event], int]: ...


class Operations:
    SERVICE = api.DESCRIPTOR.services_by_name["OperationsService"]

    def __init__(
        self,
        peers: Peers,
        logins: Logins,
        clock: Clock,
        archive: Archive,
        reset: Callable[[str], Awaitable[None]],
        options: Options,
        try_log: Callable[[], Awaitable[None]] | None = None,
    ) -> None:
        self._peers, self._logins, self._clock = peers, logins, clock
        self._archive, self._reset, self._try_log = archive, reset, try_log
        self._sites = peers.sites
        self._summaries = {site: _summary(live.site, options) for site, live in self._sites.items()}
        self._drawings: dict[str, str] = {}
        self._closed = False

    def end_streams(self) -> None:
        self._closed = True
        self._wake_streams()

    @needs(Right.READ, get=True)
    async def watch(
        self, request: api.WatchRequest, caller: Caller
    ) -> AsyncGenerator[api.WatchResponse, None]:
        live = named_site(self._own(caller), request.site)

        def compose(cursor: str) -> api.WatchResponse:
            frame = live.since(cursor)
            frame.clock.CopyFrom(self._clock_now())
            frame.silent_services[:] = self.silent_at([live])
            return frame

        with metrics.WATCHERS.labels(live.site.id).track_inprogress():
            async with aclosing(live.frames.follow(request.cursor, compose)) as frames:
                async for frame in frames:
                    if self._closed:
                        return
                    yield frame

    @needs(Right.READ, get=True)
    async def list_sites(self, request: api.ListSitesRequest, caller: Caller) -> api.ListSitesResponse:
        own = [summary for site, summary in self._summaries.items() if caller.has_site(site)]
        return api.ListSitesResponse(sites=own, actor=caller.name)

    @needs(Right.READ, get=True)
    async def get_site(self, request: api.GetSiteRequest, caller: Caller) -> api.GetSiteResponse:
        live = named_site(self._own(caller), request.site)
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
            procedures=choices_at(site),
        )

    @needs(Right.ACT)
    async def do(self, request: api.DoRequest, caller: Caller) -> api.DoResponse:
        check_lengths(request.place, request.id)
        verb = find_verb(split_act(request.act))
        if FORMS[verb].service == RUNNER:
            raise UserError(f"'{verb}' works only in a drill", f"„{verb}” csak gyakorlatban használható")
        at_own_site = (
            caller.may_name(request.site) if request.site else any(map(caller.has_site, self._sites))
        )
        if refused := refusal(caller, verb, at_own_site, self._logins.today()):
            refused.command_id = request.id
            _log.info("act not permitted", actor=caller.name, verb=verb)
            return api.DoResponse(reply=refused)
        site, act = site_for_act(
            candidates(self._own(caller), request.site, request.place), request.act, request.place
        )
        service = service_for(act)
        if service not in self._peers.services:
            alarm = act.args.get("alarm", service)
            raise UserError(f"there is no alarm '{alarm}'", f"nincs ilyen riasztás: „{alarm}”")
        given_id = request.id or uuid.uuid4().hex
        command = Command(
            id=_command_id(given_id, caller.name, act), actor=caller.name, act=act, repeatable=True
        )
        if service == LOGBOOK and self._try_log:
            # A decided entry cannot be taken back, so a disk that has just filled must show first.
            await self._try_log()
        reply = Reply()
        reply.CopyFrom(await self._peers.ask(site, service, command))
        check_names_known(reply)
        reply.command_id = given_id
        return api.DoResponse(reply=reply, site=site)

    @needs(Right.READ, get=True)
    async def show(self, request: api.ShowRequest, caller: Caller) -> api.ShowResponse:
        check_lengths(request.place, request.kind, request.name)
        sites, kind = candidates(self._own(caller), request.site, request.place), fold(request.kind)

        def place_at(live: LiveSite) -> str:
            return find("place", request.place, live.site.places) if request.place else ""

        if request.name:
            site, name = only(resolve(sites, lambda live: live.view.find(kind, request.name, place_at(live))))
            elements = [_shown(sites[site], kind, name)]
        else:
            elements = [
                _shown(live, each, name)
                for live in sites.values()
                for each, name in live.view.listed(kind, place_at(live))
            ]
        return api.ShowResponse(elements=elements, silent_services=self.silent_at(sites.values()))

    @needs(Right.READ, get=True)
    async def list_events(self, request: api.ListEventsRequest, caller: Caller) -> api.ListEventsResponse:
        # With every site, a caller also reads those that no longer run.
        everything = caller.has_every_site and not request.site
        sites = frozenset(() if everything else candidates(self._own(caller), request.site))
        limit = min(request.limit or _USUAL_PAGE, _LARGEST_PAGE)
        events, after = await self._archive.events(sites, request.after, limit)
        return api.ListEventsResponse(events=events, next=after)

    @needs(Right.SIMULATE)
    async def control_simulation(
        self, request: api.ControlSimulationRequest, caller: Caller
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
            await self._reset(caller.name)
        self._clock.adjust(paused=request.paused if request.HasField("paused") else None)
        if request.HasField("run_for"):
            self._clock.run_for(request.run_for)
        clock = self._clock_now()
        _log.info(
            "simulation set", actor=caller.name, speed=clock.speed, paused=clock.paused, reset=request.reset
        )
        self._wake_streams()
        return api.ControlSimulationResponse(clock=clock)

    def _own(self, caller: Caller) -> Sites:
        return own_sites(self._sites, caller)

    def silent_at(self, sites: Iterable[LiveSite]) -> list[str]:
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
        timetable_made_up=options.has_timetable(site) and load_timetable(site).made_up,
        kind=site.spec.kind,
    )


def _shown(live: LiveSite, kind: str, name: str) -> api.ShownElement:
    return api.ShownElement(site=live.site.id, kind=kind, name=name, words=live.view.words(kind, name))


def _command_id(given: str, actor: str, act: Act) -> str:
    """An id that another caller has used, or that was used for another act, must not borrow its "done"."""
    identity = json.dumps([given, actor, act.verb, sorted(act.args.items())])
    return hashlib.sha256(identity.encode()).hexdigest()[:32]
