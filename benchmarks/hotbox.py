"""Times a red reading, from its posting over gRPC to the stop at the field, embedded and distributed.

The simulated field stamps its event with the time at which it took the order. That is set against this
process's clock so as to err upwards, by less than one call. The baseline is an operator's `signal stop`,
timed in the same way, in turn with the readings. The line has no trains, and runs alone.
"""

import argparse
import os
import statistics
import sys
import tempfile
import threading
import time
import uuid
from collections import defaultdict
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

import grpc
from rows.on_kafka import running_cluster

from bakter.runtime.core import FIELD
from bakter.runtime.data_folder import DataFolder
from bakter.v1 import operations_pb2 as pb
from bakter.v1.acts_pb2 import OUTCOME_DONE
from bakter.v1.events_pb2 import Event
from bakter.v1.hotbox_pb2 import ReportPassageRequest
from bakter.v1.hotbox_pb2_grpc import HotboxServiceStub
from bakter.v1.operations_pb2_grpc import OperationsServiceStub
from bakter.v1.readings_pb2 import Axle, HotboxSheet, Passage
from bakter_cli.local.process import Process

_SITE, _DETECTOR = "kiskoros-kiskunhalas", "HJ"
_BLOCK_SIGNAL, _ENTRY_SIGNAL = "1148", "kiskunhalas/A"
_AXLES = [*[Axle(left=35, right=37, brake=60)] * 95, Axle(left=110, right=37, brake=60)]
_PATIENCE, _RESTS_FOR = 30.0, 0.03
_TYPED = {"identify": " 4522 --confirm", "inspect": " Sound", "ready": " None", "release": " --confirm"}


class Line:
    """The running site, as a client sees it."""

    def __init__(self, channel: grpc.Channel, token: str) -> None:
        self._operations, self._hotbox = OperationsServiceStub(channel), HotboxServiceStub(channel)
        self._login = (("authorization", f"Bearer {token}"),)
        self._changed = threading.Condition()
        self._signals: dict[str, Event] = {}
        self._sheets: dict[str, HotboxSheet] = {}
        threading.Thread(target=self._watch, daemon=True).start()

    def tries(self, act: str) -> bool:
        request = pb.DoRequest(site=_SITE, act=act, id=uuid.uuid4().hex)
        return self._operations.Do(request, metadata=self._login).reply.outcome == OUTCOME_DONE

    def clear(self, route: str) -> None:
        deadline = time.monotonic() + _PATIENCE
        while not self.tries(f"route set {route}"):
            assert time.monotonic() < deadline, f"{route} is refused"
            time.sleep(0.2)

    def post(self, passage_id: str) -> None:
        passage = Passage(id=passage_id, direction="even", axles=_AXLES)
        request = ReportPassageRequest(site=_SITE, detector=_DETECTOR, passage=passage)
        assert self._hotbox.ReportPassage(request, metadata=self._login).recorded

    def close_sheet(self, passage_id: str) -> None:
        self._until(lambda: passage_id in self._sheets, "the alarm")
        for task in self._sheets[passage_id].tasks:
            assert self.tries(task.act + _TYPED.get(task.id, "")), f"'{task.act}' is refused"

    def time_stop(self, signal: str, cause: Callable[[], object]) -> tuple[float, float]:
        """Seconds until the field has the order, and until the call is answered."""
        self._until(lambda: self._shows(signal, "proceed"), f"{signal} to clear")
        # The services are still busy with the clearing, which no real alarm follows so closely.
        time.sleep(_RESTS_FOR)
        ahead = max(self._site_time() - time.perf_counter() for _ in range(3))
        assert self._shows(signal, "proceed"), f"{signal} has dropped by itself; the machine is too busy"
        began = time.perf_counter()
        cause()
        answered = time.perf_counter()
        self._until(lambda: self._shows(signal, "stop"), f"{signal} to drop")
        return self._signals[signal].time - ahead - began, answered - began

    def _site_time(self) -> float:
        return self._operations.ControlSimulation(
            pb.ControlSimulationRequest(), metadata=self._login
        ).clock.time

    def _shows(self, signal: str, word: str) -> bool:
        return signal in self._signals and word in self._signals[signal].element.words

    def _until(self, condition: Callable[[], bool], what: str) -> None:
        with self._changed:
            assert self._changed.wait_for(condition, _PATIENCE), f"gave up waiting for {what}"

    def _watch(self) -> None:
        with suppress(grpc.RpcError):
            for response in self._operations.Watch(pb.WatchRequest(site=_SITE), metadata=self._login):
                with self._changed:
                    for event in response.events:
                        if event.service == FIELD and event.element.kind == "signal":
                            self._signals[event.element.name] = event
                        elif event.HasField("hotbox"):
                            self._sheets[event.hotbox.passage.id] = event.hotbox
                    self._changed.notify_all()


@contextmanager
def embedded(folder: Path) -> Iterator[DataFolder]:
    up, data = Process("bakter up", folder / "up.log"), folder / "data"
    words = ["up", _SITE, "--no-traffic", "--data", str(data), "--port", "0", "--grpc-port", "0"]
    up.spawn([sys.executable, "-m", "bakter_cli", *words])
    try:
        up.wait_until(lambda: "\nready " in "\n" + up.output(), "ready")
        yield DataFolder(data)
    finally:
        up.kill()


@contextmanager
def distributed(folder: Path) -> Iterator[DataFolder]:
    with running_cluster(folder, [_SITE]) as cluster:
        yield cluster.folder.data


def measure(line: Line, count: int) -> dict[str, list[float]]:
    """No sample is left out, not even the first, since a real alarm finds its code as cold."""
    taken = defaultdict(list)
    # This turns the line's block in the passage's direction.
    line.clear("soltvadkert/V1 1090")
    for number in map(str, range(count)):
        line.clear(f"{_ENTRY_SIGNAL} I")
        stopped, _ = line.time_stop(_ENTRY_SIGNAL, lambda: line.tries(f"signal stop {_ENTRY_SIGNAL}"))
        taken["`signal stop`, to the field (baseline)"].append(stopped)
        stopped, answered = line.time_stop(_BLOCK_SIGNAL, lambda number=number: line.post(number))
        taken["a red reading, to the field"].append(stopped)
        taken["a red reading, until it is recorded"].append(answered)
        line.close_sheet(number)
    return taken


def main() -> None:
    ways = {way.__name__: way for way in (embedded, distributed)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--count", type=int, default=200, help="of readings, each way")
    parser.add_argument("--only", choices=ways)
    args = parser.parse_args()
    for name in [args.only] if args.only else ways:
        with tempfile.TemporaryDirectory() as folder, ways[name](Path(folder)) as data:
            running = data.running()
            assert running
            with grpc.insecure_channel(running["grpc"], [("grpc.enable_http_proxy", 0)]) as channel:
                taken = measure(Line(channel, data.secret()), args.count)
        print(f"{name}: {args.count} readings, {os.cpu_count()} cores, load {os.getloadavg()[0]:.1f}")
        for what, seconds in taken.items():
            cuts = statistics.quantiles((1000 * each for each in seconds), n=100, method="inclusive")
            print(f"  {what}: p50 {cuts[49]:.1f} ms, p99 {cuts[98]:.1f}, longest {1000 * max(seconds):.1f}")


if __name__ == "__main__":
    main()
