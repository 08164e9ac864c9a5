"""Who sent an HTTP request: the holder of a bearer token, or a browser with its login cookie."""

from google.protobuf.message import Message
from starlette.requests import Request
from starlette.responses import PlainTextResponse, RedirectResponse, Response

from bakter.runtime.auth import LINK_SECONDS, PASSWORD_SECONDS, Logins, bearer
from bakter.runtime.errors import Forbidden, NotLoggedIn
from bakter.v1.accounts_pb2 import ChangePasswordResponse, LogInResponse, LogOutResponse


def follow_link(logins: Logins, request: Request) -> Response:
    try:
        session = logins.session_for_token(request.query_params.get("token", ""))
    except NotLoggedIn as error:
        return PlainTextResponse(f"{error}\n{error.hungarian}\n", 401)
    response = RedirectResponse("/", 303)
    _set_cookie(request, response, session, LINK_SECONDS)
    return response


def credential_of(logins: Logins, request: Request) -> str:
    """A valid one, so that a stranger learns nothing of paths and methods."""
    header = request.headers.get("authorization")
    credential = request.cookies.get(_cookie_name(request), "") if header is None else bearer(header)
    logins.identify(credential)
    if header is None:
        check_own_page(request)
    return credential


def update_cookie(request: Request, response: Response, answer: Message) -> None:
    if "authorization" in request.headers:
        return
    if isinstance(answer, LogInResponse | ChangePasswordResponse):
        _set_cookie(request, response, answer.session, PASSWORD_SECONDS)
    elif isinstance(answer, LogOutResponse):
        _set_cookie(request, response, "", 0)


def check_own_page(request: Request) -> None:
    if not _from_own_page(request):
        raise Forbidden(
            "a login counts only from the console's own page, or sent as application/json",
            "a bejelentkezés csak a kezelőfelület saját oldaláról vagy application/json típussal érvényes",
        )


def own_origin(request: Request) -> str:
    return f"{request.scope['scheme']}://{request.headers.get('host')}"


def _set_cookie(request: Request, response: Response, session: str, seconds: int) -> None:
    response.set_cookie(
        _cookie_name(request),
        session,
        max_age=seconds,
        secure=request.url.scheme == "https",
        httponly=True,
        samesite="strict",
    )


def _cookie_name(request: Request) -> str:
    # A browser shares cookies among the ports of a host.
    return f"bakter-{request.scope['server'][1]}"


def _from_own_page(request: Request) -> bool:
    """SameSite is not enough: to a browser, every port of localhost is the same site."""
    headers = request.headers
    if headers.get("sec-fetch-site", "none") not in ("same-origin", "none"):
        return False
    if "origin" in headers:
        return headers["origin"] == own_origin(request)
    # No other page can send this type without asking leave first, and none is given for a cookie.
    return request.method != "POST" or headers.get("content-type", "").startswith("application/json")
