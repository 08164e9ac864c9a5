"""Prints one thing that a site has at hand, such as a hot-box sheet or a written order."""

import asyncio
from collections.abc import Callable
from typing import Any, Protocol

from bakter.names import print_language
from bakter.runtime.errors import NotFound
from bakter.site.model import Site
from bakter.v1.events_pb2 import Event
from bakter_gateway.api import check_lengths
from bakter_gateway.choosing import Sites, candidates, only
from bakter_gateway.waiting_line import WaitingLine

Printer = Callable[[Site, Event, str], bytes]
"""Takes the thing's latest event, and the language."""

_MOST_WAITING = 50
_CALLED = {"hotbox": ("hot-box sheet", "adatlap"), "order": ("written order", "rendelkezés")}


class _Request(Protocol):
    site: str
    id: str
    language: str


class Press:
    def __init__(self, kind: str, printer: Printer) -> None:
        self._kind, self._printer, self._line = kind, printer, WaitingLine(_MOST_WAITING)

    async def print(self, request: _Request, own: Sites) -> dict[str, Any]:
        """The fields of the response."""
        check_lengths(request.id, request.language)
        language, key = print_language(request.language), request.id.upper()
        found = {
            site: event
            for site, live in candidates(own, request.site).items()
            for event in live.view.of_kind(self._kind)
            if (event.hotbox.id or event.matter.id) == key
        }
        if not found:
            en, hu = _CALLED[self._kind]
            raise NotFound(f"no {en} '{request.id}' is at hand", f"nincs ilyen {hu}: „{request.id}”")
        site, event = only(found)
        async with self._line.turn():
            data = await asyncio.to_thread(self._printer, own[site].site, event, language)
        return {"data": data, "file_name": f"{site}-{key}.pdf", "content_type": "application/pdf"}
