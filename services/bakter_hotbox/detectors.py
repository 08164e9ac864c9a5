"""Watches for a detector that is silent or implausible, and lists the trains that it has not checked."""

import json
from collections.abc import Mapping
from dataclasses import dataclass, field

from bakter.names import short
from bakter.runtime.alarms import Alarms
from bakter.runtime.core import Decision
from bakter.site.model import Site
from bakter.v1.text_pb2 import Text

SILENT, IMPLAUSIBLE, UNCHECKED = "detector-silent", "detector-implausible", "passed-unchecked"
TIMER, STARTING = "silence ", "starting"
_FACT = "detector "
_MOST_NAMED = 100
_TROUBLES = {
    SILENT: ("Hot-box detector {} is silent", "{} hőnfutásjelző nem ad életjelet"),
    IMPLAUSIBLE: ("Hot-box detector {} gives missing or impossible readings", "{} hőnfutásjelző hibásan mér"),
}


@dataclass
class Detector:
    troubles: list[str] = field(default_factory=list)
    unchecked: list[str] = field(default_factory=list)
    """The trains since it last worked."""
    removed: float = 0.0


class Detectors:
    def __init__(self, site: Site, alarms: Alarms) -> None:
        self._specs, self._alarms = site.detectors, alarms
        self.all = {name: Detector() for name in site.detectors}
        self._unheard = set(site.detectors)
        self._possessions: list[str] = []

    @property
    def all_heard(self) -> bool:
        """Since the service started, so each has sent again what the log may have lost."""
        return not self._unheard

    def restore(self, facts: Mapping[str, str], out: Decision) -> None:
        for name, spec in self._specs.items():
            detector = self.all[name] = Detector(**json.loads(facts.get(_FACT + name, "{}")))
            if detector.removed:
                self._unheard.discard(name)
            else:
                out.timers[TIMER + name] = spec.silent_after
            self._show(name, out)
        if self._specs:
            out.timers[STARTING] = max(spec.silent_after for spec in self._specs.values())

    def stop_waiting(self, out: Decision) -> None:
        unheard, self._unheard = sorted(self._unheard), set()
        for name in unheard:
            self._show(name, out)

    def heard(self, name: str, out: Decision, is_heartbeat: bool) -> None:
        if not self.all[name].removed:
            out.timers[TIMER + name] = self._specs[name].silent_after
        if is_heartbeat and name in self._unheard:
            self._unheard.discard(name)
            self._show(name, out)
        self.set_trouble(name, SILENT, False, out)

    def set_trouble(self, name: str, kind: str, has_it: bool, out: Decision) -> None:
        detector = self.all[name]
        if has_it == (kind in detector.troubles) or (has_it and detector.removed):
            return
        if has_it:
            detector.troubles.append(kind)
            self._alarms.raise_(out, kind, name, ("HB-02",), self._text(name, kind))
        else:
            detector.troubles.remove(kind)
            self._alarms.end(out, kind, name)
            self._sum_up(name, out)
        self._keep(name, out)

    def set_removed(self, name: str, removed: bool, out: Decision) -> None:
        detector = self.all[name]
        detector.removed = out.now if removed else 0.0
        out.timers[TIMER + name] = None if removed else self._specs[name].silent_after
        for kind in list(detector.troubles):
            self.set_trouble(name, kind, False, out)
        self._sum_up(name, out)
        self._keep(name, out)

    def show_possessions(self, words: list[str], out: Decision) -> None:
        if words != self._possessions:
            self._possessions = words
            for name in self.all:
                self._show(name, out)

    def missed(self, name: str, train: str, out: Decision) -> None:
        if (detector := self.all.get(name)) is None:
            return
        if detector.troubles or detector.removed:
            detector.unchecked = [*detector.unchecked, train][-_MOST_NAMED:]
            for kind in detector.troubles:
                self._alarms.restate(out, kind, name, self._text(name, kind))
            self._keep(name, out)
        if not detector.removed:
            en = f"Train {train} has passed hot-box detector {short(name)} unchecked"
            hu = f"{train} számú vonat ellenőrzés nélkül haladt át: {short(name)} hőnfutásjelző"
            self._alarms.raise_(out, UNCHECKED, train, ("HB-02",), Text(en=en, hu=hu))
            out.notice(UNCHECKED, name, en, hu, train, ("train",))

    def checked_late(self, name: str, train: str, out: Decision) -> None:
        self._alarms.end(out, UNCHECKED, train)
        en, hu = f"The readings of {train} have come late", f"{train} mérési adatai utólag megérkeztek"
        out.notice("checked-late", name, en, hu, train, ("train",))
        if train in self.all[name].unchecked:
            self.all[name].unchecked.remove(train)
            self._keep(name, out)

    def _sum_up(self, name: str, out: Decision) -> None:
        detector = self.all[name]
        if detector.unchecked and not (detector.troubles or detector.removed):
            trains, detector.unchecked = ", ".join(detector.unchecked), []
            en = f"While hot-box detector {short(name)} was out, these trains passed unchecked: {trains}"
            hu = f"{short(name)} hőnfutásjelző kiesése alatt ellenőrzés nélkül haladt át: {trains}"
            out.notice(UNCHECKED, name, en, hu, books=("incident",))

    def _text(self, name: str, kind: str) -> Text:
        en, hu = (text.format(short(name)) for text in _TROUBLES[kind])
        if trains := ", ".join(self.all[name].unchecked):
            en, hu = f"{en}. Passed unchecked: {trains}", f"{hu}. Ellenőrzés nélkül haladt át: {trains}"
        return Text(en=en, hu=hu)

    def _keep(self, name: str, out: Decision) -> None:
        out.facts[_FACT + name] = json.dumps(vars(self.all[name]), ensure_ascii=False)
        self._show(name, out)

    def _show(self, name: str, out: Decision) -> None:
        detector = self.all[name]
        words = ["removed"] * bool(detector.removed) + [
            k.removeprefix("detector-") for k in detector.troubles
        ]
        usual = "unknown" if name in self._unheard else "working"
        unchecked = (f"unchecked={train}" for train in detector.unchecked)
        out.state("detector", name, *(words or [usual]), *unchecked, *self._possessions)
