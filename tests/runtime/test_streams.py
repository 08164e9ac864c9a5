"""How long one batch of frames may keep the other tasks waiting."""

import asyncio
import itertools
from types import SimpleNamespace

import pytest

from bakter.runtime import streams
from bakter.runtime.core import INTERLOCKING, SIGNALS, TRAFFIC
from bakter.runtime.supervisor import Supervisor
from bakter.v1.link_pb2 import Frame


def frames_before_another_task(peer, count):
    taken, seen = [], []

    def received(stream, frame):
        if not taken:
            asyncio.get_running_loop().call_soon(lambda: seen.append(len(taken)))
        taken.append(frame)

    async def batches():
        yield [Frame(sender=peer)] * count

    async def write(batch):
        pass

    async def carry():
        supervisor = Supervisor()
        listener = SimpleNamespace(opened=id, closed=id, received=received)
        await streams.Streams(INTERLOCKING, listener, None, supervisor, lambda: 0).carry(
            peer, batches(), write
        )
        await supervisor.cancel_all()

    asyncio.run(carry())
    assert len(taken) == count
    return seen[0]


@pytest.fixture(autouse=True)
def each_frame_takes_a_tenth_of_a_millisecond(monkeypatch):
    ticks = itertools.count(0, 0.0001)
    monkeypatch.setattr(streams, "time", SimpleNamespace(perf_counter=lambda: next(ticks)))


def test_a_link_that_carries_leases_catches_up_in_one_turn():
    assert frames_before_another_task(SIGNALS, 300) == 300


@pytest.mark.parametrize(("peer", "count"), [(TRAFFIC, 300), (SIGNALS, 60)])
def test_any_other_batch_gives_way(peer, count):
    assert frames_before_another_task(peer, count) < 20
