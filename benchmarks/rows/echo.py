"""A bare `grpc.aio` echo server: the baseline for every row that crosses gRPC. It prints its port."""

import asyncio

import grpc

METHOD = "/bench.Echo/Echo"


async def echo(request: bytes, context: object) -> bytes:
    return request


async def serve() -> None:
    server = grpc.aio.server()
    handlers = {"Echo": grpc.unary_unary_rpc_method_handler(echo)}
    server.add_generic_rpc_handlers([grpc.method_handlers_generic_handler("bench.Echo", handlers)])
    port = server.add_insecure_port("127.0.0.1:0")
    await server.start()
    print(port, flush=True)
    await server.wait_for_termination()


if __name__ == "__main__":
    asyncio.run(serve())
