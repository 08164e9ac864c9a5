"""Times a change from the sending of its act to its painting in Chromium, alone and among other viewers.

The change is a track's occupancy, which passes through the simulator, the interlocking and the log.
Another track changes 30 times a second meanwhile, so the stream runs at its full rate. The other viewers
read the same stream over HTTP and decode nothing. They and the browser share the machine with the server.
"""

import argparse
import asyncio
import itertools
import multiprocessing
import random
import socket
import statistics
import tempfile
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from multiprocessing.connection import Connection
from urllib.parse import urlsplit

from browser import api_of, console_of
from playwright.sync_api import Page
from rows.processes import Up, bakter_up, processor_seconds

_SITE, _TIMED, _BUSY = "hatar-ut", "ferde-utca/I", "ferde-utca/II"
_BUSY_EACH_SECOND = 30
# The console sets attributes in a frame's callback, and a message posted from there follows that frame.
_WATCH_TRACK = """([name, word]) => {
  const track = document.querySelector(`#frame [data-kind="track"][data-name="${name}"]`);
  window.painted = new Promise((resolve) => new MutationObserver((_, observer) => {
    if (!track.dataset.state.includes(word)) return;
    observer.disconnect();
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => resolve(Date.now() / 1000);
    port2.postMessage(null);
  }).observe(track, { attributeFilter: ["data-state"] }));
}"""


def _connect(up: Up, narrow: bool) -> socket.socket:
    address, viewer = urlsplit(up.url), socket.socket()
    if narrow:
        # Or the kernel would take megabytes for a stalled viewer, and the server would never notice it.
        viewer.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 1024)
        viewer.setsockopt(socket.IPPROTO_TCP, socket.TCP_MAXSEG, 256)
    viewer.connect((address.hostname, address.port))
    head = f"GET /api/v1/Watch HTTP/1.1\r\nHost: {address.netloc}\r\nAuthorization: Bearer {up.secret}\r\n"
    viewer.sendall(f"{head}\r\n".encode())
    viewer.setblocking(False)
    return viewer


async def _crowd(up: Up, reading: int, stalled: int, parent: Connection) -> None:
    """Tells the busiest viewer's mean frames a second, and how many frames a stalled one skipped."""
    loop, frames = asyncio.get_running_loop(), dict[socket.socket, int]()

    def read(viewer: socket.socket) -> None:
        frames[viewer] = frames.get(viewer, 0) + viewer.recv(1 << 20).count(b"\ndata: ")

    stuck = [_connect(up, narrow=True) for _ in range(stalled)]
    for viewer in [_connect(up, narrow=False) for _ in range(reading)]:
        loop.add_reader(viewer, read, viewer)
    # Long enough to fill all that lies between the server and a stalled viewer.
    await asyncio.sleep(10 if stalled else 1)
    before, began = dict(frames), time.monotonic()
    parent.send(len(frames))
    await asyncio.to_thread(parent.recv)
    rate = max((frames[each] - before[each] for each in before), default=0) / (time.monotonic() - began)
    missed = 0
    for viewer in stuck[:1]:
        viewer.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 1 << 20)
        loop.add_reader(viewer, read, viewer)
        await asyncio.sleep(3)
        missed = max(frames.values()) - frames[viewer]
    parent.send((rate, missed))


def _run_crowd(up: Up, reading: int, stalled: int, parent: Connection) -> None:
    asyncio.run(_crowd(up, reading, stalled, parent))


@contextmanager
def _kept_busy(up: Up) -> Iterator[None]:
    done = threading.Event()

    def change() -> None:
        with api_of(up) as api:
            for verb in itertools.cycle(("occupy", "clear")):
                due = time.monotonic() + 1 / _BUSY_EACH_SECOND
                api.post("Do", json={"act": f"field {verb} {_BUSY}"}).raise_for_status()
                if done.wait(max(due - time.monotonic(), 0)):
                    return

    thread = threading.Thread(target=change)
    thread.start()
    try:
        yield
    finally:
        done.set()
        thread.join()


def _milliseconds(up: Up, page: Page, changes: int) -> list[float]:
    times = []
    with api_of(up) as api:
        for verb, word in [("occupy", "occupied"), ("clear", "clear")] * (changes // 2):
            page.evaluate(_WATCH_TRACK, [_TIMED, word])
            # At any point of the stream's beat.
            time.sleep(random.uniform(0.05, 0.1))
            sent = time.time()
            api.post("Do", json={"act": f"field {verb} {_TIMED}"}).raise_for_status()
            times.append(1000 * (page.evaluate("painted") - sent))
    return times


def _row(up: Up, page: Page, reading: int, stalled: int, changes: int) -> str:
    spawn = multiprocessing.get_context("spawn")
    ours, theirs = spawn.Pipe()
    crowd = spawn.Process(target=_run_crowd, args=(up, reading, stalled, theirs), daemon=True)
    crowd.start()
    if (connected := ours.recv()) != reading:
        raise RuntimeError(f"only {connected} of {reading} viewers were served")
    began, spent = time.monotonic(), processor_seconds(up.pid)
    times = _milliseconds(up, page, changes)
    load = (processor_seconds(up.pid) - spent) / (time.monotonic() - began)
    ours.send("stop")
    rate, missed = ours.recv()
    crowd.join()
    viewers = f"{reading + 1}" + (f", and {stalled} stalled ({missed} frames skipped)" if stalled else "")
    median, slow = statistics.median(times), statistics.quantiles(times, n=20)[-1]
    return f"| {viewers} | {median:.0f} ms | {slow:.0f} ms | {f'{rate:.1f}' if rate else ''} | {load:.0%} |"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--viewers", type=int, default=100)
    parser.add_argument("--changes", type=int, default=60, help="timed in each row")
    given = parser.parse_args()
    print("| Viewers | Median | 95th percentile | Frames a second | Server's share of a core |")
    print("|---|---|---|---|---|")
    with (
        tempfile.TemporaryDirectory() as data,
        bakter_up(data, _SITE, "--no-traffic") as up,
        console_of(up) as page,
        _kept_busy(up),
    ):
        for reading, stalled in ((0, 0), (given.viewers - 1, 0), (given.viewers - 1, 10)):
            print(_row(up, page, reading, stalled, given.changes), flush=True)


if __name__ == "__main__":
    main()
