"""OperationsService over gRPC."""

from collections.abc import AsyncIterator
from contextlib import aclosing, asynccontextmanager
from typing import Any

import grpc
from google.protobuf.message import Message

from bakter.errors import UserError
from bakter.runtime.auth import Logins
from bakter.runtime.errors import Forbidden, NotFound, NotLoggedIn, Unavailable
from bakter.runtime.grpc_server import Context, GrpcServer, token_of
from bakter.v1.operations_pb2 import WatchRequest
from bakter_gateway.operations import SERVICE, Method, Operations, request_type

_STATUS = {
    NotLoggedIn: grpc.StatusCode.UNAUTHENTICATED,
    Forbidden: grpc.StatusCode.PERMISSION_DENIED,
    NotFound: grpc.StatusCode.NOT_FOUND,
    Unavailable: grpc.StatusCode.UNAVAILABLE,
}
_LONGEST_DETAIL = 600


def grpc_api(operations: Operations, logins: Logins) -> GrpcServer:
    def unary(name: str, method: Method) -> Any:
        async def handle(request: Message, context: Context) -> Message:
            async with _errors_as_status(context):
                return await method(request, logins.actor(token_of(context)))

        return grpc.unary_unary_rpc_method_handler(handle, request_type(name).FromString, _serialised)

    async def watch(request: WatchRequest, context: Context) -> None:
        token = token_of(context)
        async with _errors_as_status(context):
            logins.actor(token)
            async with aclosing(operations.watch(request, lambda: logins.actor(token))) as responses:
                async for response in responses:
                    await context.write(response)

    handlers = {name: unary(name, method) for name, method in operations.methods.items()}
    handlers["Watch"] = grpc.unary_stream_rpc_method_handler(watch, WatchRequest.FromString, _serialised)
    server = GrpcServer(SERVICE.full_name)
    server.server.add_generic_rpc_handlers(
        [grpc.method_handlers_generic_handler(SERVICE.full_name, handlers)]
    )
    return server


def _serialised(message: Message) -> bytes:
    return message.SerializeToString()


@asynccontextmanager
async def _errors_as_status(context: Context) -> AsyncIterator[None]:
    try:
        yield
    except UserError as error:
        # The detail travels in a header, and clients refuse large ones.
        detail = str(error)[:_LONGEST_DETAIL]
        await context.abort(_STATUS.get(type(error), grpc.StatusCode.INVALID_ARGUMENT), detail)
