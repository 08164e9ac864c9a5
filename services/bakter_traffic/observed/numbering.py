"""Which train of the plan a movement is taken to be."""

import copy

from bakter.site.model import Site
from bakter_traffic.journeys import Journeys
from bakter_traffic.plan import Plan
from bakter_traffic.working import Working

_EARLIEST, LATEST = 600.0, 7200.0
_EARLY_COUNTS = 10
"""A train is far more often late than early."""


def likeliest(plan: Plan, journeys: Journeys, end: str, now: float) -> Working | None:
    """Of those due by this end. Going by time rather than by turn, one that never came misleads no other."""
    ends = journeys.ends_like(end)
    due = [w for w in awaited(plan) if w.origin in ends and -_EARLIEST < now - w.due < LATEST]
    return min(due, key=lambda w: max(now - w.due, (w.due - now) * _EARLY_COUNTS), default=None)


def awaited(plan: Plan) -> list[Working]:
    return [w for w in plan.workings.values() if not (w.entered_at or w.cancelled)]


def entrances(site: Site) -> dict[str, str]:
    """The track by which trains come, under its section."""
    ends = (name for name, track in site.tracks.items() if track.lets_in)
    return {site.graph.section_of(name): name for name in ends}


def take_off(working: Working) -> None:
    """Its place is no longer known."""
    working.section = working.piece = working.heading = working.next_signal = ""
    working.sighted = working.standing = working.at_call = False


def await_again(working: Working) -> None:
    """Another train was taken for it."""
    take_off(working)
    working.calls = [copy.copy(call) for call in working.booked or working.calls]
    for call in working.calls:
        call.arrived_at = call.left_at = 0.0
    working.number = working.booked_number or working.number
    working.calls_reached, working.entered_at, working.late = 0, 0.0, 0.0
    working.timed_as = working.timed_in = working.stopped_on = ""
    working.departure_due = None
