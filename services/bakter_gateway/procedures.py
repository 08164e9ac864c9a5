"""The method of ProceduresService, and what GetSite tells of a site's procedures."""

from collections.abc import AsyncGenerator

from bakter.acts.permissions import Caller
from bakter.names import find, place_of
from bakter.site.model import Site
from bakter.v1 import procedures_pb2 as pb
from bakter.v1.text_pb2 import Text
from bakter_gateway.api import Right, needs
from bakter_gateway.choosing import own_sites
from bakter_gateway.peers import Peers
from bakter_gateway.printing import Press, Printer


class Procedures:
    SERVICE = pb.DESCRIPTOR.services_by_name["ProceduresService"]

    def __init__(self, peers: Peers, printer: Printer) -> None:
        self._peers, self._press = peers, Press("order", printer)

    @needs(Right.READ, get=True)
    async def export_order(
        self, request: pb.ExportOrderRequest, caller: Caller
    ) -> AsyncGenerator[pb.ExportOrderResponse, None]:
        own = own_sites(self._peers.sites, caller)
        yield pb.ExportOrderResponse(**await self._press.print(request, own))


def choices_at(site: Site) -> pb.ProcedureChoices | None:
    spec = site.spec.procedures
    if not spec.posts:
        return None
    tracks = [name for name in site.tracks if name in site.sections]
    elements = {"point": [*site.points], "track": tracks, "line": [*site.lines], "place": [*site.places]}
    named = [find("track", track, site.tracks) for track in spec.vehicles_left_on]
    elsewhere = [track for track in tracks if place_of(track) not in ("", *map(place_of, named))]
    return pb.ProcedureChoices(
        permits=[
            pb.PermitKind(
                id=key,
                title=Text(en=kind.title.en, hu=kind.title.hu),
                on=kind.on,
                elements=elements.get(kind.on, ()),
                asked_by=kind.asked_by,
            )
            for key, kind in spec.permits.items()
        ],
        reports=[
            pb.ReportKind(id=key, title=Text(en=kind.title.en, hu=kind.title.hu), timed=kind.over > 0)
            for key, kind in spec.reports.items()
            if not kind.when
        ],
        vehicle_tracks=[*named, *elsewhere],
    )
