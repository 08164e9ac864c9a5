"""A field with no trains and no delays, so that a test of the shell depends on nothing that moves."""

from bakter.runtime.core import CROSSINGS, INTERLOCKING, POINTS, SIGNALS, Core
from bakter.runtime.orders import lets_pass
from bakter.v1 import field_pb2 as field


class ToyField(Core):
    def __init__(self, site, options):
        self._site = site
        self._serials = {}

    def start(self, facts, out):
        for section in self._site.sections:
            vacant = field.SectionReport(occupancy=field.OCCUPANCY_VACANT)
            out.reports.append((INTERLOCKING, field.Report(element=section, section=vacant)))
        for point in self._site.points:
            self._point(point, facts.get(point, self._site.graph.pieces[point].positions[0]), out)
        for signal in self._site.signals:
            self._signal(signal, False, out)
        for crossing in self._site.crossings:
            self._crossing(crossing, False, out)

    def on_order(self, sender, order, out):
        self._serials[order.element] = order.serial
        if order.point.move_to:
            self._point(order.element, order.point.move_to, out)
        elif order.HasField("signal"):
            self._signal(order.element, lets_pass(order), out)
        elif order.HasField("crossing"):
            self._crossing(order.element, order.crossing.demand == field.CROSSING_DEMAND_ACTIVATE, out)

    def on_lease_lapsed(self, signals, out):
        for signal in signals:
            self._signal(signal, False, out, lapsed=True)

    def _point(self, point, position, out):
        out.facts[point] = position
        out.state("point", point, position)
        found = field.PointReport(state=field.POINT_STATE_END_POSITION, position=position)
        self._report(POINTS, point, out, point=found)

    def _signal(self, signal, proceed, out, lapsed=False):
        out.state("signal", signal, "proceed" if proceed else "stop")
        aspect = field.ASPECT_PROCEED if proceed else field.ASPECT_STOP
        self._report(SIGNALS, signal, out, signal=field.SignalReport(aspect=aspect, lapsed=lapsed))

    def _crossing(self, crossing, closed, out):
        out.state("crossing", crossing, "closed" if closed else "open")
        state = field.CROSSING_STATE_CLOSED if closed else field.CROSSING_STATE_OPEN
        self._report(CROSSINGS, crossing, out, crossing=field.CrossingReport(state=state))

    def _report(self, to, element, out, **state):
        serial = self._serials.get(element, 0)
        out.reports.append((to, field.Report(element=element, serial=serial, **state)))
