"""An interlocking's core with nothing round it but a field that answers at once."""

from collections.abc import Iterator
from time import thread_time

from bakter.acts.parsing import parse_act
from bakter.runtime.core import FIELD, Decision, Options
from bakter.site.model import Site
from bakter.v1 import field_pb2 as field
from bakter.v1.acts_pb2 import Act
from bakter_interlocking.core import Interlocking
from bakter_interlocking.frame import compiled
from bakter_interlocking.table.route import Route


class LoneInterlocking:
    def __init__(self, site: Site, place: str) -> None:
        self.site, self.core = site, Interlocking(site, Options())
        self.routes = [r for r in compiled(site)[0].locking if r.default and r.entry.startswith(f"{place}/")]
        self._acts = [(self.setting(r), parse_act(site, f"route cancel {r.entry}")) for r in self.routes]
        self.core.start({}, Decision(0, 1))
        for report in _at_rest(site):
            self.core.on_report(FIELD, report, Decision(0, 1))

    def setting(self, route: Route) -> Act:
        return parse_act(
            self.site, f"route set {route.entry} {route.to[0]}" + " --shunt" * (route.kind == "shunt")
        )

    def set_each_route(self) -> tuple[float, int]:
        """The seconds that the decisions took, and their events. Throwing and cancelling are not timed."""
        seconds, events = 0.0, 0
        for setting, cancelling in self._acts:
            began = thread_time()
            self.core.on_act(setting, out := Decision(0, 1, "operator"))
            seconds += thread_time() - began
            events += len(out.events)
            for _, order in out.orders:
                if order.point.move_to:
                    self.core.on_report(FIELD, _lying(order.element, order.point.move_to, order.serial), out)
            self.core.on_act(cancelling, out := Decision(0, 1, "operator"))
            for timer in [name for name, delay in out.timers.items() if delay]:
                self.core.on_timer(timer, out)
        return seconds, events


def _lying(point: str, position: str, serial: int = 0) -> field.Report:
    lies = field.PointReport(state=field.POINT_STATE_END_POSITION, position=position)
    return field.Report(element=point, point=lies, serial=serial)


def _at_rest(site: Site) -> Iterator[field.Report]:
    for name in site.sections:
        yield field.Report(element=name, section=field.SectionReport(occupancy=field.OCCUPANCY_VACANT))
    for name in site.points:
        yield _lying(name, site.rest_of(name))
    for name in site.signals:
        yield field.Report(element=name, signal=field.SignalReport(aspect=field.ASPECT_STOP))
    for name in site.crossings:
        yield field.Report(element=name, crossing=field.CrossingReport(state=field.CROSSING_STATE_OPEN))
    for name in site.lines:
        yield field.Report(element=name, line=field.LineReport(working=True))
