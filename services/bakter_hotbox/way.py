"""The signals after a detector, in stages. However a train is routed, it meets one signal of each."""

from collections.abc import Mapping
from dataclasses import dataclass

from bakter.site.graph import Step
from bakter.site.model import Site

BLOCK, ENTRY, EXIT = "block", "entry", "exit"


@dataclass(frozen=True)
class Stage:
    kind: str
    signals: dict[str, float]
    """Each with its metres from the detector."""
    sections: dict[str, tuple[float, float]]
    """Those since the stage before, each with where it begins and ends."""
    line: str
    """The line on which its signals stand, if any."""

    @property
    def distance(self) -> float:
        return min(self.signals.values())


Ways = Mapping[tuple[str, str], list[Stage]]
"""The stages after each detector, in each direction."""


def stages_after(site: Site, detector: str, way: str) -> list[Stage]:
    track, graph = site.detectors[detector].track, site.graph
    first = next(step for step in site.line_of[track].steps(way) if step.piece == track)
    stages, starts, seen = list[Stage](), [(first, -graph.pieces[track].length)], set[Step]()
    while True:
        signals: dict[str, float] = {}
        sections: dict[str, tuple[float, float]] = {}
        ahead, starts = starts, []
        while ahead:
            step, begins = ahead.pop(0)
            if step in seen:
                continue
            seen.add(step)
            ends, section = begins + graph.pieces[step.piece].length, graph.section_of(step.piece)
            sections[section] = (sections.get(section, (begins,))[0], ends)
            signal = site.ends_routes(step)
            if signal in site.signals:
                signals[signal] = ends
            (starts if signal in site.signals else ahead).extend((on, ends) for on in graph.after(step))
        if not signals:
            return stages
        signal = next(iter(signals))
        line = site.line_of.get(signal) or site.line_of.get(graph.approach(signal))
        kind = BLOCK if site.signals[signal].kind == "block" else ENTRY if line else EXIT
        stages.append(Stage(kind, signals, sections, line.name if line else ""))
