"""The table of the API's methods, and the one place where a call is checked, over HTTP and gRPC alike.

A service is an object with its proto's descriptor as `SERVICE`, and a method for each rpc:

    @needs(Right.READ, get=True)
    async def list_sites(self, request: ListSitesRequest, caller: Caller) -> ListSitesResponse: ...

A method that streams is an async generator. A request whose `site` is not the caller's never reaches its
method. Where `site` is empty, or a site is named in some other way, the method keeps to the caller's own.
"""

import asyncio
import re
from collections.abc import AsyncGenerator, Callable, Collection
from contextlib import aclosing
from dataclasses import dataclass
from enum import Enum
from typing import Any, Protocol, TypeVar

from google.protobuf.message import Message
from google.protobuf.message_factory import GetMessageClass

from bakter.acts.permissions import OWNER, ROLES, Caller, other_site
from bakter.errors import UserError
from bakter.runtime.auth import Login, Logins
from bakter.runtime.errors import Forbidden
from bakter_gateway.overload import ACT, READ, Load

F = TypeVar("F", bound=Callable[..., Any])
_LONGEST_NAME = 200


class Right(Enum):
    NONE = "needs no login"
    READ = "every role has it"
    ACT = "the method itself checks the act's verb and site, since its refusal is an answer"
    REPORT = "speaks for a piece of equipment"
    SIMULATE = "sets the clock that all sites share"
    MANAGE = "accounts and tokens"


_ROLES_WITH = {
    Right.NONE: ROLES,
    Right.READ: ROLES,
    Right.ACT: ROLES,
    Right.REPORT: ("maintainer", "instructor"),
    Right.SIMULATE: ("instructor",),
    Right.MANAGE: ("admin",),
}


class Service(Protocol):
    SERVICE: Any


@dataclass(frozen=True)
class Method:
    name: str
    service: str
    request: type[Message]
    response: type[Message]
    streams: bool
    right: Right
    takes_get: bool
    function: Callable[[Any, Login], Any]


def needs(right: Right, get: bool = False) -> Callable[[F], F]:
    """`get` is for a method that changes nothing, which HTTP may then call with GET."""

    def declare(function: F) -> F:
        function.__dict__["needs"] = right, get
        return function

    return declare


def check_lengths(*names: str) -> None:
    # Looking for the nearest names takes time that the services share.
    if any(len(name) > _LONGEST_NAME for name in names):
        raise UserError(
            f"a name or id has at most {_LONGEST_NAME} characters",
            f"a név és az azonosító legfeljebb {_LONGEST_NAME} karakter lehet",
        )


class Api:
    def __init__(self, logins: Logins, sites: Collection[str]) -> None:
        """Add every service before making a server from it."""
        self.logins, self.sites = logins, sites
        self.methods: dict[str, Method] = {}
        self.mounts: dict[str, Callable[[str], Method | None]] = {}
        """Over HTTP, each finds the methods below /api/v1/<its name>/."""
        self.load = Load()

    def add(self, service: Service) -> None:
        for rpc in service.SERVICE.methods:
            function = getattr(service, re.sub(r"(?<!^)(?=[A-Z])", "_", rpc.name).lower())
            if not hasattr(function, "needs"):
                raise TypeError(f"{rpc.full_name} does not say what right it needs")
            if rpc.name in self.methods or rpc.client_streaming:
                raise TypeError(f"{rpc.full_name} cannot be served at /api/v1/{rpc.name}")
            right, takes_get = function.needs
            self.methods[rpc.name] = Method(
                rpc.name,
                service.SERVICE.full_name,
                GetMessageClass(rpc.input_type),
                GetMessageClass(rpc.output_type),
                rpc.server_streaming,
                right,
                takes_get,
                function,
            )

    def open_to(self, caller: Caller) -> list[str]:
        return [name for name, method in self.methods.items() if not self._objection(method, caller)]

    async def call(self, method: Method, request: Message, credential: str, address: str) -> Message:
        caller, kind = self._admit(method, request, credential, address), READ if method.takes_get else ACT
        response: Message = await self.load.call(kind, caller.name, request, method.function, request, caller)
        return response

    async def stream(
        self, method: Method, request: Message, credential: str, address: str
    ) -> AsyncGenerator[Message, None]:
        caller = self._admit(method, request, credential, address)
        with self.load.stream():
            # Only its opening waits among the reads. A stream that is open is never shed.
            await self.load.call(READ, caller.name, request, asyncio.sleep, 0)
            async with aclosing(method.function(request, caller)) as responses:
                async for response in responses:
                    # Each message is checked, so that no stream outlasts the access that began it.
                    now = self._admit(method, request, credential, address)
                    if not all(map(now.has_site, caller.sites)):
                        raise Forbidden.because(other_site(now))
                    yield response

    def _admit(self, method: Method, request: Message, credential: str, address: str) -> Login:
        if method.right is Right.NONE:
            return Login("", "", frozenset(), address=address)
        caller = self.logins.identify(credential, address)
        if objection := self._objection(method, caller):
            raise objection
        check_lengths(site := getattr(request, "site", ""))
        if site and method.right is not Right.ACT and not caller.may_name(site):
            raise Forbidden.because(other_site(caller))
        return caller

    def _objection(self, method: Method, caller: Caller) -> Forbidden | None:
        roles = _ROLES_WITH[method.right]
        if caller.role not in (OWNER, *roles):
            return Forbidden(
                f"{caller.name} has the role {caller.role}, and {method.name} needs: {', '.join(roles)}",
                f"{caller.name} szerepköre {caller.role}; a(z) {method.name} ezt igényli: {', '.join(roles)}",
            )
        if method.right is Right.SIMULATE and not all(map(caller.has_site, self.sites)):
            return Forbidden(
                f"the running sites share the simulation, and {caller.name} does not have them all",
                f"a szimuláció minden futó helyszíné, és {caller.name} nem fér hozzá mindegyikhez",
            )
        return None
