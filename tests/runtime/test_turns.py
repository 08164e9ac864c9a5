import asyncio
import time

from bakter.runtime.turns import TURN_SECONDS, Leisure, in_turns


def test_long_work_lets_other_tasks_in_and_keeps_its_order():
    done = []

    async def work():
        asyncio.get_running_loop().call_soon(done.append, "other")
        async for item in in_turns(range(3)):
            time.sleep(2 * TURN_SECONDS)
            done.append(item)

    asyncio.run(work())
    assert done.index("other") <= 1
    assert [item for item in done if item != "other"] == [0, 1, 2]


def test_work_at_leisure_rests_longer_than_it_worked_unless_somebody_waits(monkeypatch):
    leisure, work, rests = Leisure(), time.sleep, []
    monkeypatch.setattr(time, "sleep", rests.append)
    work(TURN_SECONDS)
    leisure.rest()
    work(TURN_SECONDS)
    with leisure.hurried():
        leisure.rest()
    leisure.end()
    leisure.rest()
    assert len(rests) == 1
    assert rests[0] > TURN_SECONDS
