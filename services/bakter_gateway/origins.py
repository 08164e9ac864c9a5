"""Pages of other origins. A listed one may read with a bearer token; any other may do nothing."""

from collections.abc import Collection

from starlette.middleware.cors import CORSMiddleware
from starlette.requests import Request
from starlette.types import ASGIApp

from bakter.runtime.errors import Forbidden
from bakter_gateway.api import Method, Right
from bakter_gateway.login import own_origin


def with_cors(app: ASGIApp, listed: Collection[str]) -> ASGIApp:
    """Cookies are never allowed, so no page can borrow the login of the person who opens it."""
    if not listed:
        return app
    return CORSMiddleware(
        app,
        allow_origins=listed,
        allow_methods=("GET", "POST"),
        allow_headers=("Authorization", "Content-Type", "Last-Event-ID"),
        expose_headers=("Content-Disposition", "Retry-After"),
    )


def check_origin(request: Request, method: Method, listed: Collection[str]) -> None:
    """A browser asks leave for a path and not for what is done there, so the server must check as well."""
    origin = request.headers.get("origin")
    if origin is None or origin == own_origin(request):
        return
    if origin not in listed:
        raise Forbidden(
            "this page's origin is not listed in BAKTER_ORIGINS",
            "az oldal címe nem szerepel a BAKTER_ORIGINS listában",
        )
    if not (method.right is Right.READ and method.takes_get):
        raise Forbidden(
            f"a page of another origin may only read, and may not call {method.name}",
            f"más címről származó oldal csak olvashat, ezt nem hívhatja: {method.name}",
        )
