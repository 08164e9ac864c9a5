"""Joins visits into trains, and numbers them.

Which trip follows which in a block, and so each train's number, depends on the services that run together.
So the work is done once for each kind of day, and a train that comes out alike on several is kept once.
"""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

from bakter.names import place_of
from bakter.site.model import Site
from bakter.site.timetabling.days import EVERY_DAY, Days
from bakter.site.timetabling.fitting import Fitter, Misfit
from bakter.site.timetabling.gtfs.schedule import FeedTrip
from bakter.site.timetabling.gtfs.visits import Call, Visit
from bakter.site.timetabling.spec import FeedSpec, Pattern
from bakter.site.timetabling.trip import Remarks, Trip, one_line

_MOST_TRAINS = 200_000
Chain = tuple[Visit, ...]


@dataclass(frozen=True, eq=False, slots=True)
class _Train:
    chain: Chain
    enters: float
    pattern: Pattern


class Workings:
    def __init__(self, site: Site, spec: FeedSpec, left_out: Remarks, assumed: Remarks) -> None:
        self._site, self._spec, self._fitter = site, spec, Fitter(site)
        self._left_out, self._assumed = left_out, assumed
        self._trains: dict[Chain, _Train | str] = {}
        self._patterns: dict[tuple[Any, ...], Pattern | str] = {}
        self.taken: set[str] = set()

    def trips(self, visits: Sequence[Visit], zone: str) -> list[Trip]:
        by_days: dict[Days, list[Visit]] = {}
        for visit in visits:
            by_days.setdefault(visit.trip.days, []).append(visit)
        found: dict[tuple[str, _Train], Days] = {}
        # Thousands of trains share a few sets of days, each of which takes kilobytes.
        shared: dict[Days, Days] = {}
        for days, running in _kinds_of_day(by_days):
            for key in self._numbered(self._joined(running), days):
                merged = found[key] | days if key in found else days
                found[key] = merged if merged is days else shared.setdefault(merged, merged)
            if len(found) > _MOST_TRAINS:
                raise Misfit((), f"the feed gives over {_MOST_TRAINS:,} different trains; shorten its period")
        trips = []
        for (number, train), days in found.items():
            last = train.chain[-1]
            trip_id, headsign = (last.trip.id, one_line(last.headsign)) if _departs(last) else ("", "")
            trips.append(Trip(number, train.enters, train.pattern, trip_id, headsign, days, zone))
        return trips

    def _joined(self, visits: list[Visit]) -> list[_Train]:
        chains: list[Chain] = []
        waiting: dict[tuple[str, str], list[int]] = {}
        for visit in sorted(visits, key=_turn):
            queue = waiting.setdefault(_vehicle(visit.trip), [])
            index = self._arrived_for(visit, chains, queue) if visit.starts_here else None
            if index is None:
                index = len(chains)
                chains.append(())
            else:
                queue.remove(index)
                if not _in_block(visit.trip):
                    what = f"with no block, line {visit.trip.rule.line} leaves as the train that arrived last"
                    self._assumed.add(what, visit.trip.id)
            chains[index] += (visit,)
            if _in_block(visit.trip):
                queue.clear()
            if visit.ends_here:
                queue.append(index)
        trains = []
        for chain in chains:
            if isinstance(train := self._train(chain), str):
                self._left_out.add(f"line {chain[0].trip.rule.line}: {train}", chain[0].trip.id)
            else:
                trains.append(train)
        return trains

    def _arrived_for(self, visit: Visit, chains: list[Chain], queue: list[int]) -> int | None:
        """The last to arrive goes first: otherwise one spare train would make all later ones wait a turn."""
        start = visit.calls[0]
        for index in reversed(queue):
            end = chains[index][-1].calls[-1]
            if (
                0 <= start.leaves - end.arrives <= self._spec.longest_layover
                and place_of(end.track) == place_of(start.track)
                and isinstance(self._train((*chains[index], visit)), _Train)
            ):
                return index
        return None

    def _numbered(self, trains: list[_Train], days: Days) -> Iterator[tuple[str, _Train]]:
        counts: Counter[int] = Counter()
        used: set[str] = set()
        for train in sorted(trains, key=lambda train: train.enters):
            rule, first = train.chain[-1].trip.rule, train.chain[0].trip
            if rule.spec.first_number is None:
                number = _own_number(first)
                if not number or number in used:
                    why = "an earlier train has its number" if number else "trip_short_name holds no number"
                    for visit in train.chain:
                        self._left_out.add(f"line {rule.line}: {why}; give it a first_number", visit.trip.id)
                    continue
            else:
                number = str(rule.spec.first_number + counts[rule.index] * rule.spec.number_step)
                counts[rule.index] += 1
                if number in used:
                    cause = f"the train number {number} is used twice on {days.first}"
                    raise Misfit(("routes", rule.index, "first_number"), cause)
            used.add(number)
            self.taken.update(visit.trip.id for visit in train.chain)
            yield number, train

    def _train(self, chain: Chain) -> _Train | str:
        """Or why there can be none."""
        if chain not in self._trains:
            train = self._laid_out(chain, may_move=True)
            retry = isinstance(train, str) and len(chain) > 1
            self._trains[chain] = self._laid_out(chain, may_move=False) if retry else train
        return self._trains[chain]

    def _laid_out(self, chain: Chain, may_move: bool) -> _Train | str:
        first, last = chain[0], chain[-1]
        coming, going = first.trip.rule.spec, last.trip.rule.spec
        calls, rises = self._calls(chain, may_move)
        origin = coming.from_depot or coming.origin if first.starts_here else coming.origin
        destination = going.to_depot or going.destination if last.ends_here else going.destination
        if last.clears is None:
            enters, takes = first.reaches, going.passing.takes if going.passing else None
        else:
            enters = min([first.reaches, *(call.arrives for call in calls[:1])]) - coming.run_in
            clears = max([last.clears, *(call.leaves for call in calls[-1:])])
            takes = None if going.run_out is None else clears + going.run_out - enters
        in_service = _departs(last) and not (last.ends_here and self._site.tracks[destination].no_passengers)
        timed = tuple(
            (track, arrives - enters, leaves - enters, rises.get(index, 0))
            for index, (track, arrives, leaves) in enumerate(calls)
        )
        key = (last.trip.rule, origin, destination, takes, in_service, timed)
        if key not in self._patterns:
            fields = ("track", "arrives", "leaves", "number_rises_by")
            written = going.model_dump(include={"number_step", "length", "pantographs", "speed"}) | {
                "line": last.trip.rule.line,
                "first_number": going.first_number or 0,
                "origin": origin,
                "destination": destination,
                "takes": takes,
                "in_service": in_service,
                "calls": [dict(zip(fields, call, strict=True)) for call in timed],
                "enters": [],
            }
            try:
                self._patterns[key] = self._fitter.fitted(Pattern.model_validate(written))
            except Misfit as misfit:
                tracks = ", ".join(call.track for call in calls) or "no call"
                self._patterns[key] = str(misfit).replace("these calls", tracks)
        pattern = self._patterns[key]
        return pattern if isinstance(pattern, str) else _Train(chain, enters, pattern)

    def _calls(self, chain: Chain, may_move: bool) -> tuple[list[Call], dict[int, int]]:
        """With the rise in its number at each call where it changes trips."""
        stands, calls, rises = self._spec.stands, list(chain[0].calls), {}
        if chain[0].starts_here:
            calls[0] = calls[0]._replace(arrives=min(calls[0].arrives, calls[0].leaves - stands))
        for before, visit in pairwise(chain):
            end, start = calls.pop(), visit.calls[0]
            arrives = end.arrives
            if may_move and end.track != start.track:
                step = min(stands, (start.leaves - arrives) // 3)
                calls.append(end._replace(leaves=arrives + step))
                arrives += 2 * step
            old, new = _own_number(before.trip), _own_number(visit.trip)
            if old and new and chain[-1].trip.rule.spec.first_number is None:
                rises[len(calls)] = int(new) - int(old)
            calls += [start._replace(arrives=arrives), *visit.calls[1:]]
        if chain[-1].ends_here:
            calls[-1] = calls[-1]._replace(leaves=max(calls[-1].leaves, calls[-1].arrives + stands))
        return calls, rises


def _kinds_of_day(by_days: dict[Days, list[Visit]]) -> Iterator[tuple[Days, list[Visit]]]:
    """Sets of days on which the same visits are made."""
    kinds: list[tuple[Days, list[list[Visit]]]] = [(EVERY_DAY, [])]
    for days, visits in by_days.items():
        split = []
        for kind, running in kinds:
            if both := kind & days:
                split.append((both, [*running, visits]))
            if rest := kind - both if both else kind:
                split.append((rest, running))
        kinds = split
    return ((kind, [visit for visits in running for visit in visits]) for kind, running in kinds if running)


def _turn(visit: Visit) -> tuple[float, bool, str]:
    """An arrival comes before a departure of the same second."""
    moment = visit.calls[0].leaves if visit.starts_here else visit.reaches
    return moment, visit.starts_here, visit.trip.id


def _in_block(trip: FeedTrip) -> bool:
    # The runs of a frequency share one block_id, though many vehicles make them.
    return bool(trip.block) and not trip.starts


def _vehicle(trip: FeedTrip) -> tuple[str, str]:
    return ("block", trip.block) if _in_block(trip) else ("route", trip.route)


def _departs(visit: Visit) -> bool:
    """It carries passengers on from some stop here, or through."""
    return not visit.ends_here or len(visit.calls) > 1


def _own_number(trip: FeedTrip) -> str:
    """`IC 700 Tisza` is 700."""
    numbers = re.findall(r"\b[0-9]{1,9}\b", trip.short_name) or re.findall(r"[0-9]{1,9}", trip.short_name)
    return numbers[0] if len(numbers) == 1 else ""
