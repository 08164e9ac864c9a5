"""Tells the operator of the trains that need something from a person."""

from collections.abc import Iterator

from bakter.names import short
from bakter.runtime.alarms import Alarms
from bakter.runtime.core import Decision
from bakter.site.model import Site
from bakter.v1.events_pb2 import ROUTE_PHASE_CLEARED, ROUTE_PHASE_SETTING
from bakter.v1.text_pb2 import Text
from bakter_traffic.journeys import Journeys
from bakter_traffic.picture import Picture
from bakter_traffic.plan import Plan
from bakter_traffic.switches import Switches
from bakter_traffic.working import Working

KINDS = ("long-train", "authority-wanted", "route-wanted")

Request = tuple[str, str, tuple[str, ...], Text]


class Requests:
    def __init__(
        self, site: Site, plan: Plan, picture: Picture, journeys: Journeys, switches: Switches, alarms: Alarms
    ) -> None:
        self._site, self._plan, self._picture = site, plan, picture
        self._journeys, self._switches, self._alarms = journeys, switches, alarms
        self._short_tracks = {
            name: t.no_stopping_over for name, t in site.tracks.items() if t.no_stopping_over
        }

    def review(self, out: Decision) -> None:
        near = [w for w in self._plan.workings.values() if (w.dispatched or w.section) and not w.cancelled]
        found = [request for w in near for request in (*self._too_long(w), *self._waiting(w, out.now))]
        for kind in KINDS:
            self._alarms.keep_only(out, kind, [element for k, element, _, _ in found if k == kind])
        for kind, element, rules, text in found:
            self._alarms.raise_(out, kind, element, rules, text, request=True)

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
            return any(route.destination == track for route in self._picture.routes_from[working.next_signal])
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
        if equipment in spec.authority_when and not working.authority:
            text = Text(
                en=f"{number} waits at {name} for your word", hu=f"{number} engedélyre vár {name} jelzőnél"
            )
            yield "authority-wanted", signal, spec.rules_for("authority_when"), text
        elif self._switches.on and signal in self._switches.manual and equipment == "on" and not coming:
            en = f"{number} waits at {name}, which the route setter leaves to you"
            yield (
                "route-wanted",
                signal,
                ("G-13",),
                Text(en=en, hu=f"{number} vár {name} kézi kezelésű jelzőnél"),
            )
