"""The queue before the loudspeakers: one voice at a time in a zone, and the more urgent first (SM-34)."""

from collections.abc import Mapping

from bakter.runtime.core import Decision
from bakter.runtime.facts import from_fact, to_fact, with_prefix
from bakter.site.model import Site
from bakter.site.passengers import zones
from bakter.v1.events_pb2 import Event
from bakter.v1.public_pb2 import Announcement
from bakter.v1.text_pb2 import Text

TIMER = "spoken "
ADVERT, MESSAGE = "advert", "message"
_BY_URGENCY = ("track-change", MESSAGE, "arrival", "departure", "reminder", "cancellation", "delay", ADVERT)
_FACT, _ZONE_FACT, _COUNT_FACT = "announcement ", "zone ", "announcements"
_FINISHED_KEPT = 40
_OUTDATED_AFTER = 180.0
_LETTERS_A_SECOND, _LETTERS_A_DIGIT, _PAUSE = 13, 7, 2.0


def seconds_to_say(text: Text) -> float:
    """On the long side of what espeak-ng takes. The core hears no loudspeaker finish."""
    letters = sum(_LETTERS_A_DIGIT if sign.isdigit() else 1 for sign in text.hu + text.en)
    return letters / _LETTERS_A_SECOND + _PAUSE


class Voices:
    def __init__(self, site: Site) -> None:
        self.announcements: dict[str, Announcement] = {}
        """From the oldest."""
        self.out_of_order: set[str] = set()
        """The places whose loudspeakers are out."""
        self._count = 0
        self._last_said = dict.fromkeys(zones(site), "made=0")
        self._shown: dict[str, list[str]] = {}

    def restore(self, facts: Mapping[str, str], out: Decision) -> None:
        self._count = int(facts.get(_COUNT_FACT, 0))
        self._last_said |= {z: said for z, said in with_prefix(facts, _ZONE_FACT) if z in self._last_said}
        for key, fact in sorted(with_prefix(facts, _FACT), key=lambda pair: int(pair[0])):
            self.announcements[key] = announcement = from_fact(fact, Announcement())
            is_outdated = announcement.time + _OUTDATED_AFTER < out.now
            if announcement.stage == "speaking":
                self._move(announcement, "cut", out)
            elif announcement.stage == "queued" and is_outdated:
                self._move(announcement, "withdrawn", out)
            else:
                out.events.append(Event(announcement=announcement))
        self._show_zones(out)

    def add(self, announcement: Announcement, out: Decision) -> None:
        # What has not been said yet gives way to a newer word of its own kind, and to a cancellation.
        for old in self._at("queued"):
            is_replaced = old.kind == announcement.kind or announcement.kind == "cancellation"
            if announcement.departure and old.departure == announcement.departure and is_replaced:
                self._move(old, "withdrawn", out)
        self._count += 1
        announcement.id = out.facts[_COUNT_FACT] = str(self._count)
        announcement.time = out.now
        self.announcements[announcement.id] = announcement
        self._move(announcement, "queued" if announcement.zones else "posted", out)

    def withdraw(self, announcement: Announcement, out: Decision) -> None:
        announcement.shown_until = 0
        stages = {"queued": "withdrawn", "speaking": "cut"}
        self._move(announcement, stages.get(announcement.stage, announcement.stage), out)

    def withdraw_about(self, departure: str, out: Decision) -> None:
        for announcement in self._at("queued"):
            if announcement.departure == departure:
                self.withdraw(announcement, out)

    def finish(self, key: str, out: Decision) -> None:
        self._move(self.announcements[key], "made", out)

    def speak(self, out: Decision) -> None:
        """Starts whatever can start. Call it after any change."""
        for announcement in self._at("queued", "speaking"):
            if announcement.place in self.out_of_order:
                self._move(announcement, "unheard", out)
        queued = sorted(self._at("queued"), key=lambda each: _BY_URGENCY.index(each.kind))
        wanted = {zone for each in queued if each.kind != ADVERT for zone in each.zones}
        for advert in self._at("speaking"):
            if advert.kind == ADVERT and wanted & {*advert.zones}:
                self._move(advert, "cut", out)
        taken = {zone for each in self._at("speaking") for zone in each.zones}
        for announcement in queued:
            if taken.isdisjoint(announcement.zones):
                self._begin(announcement, out)
            # One that waits keeps its other zones from anything less urgent.
            taken.update(announcement.zones)
        self._archive(out)
        self._show_zones(out)

    def _begin(self, announcement: Announcement, out: Decision) -> None:
        announcement.time = out.now
        self._move(announcement, "speaking", out)
        out.timers[TIMER + announcement.id] = seconds_to_say(announcement.text)
        for zone in self._last_said.keys() & announcement.zones:
            made = int(self._last_said[zone].split()[0].removeprefix("made=")) + 1
            train = f" train={announcement.train}" if announcement.train else ""
            self._last_said[zone] = out.facts[_ZONE_FACT + zone] = f"made={made} {announcement.kind}{train}"

    def _archive(self, out: Decision) -> None:
        finished = [
            each
            for each in self.announcements.values()
            if each.stage not in ("queued", "speaking") and each.shown_until <= out.now
        ]
        for old in finished[:-_FINISHED_KEPT]:
            del self.announcements[old.id]
            out.facts[_FACT + old.id] = None
            out.events.append(Event(announcement=Announcement(id=old.id, stage="archived")))

    def _show_zones(self, out: Decision) -> None:
        speaking = {zone for each in self._at("speaking") for zone in each.zones}
        queued = [zone for each in self._at("queued") for zone in each.zones]
        for zone, said in self._last_said.items():
            words = [
                "speaking" if zone in speaking else "quiet",
                *said.split(),
                f"queued={queued.count(zone)}",
            ]
            if words != self._shown.get(zone):
                self._shown[zone] = words
                out.state("zone", zone, *words)

    def _at(self, *stages: str) -> list[Announcement]:
        return [each for each in self.announcements.values() if each.stage in stages]

    def _move(self, announcement: Announcement, stage: str, out: Decision) -> None:
        announcement.stage = stage
        out.facts[_FACT + announcement.id], out.timers[TIMER + announcement.id] = to_fact(announcement), None
        out.events.append(Event(announcement=announcement))
