"""An interlocking's core with nothing round it but a field that answers at once."""

from collections.abc import Iterator
from time import perf_counter
from typing import NamedTuple

from bakter.acts.parsing import parse_act
from bakter.runtime.core import FIELD, Decision, Options
from bakter.site.model import Site
from bakter.v1 import field_pb2 as field
from bakter.v1.acts_pb2 import Act
from bakter_interlocking.core import Interlocking
from bakter_interlocking.frame import compiled
from bakter_interlocking.table.route import Route


class Turn(NamedTuple):
    seconds: float
    """For one decision."""
    decisions: list[Decision]

    @property
    def events_each(self) -> float:
        return sum(len(out.events) for out in self.decisions) / len(self.decisions)

    def seconds_to_copy(self) -> float:
        """What a decision would cost if it had nothing to work out."""
        made = [m for out in self.decisions for m in (*out.events, *(order for _, order in out.orders))]
        encoded = [(type(message).FromString, message.SerializeToString()) for message in made]
        began = perf_counter()
        for decode, message in encoded:
            decode(message)
        return (perf_counter() - began) / len(self.decisions)


class LoneInterlocking:
    def __init__(self, site: Site, place: str) -> None:
        self.site, self.core = site, Interlocking(site, Options())
        self.machine, self.against = self.core._frame.machine, self.core._routing.against
        self.routes = [r for r in compiled(site)[0].locking if r.default and r.entry.startswith(f"{place}/")]
        self._acts = [(self.setting(r), parse_act(site, f"route cancel {r.entry}")) for r in self.routes]
        self.core.start({}, Decision(0, 1))
        for report in _at_rest(site):
            self.core.on_report(FIELD, report, Decision(0, 1))

    def setting(self, route: Route) -> Act:
        return parse_act(
            self.site, f"route set {route.entry} {route.to[0]}" + " --shunt" * (route.kind == "shunt")
        )

    def set_each_route(self) -> Turn:
        """Throwing the points and cancelling each route again are not timed."""
        seconds, decisions = 0.0, []
        for setting, cancelling in self._acts:
            began = perf_counter()
            self.core.on_act(setting, decided := Decision(0, 1, "operator"))
            seconds += perf_counter() - began
            decisions.append(decided)
            out = Decision(0, 1, "operator")
            for _, order in decided.orders:
                if order.point.move_to:
                    self.core.on_report(FIELD, _lying(order.element, order.point.move_to, order.serial), out)
            self.core.on_act(cancelling, out)
            for timer in [name for name, delay in out.timers.items() if delay]:
                self.core.on_timer(timer, out)
        return Turn(seconds / len(decisions), decisions)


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
