"""The API's methods over gRPC."""

from collections.abc import AsyncIterator
from contextlib import aclosing, asynccontextmanager
from typing import Any
from urllib.parse import unquote

import grpc
from google.protobuf.message import Message

from bakter.errors import UserError
from bakter.runtime.errors import Forbidden, NotFound, NotLoggedIn, TooManyAttempts, TooManyCalls, Unavailable
from bakter.runtime.grpc_server import Context, GrpcServer, token_of
from bakter_gateway.api import Api, Method
from bakter_gateway.frames import encoded

_STATUS = {
    NotLoggedIn: grpc.StatusCode.UNAUTHENTICATED,
    Forbidden: grpc.StatusCode.PERMISSION_DENIED,
    NotFound: grpc.StatusCode.NOT_FOUND,
    TooManyAttempts: grpc.StatusCode.RESOURCE_EXHAUSTED,
    TooManyCalls: grpc.StatusCode.RESOURCE_EXHAUSTED,
    Unavailable: grpc.StatusCode.UNAVAILABLE,
}
_LONGEST_DETAIL = 600


def grpc_api(api: Api) -> GrpcServer:
    services: dict[str, dict[str, Any]] = {}
    for name, method in api.methods.items():
        services.setdefault(method.service, {})[name] = _handler(api, method)
    server = GrpcServer(*services)
    server.server.add_generic_rpc_handlers(
        [grpc.method_handlers_generic_handler(name, handlers) for name, handlers in services.items()]
    )
    return server


def _handler(api: Api, method: Method) -> Any:
    async def answer(request: Message, context: Context) -> Message:
        async with _errors_as_status(context):
            return await api.call(method, request, token_of(context), _address(context))

    async def stream(request: Message, context: Context) -> None:
        responses = api.stream(method, request, token_of(context), _address(context))
        async with _errors_as_status(context), aclosing(responses):
            async for response in responses:
                await context.write(response)

    if method.streams:
        return grpc.unary_stream_rpc_method_handler(stream, method.request.FromString, _serialised)
    return grpc.unary_unary_rpc_method_handler(answer, method.request.FromString, _serialised)


def _address(context: Context) -> str:
    """A peer is `ipv4:127.0.0.1:5000` or `ipv6:%5B::1%5D:5000`."""
    return unquote(context.peer()).partition(":")[2].rpartition(":")[0].strip("[]")


def _serialised(message: Message) -> bytes:
    return encoded(message, type(message).SerializeToString)


@asynccontextmanager
async def _errors_as_status(context: Context) -> AsyncIterator[None]:
    try:
        yield
    except UserError as error:
        # The detail travels in a header, and clients refuse large ones.
        detail = str(error)[:_LONGEST_DETAIL]
        await context.abort(_STATUS.get(type(error), grpc.StatusCode.INVALID_ARGUMENT), detail)
