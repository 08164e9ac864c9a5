"""Takes each passage once: finds its train, judges it, and raises what follows."""

import hashlib
import math
from collections.abc import Mapping

from bakter.runtime.alarms import Alarms
from bakter.runtime.core import Decision
from bakter.runtime.facts import from_fact, to_fact, with_prefix
from bakter.site.lines import WAYS
from bakter.site.model import Site
from bakter.v1.readings_pb2 import HotboxSheet, Passage
from bakter.v1.text_pb2 import Text
from bakter_hotbox.advice import advise
from bakter_hotbox.cases import Cases
from bakter_hotbox.defect_texts import LEVELS_HU, listed
from bakter_hotbox.detectors import IMPLAUSIBLE, Detectors
from bakter_hotbox.judging import ALARMS, judge, limits_for
from bakter_hotbox.picture import Picture
from bakter_hotbox.sightings import Sightings

ADVISORY = "hot-box-advisory"
_TAKEN, _EARLIER = "passage ", "earlier "
_IDS_KEPT, _TRAINS_KEPT = 2000, 50
_VERDICTS_HU = LEVELS_HU | {"none": "rendben", "fault": "hibás mérés"}


class Passages:
    def __init__(
        self,
        site: Site,
        picture: Picture,
        sightings: Sightings,
        detectors: Detectors,
        cases: Cases,
        alarms: Alarms,
    ) -> None:
        self._site, self._picture, self._sightings = site, picture, sightings
        self._detectors, self._cases, self._alarms = detectors, cases, alarms
        self._limits = site.spec.hotbox.limits
        self._taken: dict[str, None] = {}
        self._earlier: dict[str, Passage] = {}
        """Each train's readings at the detector before."""

    def restore(self, facts: Mapping[str, str]) -> None:
        self._taken = {key: None for key, _ in sorted(with_prefix(facts, _TAKEN), key=lambda p: float(p[1]))}
        kept = ((train, from_fact(fact, Passage())) for train, fact in with_prefix(facts, _EARLIER))
        self._earlier = dict(sorted(kept, key=lambda pair: pair[1].time))

    def take(self, detector: str, sent: Passage, out: Decision) -> None:
        if not self._is_new(detector, sent, out):
            return
        passage = _tidied(sent, out.now)
        seen = self._sightings.match(detector, passage, out)
        line = self._site.line_of[self._site.detectors[detector].track].name
        usual = "odd" if self._picture.shows("line", line, "odd") else "even"
        passage.direction = passage.direction or (seen and seen.way) or usual
        number, verdict = seen.number if seen else "", judge(passage, self._limits)
        said = number or passage.train or "?"
        if verdict.level in ALARMS:
            sheet = HotboxSheet(
                detector=detector, passage=passage, level=verdict.level, defects=verdict.defects
            )
            sheet.limits.CopyFrom(limits_for(self._limits, passage.rola))
            sheet.train, sheet.train_id = number, seen.train if seen else ""
            self._cases.raise_(sheet, out)
        faulty = any(defect.level == "fault" for defect in verdict.defects)
        self._detectors.set_trouble(detector, IMPLAUSIBLE, faulty, out)
        if verdict.level == "fault":
            self._detectors.missed(detector, said, out)
        elif seen and seen.missed:
            self._detectors.checked_late(detector, number, out)
        self._advise(detector, passage, number, seen.train if seen else "", out)
        en = f"{said}: {len(passage.axles)} axles, {verdict.level}"
        hu = f"{said}: {len(passage.axles)} tengely, {_VERDICTS_HU[verdict.level]}"
        out.notice("passage", detector, en, hu, number)

    def match_again(self, out: Decision) -> None:
        """For the alarms that came while the trains could not be seen."""
        for case in self._cases.unmatched():
            if seen := self._sightings.match(case.sheet.detector, case.sheet.passage, out):
                self._cases.identify(case, seen.number, seen.train, out)

    def _is_new(self, detector: str, passage: Passage, out: Decision) -> bool:
        """Other readings under an old id count, or a sender that counts afresh could hide a hot box."""
        readings = b"".join(axle.SerializeToString(deterministic=True) for axle in passage.axles)
        key = f"{detector} {passage.id} {hashlib.sha256(readings).hexdigest()[:16]}"
        if key in self._taken:
            return False
        self._taken[key], out.facts[_TAKEN + key] = None, str(out.now)
        if len(self._taken) > _IDS_KEPT:
            oldest = next(iter(self._taken))
            del self._taken[oldest]
            out.facts[_TAKEN + oldest] = None
        return True

    def _advise(self, detector: str, passage: Passage, number: str, train: str, out: Decision) -> None:
        earlier = self._earlier.pop(train, None)
        if advice := advise(passage, earlier, self._limits):
            en, hu = listed(advice[:3])
            text = Text(
                en=f"Advisory for {f'train {number}' if number else 'an unknown train'}: {en}",
                hu=f"Figyelmeztetés, {number or 'ismeretlen'} számú vonat: {hu}",
            )
            self._alarms.end(out, ADVISORY, number or detector)
            self._alarms.raise_(out, ADVISORY, number or detector, (), text)
            out.notice(ADVISORY, detector, text.en, text.hu, number, ("train",))
        if train and len(self._site.detectors) > 1:
            self._earlier[train], out.facts[_EARLIER + train] = passage, to_fact(passage)
            for old in list(self._earlier)[:-_TRAINS_KEPT]:
                del self._earlier[old]
                out.facts[_EARLIER + old] = None


def _tidied(sent: Passage, now: float) -> Passage:
    """Nothing that is wrong beside the readings may keep them from being judged."""
    passage = Passage()
    passage.CopyFrom(sent)
    passage.time = sent.time if 0 < sent.time <= now else now
    passage.direction = way if (way := sent.direction.strip().lower()) in WAYS else ""
    passage.speed = sent.speed if math.isfinite(sent.speed) else 0
    return passage
