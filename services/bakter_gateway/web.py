"""Everything that the gateway serves over HTTP, and the server for it."""

import asyncio
import json
import socket
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import cache
from pathlib import Path

import uvicorn
from starlette.applications import Starlette
from starlette.datastructures import MutableHeaders
from starlette.requests import Request
from starlette.responses import Response
from starlette.routing import Mount, Route
from starlette.staticfiles import StaticFiles
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from bakter.runtime.probes import probes
from bakter_gateway.api import Api
from bakter_gateway.feeds import Feeds, feed_routes
from bakter_gateway.http_api import LOGIN, PREFIX, HttpApi
from bakter_gateway.http_limits import (
    ARRIVES_WITHIN,
    LARGEST_HEAD,
    Stalled,
    allow_many_connections,
    refusing_long_head,
    shedding,
)
from bakter_gateway.login import follow_link
from bakter_gateway.openapi import describe
from bakter_gateway.origins import with_cors

_CONSOLE = Path(__file__).parent / "console"
_HEADERS = {
    "Content-Security-Policy": (
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' data:; font-src 'self';"
        " connect-src 'self'; media-src 'self';"
        " base-uri 'none'; form-action 'self'; frame-ancestors 'none'"
    ),
    "Cross-Origin-Resource-Policy": "same-origin",
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
}
_HANG_UP_SECONDS = 0.5

Tls = tuple[Path, Path]
"""A certificate and its key."""


def web_app(
    api: Api,
    is_ready: Callable[[], bool],
    feeds: Feeds | None = None,
    pages: Sequence[Route] = (),
    origins: Sequence[str] = (),
) -> ASGIApp:
    methods = HttpApi(api, origins)
    console = StaticFiles(directory=_CONSOLE, check_dir=False)

    async def index(request: Request) -> Response:
        return await console.get_response("index.html", request.scope)

    async def login(request: Request) -> Response:
        return follow_link(api.logins, request)

    @cache
    def description() -> bytes:
        return json.dumps(describe(api)).encode()

    async def openapi(request: Request) -> Response:
        return Response(await asyncio.to_thread(description), media_type="application/json")

    open_pages = Starlette(
        routes=[
            Route("/", index),
            Mount("/console", console),
            Route(LOGIN, login),
            Route(LOGIN, methods, methods=["POST"]),
            Route("/openapi.json", openapi),
            *probes(is_ready),
            *(feed_routes(api, feeds) if feeds else ()),
            *pages,
        ]
    )

    async def app(scope: Scope, receive: Receive, send: Send) -> None:
        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                headers = MutableHeaders(scope=message)
                headers.update(_HEADERS)
                # The console's files may be kept, but an upgrade must show at once.
                headers["Cache-Control"] = "no-cache" if "etag" in headers else "no-store"
            await send(message)

        serve = methods if f"{scope['path']}/".startswith(f"{PREFIX}/") else shedding(api.load, open_pages)
        serve = refusing_long_head(scope) or serve
        await serve(scope, receive, send_with_headers)

    return with_cors(app, origins)


class WebServer(uvicorn.Server):
    def __init__(self, app: ASGIApp, listener: socket.socket, tls: Tls | None = None) -> None:
        config = uvicorn.Config(
            app,
            lifespan="off",
            ws="none",
            h11_max_incomplete_event_size=LARGEST_HEAD,
            log_config=None,
            # An access log would hold the login link.
            access_log=False,
            proxy_headers=False,
            server_header=False,
            ssl_certfile=tls and tls[0],
            ssl_keyfile=tls and tls[1],
        )
        super().__init__(config)
        self._listener, self._stalled = listener, Stalled()
        allow_many_connections()

    async def on_tick(self, counter: int) -> bool:
        # There are ten ticks to a second.
        if counter % (10 * ARRIVES_WITHIN) == 0:
            self._stalled.close(self.server_state.connections)
        return await super().on_tick(counter)

    @contextmanager
    def capture_signals(self) -> Iterator[None]:
        """Signals are for the process that holds this server."""
        yield

    async def listen(self) -> None:
        await self.serve([self._listener])

    async def stop(self, listening: asyncio.Task[None]) -> None:
        self.should_exit = True
        await asyncio.wait([listening], timeout=_HANG_UP_SECONDS)
        # A client that has stopped reading would keep its connection for ever.
        for connection in list(self.server_state.connections):
            connection.transport.abort()
        await asyncio.wait([listening], timeout=_HANG_UP_SECONDS)
