"""The bridge of an observed field: reports come in, and no order goes out."""

from bakter.runtime.core import TRAFFIC, Decision, Options, only_observed
from bakter.site.model import Site
from bakter.v1 import field_pb2 as field
from bakter.v1.acts_pb2 import Act
from bakter_simulator.external.bridge import Bridge
from bakter_simulator.external.elements import Key


class Listener(Bridge):
    def __init__(self, site: Site, options: Options) -> None:
        super().__init__(site)

    def on_act(self, act: Act, out: Decision) -> None:
        if act.verb != "alarm acknowledge":
            raise only_observed(self._site, act.verb)
        super().on_act(act, out)

    def _to_adapter(self, order: field.Order, out: Decision) -> None:
        """Whatever the other services send, it ends here."""

    def _take(self, key: Key, report: field.Report, out: Decision) -> None:
        kind, name = key
        if kind == "sighting":
            out.reports.append((TRAFFIC, report))
            return
        super()._take(key, report, out)
        for indicator, spec in self._site.indicators.items() if kind == "section" else ():
            if spec.shows == "occupied" and self._site.graph.section_of(spec.of) == name:
                lit = field.IndicatorOrder(lit=report.section.occupancy == field.OCCUPANCY_OCCUPIED)
                self._orders["indicator", indicator] = field.Order(element=indicator, indicator=lit)
