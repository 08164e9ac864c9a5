"""Who sent an HTTP request: the holder of a bearer token, or a browser that opened the login link."""

from starlette.requests import Request
from starlette.responses import PlainTextResponse, RedirectResponse, Response

from bakter.runtime.auth import Logins, bearer
from bakter.runtime.errors import Forbidden, NotLoggedIn

_COOKIE_SECONDS = 30 * 24 * 3600


def log_in(logins: Logins, request: Request) -> Response:
    try:
        session = logins.session(request.query_params.get("token", ""))
    except NotLoggedIn as error:
        return PlainTextResponse(f"{error}\n{error.hungarian}\n", 401)
    response = RedirectResponse("/", 303)
    response.set_cookie(
        _cookie_name(request),
        session,
        max_age=_COOKIE_SECONDS,
        secure=request.url.scheme == "https",
        httponly=True,
        samesite="strict",
    )
    return response


def actor_of(logins: Logins, request: Request) -> str:
    if (header := request.headers.get("authorization")) is not None:
        return logins.actor(bearer(header))
    actor = logins.session_actor(request.cookies.get(_cookie_name(request), ""))
    if not _from_own_page(request):
        raise Forbidden(
            "a login cookie counts only on the console's own page; use a bearer token",
            "a bejelentkezési süti csak a kezelőfelület saját oldalán érvényes; használjon tokent",
        )
    return actor


def _cookie_name(request: Request) -> str:
    # A browser shares cookies among the ports of a host.
    return f"bakter-{request.scope['server'][1]}"


def _from_own_page(request: Request) -> bool:
    """SameSite is not enough: to a browser, every port of localhost is the same site."""
    headers = request.headers
    if headers.get("sec-fetch-site", "none") not in ("same-origin", "none"):
        return False
    if "origin" in headers:
        return headers["origin"] == f"{request.scope['scheme']}://{headers.get('host')}"
    # No other page can send this type without asking leave first, and none is given.
    return request.method != "POST" or headers.get("content-type", "").startswith("application/json")
