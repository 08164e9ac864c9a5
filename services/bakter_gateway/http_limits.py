"""Keeps open pages and idle connections from crowding out the operators."""

import resource
from collections.abc import Iterable
from contextlib import suppress
from typing import Any

from starlette.types import ASGIApp, Receive, Scope, Send

from bakter.errors import UserError
from bakter.runtime.errors import Unavailable
from bakter_gateway.http_api import LOGIN, error_response
from bakter_gateway.overload import PAGE, Load

LARGEST_HEAD = 64 * 1024
ARRIVES_WITHIN = 10
"""The seconds between two looks for requests that have stalled."""

_OPEN_FILES = 65_536
_NEVER_SHED = ("", "console", LOGIN[1:], "healthz", "readyz", "metrics")


def shedding(load: Load, pages: ASGIApp) -> ASGIApp:
    async def app(scope: Scope, receive: Receive, send: Send) -> None:
        if scope["path"].removeprefix("/").partition("/")[0] in _NEVER_SHED:
            return await pages(scope, receive, send)
        try:
            await load.call(PAGE, "", None, pages, scope, receive, send)
        except Unavailable as error:
            await error_response(error)(scope, receive, send)

    return app


def refusing_long_head(scope: Scope) -> ASGIApp | None:
    """The parser limits only a head that has not all arrived yet."""
    size = len(scope["path"]) + len(scope["query_string"]) + sum(len(k) + len(v) for k, v in scope["headers"])
    if size <= LARGEST_HEAD:
        return None
    en, hu = f"a request's head has at most {LARGEST_HEAD} bytes", "a kérés fejléce túl nagy"
    return error_response(UserError(en, hu))


def allow_many_connections() -> None:
    """At the usual 1,024 files, the live streams alone would leave none for a stop order."""
    soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
    wanted = _OPEN_FILES if hard == resource.RLIM_INFINITY else min(hard, _OPEN_FILES)
    if 0 <= soft < wanted:
        with suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_NOFILE, (wanted, hard))


class Stalled:
    """uvicorn itself waits for ever for a request that has begun, and for a connection's first."""

    def __init__(self) -> None:
        self._waiting: set[tuple[Any, Any]] = set()

    def close(self, connections: Iterable[Any]) -> None:
        """Closes those that were waiting for the same request at the last call."""
        waiting = {
            (connection, cycle)
            for connection in connections
            if (cycle := connection.cycle) is None or cycle.response_complete or cycle.more_body
        }
        for connection, _ in waiting & self._waiting:
            connection.transport.close()
        self._waiting = waiting
