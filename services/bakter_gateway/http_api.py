"""OperationsService as JSON under /api/v1/, with Watch as server-sent events."""

import json
from collections.abc import AsyncGenerator, AsyncIterator
from contextlib import aclosing, suppress
from typing import Any

from google.protobuf import json_format
from google.protobuf.message import Message
from starlette.requests import ClientDisconnect, Request
from starlette.responses import JSONResponse, Response, StreamingResponse
from starlette.types import Receive, Scope, Send

from bakter.errors import UserError
from bakter.runtime.auth import Logins
from bakter.runtime.errors import Forbidden, NotFound, NotLoggedIn, Unavailable
from bakter.v1.operations_pb2 import WatchRequest, WatchResponse
from bakter_gateway.login import actor_of
from bakter_gateway.operations import READ_ONLY, SERVICE, Operations, request_type

PREFIX = "/api/v1"
_LARGEST_BODY = 64 * 1024


class _WrongVerb(UserError):
    pass


_STATUS = {NotLoggedIn: 401, Forbidden: 403, NotFound: 404, _WrongVerb: 405, Unavailable: 503}
_ERROR_HEADERS = {401: {"WWW-Authenticate": "Bearer"}, 405: {"Allow": "POST"}, 503: {"Retry-After": "1"}}


def error_response(error: UserError) -> Response:
    status = _STATUS.get(type(error), 400)
    # In ASCII, since the message may quote anything that was sent.
    body = json.dumps({"error": {"en": str(error), "hu": error.hungarian}})
    return Response(body, status, _ERROR_HEADERS.get(status), "application/json")


class HttpApi:
    def __init__(self, operations: Operations, logins: Logins) -> None:
        self._operations, self._logins = operations, logins

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        try:
            response = await self._answer(Request(scope, receive))
        except UserError as error:
            response = error_response(error)
        except ClientDisconnect:
            return
        await response(scope, receive, send)

    async def _answer(self, request: Request) -> Response:
        actor = actor_of(self._logins, request)
        name = request.scope["path"].removeprefix(f"{PREFIX}/")
        if name not in SERVICE.methods_by_name:
            methods = ", ".join(SERVICE.methods_by_name)
            raise NotFound(f"there is no such method; these are: {methods}", f"nincs ilyen hívás: {methods}")
        message = await _read(request, name)
        if isinstance(message, WatchRequest):
            # A browser that reconnects repeats its first address, and sends the later cursor here.
            message.cursor = request.headers.get("last-event-id") or message.cursor
            responses = self._operations.watch(message, lambda: actor_of(self._logins, request))
            return StreamingResponse(_as_events(responses), media_type="text/event-stream")
        return JSONResponse(_as_json(await self._operations.methods[name](message, actor)))


async def _read(request: Request, method: str) -> Message:
    if request.method == "GET" and method in READ_ONLY:
        text = json.dumps(dict(request.query_params)).encode()
    elif request.method == "POST":
        text = await _body(request) or b"{}"
    else:
        raise _WrongVerb(f"call {method} with POST", f"a(z) {method} POST kéréssel hívható")
    try:
        fields = json.loads(text)
        if not isinstance(fields, dict):
            raise ValueError("it must be a JSON object")
        return json_format.ParseDict(fields, request_type(method)())
    except (ValueError, RecursionError, json_format.ParseError) as error:
        raise UserError(f"the request cannot be read: {error}", f"a kérés nem olvasható: {error}") from None


async def _body(request: Request) -> bytes:
    body = b""
    async for chunk in request.stream():
        body += chunk
        if len(body) > _LARGEST_BODY:
            raise UserError(f"a request has at most {_LARGEST_BODY} bytes", "a kérés túl nagy")
    return body


def _as_json(message: Message) -> dict[str, Any]:
    return json_format.MessageToDict(message, always_print_fields_with_no_presence=True)


async def _as_events(responses: AsyncGenerator[WatchResponse, None]) -> AsyncIterator[str]:
    # The status line has gone, so a revoked token just ends the stream. Reconnecting gets the 401.
    with suppress(NotLoggedIn):
        async with aclosing(responses):
            async for response in responses:
                data = json.dumps(_as_json(response), separators=(",", ":"))
                yield f"id: {response.cursor}\ndata: {data}\n\n"
