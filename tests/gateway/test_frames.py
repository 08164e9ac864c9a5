"""The beat of the live stream, with readers in this process."""

import asyncio

from bakter.site.loading import load_site
from bakter.v1.events_pb2 import ElementState, Event
from bakter_gateway.frames import encoded
from bakter_gateway.live import LiveSite
from running import PATIENCE

CHANGES = 300


def test_readers_share_at_most_twenty_frames_a_second_and_a_stalled_one_holds_nobody_up():
    live, encodings = LiveSite(load_site("mester-utca"), []), []

    def encode(frame):
        encodings.append(frame)
        return [event.number for event in frame.events]

    async def read(frames):
        numbers, times = [], []
        async for frame in frames:
            numbers += encoded(frame, encode)
            times.append(asyncio.get_running_loop().time())
            if CHANGES in numbers:
                break
        return numbers, times

    async def scene():
        stalled = live.frames.follow("", live.since)
        await anext(stalled)
        readers = [asyncio.create_task(read(live.frames.follow("", live.since))) for _ in range(50)]
        for number in range(1, CHANGES + 1):
            await asyncio.sleep(0.003)
            live.apply(Event(service="interlocking", number=number, element=ElementState(name=str(number))))
        return await asyncio.gather(*readers), await read(stalled)

    told, (caught_up, frames_to_catch_up) = asyncio.run(asyncio.wait_for(scene(), PATIENCE))
    everything = list(range(1, CHANGES + 1))
    assert [numbers for numbers, _ in told] == [everything] * 50
    assert (caught_up, len(frames_to_catch_up)) == (everything, 1)
    for _, times in told:
        # Load can only lengthen the time between the first frame and the last.
        assert len(times) - 2 <= 20 * (times[-1] - times[0])
    # Each has a first frame of its own. The rest are shared.
    assert len(encodings) <= 50 + 1 + 2 * max(len(times) for _, times in told)
