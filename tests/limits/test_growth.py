"""What a caller can pile up has an end."""

import asyncio

import pytest

from bakter.runtime.errors import Unavailable
from bakter_gateway.waiting_line import WaitingLine
from bakter_traffic import additions
from bench import Bench


def test_a_full_line_refuses_at_once_and_has_room_again_when_a_waiter_gives_up():
    async def scenario():
        line, go_on, served = WaitingLine(most_waiting=2), asyncio.Event(), []

        async def work(name):
            async with line.turn():
                served.append(name)
                await go_on.wait()

        first, second, third = (asyncio.create_task(work(name)) for name in "abc")
        await asyncio.sleep(0)
        with pytest.raises(Unavailable, match="too many others wait"):
            await asyncio.wait_for(work("d"), 5)
        second.cancel()
        await asyncio.gather(second, return_exceptions=True)
        assert served == ["a"]
        last = asyncio.create_task(work("e"))
        await asyncio.sleep(0)
        go_on.set()
        await asyncio.gather(first, third, last)
        return served

    assert asyncio.run(scenario()) == ["a", "c", "e"]


def test_no_train_is_added_to_a_full_plan_until_one_is_cancelled(monkeypatch):
    monkeypatch.setattr(additions, "_MOST_PLANNED", 2)
    bench, trip = Bench("pecs-pecsvarad"), "--from pecs --to pecs --at 15:00"
    bench.do(f"train add 800 {trip}", f"train add 802 {trip}")
    assert "The plan is full" in bench.refused(f"train add 804 {trip}")
    bench.do("train cancel 800", f"train add 804 {trip}")
