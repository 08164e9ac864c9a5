"""G-06: what lies just beyond the main signal at which a train route ends."""

import math
from collections.abc import Iterator

from bakter.site.graph import Step
from bakter.site.model import Site


def overlap_of(site: Site, last: Step) -> Iterator[tuple[Step, bool]]:
    """Each step, to the end of its section, and whether a train that overruns is sure to take it.

    A facing point is left free for the onward route, so both of its legs count. Beyond a fixed signal
    nothing could keep a train from starting back, so there the whole station counts.
    """
    signal, graph = site.ends_routes(last), site.graph
    whole = signal in site.fixed_signals
    length = math.inf if whole else site.practice.overlap
    if not length or signal not in site.signals or not (whole or site.signals[signal].kind == "main"):
        return
    nearest = {last: 0.0}
    frontier = [(last, 0.0, True)]
    while frontier:
        before, run, sure = frontier.pop()
        steps = graph.after(before)
        for step in filter(site.may_run, steps) if whole else steps:
            same_section = graph.section_of(step.piece) == graph.section_of(before.piece)
            # A step that is met again by a shorter way leaves more of the overlap to run beyond it.
            if run < nearest.get(step, math.inf) and (run < length or same_section):
                if step not in nearest:
                    yield step, sure and len(steps) == 1
                nearest[step] = run
                frontier.append((step, run + graph.pieces[step.piece].length, sure and len(steps) == 1))
