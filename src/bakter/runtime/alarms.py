"""A service's open alarms. They are kept in the log, so a restart loses none."""

from collections.abc import Collection, Mapping

from bakter.runtime.alarm_kinds import advised
from bakter.runtime.core import Decision, Refused, reason
from bakter.runtime.facts import from_fact, to_fact, with_prefix
from bakter.v1.events_pb2 import Alarm, Event
from bakter.v1.text_pb2 import Text


class Alarms:
    """A `lasting` kind stays open until its cause ends. Any other ends when it is acknowledged."""

    def __init__(self, service: str, lasting: tuple[str, ...] = (), railway: bool = False) -> None:
        self._service, self._railway = service, railway
        self._lasting = lasting
        self._open: dict[str, Alarm] = {}

    def restore(self, facts: Mapping[str, str], out: Decision) -> None:
        for _, fact in with_prefix(facts, "alarm "):
            alarm = from_fact(fact, Alarm())
            self._open[alarm.id] = alarm
            self._tell(alarm, out)

    def raise_(
        self,
        out: Decision,
        kind: str,
        element: str,
        rules: tuple[str, ...],
        text: Text,
        request: bool = False,
    ) -> None:
        key = self._id(kind, element)
        if key not in self._open:
            alarm = Alarm(id=key, kind=kind, element=element, rules=rules, text=text, open=True)
            alarm.request, alarm.raised = request, out.now
            self._keep(alarm, out)

    def restate(self, out: Decision, kind: str, element: str, text: Text, afresh: bool = False) -> None:
        """New words for an open alarm. `afresh`, it must be acknowledged again."""
        if alarm := self._open.get(self._id(kind, element)):
            alarm.text.CopyFrom(text)
            alarm.acknowledged &= not afresh
            self._keep(alarm, out)

    def end(self, out: Decision, kind: str, element: str) -> None:
        if alarm := self._open.pop(self._id(kind, element), None):
            alarm.open = False
            out.facts[f"alarm {alarm.id}"] = None
            self._tell(alarm, out)

    def keep_only(self, out: Decision, kind: str, elements: Collection[str]) -> None:
        """Ends the alarms of a kind whose element is not listed."""
        for alarm in [a for a in self._open.values() if a.kind == kind and a.element not in elements]:
            self.end(out, kind, alarm.element)

    def acknowledge(self, key: str, out: Decision) -> None:
        alarm = self._open.get(key)
        if alarm is None:
            raise Refused(reason(("G-15",), key, f"No alarm {key} is open", f"Nincs nyitott {key} riasztás"))
        alarm.acknowledged = True
        if alarm.kind in self._lasting:
            self._keep(alarm, out)
        else:
            self.end(out, alarm.kind, alarm.element)

    def _id(self, kind: str, element: str) -> str:
        return f"{self._service}:{kind}:{element}"

    def _keep(self, alarm: Alarm, out: Decision) -> None:
        self._open[alarm.id] = alarm
        out.facts[f"alarm {alarm.id}"] = to_fact(alarm)
        self._tell(alarm, out)

    def _tell(self, alarm: Alarm, out: Decision) -> None:
        out.events.append(Event(alarm=advised(alarm, self._railway) if alarm.open else alarm))
