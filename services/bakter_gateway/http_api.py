"""The API's methods as JSON under /api/v1/, and LogIn at /login."""

import json
from collections.abc import Collection

from google.protobuf import json_format
from google.protobuf.message import Message
from starlette.requests import ClientDisconnect, Request
from starlette.responses import JSONResponse, Response
from starlette.types import ASGIApp, Receive, Scope, Send

from bakter.errors import UserError
from bakter.runtime.errors import Forbidden, NotFound, NotLoggedIn, TooManyAttempts, TooManyCalls, Unavailable
from bakter_gateway.api import Api, Method
from bakter_gateway.http_streams import as_json, streamed
from bakter_gateway.login import check_own_page, credential_of, update_cookie
from bakter_gateway.origins import check_origin

PREFIX, LOGIN = "/api/v1", "/login"
_LARGEST_BODY = 64 * 1024


class _WrongVerb(UserError):
    pass


_STATUS = {
    NotLoggedIn: 401,
    Forbidden: 403,
    NotFound: 404,
    _WrongVerb: 405,
    TooManyAttempts: 429,
    TooManyCalls: 429,
    Unavailable: 503,
}
_ERROR_HEADERS = {401: {"WWW-Authenticate": "Bearer"}, 405: {"Allow": "POST"}, 503: {"Retry-After": "1"}}


def error_response(error: UserError) -> Response:
    status = _STATUS.get(type(error), 400)
    # In ASCII, since the message may quote anything that was sent.
    body = json.dumps({"error": {"en": str(error), "hu": error.hungarian}})
    waiting = {"Retry-After": str(error.seconds)} if isinstance(error, TooManyCalls) else None
    return Response(body, status, waiting or _ERROR_HEADERS.get(status), "application/json")


class HttpApi:
    def __init__(self, api: Api, origins: Collection[str] = ()) -> None:
        self._api, self._origins = api, origins

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        try:
            response = await self._answer(Request(scope, receive))
        except UserError as error:
            response = error_response(error)
        except ClientDisconnect:
            return
        await response(scope, receive, send)

    async def _answer(self, request: Request) -> ASGIApp:
        if request.scope["path"] == LOGIN:
            # Or another page could log a browser in under a name of its choosing.
            check_own_page(request)
            credential, method = "", self._api.methods["LogIn"]
        else:
            credential = credential_of(self._api.logins, request)
            method = self._method(request.scope["path"].removeprefix(f"{PREFIX}/"))
            check_origin(request, method, self._origins)
        message, address = await _read(request, method), request.client.host if request.client else ""
        if method.streams:
            # A browser that reconnects repeats its first address, and sends the later cursor here.
            if hasattr(message, "cursor") and (cursor := request.headers.get("last-event-id")):
                message.cursor = cursor
            return await streamed(self._api.stream(method, message, credential, address), method.response)
        answer = await self._api.call(method, message, credential, address)
        response = JSONResponse(as_json(answer))
        update_cookie(request, response, answer)
        return response

    def _method(self, name: str) -> Method:
        mount, _, below = name.partition("/")
        if mount in self._api.mounts and (method := self._api.mounts[mount](below)):
            return method
        if name not in self._api.methods:
            methods = ", ".join(self._api.methods)
            raise NotFound(f"there is no such method; these are: {methods}", f"nincs ilyen hívás: {methods}")
        return self._api.methods[name]


async def _read(request: Request, method: Method) -> Message:
    if request.method == "GET" and method.takes_get:
        text = json.dumps(dict(request.query_params)).encode()
    elif request.method == "POST":
        text = await _body(request) or b"{}"
    else:
        raise _WrongVerb(f"call {method.name} with POST", f"a(z) {method.name} POST kéréssel hívható")
    try:
        fields = json.loads(text)
        if not isinstance(fields, dict):
            raise ValueError("it must be a JSON object")
        return json_format.ParseDict(fields, method.request())
    except RecursionError:
        raise UserError("the request is nested too deeply", "a kérés túl mélyen ágyazott") from None
    except (ValueError, OverflowError, json_format.ParseError) as error:
        raise UserError(f"the request cannot be read: {error}", f"a kérés nem olvasható: {error}") from None


async def _body(request: Request) -> bytes:
    body = b""
    async for chunk in request.stream():
        body += chunk
        if len(body) > _LARGEST_BODY:
            raise UserError(f"a request has at most {_LARGEST_BODY} bytes", "a kérés túl nagy")
    return body
