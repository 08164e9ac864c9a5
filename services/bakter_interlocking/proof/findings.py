"""The invariants in words, and the result of checking one instance."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from bakter_interlocking.proof.oracle import Literal, Oracle
from bakter_interlocking.rules import Rule

DETECTED = "a signal shows proceed only over points that are detected in position"
LOCKED = "a signal shows proceed or call-on only over a locked path"
CLEAR = "a signal shows proceed only over clear sections"
FLANK = "a signal shows proceed only with its flank protected"
OVERLAP = "a signal shows proceed only with its overlap clear, set and locked"
CROSSINGS = "a signal shows proceed only over closed crossings, or working ones that its train will close"
DIRECTION = "a signal or a neighbour sends a train onto a line only in the line's direction"
ACCEPTED = "a neighbour's train is accepted only when it is offered, and its way in is open and clear"
HOLDS = "a signal stays at stop while it is held, dark or being released, or its path is closed"
ASKED = "a controlled signal clears once each time that it is asked to"
EXCLUDES = "a locked section or signal is kept from every other route, but an overlap from the onward one"
OVERRUN = "a signal that is seen to be passed at stop drops every signal whose path it can reach"
APART = "no two cleared paths meet, cross or oppose each other"
STILL = "no point is ordered to move while it is occupied, locked or held"
VOIDED = "an order to a point or a crossing voids what was known of it"
CLAMPED = "a point counts as clamped only where nothing contradicts it, and is held meanwhile"
KEYED = "a key lock opens only with the master keys in, a derailer's after its point's, a barred one never"
KEY_TURNED = (
    "a key turns only when asked: to unlock what is clear and in no route, or to lock what lies normal"
)
TURNED = "a line's direction turns only while it is empty, and no train is bound for it"
WARNED = "a crossing warns while a train can be within its warning time"
OPENED = "a crossing closes when it is claimed, and opens only when it is clear and unclaimed"
KEPT = "no lock ahead of a train that has entered or is committed is released, but by a timed act"
FOLLOWED = "what is believed of a train on its route follows from occupations in running order"
RECORDED = "every field report and stop order is recorded as it came"
USABLE = "every route can be set, cleared and released"

# The exceptions, each weaker than what it stands in for.
TRAILED = "exception, spring and trailable points: one that is trailed is clear and locked, but not detected"
CALL_ON = "exception, call-on: no point lies wrong, and on a railway each is detected or clamped"
TIMED = "exception, call-on: it ends with its train, or by time"
CLOSES_UP = "exception, shunting: only the last section may be occupied, and it is locked"
OVERRIDE = "exception, override: an occupied point moves only in the act that vouches for it"


class Finding(NamedTuple):
    invariant: str
    holds: bool
    text: str
    """What can happen if it does not hold."""
    elements: tuple[str, ...]
    bad: tuple[Literal, ...] = ()
    """A state that shows it: a settled one, or with `rule`, the one in which that rule fires."""
    expect: tuple[str, str] | None = None
    """What a drill would expect there, and not find."""
    rule: Rule | None = None
    unless: Sequence[Sequence[Literal]] = ()
    """States that excuse it."""


def negated(literals: Iterable[Literal]) -> tuple[Literal, ...]:
    return tuple((name, not is_on) for name, is_on in literals)


class Guards:
    """What is known whenever one rule fires."""

    def __init__(self, rule: Rule, oracle: Oracle) -> None:
        self.rule, self._oracle = rule, oracle

    def state(self, literal: Literal) -> bool:
        """Whether the rule says so itself."""
        return literal[0] in (self.rule.on if literal[1] else self.rule.off)

    def imply(self, *any_of: Literal) -> bool:
        return any(map(self.state, any_of)) or self._oracle.implies(self.rule.guards, any_of)

    def end(self, name: str) -> bool:
        """Whether the bit is off after the rule has fired."""
        return name in self.rule.clears or (name not in self.rule.sets and self.imply((name, False)))

    def imply_one(self, cases: list[list[Literal]]) -> bool:
        """Whether all of one case holds."""
        return any(all(map(self.state, case)) for case in cases) or any(
            all(map(self.imply, c)) for c in cases
        )
