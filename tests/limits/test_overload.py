"""What a gateway does when it is asked too much."""

import asyncio
import socket
import time
from functools import partial
from types import SimpleNamespace

import grpc
import httpx
import pytest

from bakter.accounts.store import FileStore
from bakter.acts.grammar import STOP_VERBS
from bakter.runtime.auth import Logins
from bakter.runtime.errors import TooManyCalls, Unavailable
from bakter.runtime.grpc_server import LARGEST_REQUEST
from bakter.v1.acts_pb2 import OUTCOME_DONE
from bakter.v1.hotbox_pb2 import ReportPassageRequest
from bakter.v1.operations_pb2 import DoRequest, ShowRequest, WatchRequest
from bakter.v1.operations_pb2_grpc import OperationsServiceStub
from bakter_gateway.api import Api, Right, needs
from bakter_gateway.http_limits import LARGEST_HEAD
from bakter_gateway.operations import Operations
from bakter_gateway.overload import ACT, BURST_SECONDS, EACH_SECOND, MOST_STREAMS, PAGE, READ, SHED_AT, Load
from running import PATIENCE, Running, wait_for

ROUTE, STOP = DoRequest(act="route set K II"), DoRequest(act="signal stop K")


async def takes(load, kind, request=None, caller="someone"):
    try:
        return await load.call(kind, caller, request, asyncio.sleep, 0, True)
    except (Unavailable, TooManyCalls):
        return False


def test_pages_are_shed_first_then_reads_then_acts_and_never_a_stop_order():
    async def run():
        load, answered, held = Load(), asyncio.Event(), []

        async def taken_with(under_way):
            calls = (load.call(ACT, "flood", ROUTE, answered.wait) for _ in range(under_way - len(held)))
            held.extend(map(asyncio.create_task, calls))
            await asyncio.sleep(0)
            return [kind for kind in (PAGE, READ, ACT) if await takes(load, kind, ROUTE)]

        assert await taken_with(SHED_AT[PAGE] - 1) == [PAGE, READ, ACT]
        assert await taken_with(SHED_AT[PAGE]) == [READ, ACT]
        assert await taken_with(SHED_AT[READ]) == [ACT]
        assert await taken_with(SHED_AT[ACT]) == []
        for verb in STOP_VERBS:
            assert await takes(load, ACT, DoRequest(act=f" {verb.upper()} K --confirm"))
        assert await takes(load, ACT, ReportPassageRequest())
        assert not await takes(load, ACT, DoRequest(act="signal stopp K"))
        answered.set()
        await asyncio.gather(*held)
        assert await takes(load, PAGE)

    asyncio.run(run())


def test_a_caller_beyond_its_rate_can_still_stop_a_train_and_hinders_nobody_else():
    async def run():
        now = 0.0
        load = Load(lambda: now)

        async def nothing():
            pass

        with pytest.raises(TooManyCalls, match="10,000 acts a second") as refused:
            for taken in range(10**6):  # noqa: B007
                await load.call(ACT, "flood", ROUTE, nothing)
        assert (taken, refused.value.seconds) == (pytest.approx(EACH_SECOND[ACT] * BURST_SECONDS, abs=1), 1)
        assert await takes(load, ACT, STOP, "flood")
        assert await takes(load, ACT, ROUTE, "another")
        now += 1
        assert await takes(load, ACT, ROUTE, "flood")

    asyncio.run(run())


def test_reads_give_way_also_when_their_time_went_to_another_process():
    began, each = [], 0.1

    async def read_off_the_processor():
        began.append(time.monotonic())
        time.sleep(each)

    async def run():
        load = Load()
        await asyncio.gather(*(load.call(READ, "flood", None, read_off_the_processor) for _ in range(7)))

    asyncio.run(run())
    # A slow machine only lengthens it. The first few reads need no rest.
    assert began[-1] - began[0] > 9 * each


@pytest.fixture(scope="module")
def up(tmp_path_factory):
    with Running(
        tmp_path_factory.mktemp("limits") / "data", "hatar-ut", "--no-traffic", "--speed", "10"
    ) as up:
        yield up


@pytest.fixture(scope="module", autouse=True)
def stalled(up):
    """Opened first and looked at last, so that the other tests fill the wait."""
    begun = [b"", b"GET /healthz HTTP/1.1\r\nHost: a", b"GET /healthz HTTP/1.1\r\nHost: a\r\n\r\nGET /hea"]
    head = f"POST /api/v1/Do HTTP/1.1\r\nHost: a\r\nAuthorization: Bearer {up.token}\r\nContent-Length: 9\r\n"
    connections = [socket.create_connection(("127.0.0.1", up.port), PATIENCE) for _ in range(4)]
    for connection, text in zip(connections, [*begun, f"{head}\r\n{{".encode()], strict=True):
        connection.sendall(text)
    yield connections
    for connection in connections:
        connection.close()


@pytest.fixture
def http(up):
    headers = {"Authorization": f"Bearer {up.token}"}
    with httpx.Client(base_url=up.url, headers=headers, trust_env=False, timeout=PATIENCE) as client:
        yield client


def over_grpc(up, work):
    async def run():
        async with grpc.aio.insecure_channel(up.grpc, [("grpc.enable_http_proxy", 0)]) as channel:
            options = {"metadata": [("authorization", f"Bearer {up.token}")], "timeout": PATIENCE}
            await work(OperationsServiceStub(channel), options)

    asyncio.run(run())


def words_of_k(http):
    return http.get("/api/v1/Show?kind=signal&name=K").json()["elements"][0]["words"]


def test_a_flood_of_reads_is_shed_while_a_stop_order_in_its_midst_is_done(up, http):
    http.post("/api/v1/Do", json={"act": ROUTE.act})
    wait_for(lambda: "proceed" in words_of_k(http))

    async def flood(stub, options):
        # Each looks for the nearest names, which is slow. There are more than gRPC itself would keep.
        read = ShowRequest(kind="track", name="alighting " * 19)
        reads = [stub.Show(read, **options) for _ in range(3500)]
        codes = [asyncio.ensure_future(call.code()) for call in reads]
        assert (await stub.Do(STOP, **options)).reply.outcome == OUTCOME_DONE
        assert not all(code.done() for code in codes), "the stop order has waited for the reads"
        ended = [call for call in reads if call.done()]
        assert {await call.code() for call in ended} == {
            grpc.StatusCode.INVALID_ARGUMENT,
            grpc.StatusCode.UNAVAILABLE,
        }
        assert any(["overloaded" in await call.details() for call in ended])
        board = http.get("/boards/index.json")
        assert (board.status_code, board.headers["retry-after"]) == (503, "1")
        assert [http.get(page).status_code for page in ("/", "/healthz", "/metrics")] == [200] * 3

    over_grpc(up, flood)
    wait_for(lambda: http.get("/boards/index.json").status_code == 200)
    wait_for(lambda: "stop" in words_of_k(http))
    assert 'bakter_shed_calls_total{kind="read"}' in http.get("/metrics").text


def test_a_stream_too_many_is_refused_until_one_has_closed(tmp_path):
    class Endless:
        SERVICE = SimpleNamespace(full_name="Endless", methods=[Operations.SERVICE.methods_by_name["Watch"]])

        @needs(Right.READ, get=True)
        async def watch(self, request, caller):
            yield request

    async def run():
        api = Api(Logins("a secret", FileStore(tmp_path / "accounts.sqlite")), [])
        api.add(Endless())
        watch = partial(api.stream, api.methods["Watch"], WatchRequest(), "a secret", "")
        streams = [watch() for _ in range(MOST_STREAMS)]
        for stream in streams:
            await anext(stream)
        with pytest.raises(Unavailable, match="1,000 streams"):
            await anext(watch())
        await streams[0].aclose()
        assert await anext(watch()) == WatchRequest()

    asyncio.run(run())


def test_a_request_that_is_too_large_or_too_deep_is_refused(up, http):
    async def large(stub, options):
        call = stub.Do(DoRequest(act="x" * LARGEST_REQUEST), **options)
        assert await call.code() == grpc.StatusCode.RESOURCE_EXHAUSTED

    over_grpc(up, large)
    for body, cause in [(b" " * 65_537, "at most 65536 bytes"), (b"[" * 60_000, "nested too deeply")]:
        answer = http.post("/api/v1/Do", content=body)
        assert (answer.status_code, cause in answer.text) == (400, True)
    for ending in (b"", b"\r\n\r\n"):
        with socket.create_connection(("127.0.0.1", up.port), PATIENCE) as connection:
            connection.sendall(b"GET / HTTP/1.1\r\nHost: a\r\nLong: " + b"x" * LARGEST_HEAD + ending)
            assert connection.recv(12)[9:10] == b"4"


def test_a_request_that_stalls_is_closed_and_a_stream_is_not(http, stalled):
    with http.stream("GET", "/api/v1/Watch") as watch:
        lines = watch.iter_lines()
        for connection in stalled:
            while connection.recv(4096):
                pass
        assert http.post("/api/v1/Do", json={"act": "point lock V8 after the wait"}).is_success
        assert any("after the wait" in line for line in lines)
