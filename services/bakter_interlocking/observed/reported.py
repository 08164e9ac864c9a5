"""The last report of each element. One that was never reported is unknown."""

from bakter.v1 import field_pb2 as field

_PASSING = (field.ASPECT_PROCEED, field.ASPECT_CALL_ON)


class Reported(dict[tuple[str, str], field.Report]):
    def __missing__(self, key: tuple[str, str]) -> field.Report:
        return field.Report()

    def is_clear(self, section: str) -> bool:
        return self["section", section].section.occupancy == field.OCCUPANCY_VACANT

    def is_occupied(self, section: str) -> bool:
        return self["section", section].section.occupancy == field.OCCUPANCY_OCCUPIED

    def lets_pass(self, signal: str) -> bool:
        return self["signal", signal].signal.aspect in _PASSING
