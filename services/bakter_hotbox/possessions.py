"""HB-11: possessions, as tracks that are closed between two times, and a detector's removal for one."""

import json
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from datetime import datetime

from bakter.heard import Hold
from bakter.names import short
from bakter.runtime.alarms import Alarms
from bakter.runtime.core import Decision, Refused, reason
from bakter.site.calendar import next_moment
from bakter.site.model import Site
from bakter.v1.text_pb2 import Text
from bakter_hotbox.detectors import Detectors

OVERRUN, REFIT_DUE = "possession-overrun", "refit-overdue"
TIMER = _FACT = "possessions"
_MOST = 200


@dataclass
class Possession:
    track: str
    begins: float
    ends: float
    over: bool = False
    """A person has ended it, at `ends`. The clock alone opens no track."""


class Possessions:
    def __init__(self, site: Site, detectors: Detectors, alarms: Alarms) -> None:
        self._site, self._settings, self._detectors, self._alarms = site, site.spec.hotbox, detectors, alarms
        self._all: list[Possession] = []

    def restore(self, facts: Mapping[str, str], out: Decision) -> None:
        self._all = [Possession(**kept) for kept in json.loads(facts.get(_FACT, "[]"))]
        self.review(out)

    def holds(self, now: float) -> Iterator[tuple[Hold, str]]:
        for each in self._all:
            if each.begins <= now and not each.over:
                yield ("closed", each.track), f"possession until {self._said(each.ends)}"

    def do(self, verb: str, args: Mapping[str, str], out: Decision) -> None:
        match verb:
            case "possession book":
                self._book(args["track"], args["from"], args["to"], out)
            case "possession end":
                self._end(args["track"], "confirm" in args, out)
            case _:
                self._set_removed(args["detector"], verb == "detector remove", out)
        if not any(detector.removed for detector in self._detectors.all.values()):
            self._all = [each for each in self._all if not each.over]
        out.facts[_FACT] = json.dumps([vars(each) for each in self._all], ensure_ascii=False)
        self.review(out)

    def review(self, out: Decision) -> None:
        standing = [each for each in self._all if not each.over]
        self._detectors.show_possessions([self._word(each) for each in standing], out)
        late = {each.track for each in standing if each.ends <= out.now}
        for track in sorted(late):
            en, hu = (
                f"The possession of {short(track)} is overdue",
                f"{short(track)}: a vágányzár ideje lejárt",
            )
            self._alarms.raise_(out, OVERRUN, track, ("HB-11",), Text(en=en, hu=hu))
        self._alarms.keep_only(out, OVERRUN, late)
        due = {
            name: self._due_back(name, out.now) for name, each in self._detectors.all.items() if each.removed
        }
        overdue = [name for name, moment in due.items() if moment <= out.now]
        for name in overdue:
            en = f"Hot-box detector {short(name)} should have been back by {self._said(due[name])}"
            hu = f"{short(name)} hőnfutásjelző visszaszerelése késik; határidő: {self._said(due[name])}"
            self._alarms.raise_(out, REFIT_DUE, name, ("HB-11",), Text(en=en, hu=hu))
        self._alarms.keep_only(out, REFIT_DUE, overdue)
        moments = [*due.values(), *(moment for each in standing for moment in (each.begins, each.ends))]
        out.timers[TIMER] = min((moment - out.now for moment in moments if moment > out.now), default=None)

    def _book(self, track: str, first: str, last: str, out: Decision) -> None:
        begins = next_moment(first, out.now - 60, self._site.zone)
        ends = next_moment(last, begins + 1, self._site.zone)
        if not self._site.detectors:
            raise _refusal(
                track,
                "Possessions are booked only on a site with a hot-box detector",
                "Itt nincs hőnfutásjelző",
            )
        if ends <= max(begins, out.now):
            raise _refusal(
                track, "It must end after it begins, and after now", "A vége legyen a kezdete után, a jövőben"
            )
        own = [each for each in self._all if each.track == track and not each.over]
        if len(self._all) >= _MOST or any(each.begins < ends and begins < each.ends for each in own):
            en = f"{short(track)} has a possession then, or {_MOST} are booked already"
            raise _refusal(track, en, f"{short(track)}: erre az időre már van vágányzár")
        self._all = sorted([*self._all, Possession(track, begins, ends)], key=lambda each: each.begins)
        times = f"{self._said(begins)} – {self._said(ends)}"
        out.remark = Text(
            en=f"Possession of {short(track)}: {times}", hu=f"{short(track)} vágányzára: {times}"
        )
        out.notice("possession", track, out.remark.en, out.remark.hu, books=("train",))

    def _end(self, track: str, confirmed: bool, out: Decision) -> None:
        first = next((each for each in self._all if each.track == track and not each.over), None)
        if first is None:
            raise _refusal(track, f"{short(track)} has no possession", f"{short(track)}: nincs vágányzár")
        if first.begins > out.now:
            self._all.remove(first)
            en, hu = f"Possession of {short(track)} cancelled", f"{short(track)} vágányzára elmarad"
        elif confirmed:
            first.ends, first.over = out.now, True
            en, hu = f"Possession of {short(track)} ended", f"{short(track)} vágányzára befejeződött"
        else:
            en = "Confirm that the work has ended, and the track is fit for trains"
            hu = "Erősítse meg, hogy a munka véget ért, és a pálya járható"
            raise Refused(reason(("HB-11",), track, en, hu, confirmable=True))
        out.notice("possession", track, en, hu, books=("train",))

    def _set_removed(self, name: str, removed: bool, out: Decision) -> None:
        said, hours = short(name), f"{self._settings.removed_before / 3600:g}"
        if removed == bool(self._detectors.all[name].removed):
            en = f"{said} is {'out' if removed else 'in place'} already"
            raise _refusal(name, en, f"{said} már {'le' if removed else 'fel'} van szerelve")
        soon = out.now + self._settings.removed_before
        if removed and not any(each.begins <= soon and not each.over for each in self._near(name)):
            en = f"{said} comes out only for a possession of its line that begins within {hours} hours"
            raise _refusal(name, en, f"{said} csak {hours} órán belül kezdődő vágányzár miatt szerelhető le")
        self._detectors.set_removed(name, removed, out)
        en = f"Hot-box detector {said} {'removed' if removed else 'refitted, and in service'}"
        hu = f"{said} hőnfutásjelző {'leszerelve' if removed else 'visszaszerelve és üzembe helyezve'}"
        out.notice("detector", name, en, hu, books=("train", "fault" if removed else "repaired"))

    def _near(self, detector: str) -> list[Possession]:
        line = self._site.line_of[self._site.detectors[detector].track]
        return [each for each in self._all if each.track in line.sections]

    def _due_back(self, detector: str, now: float) -> float:
        last = self._detectors.all[detector].removed
        for each in self._near(detector):
            if each.begins - last < self._settings.stays_out_between:
                last = max(last, each.ends if each.over else max(each.ends, now))
        return last + self._settings.refitted_within

    def _word(self, booked: Possession) -> str:
        times = (self._said(moment).replace(" ", "T") for moment in (booked.begins, booked.ends))
        return f"possession={','.join((booked.track, *times))}"

    def _said(self, moment: float) -> str:
        return datetime.fromtimestamp(moment, self._site.zone).strftime("%Y-%m-%d %H:%M")


def _refusal(element: str, en: str, hu: str) -> Refused:
    return Refused(reason(("HB-11",), element, en, hu))
