"""Which bits a restart takes back from the log."""

from collections.abc import Mapping

from bakter.runtime.facts import with_prefix
from bakter_interlocking import bits
from bakter_interlocking.frame import Frame

BIT = "bit "
_PLACE = "place "


def recover(frame: Frame, facts: Mapping[str, str], changes: dict[str, str | None]) -> list[str]:
    """Fills the frame's state. Gives the routes that were locked, but that a changed site no longer has."""
    kept = {name for name, _ in with_prefix(facts, BIT)}
    for place in (*frame.site.equipped_places, *frame.site.lines):
        if _PLACE + place not in facts:
            changes[_PLACE + place] = "known"
            for name in sorted(name for name in frame.rules.at_rest if bits.parts(name)[1] == place):
                changes[BIT + name] = "on"
                kept.add(name)
    known = frame.rules.possible_bits
    of_route = {name: parts[-1] for name in kept if (parts := bits.parts(name))[0] in bits.ROUTE_KINDS}
    changed = {route for name, route in of_route.items() if name not in known}
    changed |= {
        r.id for r in frame.table.locking if bits.whole(r.id) in kept and not kept.issuperset(r.locks)
    }
    for name in sorted(kept):
        if name in known and of_route.get(name) not in changed:
            frame.machine.restore(name)
        elif name in of_route:
            changes[BIT + name] = None
    return sorted(changed)
