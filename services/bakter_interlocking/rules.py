"""Rules held as data, and the machine that fires them. Nothing else writes safety state.

A rule with a trigger fires when that input comes; all enabled rules of a trigger fire, in the order
in which they were written. A rule without one is internal, and fires whenever it is enabled.
"""

import heapq
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from itertools import chain
from typing import NamedTuple

from bakter_interlocking import bits

_MOST_FIRINGS_OF_A_RULE = 4


class NeverSettles(Exception):
    """Internal rules undo each other. Failing is safe: the signals' leases run out."""


class Rule(NamedTuple):
    id: str
    """The operating rule that it carries out, such as G-02."""
    title: str
    trigger: str
    on: frozenset[str]
    off: frozenset[str]
    sets: frozenset[str]
    clears: frozenset[str]
    alarm: tuple[str, ...] = ()
    """The kind of alarm that its firing raises, and the names that the alarm is about."""

    @property
    def guards(self) -> list[tuple[str, bool]]:
        return [*((name, True) for name in self.on), *((name, False) for name in self.off)]


class Lemma(NamedTuple):
    """At least one of `on` is on, or one of `off` is off."""

    on: tuple[str, ...]
    off: tuple[str, ...]


class RuleIndex(NamedTuple):
    triggered: dict[str, list[Rule]]
    internal: list[Rule]
    woken_by_on: dict[str, list[int]]
    """The places in `internal` of the rules that need a bit on."""
    woken_by_off: dict[str, list[int]]
    restraints: set[str]
    """The locks, holds and clamps. A rule may need hundreds of them off, and few are ever on at once."""
    only_restrained: dict[str, list[tuple[frozenset[str], frozenset[str]]]]
    """What each rule needs on and off, for the triggers whose rules need nothing but restraints off."""
    triggered_cues: dict[str, list[str]]
    """For each rule, the rarest bit that it needs on, if any. One look at it rules most rules out."""
    internal_cues: list[str]


@dataclass(frozen=True)
class RuleSet:
    rules: tuple[Rule, ...]
    at_rest: frozenset[str]
    """The bits that are on before anything has happened."""
    timers: dict[str, float]
    """A timer runs while its bit is on, and ends in the trigger `expired(bit)`."""

    @cached_property
    def possible_bits(self) -> frozenset[str]:
        """Any other bit is off for ever."""
        return self.at_rest.union(*(rule.sets for rule in self.rules))

    @cached_property
    def index(self) -> RuleIndex:
        """Every machine that runs these rules reads this one."""
        index = RuleIndex({}, [], {}, {}, set(), {}, {}, [])
        needed_off = set[str]().union(*(rule.off for rule in self.rules))
        index.restraints.update(name for name in needed_off if bits.kind_of(name) in bits.RESTRAINT_KINDS)
        needed_on = Counter(chain.from_iterable(rule.on for rule in self.rules))
        for rule in self.rules:
            cue = min(rule.on, key=needed_on.__getitem__, default="")
            if rule.trigger:
                index.triggered.setdefault(rule.trigger, []).append(rule)
                index.triggered_cues.setdefault(rule.trigger, []).append(cue)
                continue
            for name in rule.on:
                index.woken_by_on.setdefault(name, []).append(len(index.internal))
            for name in rule.off:
                index.woken_by_off.setdefault(name, []).append(len(index.internal))
            index.internal.append(rule)
            index.internal_cues.append(cue)
        for trigger, rules in index.triggered.items():
            if all(rule.off <= index.restraints for rule in rules):
                index.only_restrained[trigger] = [(rule.on, rule.off) for rule in rules]
        return index


def expired(timer: str) -> str:
    return bits.bit("expired", timer)


class Machine:
    def __init__(self, rule_set: RuleSet, state: Iterable[str]) -> None:
        self.state = set(state)
        self.alarms: list[Rule] = []
        self._before: dict[str, bool] = {}
        index = rule_set.index
        self._triggered, self._triggered_cues = index.triggered, index.triggered_cues
        self._internal, self._internal_cues = index.internal, index.internal_cues
        self._woken_by_on, self._woken_by_off = index.woken_by_on, index.woken_by_off
        self._all_restraints, self._only_restrained = index.restraints, index.only_restrained
        self._restraints = self.state & self._all_restraints
        """Only `can` reads this part of the state. Whether a rule fires is decided by the whole."""
        self._woken = set(range(len(self._internal)))

    def restore(self, name: str) -> None:
        """Turns a bit on that was on before a restart."""
        self.state.add(name)
        if name in self._all_restraints:
            self._restraints.add(name)

    def rules_of(self, trigger: str) -> list[Rule]:
        return self._triggered.get(trigger, [])

    def enabled(self, rule: Rule) -> bool:
        return rule.on <= self.state and self.state.isdisjoint(rule.off)

    def can(self, trigger: str) -> bool:
        guards = self._only_restrained.get(trigger)
        if guards is None:
            return any(map(self.enabled, self.rules_of(trigger)))
        for on, off in guards:  # noqa: SIM110, as a generator would double the time
            if self._restraints.isdisjoint(off) and on <= self.state:
                return True
        return False

    def failing(self, rule: Rule) -> list[str]:
        return sorted((rule.on - self.state) | (rule.off & self.state))

    def obstacles(self, trigger: str) -> list[str]:
        """The bits that fail the trigger's rule, or the nearest to enabled of its rules."""
        return min(map(self.failing, self.rules_of(trigger)), key=len, default=[])

    def fire(self, *triggers: str) -> None:
        """Takes one input, which may be several triggers, and then settles."""
        state = self.state
        for trigger in triggers:
            for index, cue in enumerate(self._triggered_cues.get(trigger, ())):
                if cue in state or not cue:
                    rule = self._triggered[trigger][index]
                    if rule.on <= state and state.isdisjoint(rule.off):
                        self._apply(rule)
        internal, cues, woken = self._internal, self._internal_cues, self._woken
        queue: list[int] = []
        firings_left = _MOST_FIRINGS_OF_A_RULE * len(internal)
        while True:
            # One that is not enabled now is woken again by whatever enables it.
            for index in woken:
                if cues[index] in state or not cues[index]:
                    rule = internal[index]
                    if rule.on <= state and state.isdisjoint(rule.off):
                        heapq.heappush(queue, index)
            woken.clear()
            if not queue:
                return
            rule = internal[heapq.heappop(queue)]
            if rule.on <= state and state.isdisjoint(rule.off):
                self._apply(rule)
                if (firings_left := firings_left - 1) < 0:
                    raise NeverSettles(rule.title)

    def changes(self) -> list[str]:
        """The bits that differ from when the changes were last taken."""
        return [name for name, was_on in self._before.items() if was_on != (name in self.state)]

    def take_changes(self) -> list[str]:
        changed = sorted(self.changes())
        self._before.clear()
        return changed

    def undo_changes(self, then_flip: Iterable[str] = ()) -> None:
        """For searching through states. No rule is woken, so the result must be a settled state."""
        self.state.symmetric_difference_update(self.changes())
        self._before = {name: name in self.state for name in then_flip}
        self.state.symmetric_difference_update(self._before)
        self._restraints = self.state & self._all_restraints
        self.alarms.clear()

    def _apply(self, rule: Rule) -> None:
        state = self.state
        for name in rule.clears & state:
            state.remove(name)
            self._restraints.discard(name)
            self._before.setdefault(name, True)
            self._woken.update(self._woken_by_off.get(name, ()))
        for name in rule.sets - state:
            state.add(name)
            if name in self._all_restraints:
                self._restraints.add(name)
            self._before.setdefault(name, False)
            self._woken.update(self._woken_by_on.get(name, ()))
        if rule.alarm:
            self.alarms.append(rule)
