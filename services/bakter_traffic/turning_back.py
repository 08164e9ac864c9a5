"""PP-20: the calls of a train that is turned on the open line."""

from bakter.site.model import Site
from bakter_traffic.journeys import Journeys
from bakter_traffic.working import Call, Working


def calls_to_turn_back(site: Site, journeys: Journeys, working: Working, now: float) -> list[Call] | None:
    """A stop on the line, and then its own calls on the way back. None where it must go on to a station."""
    line, head = site.line_of.get(working.piece), journeys.head(working)
    if not (line and line.spec.trains_turn_back and head) or journeys.ways.reaches(
        head, [working.destination]
    ):
        return None
    steps = line.steps(line.way_of(head))
    # A running train may be too near the end of its piece to stop there.
    ahead = (step.piece for step in steps[steps.index(head) + (not working.standing) :])
    stop = next((p for p in ahead if site.tracks[p].length > working.length), None)
    if stop is None and not working.at_call:
        return None
    back = [
        call.track for call in working.calls_ahead if journeys.ways.reaches(head.reversed(), [call.track])
    ]
    return [
        working.brief_call(track, now) for track in ([stop] if stop and not working.at_call else []) + back
    ]
