"""Announces each stop as its times come, and keeps what it has said, so that a restart repeats nothing."""

import json
from collections.abc import Mapping

from bakter.names import qualified, short
from bakter.runtime.alarms import Alarms
from bakter.runtime.core import Decision
from bakter.runtime.facts import with_prefix
from bakter.site.model import Site
from bakter.site.passengers import loudspeaker_places, settings_at
from bakter.v1.public_pb2 import Announcement
from bakter.v1.text_pb2 import Text
from bakter_passenger_info.stops import Stop
from bakter_passenger_info.texts import Texts
from bakter_passenger_info.timing import Told, still_to_tell
from bakter_passenger_info.voices import Voices

TIMER = "tell "
_FACT = "told "
_AN_INSTANT = 0.001


class Announcer:
    def __init__(self, site: Site, voices: Voices, alarms: Alarms) -> None:
        self._site, self._voices, self._alarms = site, voices, alarms
        self._places = loudspeaker_places(site)
        self._texts = Texts(site)
        self._texts.check()
        self._told: dict[str, Told] = {}

    def restore(self, facts: Mapping[str, str]) -> None:
        self._told = {key: Told(**json.loads(fact)) for key, fact in with_prefix(facts, _FACT)}

    def review(self, stop: Stop, out: Decision) -> None:
        if stop.place not in self._places:
            return
        told = self._told.setdefault(stop.id, Told(stop.booked_track))
        while True:
            pending = list(still_to_tell(self._site, stop, told))
            kind = next((kind for kind, time in pending if time <= out.now + _AN_INSTANT), None)
            if kind is None:
                break
            self._announce(kind, stop, told.track, out)
            told.note(kind, stop)
            self._keep(stop, told, out)
        out.timers[TIMER + stop.id] = min((time - out.now for _, time in pending), default=None)
        if stop.arrived and stop.track != stop.booked_track and stop.place in self._voices.out_of_order:
            self._ask_for_reason(stop, told, out)

    def forget(self, stop: Stop, out: Decision) -> None:
        if self._told.pop(stop.id, None):
            out.facts[_FACT + stop.id], out.timers[TIMER + stop.id] = None, None
            self._voices.withdraw_about(stop.id, out)

    def note_reason(self, stop: Stop, out: Decision) -> None:
        told = self._told.setdefault(stop.id, Told(stop.booked_track))
        told.reason_recorded = True
        self._keep(stop, told, out)

    def _announce(self, kind: str, stop: Stop, old_track: str, out: Decision) -> None:
        text, failures = self._texts.about(kind, stop, old_track)
        for failure in failures:
            en = f"The site's own text failed, so the built-in one was announced ({failure})"
            hu = f"A helyszín saját szövege hibás, a beépített hangzott el ({failure})"
            self._alarms.raise_(out, "bad-text", stop.place, (), Text(en=en, hu=hu))
        # Those who wait at the old track must hear of the new one.
        tracks = {short(stop.track), short(old_track)}
        zones = [
            qualified(stop.place, name)
            for name, zone in settings_at(self._site, stop.place).zones.items()
            if not zone.tracks or tracks & {*zone.tracks}
        ]
        announcement = Announcement(place=stop.place, zones=zones, kind=kind, text=text, departure=stop.id)
        announcement.train = stop.arrives_as if stop.is_arriving else stop.leaves_as
        self._voices.add(announcement, out)

    def _ask_for_reason(self, stop: Stop, told: Told, out: Decision) -> None:
        """SM-34, for a train that a route set by hand has taken off its posted track."""
        if not told.reason_recorded:
            self.note_reason(stop, out)
            number, track, posted = stop.arrives_as, short(stop.track), short(stop.booked_track)
            text = Text(
                en=f"{number} came in on {track}, not {posted}, with the loudspeakers out:"
                " write the reason in the train log",
                hu=f"{number} hangosbemondás nélkül más vágányra járt be ({posted} helyett {track}):"
                " jegyezze be az okát a naplóba",
            )
            self._alarms.raise_(out, "track-reason", number, ("SM-34",), text, request=True)

    def _keep(self, stop: Stop, told: Told, out: Decision) -> None:
        out.facts[_FACT + stop.id] = json.dumps(vars(told), ensure_ascii=False)
