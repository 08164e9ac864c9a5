"""The methods of HistoryService. They only read, and reach no other service."""

import asyncio
from collections.abc import Awaitable, Callable, Mapping

from bakter.acts.permissions import Caller
from bakter.errors import UserError
from bakter.names import find, fold
from bakter.runtime.errors import NotFound
from bakter.site.model import Site
from bakter.v1 import history_pb2 as pb
from bakter.v1.operations_pb2 import ShownElement
from bakter.view import SiteView
from bakter_gateway.api import Right, check_lengths, needs
from bakter_gateway.choosing import named_site, own_sites
from bakter_gateway.history.indexed_log import IndexedLog
from bakter_gateway.history.past import Past, check_times
from bakter_gateway.live import LiveSite
from bakter_gateway.train_graph.graph import TrainGraph
from bakter_gateway.waiting_line import WaitingLine

Rehearse = Callable[[Site, pb.MakeDrillRequest, pb.Stretch], Awaitable[pb.MakeDrillResponse]]
"""Makes a drill of the request's stretch. The stretch that it is given begins earlier, with the lead-in."""

_HOUR = 3600.0
_PAGE = 2000
_LONGEST_DRILL, _LONGEST_LEAD_IN, _MOST_DRILL_EVENTS = 3 * _HOUR, 4 * _HOUR, 200_000
_LONGEST_GRAPH = 12 * _HOUR
_MOST_DRILLS_WAITING = 4


class History:
    SERVICE = pb.DESCRIPTOR.services_by_name["HistoryService"]

    def __init__(
        self,
        log: IndexedLog,
        sites: Mapping[str, LiveSite],
        now: Callable[[], float],
        rehearse: Rehearse,
        patience: float | None = 5.0,
    ) -> None:
        """`patience` is how long a call waits for an index that is far behind."""
        self._log, self._sites, self._now = log, sites, now
        self._rehearse, self._patience = rehearse, patience
        self._graphs: dict[str, TrainGraph] = {}
        self._drills = WaitingLine(_MOST_DRILLS_WAITING)

    @needs(Right.READ, get=True)
    async def list_periods(self, request: pb.ListPeriodsRequest, caller: Caller) -> pb.ListPeriodsResponse:
        past = await self._past(request.site, caller)
        return pb.ListPeriodsResponse(
            site=past.site.id, timezone=past.site.spec.timezone, periods=past.periods
        )

    @needs(Right.READ, get=True)
    async def get_past(self, request: pb.GetPastRequest, caller: Caller) -> pb.GetPastResponse:
        past = await self._past(request.site, caller)
        period = past.period_at(request.period, request.time)
        if not request.until:
            return pb.GetPastResponse(stretch=await past.around(period, request.time))
        until = min(request.until, period.until)
        _check_order(request.time, until)
        return pb.GetPastResponse(stretch=await past.stretch(period, request.time, until, _PAGE))

    @needs(Right.READ, get=True)
    async def show_past(self, request: pb.ShowPastRequest, caller: Caller) -> pb.ShowPastResponse:
        check_lengths(request.place, request.kind, request.name)
        past = await self._past(request.site, caller)
        state = await past.state_at(past.period_at(request.period, request.time), request.time)
        site, view, silent = past.site, SiteView(past.site), await past.silent_at(request.time)
        for event in state.events():
            if event.service not in silent:
                view.apply(event)
        place, kind = find("place", request.place, site.places) if request.place else "", fold(request.kind)
        shown = [(kind, view.find(kind, request.name, place))] if request.name else view.listed(kind, place)
        return pb.ShowPastResponse(
            elements=[ShownElement(site=site.id, kind=k, name=n, words=view.words(k, n)) for k, n in shown],
            silent_services=silent,
            partial_services=state.partial_services,
        )

    @needs(Right.READ, get=True)
    async def make_drill(self, request: pb.MakeDrillRequest, caller: Caller) -> pb.MakeDrillResponse:
        check_lengths(request.title)
        async with self._drills.turn():
            past = await self._past(request.site, caller)
            period = past.period_at(request.period, request.start)
            request.until = min(request.until, period.until)
            _check_order(request.start, request.until)
            if request.until - request.start > _LONGEST_DRILL:
                raise UserError("a drill covers at most 3 hours", "egy gyakorlat legfeljebb 3 órát fedhet le")
            lead_in = await _lead_in(past, period, request.start)
            stretch = await past.stretch(period, lead_in, request.until, _MOST_DRILL_EVENTS)
            if stretch.until < request.until:
                raise UserError(
                    "too much happened for one drill; choose a shorter stretch",
                    "túl sok minden történt egy gyakorlathoz; válasszon rövidebb szakaszt",
                )
            return await self._rehearse(past.site, request, stretch)

    @needs(Right.READ, get=True)
    async def get_train_graph(
        self, request: pb.GetTrainGraphRequest, caller: Caller
    ) -> pb.GetTrainGraphResponse:
        live = named_site(own_sites(self._sites, caller), request.site)
        past, now = await self._past(live.site.id, caller), self._now()
        start = request.start or (request.until or now + _HOUR / 2) - 1.5 * _HOUR
        until = request.until or start + 1.5 * _HOUR
        _check_order(start, until)
        if until - start > _LONGEST_GRAPH:
            raise UserError("a graph covers at most 12 hours", "az ábra legfeljebb 12 órát fedhet le")
        if not past.periods:
            raise NotFound("nothing has been recorded yet", "még semmi sincs a naplóban")
        if live.site.id not in self._graphs:
            self._graphs[live.site.id] = await asyncio.to_thread(TrainGraph, live.site)
        return await self._graphs[live.site.id].between(start, until, now, past, live)

    async def _past(self, site: str, caller: Caller) -> Past:
        live = named_site(own_sites(self._sites, caller), site)
        # The clock is read first, so that no moment is offered whose events are not indexed.
        return await Past.up_to(self._now(), self._log, live.site, self._patience)


def _check_order(start: float, until: float) -> None:
    check_times(start, until)
    if until < start:
        raise UserError("the stretch ends before it starts", "a szakasz előbb ér véget, mint ahogy kezdődik")


async def _lead_in(past: Past, period: pb.Period, start: float) -> float:
    """A drill can only begin with no train moving: at rest, or else well before these trains came."""
    earliest = max(period.start, start - _LONGEST_LEAD_IN)
    if earliest == period.start and period.whole:
        return earliest
    state = await past.state_at(period, start)
    entries = [event.train.enters - 60 for event in state.events() if event.train.section]
    return max(earliest, min([start - _HOUR, *entries]))
