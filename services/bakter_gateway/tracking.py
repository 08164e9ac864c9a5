"""The method of TrackingService."""

import math
import re

from bakter.acts.permissions import Caller
from bakter.errors import UserError
from bakter.names import find
from bakter.outside import LIVE, TRACKING
from bakter.runtime.clock import Clock
from bakter.runtime.core import TRAFFIC
from bakter.site.model import Site
from bakter.v1 import tracking_pb2 as pb
from bakter.v1.field_pb2 import Report
from bakter.v1.outside_pb2 import FeedReport, TrackedTrain
from bakter_gateway.api import Right, check_lengths, needs
from bakter_gateway.choosing import named_site, own_sites
from bakter_gateway.peers import Peers

_MOST_TRAINS, _MOST_DEPARTURES = 200, 20
_USUAL_LIFE, _LONGEST_LIFE = 300.0, 3600.0
_MAIL_ADDRESS = re.compile(r"[\w.+-]+@[\w-]+(\.[\w-]+)+", re.ASCII)


class Tracking:
    SERVICE = pb.DESCRIPTOR.services_by_name["TrackingService"]

    def __init__(self, peers: Peers, clock: Clock) -> None:
        self._peers, self._clock = peers, clock

    @needs(Right.REPORT)
    async def report_trains(self, request: pb.ReportTrainsRequest, caller: Caller) -> pb.ReportTrainsResponse:
        live, now = named_site(own_sites(self._peers.sites, caller), request.site), self._clock.now()
        if not (0 < len(request.trains) <= _MOST_TRAINS and 0 <= request.valid_for <= _LONGEST_LIFE):
            raise UserError(
                f"a report has 1 to {_MOST_TRAINS} trains, and is valid for at most {_LONGEST_LIFE:g} s",
                f"a jelentésben 1–{_MOST_TRAINS} vonat lehet, és legfeljebb {_LONGEST_LIFE:g} s-ig érvényes",
            )
        planned = set(live.view.names("train"))
        trains = [_checked(live.site, train) for train in request.trains if train.number in planned]
        expires = now + (request.valid_for or _USUAL_LIFE)
        report = FeedReport(state=LIVE, made=now, expires=expires, trains=trains)
        self._peers.tell(live.site.id, TRAFFIC, Report(element=TRACKING, feed=report))
        return pb.ReportTrainsResponse(unknown=[t.number for t in request.trains if t.number not in planned])


def _checked(site: Site, train: TrackedTrain) -> TrackedTrain:
    """Its tracks come out named in full."""
    number, address = train.number, train.driver_address
    check_lengths(train.locomotive, address, *(departure.track for departure in train.departures))
    if address and not _MAIL_ADDRESS.fullmatch(address):
        raise UserError(
            f"{number}: the driver's address is not a mail address", f"{number}: hibás e-mail-cím"
        )
    if not train.locomotive.isprintable():
        raise UserError(f"{number}: the locomotive is not plain text", f"{number}: hibás mozdonyszám")
    times = [train.expected_entry, *(departure.time for departure in train.departures)]
    if not (all(map(math.isfinite, times)) and abs(train.latitude) <= 90 and abs(train.longitude) <= 180):
        raise UserError(f"{number}: a time or the position is impossible", f"{number}: hibás idő vagy hely")
    if len(train.departures) > _MOST_DEPARTURES:
        raise UserError(
            f"{number}: a train has at most {_MOST_DEPARTURES} departures",
            f"{number}: egy vonatnak legfeljebb {_MOST_DEPARTURES} indulása lehet",
        )
    for departure in train.departures:
        departure.track = find("track", departure.track, site.tracks)
    return train
