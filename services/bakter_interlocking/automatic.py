"""Which trains make an automatic signal set its route."""

from bakter_interlocking import bits
from bakter_interlocking.frame import Frame

_BLOCKS_BEFORE = 2
"""On the open line, early enough for a crossing to close before the driver would have to brake."""


class Approaches:
    def __init__(self, frame: Frame) -> None:
        self._frame = frame
        self._watched = {
            name: self._before(name) for name, spec in frame.site.signals.items() if spec.automatic
        }

    def has_train(self, signal: str) -> bool:
        towards, occupied = self._watched[signal]
        return towards <= self._frame.state and not occupied.isdisjoint(self._frame.state)

    def lines_at(self, signal: str) -> set[str]:
        """The lines before and beyond it."""
        frame = self._frame
        return {
            r.line for r in (*frame.table.ending_at(signal), *frame.table.starting_at(signal)[:1]) if r.line
        }

    def _before(self, signal: str) -> tuple[set[str], set[str]]:
        towards, sections = set(), {self._frame.site.graph.approach(signal)}
        for _ in range(_BLOCKS_BEFORE):
            for block in (route for route in self._frame.table.ending_at(signal) if route.kind == "block"):
                towards.add(bits.direction(block.line, block.way))
                sections.update(block.sections)
                signal = block.entry
        return towards, set(map(bits.occupied, sections))
