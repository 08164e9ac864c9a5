"""Serves the outgoing feeds. GTFS is open. EMIG's shape shows freight too, so it needs a login."""

import zlib
from collections.abc import Awaitable, Callable, Collection
from typing import Protocol

from starlette.requests import Request
from starlette.responses import Response
from starlette.routing import Route

from bakter.acts.permissions import other_site
from bakter.errors import BadFile, UserError
from bakter.runtime.errors import Forbidden, NotFound, Unavailable
from bakter_gateway.api import Api
from bakter_gateway.http_api import error_response
from bakter_gateway.login import credential_of

Handler = Callable[[Request], Awaitable[Response]]


class Feeds(Protocol):
    async def static(self, sites: Collection[str]) -> bytes: ...

    async def realtime(self, name: str, sites: Collection[str]) -> bytes: ...

    async def emig(self, sites: Collection[str]) -> bytes: ...


def feed_routes(api: Api, feeds: Feeds) -> list[Route]:
    def chosen(request: Request) -> list[str]:
        site = request.query_params.get("site")
        if site and site not in api.sites:
            known = ", ".join(api.sites)
            raise NotFound(f"the running sites are: {known}", f"ezek a helyszínek futnak: {known}")
        return [site] if site else list(api.sites)

    async def static(request: Request) -> Response:
        archive = await feeds.static(chosen(request))
        headers = {"ETag": f'"{zlib.crc32(archive):08x}"'}
        if request.headers.get("if-none-match") == headers["ETag"]:
            return Response(status_code=304, headers=headers)
        return Response(archive, headers=headers, media_type="application/zip")

    async def realtime(request: Request) -> Response:
        message = await feeds.realtime(request.path_params["name"], chosen(request))
        return Response(message, media_type="application/x-protobuf")

    async def emig(request: Request) -> Response:
        caller = api.logins.identify(credential_of(api.logins, request))
        if not (own := list(filter(caller.has_site, chosen(request)))):
            raise Forbidden.because(other_site(caller))
        return Response(await feeds.emig(own), media_type="application/xml")

    handlers = {"/gtfs/static.zip": static, "/gtfs-rt/{name}.pb": realtime, "/emig/trains.xml": emig}
    return [Route(path, _answering_errors(handler)) for path, handler in handlers.items()]


def _answering_errors(handler: Handler) -> Handler:
    async def answer(request: Request) -> Response:
        try:
            return await handler(request)
        except BadFile:
            # Its text holds a path, and anybody may be asking.
            return error_response(Unavailable("the timetable cannot be read", "a menetrend nem olvasható"))
        except UserError as error:
            return error_response(error)

    return answer
