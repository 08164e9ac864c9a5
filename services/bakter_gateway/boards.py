"""The public departure boards. They need no login, so each field that they give is listed here."""

from collections.abc import Callable
from pathlib import Path

from starlette.exceptions import HTTPException
from starlette.requests import Request
from starlette.responses import FileResponse, JSONResponse, Response
from starlette.routing import Route

from bakter.runtime.clock import Clock
from bakter.runtime.core import PASSENGER_INFO, TRAFFIC, Options
from bakter.site.passengers import arrows, board_places
from bakter.v1.public_pb2 import Departure
from bakter_gateway.live import LiveSite
from bakter_gateway.peers import Peers

_PAGES = Path(__file__).parent / "console" / "boards"


class Boards:
    def __init__(self, peers: Peers, clock: Clock, options: Options, log_works: Callable[[], bool]) -> None:
        self._sites, self._clock, self._options, self._log_works = peers.sites, clock, options, log_works
        self._places = {site: board_places(live.site) for site, live in peers.sites.items()}

    def routes(self) -> list[Route]:
        return [
            Route("/boards", self._index),
            Route("/boards/index.json", self._list),
            Route("/boards/{site}/{place}", self._page),
            Route("/boards/{site}/{place}/departures.json", self._departures),
        ]

    async def _index(self, request: Request) -> Response:
        return FileResponse(_PAGES / "index.html")

    async def _list(self, request: Request) -> Response:
        sites = [
            {
                "id": site.id,
                "name": site.spec.name,
                "places": [{"id": place, "name": site.places[place].name} for place in self._places[site.id]],
            }
            for site in (live.site for live in self._sites.values())
            if self._places[site.id]
        ]
        return JSONResponse({"sites": sites})

    async def _page(self, request: Request) -> Response:
        self._find(request)
        return FileResponse(_PAGES / "board.html")

    async def _departures(self, request: Request) -> Response:
        live, place = self._find(request)
        site, now = live.site, self._clock.now()
        is_stale = (
            bool(live.silent & {PASSENGER_INFO, TRAFFIC}) or live.lacks_adapter or not self._log_works()
        )
        rows = [event.departure for event in live.view.of_kind("departure") if event.departure.place == place]
        posted = [event.announcement for event in live.view.of_kind("announcement")]
        side = live.view.words("arrow", place)[0] if place in arrows(site) and not is_stale else ""
        return JSONResponse(
            {
                "name": site.places[place].name,
                "kind": site.spec.kind,
                "timezone": site.spec.timezone,
                "field": self._options.field_of(site.id),
                "time": now,
                "stale": is_stale,
                "arrow": side if side in ("left", "right") else "",
                "departures": [_row(row) for row in sorted(rows, key=lambda row: (row.expected, row.id))],
                "messages": [
                    {"hu": message.text.hu, "en": message.text.en}
                    for message in sorted(posted, key=lambda message: -message.shown_until)
                    if message.place == place and message.shown_until > now
                ],
            }
        )

    def _find(self, request: Request) -> tuple[LiveSite, str]:
        site, place = request.path_params["site"], request.path_params["place"]
        if place not in self._places.get(site, ()):
            raise HTTPException(404, "There is no such board. /boards lists them.")
        return self._sites[site], place


def _row(row: Departure) -> dict[str, object]:
    return {
        "train": row.train,
        "line": row.line,
        "destination": {"hu": row.destination.hu, "en": row.destination.en},
        "booked": row.booked,
        "expected": row.expected,
        "track": row.track,
        "bookedTrack": row.booked_track,
        "status": row.status,
    }
