"""Whether a train can run a pattern at a site."""

from bakter.document import Where
from bakter.errors import UserError
from bakter.names import find
from bakter.site.model import Site
from bakter.site.paths import Wayfinder
from bakter.site.timetabling.spec import Pattern


class Misfit(Exception):
    def __init__(self, where: Where, cause: str) -> None:
        super().__init__(cause)
        self.where = where
        """Within the pattern."""


class Fitter:
    def __init__(self, site: Site) -> None:
        self._site, self._ways = site, Wayfinder(site)

    def track(self, given: str, *where: str | int) -> str:
        try:
            return given if given in self._site.tracks else find("track", given, self._site.tracks)
        except UserError as error:
            raise Misfit(where, str(error)) from None

    def edge(self, given: str, way: str, *where: str | int) -> str:
        """A track by which trains run `in` or `out`."""
        track = self.track(given, *where)
        if self._site.tracks[track].end not in (way, "both"):
            raise Misfit(where, f"trains do not {'enter' if way == 'in' else 'leave'} the site by {track}")
        return track

    def fitted(self, pattern: Pattern) -> Pattern:
        """The pattern with its tracks' full names. Raises Misfit."""
        tracks = self._site.tracks
        origin = self.track(pattern.origin, "origin")
        destination = self.track(pattern.destination, "destination")
        calls = [
            call.model_copy(update={"track": self.track(call.track, "calls", index, "track")})
            for index, call in enumerate(pattern.calls)
        ]
        times = [moment for call in calls for moment in (call.arrives, call.leaves)]
        if times != sorted(times):
            raise Misfit(("calls",), "the times of the calls run backwards")
        for index, call in enumerate(calls):
            limit = tracks[call.track].max_length or tracks[call.track].no_stopping_over
            if limit and pattern.length > limit:
                cause = f"{call.track} takes {limit:g} m, and the train is {pattern.length:g} m"
                raise Misfit(("calls", index), cause)
        if pattern.in_service and tracks[destination].no_passengers:
            raise Misfit(("destination",), f"no passengers ride to {destination}: add `in_service: false`")
        if not self._ways.across(origin, [call.track for call in calls], destination):
            raise Misfit((), f"no train can run from {origin} by these calls to {destination}")
        return pattern.model_copy(update={"origin": origin, "destination": destination, "calls": calls})
