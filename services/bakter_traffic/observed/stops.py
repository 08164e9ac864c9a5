"""Where a train calls, and when it can be expected to stand there. No track circuit tells either."""

import math
from collections.abc import Sequence

from bakter.site.graph import Step
from bakter.site.model import Site
from bakter.site.paths import Wayfinder, serves
from bakter_traffic.working import Working

_BRAKING = {"tramway": 1.1, "railway": 0.6}
"""Metres a second, each second. Assumed."""


def call_made_on(site: Site, ways: Wayfinder, working: Working, step: Step) -> int | None:
    """How many calls the train has reached once it stands on this step. None if it is no place to call."""
    track = site.tracks.get(step.piece)
    if track is None:
        return None
    for index, call in enumerate(working.calls_ahead, start=working.calls_reached):
        if serves(site, call.track, step.piece):
            return index + 1
        if ways.reaches(step, [call.track]):
            break
    dead_end = not site.graph.after(step) and (track.end == "buffer" or track.reverse_behind)
    return working.calls_reached if dead_end else None


def seconds_to_stand(site: Site, working: Working, steps: Sequence[Step], behind: Sequence[Step]) -> float:
    """At the end of the steps. A limit on those just behind holds until its tail is past them."""
    braking, pieces = _BRAKING[site.spec.kind], site.graph.pieces
    limits, length = [working.speed or math.inf, *map(site.speed_on, steps)], working.length
    for step in reversed(behind):
        if length > 0:
            limits.append(site.speed_on(step))
        length -= pieces[step.piece].length
    speed, metres = min(limits) / 3.6, sum(pieces[step.piece].length for step in steps)
    if metres < speed**2 / (2 * braking):
        return math.sqrt(2 * metres / braking)
    return metres / speed + speed / (2 * braking)
