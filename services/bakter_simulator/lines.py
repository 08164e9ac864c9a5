"""Each line's block equipment, and the neighbour who offers trains at its far end."""

from collections.abc import Mapping

from bakter.runtime.core import INTERLOCKING
from bakter.v1 import field_pb2 as field
from bakter_simulator.world import World

_FAILED = "failed block "


class Lines:
    def __init__(self, world: World) -> None:
        self._world = world
        self._failed: set[str] = set()
        self._offers: dict[str, tuple[str, str]] = {}
        """For each line, the train that is offered and the offer's name."""
        self._accepted: dict[str, str] = {}
        self._count = 0

    def start(self, facts: Mapping[str, str]) -> None:
        self._failed = {name for name in self._world.site.lines if _FAILED + name in facts}
        for name in self._world.site.lines:
            self._report(name)

    def has_failed_at(self, element: str) -> bool:
        line = self._world.site.line_of.get(element)
        return line is not None and line.name in self._failed

    def set_failed(self, name: str, failed: bool) -> None:
        (self._failed.add if failed else self._failed.discard)(name)
        self._world.out.facts[_FAILED + name] = "yes" if failed else None
        self._world.changed.update(n for n, line in self._world.site.line_of.items() if line.name == name)
        self._report(name)

    def order(self, order: field.Order) -> None:
        self._accepted[order.element] = order.line.accepted

    def offer(self, trains: Mapping[str, str]) -> None:
        """The train that each neighbour now has ready. Any other offer ends."""
        for name in [name for name, (train, _) in self._offers.items() if trains.get(name) != train]:
            del self._offers[name]
            self._report(name)
        for name, train in trains.items():
            if name not in self._offers:
                self._count += 1
                self._offers[name] = (train, f"{train} {self._world.out.epoch}.{self._count}")
                self._report(name)

    def is_accepted(self, name: str, train: str) -> bool:
        return self._offers.get(name) == (train, self._accepted.get(name))

    def _report(self, name: str) -> None:
        found = field.LineReport(working=name not in self._failed, offer=self._offers.get(name, ("", ""))[1])
        self._world.out.reports.append((INTERLOCKING, field.Report(element=name, line=found)))
