"""All the equipment beside the track, in one hand."""

from collections.abc import Mapping

from bakter.v1 import field_pb2 as field
from bakter_simulator.bearings import Bearings
from bakter_simulator.crossings import Crossings
from bakter_simulator.detection import Detection
from bakter_simulator.detectors import Detectors
from bakter_simulator.lines import Lines
from bakter_simulator.points import Points
from bakter_simulator.signals import Signals
from bakter_simulator.world import World

_EQUIPMENT = "equipment "
_EQUIPMENT_WORDS = {
    field.EQUIPMENT_STATE_ON: "on",
    field.EQUIPMENT_STATE_OFF: "off",
    field.EQUIPMENT_STATE_DE_ENERGISED: "de-energised",
}


class Lineside:
    def __init__(self, world: World, bearings: Bearings) -> None:
        self._world = world
        self.points, self.signals = Points(world), Signals(world)
        self.crossings, self.detection, self.lines = Crossings(world), Detection(world), Lines(world)
        self.detectors = Detectors(world, bearings)

    def start(self, facts: Mapping[str, str]) -> None:
        for place in self._world.equipment:
            self._world.equipment[place] = facts.get(_EQUIPMENT + place, "on")
        for part in (self.points, self.signals, self.crossings, self.detection, self.lines, self.detectors):
            part.start(facts)

    def order(self, order: field.Order) -> None:
        site, name = self._world.site, order.element
        match order.WhichOneof("wanted"):
            case "point" if name in site.points:
                self.points.order(order)
            case "signal" if name in site.signals:
                self.signals.order(order)
            case "crossing" if name in site.crossings:
                self.crossings.order(order)
            case "detector" if name in site.detectors:
                self.detectors.forget(name, order.detector.recorded)
            case "line":
                self.lines.order(order)
            case "indicator" if name in site.indicators:
                self.signals.light(name, order.indicator.lit)
            case "equipment" if name in self._world.equipment:
                self._switch(name, _EQUIPMENT_WORDS.get(order.equipment.state, "fault"))

    def _switch(self, place: str, state: str) -> None:
        world = self._world
        if world.equipment[place] != state:
            world.equipment[place] = world.out.facts[_EQUIPMENT + place] = state
            self.points.show_indicators()
            elements = (*world.site.signals, *world.site.points, *world.site.indicators)
            world.changed.update(name for name in elements if world.site.equipment_of(name) == place)
