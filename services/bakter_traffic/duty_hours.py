"""Switches a place's equipment as its operator comes and goes. In between, a person's choice stands."""

from collections.abc import Mapping
from datetime import datetime, timedelta

from bakter.names import place_of
from bakter.runtime.core import Decision
from bakter.runtime.facts import with_prefix
from bakter.site.calendar import is_working_day, local_time
from bakter.site.model import Site
from bakter.site.spec import DutyHours
from bakter_traffic.asking import Asking
from bakter_traffic.picture import Picture
from bakter_traffic.plan import Plan

_FACT = "on duty "


class DutyRoster:
    def __init__(self, site: Site, plan: Plan, picture: Picture, asking: Asking) -> None:
        self._site, self._plan, self._picture, self._asking = site, plan, picture, asking
        self._hours = {name: spec.duty for name, spec in site.places.items() if spec.duty}
        self._applied: dict[str, str] = {}
        self._spells: dict[str, tuple[str, float]] = {}

    def restore(self, facts: Mapping[str, str]) -> None:
        self._applied = dict(with_prefix(facts, _FACT))

    def work(self, out: Decision) -> float | None:
        """Gives the time of the next change."""
        for place, hours in self._hours.items():
            if place not in self._spells or self._spells[place][1] <= out.now + 1e-3:
                self._spells[place] = self._spell(hours, out.now + 1e-3)
            wanted, state = self._spells[place][0], self._picture.equipment_at(f"{place}/")
            if self._applied.get(place, "on") == wanted:
                continue
            if state != {"on": "off", "off": "on"}[wanted]:
                self._applied[place] = out.facts[_FACT + place] = wanted
            elif self._is_quiet(place):
                self._asking.ask(out, "equipment", {"place": place, "state": wanted})
        return min((ends for _, ends in self._spells.values()), default=None)

    def _is_quiet(self, place: str) -> bool:
        moving = any(place_of(w.section) == place and not w.standing for w in self._plan.on_site())
        return not moving and all(place_of(state.entry) != place for state in self._picture.active.values())

    def _spell(self, hours: DutyHours, now: float) -> tuple[str, float]:
        """Whether the equipment should be on now, and until when."""
        zone = self._site.zone
        day = datetime.fromtimestamp(now, zone).date() - timedelta(days=1)
        while True:
            working = is_working_day(self._site.spec.country, day)
            begins, ends = (
                local_time(zone, day, t) for t in (hours.working_days if working else hours.other_days)
            )
            if now < ends:
                return ("off", begins) if now < begins else ("on", ends)
            day += timedelta(days=1)
