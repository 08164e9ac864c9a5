"""HU-20, SM-24: puts what outside systems say into the plan, and takes it out again when it expires."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from bakter.outside import FRESH_FOR, FUTAR, LIVE, TRACKING
from bakter.runtime.alarms import Alarms
from bakter.runtime.core import Decision, Refused, reason
from bakter.runtime.facts import with_prefix
from bakter.site.model import Site
from bakter.v1.outside_pb2 import FeedReport, TrackedTrain
from bakter.v1.text_pb2 import Text
from bakter_traffic.additions import coming_moment
from bakter_traffic.approach import Approach
from bakter_traffic.matching import Matching, calls_to_leave, is_plausible
from bakter_traffic.plan import Plan
from bakter_traffic.working import Call, Working

TIMER = "feeds"
_FACT, _ALARM = "feed ", "feed-failed"
_PLAYED_FOR = 3600.0
_TROUBLES = {
    "down": Text(en="cannot be reached", hu="nem érhető el"),
    "refused": Text(en="refuses the key", hu="nem fogadja el a kulcsot"),
    "slow": Text(en="answers too slowly", hu="túl lassan válaszol"),
    "oversized": Text(en="sends too much", hu="túl sok adatot küld"),
    "malformed": Text(en="cannot be read", hu="nem értelmezhető"),
    "empty": Text(en="is empty", hu="üres"),
    "stale": Text(en="is out of date", hu="elavult"),
    "silent": Text(en="has fallen silent", hu="elhallgatott"),
}
_DEPARTURE = "departure"
_OF_A_TRAIN: dict[str, str | float] = {"expected_entry": 0.0, "locomotive": "", "driver_address": ""}
"""The fields of a working that come from outside, each with its value when nothing does."""


class _Item(NamedTuple):
    working: Working
    what: str
    booked: float = 0.0
    """For a departure, this names the call."""


class _Source(NamedTuple):
    feed: str
    expires: float


class Feeds:
    def __init__(self, site: Site, plan: Plan, alarms: Alarms, simulated: bool) -> None:
        self._site, self._plan, self._alarms, self._simulated = site, plan, alarms, simulated
        self._matching, self._approach = Matching(site, plan), Approach(site)
        self._taken: dict[_Item, _Source] = {}
        self._states: dict[str, str] = {}
        self._made: dict[str, float] = {}
        self._good_until: dict[str, float] = {}
        self._shown: dict[str, list[str]] = {}
        self._alarmed: set[str] = set()

    def restore(self, facts: Mapping[str, str], out: Decision) -> None:
        """What the log has kept stands until the feeds have had time to say it again."""
        until = out.now + FRESH_FOR
        for working in self._plan.workings.values():
            for what in _OF_A_TRAIN:
                if getattr(working, what):
                    self._taken[_Item(working, what)] = _Source("", until)
            for call in calls_to_leave(working):
                if call.governed_by:
                    self._taken[_Item(working, _DEPARTURE, call.leaves)] = _Source("", until)
        self._states = {feed: "off" for feed, _ in with_prefix(facts, _FACT)}
        self.review(out)

    def hear(self, feed: str, report: FeedReport, out: Decision) -> None:
        # Each gateway polls, so an older answer can come after a newer one.
        if report.state == LIVE and out.now < report.expires and self._is_newest(feed, report, out.now):
            self._made[feed], source = report.made, _Source(feed, report.expires)
            self._good_until[feed] = max(report.expires, self._good_until.get(feed, 0))
            for departure in report.departures:
                if found := self._matching.departing(departure):
                    self._govern(*found, departure.expected, source)
            for train in report.trains:
                # A later train is matched once it comes into the plan.
                if working := self._plan.planned_as(train.number):
                    self._track(working, train, report.made, source)
        self._states[feed] = report.state
        self.review(out)

    def play(self, args: Mapping[str, str], out: Decision) -> None:
        working = self._plan.numbered(args["train"])
        number, time = working.number, coming_moment(self._site, args["leaves"], out.now)
        calls = calls_to_leave(working)
        if not self._simulated:
            en, hu = "An outside time is played only in a simulation", "Külső idő csak szimulációban adható"
        elif not calls:
            en, hu = f"{number} has no departure ahead", f"{number} már sehonnan nem indul"
        elif not is_plausible(time, calls[0].leaves):
            en, hu = f"That is too far from {number}'s booked time", f"Túl messze van {number} menetrendjétől"
        else:
            source = _Source(FUTAR, out.now + float(args.get("for", _PLAYED_FOR)))
            self._govern(self._plan.add(working), calls[0], time, source)
            self._states[FUTAR], self._good_until[FUTAR] = LIVE, source.expires
            self.review(out)
            return
        raise Refused(reason(("G-16",), number, en, hu))

    def _is_newest(self, feed: str, report: FeedReport, now: float) -> bool:
        return report.made >= min(self._made.get(feed, 0), now)

    def _track(self, working: Working, train: TrackedTrain, made: float, source: _Source) -> None:
        said: dict[str, str | float] = {
            "locomotive": train.locomotive,
            "driver_address": train.driver_address,
        }
        entry = train.expected_entry or self._approach.earliest_entry(working, train, made)
        if not working.sighted and is_plausible(entry, working.enters):
            said["expected_entry"] = entry
        for what, value in said.items():
            if value and self._take(_Item(working, what), source) and getattr(working, what) != value:
                setattr(working, what, value)
                self._plan.touch(working)
        for departure in train.departures:
            call = self._matching.call_on(working, departure.track)
            if call and is_plausible(departure.time, call.leaves):
                self._govern(working, call, departure.time, source)

    def _govern(self, working: Working, call: Call, time: float, source: _Source) -> None:
        taken = self._take(_Item(working, _DEPARTURE, call.leaves), source)
        if taken and (call.governed_by, call.governed_leaves) != (source.feed, time):
            call.governed_by, call.governed_leaves = source.feed, time
            self._plan.touch(working)

    def _take(self, item: _Item, source: _Source) -> bool:
        """What was sent to Bakter itself outranks a public feed, or the two would take turns."""
        if item in self._taken and self._taken[item].feed == TRACKING != source.feed:
            return False
        self._taken[item] = source
        return True

    def _drop(self, item: _Item) -> None:
        working = item.working
        if item.what != _DEPARTURE:
            setattr(working, item.what, _OF_A_TRAIN[item.what])
        for call in calls_to_leave(working):
            if item.what == _DEPARTURE and call.leaves == item.booked:
                call.governed_by, call.governed_leaves = "", 0.0
        self._plan.touch(working)

    def review(self, out: Decision) -> None:
        """Drops what has expired, and shows how each feed stands."""
        now = out.now + 1e-3
        for item, source in list(self._taken.items()):
            if self._plan.workings.get(item.working.id) is not item.working:
                del self._taken[item]
            elif source.expires <= now:
                del self._taken[item]
                self._drop(item)
        self._good_until = {feed: until for feed, until in self._good_until.items() if until > now}
        for feed in self._states:
            self._show(feed, out)
        if moments := [*self._good_until.values(), *(source.expires for source in self._taken.values())]:
            out.timers[TIMER] = min(moments) - out.now

    def _show(self, feed: str, out: Decision) -> None:
        in_use = feed in self._good_until
        state = "silent" if self._states[feed] == LIVE and not in_use else self._states[feed]
        words = [state, f"trains={len(set(self._trains_of(feed)))}" if in_use else "timetable"]
        if words != self._shown.get(feed):
            self._shown[feed], out.facts[_FACT + feed] = words, state
            out.state("feed", feed, *words)
        if in_use or state not in _TROUBLES:
            self._alarmed.discard(feed)
            self._alarms.end(out, _ALARM, feed)
        elif feed not in self._alarmed and self._plan.workings:
            # With no train due, as at night, an empty feed is no fault and any other harms nobody.
            self._alarmed.add(feed)
            en = f"The {feed} feed {_TROUBLES[state].en}: trains go by the timetable"
            hu = f"A(z) {feed} adatforrás {_TROUBLES[state].hu}: a menetrend érvényes"
            self._alarms.raise_(out, _ALARM, feed, (), Text(en=en, hu=hu))

    def _trains_of(self, feed: str) -> Iterator[Working]:
        return (item.working for item, source in self._taken.items() if source.feed == feed)
