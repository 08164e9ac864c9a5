"""G-13: a slower train lets a faster one by at a station, where that one would otherwise catch it up."""

from bakter.names import place_of
from bakter.site.model import Site
from bakter_traffic.journeys import Journeys
from bakter_traffic.plan import Plan
from bakter_traffic.working import Working

_LOST_BY_A_STOP = 90.0
_LONGEST_WAIT = {True: 180.0, False: 900.0}
"""Seconds, by whether the train that waits has passengers."""
_SOON = 900.0
_STUCK = 240.0
"""A train that has stood this long at a signal is not waited for."""


class Regulation:
    def __init__(self, site: Site, plan: Plan, journeys: Journeys) -> None:
        self._site, self._plan, self._journeys = site, plan, journeys
        self._waiting_since: dict[str, float] = {}
        self._stopped_at: dict[str, float] = {}

    def look_afresh(self, now: float) -> None:
        stopped = (w.id for w in self._plan.on_site() if w.standing and not w.at_call)
        self._stopped_at = {key: self._stopped_at.get(key, now) for key in stopped}

    def must_wait(self, working: Working, now: float) -> bool:
        """For a train that is ready to leave its station track."""
        self._waiting_since = {key: t for key, t in self._waiting_since.items() if key in self._plan.workings}
        left = self._waiting_since.setdefault(working.id, now) + _LONGEST_WAIT[working.in_service] - now
        return self.is_caught_up(working, place_of(working.piece), now, within=left)

    def is_caught_up(self, working: Working, place: str, now: float, within: float = _SOON) -> bool:
        own = self._times(working, place, now)
        if own is None:
            return False
        for other in self._plan.workings.values():
            stuck = other.failed or other.held or other.stabled
            stuck |= now - self._stopped_at.get(other.id, now) > _STUCK
            calls_there = any(
                place_of(call.track) == place for call in other.calls[other.calls_reached - other.at_call :]
            )
            if other is working or other.cancelled or stuck or calls_there or other.due > now + _SOON:
                continue
            if other.destination not in self._journeys.ends_like(working.destination):
                continue
            theirs = self._times(other, place, now)
            # Only worth it if the other gains more than this one's stop costs it.
            if theirs and 0 <= theirs[0] - own[0] < min(within, own[1] - theirs[1]):
                return True
        return False

    def _times(self, working: Working, place: str, now: float) -> tuple[float, float] | None:
        """Seconds until it reaches the place's tracks, and from there to the site's edge."""
        site, times = self._site, [0.0 if working.section else max(0.0, working.due - now)]
        calls = {call.track for call in working.calls_ahead}
        for step in self._journeys.ahead(working) or ():
            if len(times) == 1 and step.piece in site.station_tracks and place_of(step.piece) == place:
                times.append(_LOST_BY_A_STOP * working.standing)
            speed = min(site.speed_on(step), working.speed or site.practice.speed) / 3.6
            times[-1] += site.graph.pieces[step.piece].length / speed + _LOST_BY_A_STOP * (
                step.piece in calls
            )
        return (times[0], times[1]) if len(times) == 2 else None
