"""On a simulated site, the routine steps of a post that nobody holds are done all the same."""

import zlib
from collections.abc import Iterable

from bakter.v1.matters_pb2 import Matter, Step
from bakter_procedures.desk import Desk

_NEVER_UNASKED = ("order halt", "shift ", "task ")
"""These stop a train, or vouch for something that only a person can know."""


def next_step(desk: Desk, matters: Iterable[Matter]) -> tuple[str, str] | None:
    """Who does it, and the act."""
    for matter in matters:
        for step in matter.steps:
            if step.due and not step.waits_for and _is_played(desk, step):
                return f"simulated {step.post}", step.act + _filled_in(matter, step)
    return None


def _is_played(desk: Desk, step: Step) -> bool:
    if step.post in desk.shifts or step.act.startswith(_NEVER_UNASKED):
        return False
    if not desk.spec.posts[step.post].ours:
        return True
    # Permits are a person's to give, and so is the site while its route setter is off.
    return not step.act.startswith("permit grant") and desk.picture.shows("setter", desk.site.id, "on")


def _filled_in(matter: Matter, step: Step) -> str:
    # No Hungarian number begins with 06-00.
    made_up = f" 06-00-{zlib.crc32(matter.id.encode()) % 10_000_000:07}"
    return {"phone": made_up, "witness": " --witness driver"}.get(step.asks, "")
