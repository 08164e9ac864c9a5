"""The field and its trains, behind the same protocol as real equipment.

It knows the track graph and nothing of routes, so a hazard that it reports is an independent finding.
"""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager

from bakter.runtime.core import CROSSINGS, SIGNALS, Core, Decision, Options
from bakter.site.model import Site
from bakter.v1.acts_pb2 import Act
from bakter.v1.field_pb2 import Order
from bakter_simulator import crossings, detectors, driver, points
from bakter_simulator.acts import FieldActs
from bakter_simulator.bearings import Bearings
from bakter_simulator.fleet import Fleet
from bakter_simulator.lineside import Lineside
from bakter_simulator.world import World


class Simulator(Core):
    def __init__(self, site: Site, options: Options) -> None:
        self._world = World(site)
        bearings = Bearings(self._world, options.seed)
        self._lineside = Lineside(self._world, bearings)
        self._fleet = Fleet(self._world, self._lineside, bearings, options.seed)
        self._acts = FieldActs(self._world, self._lineside, self._fleet)

    def start(self, facts: Mapping[str, str], out: Decision) -> None:
        with self._deciding(out):
            self._fleet.restore(facts)
            self._lineside.start(facts)
            self._fleet.resume()

    def on_act(self, act: Act, out: Decision) -> None:
        with self._deciding(out):
            self._acts.do(act.verb, act.args)

    def on_order(self, sender: str, order: Order, out: Decision) -> None:
        with self._deciding(out):
            if order.HasField("clearance"):
                self._fleet.permit(order.element, order.clearance)
            elif order.HasField("duty"):
                self._fleet.assign(order.element, order.duty)
            else:
                self._lineside.order(order)

    def on_timer(self, name: str, out: Decision) -> None:
        with self._deciding(out):
            if name.startswith(driver.TIMER):
                self._fleet.drive(self._world.trains[name.removeprefix(driver.TIMER)], phase_over=True)
            elif name.startswith(points.TIMER):
                self._lineside.points.finish_throw(name.removeprefix(points.TIMER))
            elif name.startswith(crossings.TIMER):
                self._lineside.crossings.finish_closing(name.removeprefix(crossings.TIMER))
            elif name.startswith(detectors.TIMER):
                self._lineside.detectors.report(name.removeprefix(detectors.TIMER))

    def on_link(self, peer: str, up: bool, out: Decision) -> None:
        if peer == SIGNALS and not up:
            self.on_lease_lapsed(list(self._world.site.signals), out)
        elif peer == CROSSINGS and not up:
            with self._deciding(out):
                self._lineside.crossings.close_unsupervised()

    def on_lease_lapsed(self, signals: list[str], out: Decision) -> None:
        with self._deciding(out):
            self._lineside.signals.lapse(signals)

    @contextmanager
    def _deciding(self, out: Decision) -> Iterator[None]:
        self._world.out = out
        yield
        self._fleet.settle()
