"""The open line: chains of plain track, each with one direction at a time."""

from dataclasses import dataclass

from bakter.site.graph import Graph, Step
from bakter.site.spec import LineSpec

WAYS = ("even", "odd")


def opposite(way: str) -> str:
    return WAYS[way == "even"]


@dataclass(frozen=True, eq=False)
class Line:
    name: str
    spec: LineSpec
    even: tuple[Step, ...]
    sections: tuple[str, ...]
    """As an even train meets them."""
    inward: str
    """The way that a neighbour's trains run. Empty between two of the site's own stations."""

    def steps(self, way: str) -> tuple[Step, ...]:
        return self.even if way == "even" else tuple(step.reversed() for step in reversed(self.even))

    def way_of(self, step: Step) -> str:
        return "even" if step in self.even else "odd"

    @property
    def edge(self) -> str:
        """The track by which the neighbour's trains come and go."""
        return self.steps(self.inward)[0].piece if self.inward else ""


def trace_line(graph: Graph, name: str, spec: LineSpec) -> Line | None:
    """None unless plain track leads from its first track to its last."""
    first, last = spec.between
    for port in graph.pieces[first].ports:
        steps = [graph.entering((first, port))[0]]
        while steps[-1].piece != last:
            ahead = graph.after(steps[-1])
            if not ahead or graph.pieces[ahead[0].piece].kind != "track" or ahead[0] in steps:
                break
            steps.append(ahead[0])
        else:
            sections = tuple(dict.fromkeys(graph.section_of(step.piece) for step in steps))
            inward = "" if graph.after(steps[-1]) else "odd"
            inward = inward if graph.after(steps[0].reversed()) else "even"
            return Line(name, spec, tuple(steps), sections, inward)
    return None
