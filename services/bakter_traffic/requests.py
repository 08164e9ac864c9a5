"""Tells the operator of the trains that need something from a person."""

from collections.abc import Iterator
from itertools import combinations

from bakter.names import short
from bakter.runtime.alarms import Alarms
from bakter.runtime.core import Decision
from bakter.site.model import Site
from bakter.v1.events_pb2 import ROUTE_PHASE_CLEARED, ROUTE_PHASE_RELEASING, ROUTE_PHASE_SETTING
from bakter.v1.text_pb2 import Text
from bakter_traffic.courses import Courses
from bakter_traffic.journeys import Journeys
from bakter_traffic.picture import Picture
from bakter_traffic.plan import Plan
from bakter_traffic.switches import Switches
from bakter_traffic.working import Working

KINDS = ("long-train", "authority-wanted", "route-wanted", "release-wanted", "train-failed", "walled-in")

Request = tuple[str, str, tuple[str, ...], Text]


class Requests:
    def __init__(
        self,
        site: Site,
        plan: Plan,
        picture: Picture,
        journeys: Journeys,
        courses: Courses,
        switches: Switches,
        alarms: Alarms,
    ) -> None:
        self._site, self._plan, self._picture = site, plan, picture
        self._journeys, self._switches, self._alarms = journeys, switches, alarms
        self._courses = courses
        self._short_tracks = {
            name: t.no_stopping_over for name, t in site.tracks.items() if t.no_stopping_over
        }

    def review(self, out: Decision) -> None:
        near = [w for w in self._plan.workings.values() if (w.dispatched or w.section) and not w.cancelled]
        found = [request for w in near for request in (*self._too_long(w), *self._waiting(w, out.now))]
        found += [*self._stranded_routes(), *(self._failed(working) for working in near if working.failed)]
        found += self._walled_in()
        for kind in KINDS:
            self._alarms.keep_only(out, kind, [element for k, element, _, _ in found if k == kind])
        for kind, element, rules, text in found:
            self._alarms.raise_(out, kind, element, rules, text, request=True)

    def _stranded_routes(self) -> Iterator[Request]:
        """G-14: part of a route is still locked, though nothing is on it that could release it."""
        for state in self._picture.active.values():
            partly = 0 < len(state.locked_sections) < len(self._picture.routes[state.id].sections)
            empty = self._picture.are_clear(state.locked_sections)
            if partly and empty and state.phase != ROUTE_PHASE_RELEASING:
                name = short(state.entry)
                en = f"The route from {name} has not released behind its train, and needs a forced release"
                hu = f"A(z) {name} jelzőtől állított vágányút nem oldódott fel: kényszeroldás kell"
                yield "release-wanted", state.entry, ("G-14",), Text(en=en, hu=hu)

    def _walled_in(self) -> Iterator[Request]:
        """A line closed after two trains have set off can leave each on the only track open to the other."""
        line_of = self._site.line_of
        standing = [w for w in self._plan.on_site() if w.standing and w.destination and w.section in line_of]
        needs = {
            w: {option.route.line for option in self._courses.options(w, w.next_signal)} for w in standing
        }
        for one, other in combinations(standing, 2):
            here, there = line_of[one.section].name, line_of[other.section].name
            if needs[one] == {there} and needs[other] == {here}:
                a, b = one.number, other.number
                en = f"{a} and {b} each stand on the only track open to the other: open a line for one"
                hu = f"{a} és {b} egymás egyetlen járható vágányán áll: nyisson meg egy vonalat egyiküknek"
                yield "walled-in", one.next_signal, ("G-13",), Text(en=en, hu=hu)

    def _failed(self, working: Working) -> Request:
        number, where = working.number, short(working.section)
        en, hu = f"{number} has failed on {where}, and needs help", f"{number} szolgálatképtelen: {where}"
        return "train-failed", number, ("SM-37",) if self._site.is_railway else (), Text(en=en, hu=hu)

    def _too_long(self, working: Working) -> Iterator[Request]:
        for track, longest in self._short_tracks.items():
            if working.length > longest and self._is_bound_for(working, track):
                number, size, name = working.number, f"{working.length:g} m", short(track)
                en = f"{number} is coming, and at {size} must not stop on {name}"
                hu = f"{number} közeledik; hossza {size}, ezért itt nem állhat meg: {name}"
                yield (
                    "long-train",
                    track,
                    self._site.tracks[track].rules_for("no_stopping_over"),
                    Text(en=en, hu=hu),
                )

    def _is_bound_for(self, working: Working, track: str) -> bool:
        if working.section:
            routes = self._picture.routes_from[working.next_signal]
            if self._site.lines and working.destination:
                # Of a station's many tracks, only the one that it would be given matters.
                routes = [option.route for option in self._courses.options(working, working.next_signal)[:1]]
            return any(route.destination == track for route in routes)
        return any(step.piece == track for step in self._journeys.ahead(working) or ())

    def _waiting(self, working: Working, now: float) -> Iterator[Request]:
        signal = working.next_signal
        stays = working.held or working.stabled or (working.at_call and working.due > now)
        if not (signal and working.standing) or stays or self._site.graph.approach(signal) != working.section:
            return
        spec, number, name = self._site.signals[signal], working.number, short(signal)
        equipment = self._picture.equipment_at(signal).replace("de-energised", "off")
        coming = any(
            s.phase in (ROUTE_PHASE_SETTING, ROUTE_PHASE_CLEARED) for s in self._picture.active_from(signal)
        )
        if self._site.needs_authority(signal, equipment) and not working.authority:
            text = Text(
                en=f"{number} waits at {name} for your word", hu=f"{number} engedélyre vár {name} jelzőnél"
            )
            yield "authority-wanted", signal, spec.rules_for("authority_when"), text
        elif self._switches.on and equipment == "on" and not coming and self._is_left_to_a_person(working):
            en = f"{number} waits at {name}, which the route setter leaves to you"
            yield (
                "route-wanted",
                signal,
                ("G-13",),
                Text(en=en, hu=f"{number} vár {name} kézi kezelésű jelzőnél"),
            )

    def _is_left_to_a_person(self, working: Working) -> bool:
        signal = working.next_signal
        if signal in self._switches.manual:
            return True
        if not (self._site.lines and working.destination) or self._site.signals[signal].kind == "block":
            return False
        # The route setter confirms nothing, and these need that.
        best = next((option.route for option in self._courses.options(working, signal)), None)
        stopped = best is None or self._picture.shows("line", best.line, "stopped")
        return bool(working.load or working.light or stopped)
