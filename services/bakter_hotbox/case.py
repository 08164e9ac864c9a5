"""One alarm: its sheet, which everyone sees, and what the service has decided about it."""

import dataclasses
import json
from dataclasses import dataclass, field

from bakter.runtime.facts import from_fact, to_fact
from bakter.v1.readings_pb2 import HotboxSheet, Task
from bakter.v1.text_pb2 import Text


@dataclass(eq=False)
class Case:
    sheet: HotboxSheet
    confirming: bool = False
    before: list[str] | None = None
    """The signals at which it is to stop. None until they are chosen, and empty if none can stop it."""
    holds: list[list[str]] = field(default_factory=list)
    """Each as its kind, and what is held."""
    wide: bool = False
    """HB-05's holds stand, which stop other trains too."""
    entering: bool = False
    needs: list[str] = field(default_factory=list)
    """The tasks that only some alarms have."""
    others: list[str] = field(default_factory=list)
    """The numbers of the trains ahead that it has stopped too."""
    answer_by: float = 0.0
    advisory: bool = False
    """The field is only observed, so the holds are what a person is asked to do."""
    advised: list[list[str]] = field(default_factory=list)
    """The holds as they were when last looked at."""

    @property
    def is_red(self) -> bool:
        return self.sheet.level == "red"

    def task(self, key: str) -> Task | None:
        return next((task for task in self.sheet.tasks if task.id == key), None)

    def has_done(self, key: str) -> bool:
        return any(task.id == key and task.done_by for task in self.sheet.tasks)

    def need(self, key: str) -> None:
        if key not in self.needs:
            self.needs.append(key)

    def note(self, now: float, en: str, hu: str) -> None:
        self.sheet.measures.add(time=now, text=Text(en=en, hu=hu))

    def state(self) -> tuple[bytes, str]:
        """Equal for as long as nothing has changed."""
        return self.sheet.SerializeToString(deterministic=True), repr(self._decided())

    def to_fact(self) -> str:
        return json.dumps(self._decided() | {"sheet": json.loads(to_fact(self.sheet))}, ensure_ascii=False)

    def _decided(self) -> dict[str, object]:
        return {name: getattr(self, name) for name in _DECIDED}


_DECIDED = [item.name for item in dataclasses.fields(Case) if item.name != "sheet"]


def case_from_fact(fact: str) -> Case:
    kept = json.loads(fact)
    sheet = from_fact(json.dumps(kept["sheet"]), HotboxSheet())
    return Case(sheet, **{name: kept[name] for name in _DECIDED if name in kept})
