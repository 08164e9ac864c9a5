"""The method of ProceduresService, and what GetSite tells of a site's procedures."""

import asyncio
from collections.abc import AsyncGenerator, Callable

from bakter.acts.permissions import Caller
from bakter.names import find, place_of
from bakter.runtime.errors import NotFound
from bakter.site.model import Site
from bakter.v1 import procedures_pb2 as pb
from bakter.v1.events_pb2 import Event
from bakter.v1.text_pb2 import Text
from bakter_gateway.api import Right, check_lengths, needs
from bakter_gateway.choosing import candidates, only, own_sites
from bakter_gateway.peers import Peers

Printer = Callable[[Site, Event, str], bytes]
"""Takes an order's latest event, and the language."""


class Procedures:
    SERVICE = pb.DESCRIPTOR.services_by_name["ProceduresService"]

    def __init__(self, peers: Peers, printer: Printer) -> None:
        self._peers, self._printer = peers, printer

    @needs(Right.READ, get=True)
    async def export_order(
        self, request: pb.ExportOrderRequest, caller: Caller
    ) -> AsyncGenerator[pb.ExportOrderResponse, None]:
        check_lengths(request.id, request.language)
        language = find("language", request.language or "hu", ("hu", "en"))
        sites = candidates(own_sites(self._peers.sites, caller), request.site)
        found = {
            site: event
            for site, live in sites.items()
            for event in live.view.of_kind("order")
            if event.matter.id == request.id.upper()
        }
        if not found:
            raise NotFound(
                f"no written order '{request.id}' is at hand", f"nincs ilyen rendelkezés: „{request.id}”"
            )
        site, event = only(found)
        data = await asyncio.to_thread(self._printer, sites[site].site, event, language)
        name = f"{site}-{event.matter.id}.pdf"
        yield pb.ExportOrderResponse(data=data, file_name=name, content_type="application/pdf")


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
