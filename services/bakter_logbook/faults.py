"""The fault book. A fault has one row in each book that it is in: found, reported and repaired."""

import json
from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from bakter.runtime.core import Decision
from bakter.runtime.facts import with_prefix
from bakter.v1.entries_pb2 import Entry
from bakter_logbook.office import Office
from bakter_logbook.volume import Draft, Volume

_FACT = "fault "
_REPAIRED_KEPT = 500
"""So many repaired faults still take a report or a note on the repair."""


@dataclass
class Fault:
    subject: str
    rows: dict[str, int] = field(default_factory=dict)
    repaired: bool = False


class Faults:
    def __init__(self, office: Office) -> None:
        self._office = office
        self._faults: dict[int, Fault] = {}

    def restore(self, facts: Mapping[str, str]) -> None:
        kept = sorted((int(key), fact) for key, fact in with_prefix(facts, _FACT))
        self._faults = {key: Fault(**json.loads(fact)) for key, fact in kept}

    def found(self, place: str, draft: Draft, out: Decision) -> tuple[int, list[Entry]]:
        """Gives the fault's key, and its entries."""
        key, volumes = next(reversed(self._faults), 0) + 1, self._office.covering("fault", place)
        entries = [volume.add(replace(draft, kind="found"), out) for volume in volumes]
        rows = {volume.name: entry.position for volume, entry in zip(volumes, entries, strict=True)}
        self._keep(key, Fault(draft.subject, rows), out)
        for old in [key for key, fault in self._faults.items() if fault.repaired][:-_REPAIRED_KEPT]:
            del self._faults[old]
            out.facts[f"{_FACT}{old}"] = None
        return key, entries

    def key_of(self, volume: Volume, position: int) -> int:
        """Zero if no fault that is still known was found in that entry."""
        return next(
            (key for key, fault in self._faults.items() if fault.rows.get(volume.name) == position), 0
        )

    def standing(self, subject: str) -> int:
        """The key of the element's latest fault that is not repaired, or zero."""
        return max((k for k, f in self._faults.items() if f.subject == subject and not f.repaired), default=0)

    def follow_up(self, key: int, draft: Draft, out: Decision) -> list[Entry]:
        """A row that has been begun is finished, even if its attendant has gone meanwhile."""
        if (fault := self._faults.get(key)) is None:
            return []
        if draft.kind == "repaired":
            self._keep(key, replace(fault, repaired=True), out)
        volumes, draft = self._office.volumes, replace(draft, subject=fault.subject)
        return [volumes[name].add(draft, out, row) for name, row in fault.rows.items() if name in volumes]

    def _keep(self, key: int, fault: Fault, out: Decision) -> None:
        self._faults[key] = fault
        out.facts[f"{_FACT}{key}"] = json.dumps(vars(fault), ensure_ascii=False)
