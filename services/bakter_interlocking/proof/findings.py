"""The invariants in words, and the result of checking one instance."""

from typing import NamedTuple

DETECTED = "a signal shows proceed only over points that are detected in position"
SECURED = "a railway signal shows call-on only over points that are detected or clamped"
LOCKED = "a signal shows proceed or call-on only over a locked path"
CLEAR = "a signal shows proceed only over clear sections"
FLANK = "a signal shows proceed only with its flank protected"
OVERLAP = "a signal shows proceed only with its overlap clear, set and locked"
CROSSINGS = "a signal shows proceed only over closed crossings, or working ones that its train will close"
WARNED = "a crossing warns while a train can be within its warning time"
DIRECTION = "a signal or a neighbour sends a train onto a line only in the line's direction"
TURNED = "a line's direction turns only while it is empty, and no train is bound for it"
HOLDS = "a signal stays at stop while it is held, or its path is closed"
APART = "no two cleared paths meet, cross or oppose each other"
STILL = "no point is ordered to move while it is occupied, locked or held"


class Finding(NamedTuple):
    invariant: str
    holds: bool
    text: str
    """What can happen if it does not hold."""
    elements: tuple[str, ...]
