"""What the example adapter does without a cluster. `test_external.py` runs it against one."""

import asyncio
import runpy
from pathlib import Path

import grpc
import pytest

from bakter.v1.adapter_pb2_grpc import FieldServiceServicer, add_FieldServiceServicer_to_server
from log_owner import until

EXAMPLE = runpy.run_path(str(Path(__file__).parents[2] / "examples" / "adapter.py"))


class Standby(FieldServiceServicer):
    async def Work(self, requests, context):
        await context.read()
        await context.abort(grpc.StatusCode.UNAVAILABLE, "a standby")


def test_a_stream_that_is_turned_away_leaves_no_task_behind():
    """It tries for ever, and asyncio prints a complaint for each task that is left."""

    async def be_turned_away():
        server = grpc.aio.server()
        add_FieldServiceServicer_to_server(Standby(), server)
        port = server.add_insecure_port("127.0.0.1:0")
        await server.start()
        async with grpc.aio.insecure_channel(f"127.0.0.1:{port}", [("grpc.enable_http_proxy", 0)]) as channel:
            with pytest.raises(grpc.aio.AioRpcError, match="a standby"):
                await EXAMPLE["Adapter"]("mester-utca", EXAMPLE["ToyField"]())._work(channel)
            tasks = asyncio.all_tasks() - {asyncio.current_task()}
        await server.stop(None)
        await until(lambda: all(task.done() for task in tasks))

    asyncio.run(be_turned_away())
