"""Train detection: what each section reports."""

from collections.abc import Mapping

from bakter.runtime.core import INTERLOCKING
from bakter.v1 import field_pb2 as field
from bakter_simulator.world import World

_FAKED, _FAILED = "faked ", "failed track "


class Detection:
    def __init__(self, world: World) -> None:
        self._world = world
        self._marks: set[str] = set()
        self._reported: dict[str, field.Occupancy.ValueType] = {}

    def start(self, facts: Mapping[str, str]) -> None:
        self._marks = {key for key in facts if key.startswith((_FAKED, _FAILED))}
        for section in self._world.site.sections:
            self.update(section)

    def fake(self, section: str, occupied: bool) -> None:
        self._mark(_FAKED, section, occupied)

    def set_failed(self, section: str, failed: bool) -> None:
        self._mark(_FAILED, section, failed)

    def update(self, section: str) -> None:
        world = self._world
        trains = (train for piece in world.site.sections[section] for train in world.occupants.get(piece, ()))
        occupancy = field.OCCUPANCY_VACANT
        if _FAILED + section in self._marks:
            occupancy = field.OCCUPANCY_DISTURBED
        elif _FAKED + section in self._marks or any(not train.light for train in trains):
            occupancy = field.OCCUPANCY_OCCUPIED
        if self._reported.get(section) != occupancy:
            self._reported[section] = occupancy
            report = field.Report(element=section, section=field.SectionReport(occupancy=occupancy))
            world.out.reports.append((INTERLOCKING, report))

    def _mark(self, kind: str, section: str, marked: bool) -> None:
        (self._marks.add if marked else self._marks.discard)(kind + section)
        self._world.out.facts[kind + section] = "yes" if marked else None
        self.update(section)
