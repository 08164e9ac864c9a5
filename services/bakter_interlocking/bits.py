"""The vocabulary of safety state. A bit is its kind followed by the names that it is about.

Every bit is off at first, and off is the restrictive value of whatever the field reports.
"""

from collections.abc import Callable
from functools import lru_cache

_SEPARATOR = "\t"


def bit(kind: str, *names: str) -> str:
    return _SEPARATOR.join((kind, *names))


def parts(name: str) -> list[str]:
    return name.split(_SEPARATOR)


def kind_of(name: str) -> str:
    return name.partition(_SEPARATOR)[0]


def spoken(name: str) -> str:
    return " ".join(part for part in parts(name) if part)


ROUTE_KINDS: set[str] = set()
"""The kinds whose last name is a route's id."""
DURABLE_KINDS: set[str] = set()
"""The kinds that a restart keeps."""
RESTRAINT_KINDS = frozenset(("lock", "held", "clamped", "due back", "unlocked"))
"""The kinds that keep a route from being reserved."""


def _kind(kind: str, *, durable: bool = False, of_route: bool = False) -> Callable[..., str]:
    if durable:
        DURABLE_KINDS.add(kind)
    if of_route:
        ROUTE_KINDS.add(kind)
    # Many rules name the same bit. Sharing the string saves its memory, and hashing it again.
    return lru_cache(maxsize=4096)(lambda *names: bit(kind, *names))


# What the field has reported. A section with neither bit is unknown.
clear = _kind("clear")  # section
occupied = _kind("occupied")  # section
at = _kind("at")  # point, position
sound = _kind("sound")  # point: detected, or moving because it was told to
lit = _kind("lit")  # signal: it answers, and its lamps work
protected = _kind("protected")  # crossing
fit = _kind("fit")  # crossing: it has shown that it works since it last failed
blocking = _kind("blocking")  # line: its block equipment works
offered = _kind("offered")  # line: the neighbour has a train for it

# What has been ordered.
driving = _kind("driving")  # point, position
demanded = _kind("demanded", durable=True)  # crossing
cleared = _kind("cleared", of_route=True)  # signal, route
calling = _kind("calling", of_route=True)  # signal, route
shunting = _kind("shunting", of_route=True)  # signal, route

# One bit for each claimant: section, point, signal, crossing or line; its name; how it is wanted; the route.
lock = _kind("lock", durable=True, of_route=True)
held = _kind("held", durable=True)  # kind of hold, element

# A route's life.
whole = _kind("whole", durable=True, of_route=True)  # none of its locks has been released
asked = _kind("asked", of_route=True)  # its signal is to clear, once
setting = _kind("setting", of_route=True)  # timer: its points are on their way
shown = _kind("shown", durable=True, of_route=True)  # a driver may have seen its signal clear
entered = _kind("entered", durable=True, of_route=True)
doubted = _kind("doubted", durable=True, of_route=True)  # a train may have entered unseen
reached = _kind("reached", durable=True, of_route=True)  # section, route
passed = _kind("passed", durable=True, of_route=True)  # section, route
by_call_on = _kind("by call-on", durable=True, of_route=True)
call_on_running = _kind("call-on running", of_route=True)  # timer
cancelling = _kind("cancelling", of_route=True)  # timer
forcing = _kind("forcing", durable=True, of_route=True)  # timer
forced = _kind("forced", durable=True, of_route=True)
awaiting = _kind("awaiting", of_route=True)  # its signal waits for another train to stand
overlap_running = _kind("overlap running", of_route=True)  # timer

# The open line.
direction = _kind("direction", durable=True)  # line, way
accepted = _kind("accepted", durable=True)  # line: the neighbour may send a train
put_back = _kind("put back", durable=True)  # block signal: a person has put it to stop
warned = _kind("warned", durable=True)  # crossing, and the side or the route on which a train comes
warning_lapsing = _kind("warning lapsing")  # timer: crossing, route

# Points.
looked = _kind("looked")  # the operator has just seen that no tram is on it
overriding = _kind("overriding")  # the operator has just made sure that its occupation is false
clamped = _kind("clamped", durable=True)  # point, position
due_back = _kind("due back", durable=True)
missing = _kind("missing")  # timer: it has no end position

# Key locks. With neither bit, the master keys are out and everything is locked.
keys_in = _kind("keys in", durable=True)  # place
unlocked = _kind("unlocked", durable=True)  # point

# A place's equipment.
powered = _kind("powered", durable=True)
de_energised = _kind("de-energised", durable=True)
faulty = _kind("faulty", durable=True)
working = _kind("working", durable=True)  # powered, and not faulty
