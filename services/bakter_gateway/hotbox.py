"""The methods of HotboxService."""

import uuid
from collections.abc import AsyncGenerator

from bakter.acts.grammar import PASSAGE
from bakter.acts.permissions import Caller
from bakter.errors import UserError
from bakter.names import find
from bakter.runtime.core import HOTBOX
from bakter.runtime.facts import to_fact
from bakter.v1 import hotbox_pb2 as pb
from bakter.v1.acts_pb2 import OUTCOME_DONE, Act, Command
from bakter.v1.field_pb2 import DetectorReport, Report
from bakter_gateway.api import Right, check_lengths, needs
from bakter_gateway.choosing import candidates, only, own_sites, resolve
from bakter_gateway.peers import Peers
from bakter_gateway.printing import Press, Printer

_MOST_AXLES = 2000


class Hotbox:
    SERVICE = pb.DESCRIPTOR.services_by_name["HotboxService"]

    def __init__(self, peers: Peers, printer: Printer) -> None:
        self._peers, self._press = peers, Press("hotbox", printer)

    @needs(Right.REPORT)
    async def report_passage(
        self, request: pb.ReportPassageRequest, caller: Caller
    ) -> pb.ReportPassageResponse:
        passage = request.passage
        check_lengths(passage.id, passage.train, passage.direction)
        if not passage.id or len(passage.axles) > _MOST_AXLES:
            raise UserError(
                f"a passage needs an id, and has at most {_MOST_AXLES} axles",
                f"az áthaladáshoz azonosító kell, és legfeljebb {_MOST_AXLES} tengelye lehet",
            )
        site, detector = self._detector(caller, request.site, request.detector)
        args = {"detector": detector, "passage": to_fact(passage)}
        act = Act(verb=PASSAGE, args=args, line=f"{PASSAGE} {detector} {passage.id}")
        reply = await self._peers.ask(site, HOTBOX, Command(id=uuid.uuid4().hex, actor=caller.name, act=act))
        return pb.ReportPassageResponse(recorded=reply.outcome == OUTCOME_DONE)

    @needs(Right.REPORT)
    async def report_heartbeat(
        self, request: pb.ReportHeartbeatRequest, caller: Caller
    ) -> pb.ReportHeartbeatResponse:
        site, detector = self._detector(caller, request.site, request.detector)
        self._peers.tell(site, HOTBOX, Report(element=detector, detector=DetectorReport()))
        return pb.ReportHeartbeatResponse()

    @needs(Right.READ, get=True)
    async def export_sheet(
        self, request: pb.ExportSheetRequest, caller: Caller
    ) -> AsyncGenerator[pb.ExportSheetResponse, None]:
        own = own_sites(self._peers.sites, caller)
        yield pb.ExportSheetResponse(**await self._press.print(request, own))

    def _detector(self, caller: Caller, site: str, given: str) -> tuple[str, str]:
        check_lengths(given)
        sites = candidates(own_sites(self._peers.sites, caller), site)
        return only(resolve(sites, lambda live: find("detector", given, live.site.detectors)))
