"""Whether a trainee's act is the one that an exercise has in mind, however it was worded."""

from bakter.drill.virtual import VirtualSystem
from bakter.names import fold
from bakter.v1.acts_pb2 import Act

_OWN_WORDS = {"text", "reason", "name", "phone", "address", "witness", "confirm", "store"}
"""Arguments that each person fills in their own way."""
_ANOTHER_ACT = {"call-on", "shunt", "override"}
"""Options that must not be added either."""


def fits(done: Act, wanted: Act, system: VirtualSystem) -> bool:
    """A wanted act without arguments stands for its whole verb."""
    if done.verb != wanted.verb:
        return False
    names = {*wanted.args, *(_ANOTHER_ACT if wanted.args else ())} - _OWN_WORDS
    if done.verb == "point clamp":
        names.discard("keeper")
    return all(_is_same(name, done, wanted, system) for name in names)


def _is_same(name: str, done: Act, wanted: Act, system: VirtualSystem) -> bool:
    given = {done.args.get(name, ""), wanted.args.get(name, "")}
    if done.verb == "route set" and name == "to":
        entry = done.args["entry"]
        aliases = [list(route.to) for route in system.routes.routes if route.entry == entry]
    elif name == "sheet":
        aliases = [[event.hotbox.id, event.hotbox.train] for event in system.view.of_kind("hotbox")]
    elif name == "way":
        # An order with no way is for the one that its train is going.
        aliases = [["", wanted.args[name]]]
    else:
        aliases = []
    folded = set(map(fold, given))
    return len(folded) == 1 or any(folded <= set(map(fold, names)) for names in aliases)
