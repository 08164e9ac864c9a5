"""G-13: where the route setter is on. It gives a signal up to a person who has put it to stop."""

from collections.abc import Mapping

from bakter.runtime.core import SETTER, Decision
from bakter.runtime.facts import with_prefix
from bakter.site.model import Site
from bakter.v1.events_pb2 import Event

_SITE, _SIGNAL, _OWN = "setter", "manual ", "own "
_SWITCHED_OFF, _GIVEN_UP = "switched off", "given up"
_TAKES_OVER = {"route cancel": "entry", "route release": "entry", "signal stop": "signal"}


class Switches:
    def __init__(self, site: Site, on_by_default: bool) -> None:
        self._site = site
        self._default = self.on = on_by_default
        self.manual: dict[str, str] = {}
        self.own: set[str] = set()
        """On a line, the signals whose last route was the route setter's, and so is its to take back."""

    def restore(self, facts: Mapping[str, str], out: Decision) -> None:
        # A person's choice outlives a restart, unless the restart itself asks for the opposite default.
        if facts.get(_SITE) == self._fact(not self._default):
            self.on = not self._default
        out.state("setter", self._site.id, "on" if self.on else "off")
        for signal, why in with_prefix(facts, _SIGNAL):
            if signal in self._site.signals:
                self._mark(signal, why, out)
        self.own = {signal for signal, _ in with_prefix(facts, _OWN)}

    def switch_site(self, on: bool, out: Decision) -> None:
        self.on = on
        out.facts[_SITE] = self._fact(on)
        out.state("setter", self._site.id, "on" if on else "off")
        for signal in [signal for signal, why in self.manual.items() if why == _GIVEN_UP]:
            self._mark(signal, "", out)

    def switch_signal(self, signal: str, on: bool, out: Decision) -> None:
        self._mark(signal, "" if on else _SWITCHED_OFF, out)

    def watch(self, event: Event, out: Decision) -> None:
        act = event.act
        if act.verb == "route set" and self._site.lines:
            self._note_owner(act.args["entry"], event.actor == SETTER, out)
        if not self.on or event.actor == SETTER:
            return
        if act.verb in _TAKES_OVER and (signal := act.args[_TAKES_OVER[act.verb]]) not in self.manual:
            self._mark(signal, _GIVEN_UP, out)
        elif act.verb == "route set" and self.manual.get(act.args["entry"]) == _GIVEN_UP:
            self._mark(act.args["entry"], "", out)

    def _note_owner(self, signal: str, own: bool, out: Decision) -> None:
        if own != (signal in self.own):
            self.own ^= {signal}
            out.facts[_OWN + signal] = "yes" if own else None

    def _fact(self, on: bool) -> str:
        return f"{'on' if on else 'off'}, {'on' if self._default else 'off'} by default"

    def _mark(self, signal: str, why: str, out: Decision) -> None:
        self.manual.pop(signal, None)
        if why:
            self.manual[signal] = why
        out.facts[_SIGNAL + signal] = why or None
        out.state("signal", signal, *["manual"] * bool(why))
