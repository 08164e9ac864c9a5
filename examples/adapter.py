"""An adapter for a toy field in memory. docs/field.md explains the protocol.

    python examples/adapter.py mester-utca 127.0.0.1:8473 --secrets .cluster/secrets

It takes these lines on its standard input: occupy SECTION, clear SECTION, throw POINT POSITION.
"""

import argparse
import asyncio
import itertools
import sys
import threading
import time
from collections.abc import AsyncIterator, Callable, Collection
from contextlib import suppress
from pathlib import Path

import grpc

from bakter.v1 import adapter_pb2 as api
from bakter.v1 import field_pb2 as field
from bakter.v1.adapter_pb2_grpc import FieldServiceStub

PROTOCOL_VERSION = 1
LEASE_SECONDS, HEARTBEAT_SECONDS, RETRY_SECONDS, OPENS_WITHIN = 2.0, 0.25, 0.5, 5.0
THROW_SECONDS, CLOSING_SECONDS = 1.0, 1.0
PASSING = (field.ASPECT_PROCEED, field.ASPECT_CALL_ON)
DARKENING = (field.CROSSING_DEMAND_DISTURB, field.CROSSING_DEMAND_ISOLATE)
CHANNEL_OPTIONS = [
    # Every copy shows this name, wherever it runs.
    ("grpc.ssl_target_name_override", "simulator.bakter.internal"),
    ("grpc.enable_http_proxy", 0),
]

Call = grpc.aio.StreamStreamCall[api.WorkRequest, api.WorkResponse]
Outbox = asyncio.Queue[api.WorkRequest | None]


def say(*words: object) -> None:
    print(*words, flush=True)


class ToyField:
    """Replace this with your equipment. Each element's state is kept as its report."""

    def __init__(self) -> None:
        self.on_report: Callable[[field.Report], None] = lambda report: None
        self._states: dict[tuple[str, str], field.Report] = {}
        self._elements: list[api.FieldElement] = []
        self._lit: set[str] = set()
        self._timers: dict[tuple[str, str], asyncio.TimerHandle] = {}

    def status(self, elements: Collection[api.FieldElement]) -> list[field.Report]:
        """A toy has whatever the site has. Real equipment leaves out what it does not know."""
        self._elements, reports = list(elements), []
        for element in elements:
            first = _at_first(element)
            if kind := first.WhichOneof("state"):
                reports.append(self._states.setdefault((kind, element.name), first))
                reports[-1].serial = 0
        return reports

    def obey(self, order: field.Order) -> None:
        kind, name = order.WhichOneof("wanted") or "", order.element
        if kind == "indicator":
            self._light(name, order.indicator.lit)
        elif kind in ("point", "signal", "crossing"):
            state = self._states[kind, name]
            state.serial = order.serial
            if kind == "signal":
                self._show(name, field.SignalReport(aspect=order.signal.aspect, detail=order.signal.detail))
            elif kind == "crossing":
                self._demand(name, order.crossing.demand)
            elif order.point.move_to not in ("", state.point.position):
                self._throw(name, order.point.move_to)
            else:
                self.on_report(state)

    def drop_signals(self, but: Collection[str] = ()) -> None:
        """They stay at stop until a new order."""
        for (_, name), state in self._states.items():
            if state.signal.aspect in PASSING and name not in but:
                self._show(name, field.SignalReport(aspect=field.ASPECT_STOP, lapsed=True))

    def fail_safe(self) -> None:
        self.drop_signals()
        for element in self._elements:
            state = self._states.get(("crossing", element.name), field.Report())
            if element.closes_unsupervised and state.crossing.state == field.CROSSING_STATE_OPEN:
                self._demand(element.name, field.CROSSING_DEMAND_ACTIVATE)

    def type_in(self, line: str) -> None:
        match line.split():
            case ["occupy" | "clear" as verb, given] if name := self._find("section", given):
                occupancy = field.OCCUPANCY_OCCUPIED if verb == "occupy" else field.OCCUPANCY_VACANT
                self._states["section", name].section.occupancy = occupancy
                say("section", name, field.Occupancy.Name(occupancy))
                self.on_report(self._states["section", name])
            case ["throw", given, position] if (name := self._find("point", given)) and any(
                element.name == name and position in element.positions for element in self._elements
            ):
                self._throw(name, position)
            case _:
                say("? occupy SECTION, clear SECTION or throw POINT POSITION, with the site's names")

    def _find(self, kind: str, given: str) -> str:
        found = [name for of, name in self._states if of == kind and given in (name, name.split("/")[-1])]
        return found[0] if len(found) == 1 else ""

    def _throw(self, name: str, position: str) -> None:
        self._lie(name, field.PointReport(state=field.POINT_STATE_MOVING))
        there = field.PointReport(state=field.POINT_STATE_END_POSITION, position=position)
        self._later(("point", name), THROW_SECONDS, lambda: self._lie(name, there))

    def _lie(self, name: str, found: field.PointReport) -> None:
        self._states["point", name].point.CopyFrom(found)
        say("point", name, found.position or "moving")
        self.on_report(self._states["point", name])

    def _show(self, name: str, shown: field.SignalReport) -> None:
        state = self._states["signal", name]
        if shown.aspect != state.signal.aspect:
            say("signal", name, field.Aspect.Name(shown.aspect))
        state.signal.CopyFrom(shown)
        for element in self._elements:
            if element.repeats == name and shown.aspect != field.ASPECT_PROCEED:
                self._light(element.name, False)
        self.on_report(state)

    def _light(self, name: str, lit: bool) -> None:
        if lit != (name in self._lit):
            self._lit ^= {name}
            say("indicator", name, "lit" if lit else "dark")

    def _demand(self, name: str, demand: field.CrossingDemand.ValueType) -> None:
        state = self._states["crossing", name]
        if demand == field.CROSSING_DEMAND_DEACTIVATE:
            self._become(name, field.CROSSING_STATE_OPEN)
        elif demand in DARKENING:
            self._become(name, field.CROSSING_STATE_FAILED)
        elif state.crossing.state in (field.CROSSING_STATE_CLOSING, field.CROSSING_STATE_CLOSED):
            self.on_report(state)
        else:
            self._become(name, field.CROSSING_STATE_CLOSING)
            closed = field.CROSSING_STATE_CLOSED
            self._later(("crossing", name), CLOSING_SECONDS, lambda: self._become(name, closed))

    def _become(self, name: str, found: field.CrossingState.ValueType) -> None:
        state = self._states["crossing", name]
        if timer := self._timers.pop(("crossing", name), None):
            timer.cancel()
        if found != state.crossing.state:
            say("crossing", name, field.CrossingState.Name(found))
        state.crossing.state = found
        self.on_report(state)

    def _later(self, key: tuple[str, str], seconds: float, work: Callable[[], None]) -> None:
        if key in self._timers:
            self._timers[key].cancel()
        self._timers[key] = asyncio.get_running_loop().call_later(seconds, work)


def _at_first(element: api.FieldElement) -> field.Report:
    report = field.Report(element=element.name)
    match element.kind:
        case api.ELEMENT_KIND_POINT:
            report.point.state, report.point.position = field.POINT_STATE_END_POSITION, element.positions[0]
        case api.ELEMENT_KIND_SIGNAL:
            report.signal.aspect = field.ASPECT_STOP
        case api.ELEMENT_KIND_CROSSING:
            report.crossing.state = field.CROSSING_STATE_OPEN
        case api.ELEMENT_KIND_SECTION:
            report.section.occupancy = field.OCCUPANCY_VACANT
        case api.ELEMENT_KIND_LINE:
            report.line.working = True
    return report


class HungUp(Exception):
    pass


class Adapter:
    """The protocol. This part suits any equipment."""

    def __init__(self, site: str, equipment: ToyField) -> None:
        self._site, self._field = site, equipment
        self._epoch = 0
        self._tokens = itertools.count(1)

    async def run(self, addresses: list[str], credentials: grpc.ChannelCredentials) -> None:
        told: dict[str, str] = {}
        for address in itertools.cycle(addresses):
            epoch = self._epoch
            async with grpc.aio.secure_channel(address, credentials, CHANNEL_OPTIONS) as channel:
                try:
                    await self._work(channel)
                except grpc.aio.AioRpcError as error:
                    cause = f"{error.code().name}: {error.details()}"
                except (HungUp, TimeoutError) as error:
                    cause = str(error) or "no answer in time"
                finally:
                    self._field.on_report = lambda report: None
                    self._field.fail_safe()
            if told.get(address) != cause or epoch != self._epoch:
                say("not working through", address, cause)
            told[address] = cause
            await asyncio.sleep(RETRY_SECONDS / len(addresses))

    async def _work(self, channel: grpc.aio.Channel) -> None:
        outbox: Outbox = asyncio.Queue()

        async def requests() -> AsyncIterator[api.WorkRequest]:
            yield api.WorkRequest(hello=api.AdapterHello(protocol_version=PROTOCOL_VERSION, site=self._site))
            while request := await outbox.get():
                yield request

        try:
            await self._converse(FieldServiceStub(channel).Work(requests()), outbox)
        finally:
            # gRPC's task would otherwise wait for the next request for ever.
            outbox.put_nowait(None)

    async def _converse(self, call: Call, outbox: Outbox) -> None:
        async def read(seconds: float) -> api.WorkResponse:
            response = await asyncio.wait_for(call.read(), seconds)
            if not isinstance(response, api.WorkResponse):
                raise HungUp("the stream has ended")
            return response

        welcome = (await read(OPENS_WITHIN)).welcome
        if welcome.epoch < self._epoch:
            raise HungUp(f"its epoch is {welcome.epoch}, and {self._epoch} has replaced it")
        self._epoch = welcome.epoch
        say("working", self._site, "in epoch", welcome.epoch)
        expires = time.monotonic() + LEASE_SECONDS
        status = api.FieldStatus(reports=self._field.status(welcome.elements))
        outbox.put_nowait(api.WorkRequest(status=status))
        self._field.on_report = lambda report: outbox.put_nowait(api.WorkRequest(report=report))
        issued: dict[int, float] = {}

        async def beat() -> None:
            for token in self._tokens:
                issued[token] = time.monotonic()
                outbox.put_nowait(api.WorkRequest(heartbeat=api.Heartbeat(token=token)))
                await asyncio.sleep(HEARTBEAT_SECONDS)

        beating = asyncio.create_task(beat())
        try:
            while True:
                response = await read(expires - time.monotonic())
                # What has lain in a buffer while this process stood still is too old to obey.
                if time.monotonic() >= expires:
                    raise HungUp("the lease has run out")
                if response.HasField("order"):
                    self._field.obey(response.order)
                elif response.renewal.token in issued:
                    expires = issued.pop(response.renewal.token) + LEASE_SECONDS
                    self._field.drop_signals(but=response.renewal.signals)
        finally:
            beating.cancel()


async def work(site: str, addresses: list[str], credentials: grpc.ChannelCredentials) -> None:
    toy, loop = ToyField(), asyncio.get_running_loop()

    def read_lines() -> None:
        # Unbuffered, as a thread that holds the lock of sys.stdin would spoil the exit.
        with open(sys.stdin.fileno(), "rb", buffering=0, closefd=False) as lines:
            for line in lines:
                loop.call_soon_threadsafe(toy.type_in, line.decode(errors="replace"))

    threading.Thread(target=read_lines, daemon=True).start()
    await Adapter(site, toy).run(addresses, credentials)


def main() -> None:
    parser = argparse.ArgumentParser(description="Works a site's field, as a toy in memory.")
    parser.add_argument("site")
    parser.add_argument(
        "addresses", nargs="+", metavar="HOST:PORT", help="each copy of the simulator service"
    )
    parser.add_argument("--secrets", type=Path, default=Path("secrets"), help="what `bakter init` filled")
    args = parser.parse_args()
    files = ("ca.pem", f"adapter.{args.site}-key.pem", f"adapter.{args.site}.pem")
    try:
        credentials = grpc.ssl_channel_credentials(*((args.secrets / name).read_bytes() for name in files))
    except OSError as error:
        parser.error(f"{error.filename}: {error.strerror}")
    with suppress(KeyboardInterrupt):
        asyncio.run(work(args.site, args.addresses, credentials))


if __name__ == "__main__":
    main()
