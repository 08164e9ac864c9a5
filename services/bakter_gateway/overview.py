"""The method of OverviewService. It is polled, as a browser has too few connections for a stream a site."""

import heapq
from collections.abc import Callable
from dataclasses import dataclass

from bakter.acts.permissions import Caller
from bakter.v1 import overview_pb2 as pb
from bakter.v1.events_pb2 import TRAIN_PHASE_EXPECTED, TRAIN_PHASE_STABLED, Alarm, Event, TrainState
from bakter.v1.matters_pb2 import Matter
from bakter.view import urgency
from bakter_gateway.api import Right, needs
from bakter_gateway.choosing import own_sites
from bakter_gateway.live import LiveSite
from bakter_gateway.peers import Peers

_MOST_ROWS, _MOST_ALARMS = 20, 50
_LATE_SECONDS = 60


@dataclass(frozen=True)
class _Digest:
    cursor: str
    counts: pb.SiteOverview
    trains: list[TrainState]
    permits: list[Matter]
    alarms: list[Alarm]


class Overview:
    SERVICE = pb.DESCRIPTOR.services_by_name["OverviewService"]

    def __init__(self, peers: Peers, silent_at: Callable[[list[LiveSite]], list[str]]) -> None:
        self._peers, self._silent_at = peers, silent_at
        self._digests: dict[str, _Digest] = {}

    @needs(Right.READ, get=True)
    async def get_overview(self, request: pb.GetOverviewRequest, caller: Caller) -> pb.GetOverviewResponse:
        response, rows = pb.GetOverviewResponse(services=self._peers.services), min(request.rows, _MOST_ROWS)
        alarms: list[tuple[str, Alarm]] = []
        for site, live in own_sites(self._peers.sites, caller).items():
            if not (digest := self._digests.get(site)) or digest.cursor != live.cursor:
                digest = self._digests[site] = _digest(live)
            told = response.sites.add(site=site, silent_services=self._silent_at([live]))
            told.MergeFrom(digest.counts)
            told.trains.extend(digest.trains[:rows])
            for train in told.trains:
                train.ClearField("calls")
            for permit in digest.permits[:rows]:
                told.permits.add(kind=permit.kind, id=permit.id, title=permit.title, words=permit.words)
            alarms += [(site, alarm) for alarm in digest.alarms]
        for site, alarm in heapq.nsmallest(_MOST_ALARMS, alarms, key=lambda pair: urgency(pair[1])):
            response.alarms.add(site=site, alarm=alarm)
        return response


def _digest(live: LiveSite) -> _Digest:
    def heard(kind: str) -> list[Event]:
        return [event for event in live.view.of_kind(kind) if event.service not in live.silent]

    trains = [event.train for event in heard("train") if event.train.phase != TRAIN_PHASE_STABLED]
    permits = [event.matter for event in heard("permit") if event.matter.open]
    alarms = [event.alarm for event in heard("alarm")]
    delays = [train.delay for train in trains if train.delay >= _LATE_SECONDS]
    counts = pb.SiteOverview(
        train_count=sum(train.phase != TRAIN_PHASE_EXPECTED for train in trains),
        late_count=len(delays),
        worst_delay=max(delays, default=0),
        alarm_count=len(alarms),
        unacknowledged_count=sum(not alarm.acknowledged for alarm in alarms),
        permit_count=len(permits),
    )
    trains.sort(key=lambda train: (-max(train.delay // _LATE_SECONDS, 0), _is_due(train), train.enters))
    permits.sort(key=lambda permit: "overdue" not in permit.words)
    return _Digest(live.cursor, counts, trains, permits, alarms)


def _is_due(train: TrainState) -> bool:
    return train.phase == TRAIN_PHASE_EXPECTED
