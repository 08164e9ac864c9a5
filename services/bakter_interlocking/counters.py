"""Special acts are counted, as the sealed counters of a relay desk count them."""

from collections.abc import Mapping

from bakter.acts.grammar import SPECIAL_ACTS
from bakter.runtime.core import Decision
from bakter.v1.acts_pb2 import Act

_FACT = "count "


class Counters:
    def __init__(self) -> None:
        self._counts = dict.fromkeys(SPECIAL_ACTS.values(), 0)

    def restore(self, facts: Mapping[str, str], out: Decision) -> None:
        for counter in self._counts:
            self._counts[counter] = int(facts.get(_FACT + counter, 0))
            out.state("counter", counter, str(self._counts[counter]))

    def count(self, act: Act, out: Decision) -> None:
        counter = SPECIAL_ACTS.get(act.verb + " --override" * ("override" in act.args))
        if counter:
            self._counts[counter] += 1
            out.count = self._counts[counter]
            count = out.facts[_FACT + counter] = str(self._counts[counter])
            out.state("counter", counter, count)
            element = next(
                (act.args[key] for key in ("entry", "signal", "point", "track", "line") if key in act.args),
                "",
            )
            en, hu = f"Special act, {counter} no. {count}", f"Különleges kezelés, {counter} {count}. sz."
            out.notice("special-act", element, f"{en}: {act.line}", f"{hu}: {act.line}")
