"""Enters the alarms that are faults or incidents, each once however often it is stated."""

import json
from collections.abc import Mapping

from bakter.names import place_of
from bakter.runtime.core import Decision
from bakter.runtime.facts import with_prefix
from bakter.site.model import Site
from bakter.v1.events_pb2 import Alarm, Event
from bakter.v1.text_pb2 import Text
from bakter_logbook.faults import Faults
from bakter_logbook.office import Office
from bakter_logbook.volume import Draft
from bakter_logbook.wording import name_of

_ENDING_WITH_THEIR_CAUSE = {
    *("point-lost", "point-trailed", "lamp-failed", "crossing-failed", "crossing-disturbed"),
    *("block-failed", "equipment-fault", "left-occupied", "detector-silent", "detector-implausible"),
}
_FAULTS = {*_ENDING_WITH_THEIR_CAUSE, "point-stuck", "out-of-turn"}
_INCIDENTS = {"passed-at-stop", "point-trailed", "route-dropped"}
_FACT = "entered "


class AlarmEntries:
    def __init__(self, site: Site, office: Office, faults: Faults) -> None:
        self._site, self._office, self._faults = site, office, faults
        self._entered: dict[str, list[float]] = {}
        """When each open alarm was raised, and its fault's key."""

    def restore(self, facts: Mapping[str, str]) -> None:
        self._entered = {key: json.loads(fact) for key, fact in with_prefix(facts, _FACT)}

    def follow(self, event: Event, out: Decision) -> None:
        alarm = event.alarm
        if alarm.kind not in _FAULTS and alarm.kind not in _INCIDENTS:
            return
        if not alarm.open:
            self._end(event, out)
        elif self._entered.get(alarm.id, [None])[0] != alarm.raised:
            self._enter(alarm, out)

    def end_all(self, draft: Draft, out: Decision) -> None:
        """After a reset, no service says that its alarms have ended."""
        for alarm, (_, key) in self._entered.items():
            out.facts[_FACT + alarm] = None
            self._faults.follow_up(int(key), draft, out)
        self._entered.clear()

    def _enter(self, alarm: Alarm, out: Decision) -> None:
        place = alarm.element if alarm.element in self._site.places else place_of(alarm.element)
        where = f"{self._site.places[place].name}: " if place in self._site.places else ""
        # What follows an alarm's first sentence is advice for the moment.
        en, hu = (where + text.partition(". ")[0] for text in (alarm.text.en, alarm.text.hu))
        draft, key = Draft(alarm.raised, "event", Text(en=en, hu=hu), subject=alarm.element), 0
        if alarm.kind in _FAULTS:
            key, _ = self._faults.found(place, draft, out)
        if alarm.kind in _INCIDENTS:
            self._office.enter("incident", place, draft, out)
        self._entered[alarm.id] = [alarm.raised, key]
        out.facts[_FACT + alarm.id] = json.dumps(self._entered[alarm.id])

    def _end(self, event: Event, out: Decision) -> None:
        if entered := self._entered.pop(event.alarm.id, None):
            out.facts[_FACT + event.alarm.id] = None
            if event.alarm.kind in _ENDING_WITH_THEIR_CAUSE:
                name = name_of(self._site, event.alarm.element)
                text = Text(en=f"{name.en} shows no fault any more", hu=f"{name.hu}: a hiba megszűnt")
                self._faults.follow_up(int(entered[1]), Draft(event.time, "repaired", text, event.actor), out)
