"""Plays a stretch again, and writes down only what came out as the log has it.

The drill is written step by step as it is played, so it is known to pass, and all that differed is named.
"""

import math
from collections.abc import Iterator, Sequence
from datetime import datetime
from functools import partial
from pathlib import Path

from bakter.acts.parsing import check_names_known, parse_act
from bakter.document import parse_duration
from bakter.drill.expectations import read_expectation
from bakter.drill.loading import OPERATOR, Drill
from bakter.drill.recorded.checkpoints import (
    NONE,
    Checkpoint,
    Key,
    Picture,
    Timeline,
    checkpoints,
    picture_of,
)
from bakter.drill.recorded.script import SETTING_UP, Cue, begins_at_rest, cues, has_timetable
from bakter.drill.recorded.writing import DrillText
from bakter.drill.runner import VirtualStage
from bakter.drill.spec import DrillSpec, StepSpec
from bakter.errors import UserError
from bakter.runtime.core import SIMULATED, Service
from bakter.site.calendar import clock_face
from bakter.site.model import Site
from bakter.v1.acts_pb2 import OUTCOME_REFUSED
from bakter.v1.history_pb2 import MakeDrillResponse, Stretch
from bakter.v1.text_pb2 import Text

_MOST_NAMED = 12
_ON_TIME, _SHIFTED = 2.0, 60.0
"""Messages take no time in a drill. A sped-up simulation on a busy machine falls seconds behind one."""


def make_drill(
    site: Site, services: Sequence[Service], stretch: Stretch, start: float, title: str
) -> MakeDrillResponse:
    """The stretch begins with the lead-in, and what is to be reproduced at `start`."""
    rehearsal = _Rehearsal(site, services, stretch, start)
    script: list[Cue | Checkpoint] = [*cues(site, stretch, [service.name for service in services])]
    script += checkpoints(site, stretch, start, rehearsal.logged)
    # At one moment, the acts come first.
    for step in sorted(script, key=lambda step: step.time):
        rehearsal.wait_until(step.time)
        if isinstance(step, Cue):
            rehearsal.do(step)
        else:
            rehearsal.compare(step)
    began, notes = datetime.fromtimestamp(start, site.zone), rehearsal.finish()
    span = f"{began:%Y-%m-%d %H:%M:%S} to {clock_face(site.zone, stretch.until)}"
    return MakeDrillResponse(
        file_name=f"{site.id}-{began:%Y-%m-%d-%H%M%S}.yaml",
        text=rehearsal.text.whole(title or f"{site.spec.name}, {span}", span, notes),
        acts=rehearsal.text.acts,
        checks=rehearsal.text.checks,
        not_reproduced=notes,
    )


class _Rehearsal:
    def __init__(self, site: Site, services: Sequence[Service], stretch: Stretch, begins: float) -> None:
        self._site, self._stretch, self._begins = site, stretch, begins
        start, timetable = stretch.start - SETTING_UP * (not begins_at_rest(stretch)), has_timetable(stretch)
        self.text = DrillText(site, start, timetable)
        spec = DrillSpec(site=site.id, timetable=timetable, steps=[StepSpec(wait=0)])
        self._stage = VirtualStage(Drill(Path(), spec, site, self.text.start, ()), services)
        system = self._stage.system
        self.logged, self._played = Timeline(begins - _SHIFTED), Timeline(begins - _SHIFTED)
        self._played.begin(system.view)
        system.listeners.append(partial(self._played.note, system.view))
        self._troubles: list[tuple[float, Text]] = []
        self._differences: list[tuple[float, Key, list[str], list[str]]] = []
        self._before: Picture | None = None
        self._hazard: tuple[float, str] | None = None

    def wait_until(self, time: float) -> None:
        if wait := self.text.wait(time - self._stage.system.now):
            self._stage.wait(parse_duration(wait))
            self._look_for_hazard()

    def do(self, cue: Cue) -> None:
        try:
            reply = self._stage.do(parse_act(self._site, cue.line), cue.by or OPERATOR)
            check_names_known(reply)
            why = reply.reasons[0].text if reply.outcome == OUTCOME_REFUSED else None
        except UserError as error:
            why = Text(en=str(error), hu=error.hungarian)
        if why is None:
            self.text.do(cue.line, cue.by, cue.time)
            self._look_for_hazard()
        elif not cue.is_setup:
            en, hu = f"'{cue.line}' is left out: {why.en}", f"„{cue.line}” kimarad: {why.hu}"
            self._trouble(cue.time, en, hu)

    def compare(self, checkpoint: Checkpoint) -> None:
        logged, played = checkpoint.picture, picture_of(self._stage.system.view)
        # At first, only the trains and alarms are worth stating.
        before = self._before or {
            key: words for key, words in logged.items() if key[0] not in ("train", "alarm")
        }
        expected = {}
        for key in dict.fromkeys([*logged, *played, *before]):
            wanted, found = logged.get(key, NONE), played.get(key, NONE)
            if set(wanted) == set(found):
                if wanted != before.get(key, NONE) and (line := self._expectation(key, wanted)):
                    expected[line[0]] = line[1]
            elif not ("unknown" in wanted and self._stretch.partial_services):
                self._differences.append((checkpoint.time, key, wanted, found))
        self.text.expect(expected, checkpoint.time, is_first=self._before is None)
        self._before = logged

    def finish(self) -> list[Text]:
        """All that is not reproduced."""
        # What the log has at the very end may still come, a little later.
        self._stage.wait(_SHIFTED)
        notes = [*self._about_the_log(), *self._about_hazards(), *self._about_differences()]
        troubles = [text for _, text in sorted(self._troubles, key=lambda trouble: trouble[0])]
        notes += troubles[:_MOST_NAMED]
        if more := len(troubles[_MOST_NAMED:]):
            notes.append(Text(en=f"And {more} more differences", hu=f"És további {more} eltérés"))
        return notes

    def _about_the_log(self) -> Iterator[Text]:
        stretch = self._stretch
        if any(event.field != SIMULATED for event in stretch.events):
            yield Text(
                en="The field was real: the drill simulates it, and fakes what train detection saw",
                hu="A terep valódi volt: a gyakorlat szimulálja, a foglaltságokat utánozza",
            )
        if stretch.partial_services or any(each.lost for each in stretch.breaks):
            yield Text(
                en="Events are missing from the log, so the drill may lack acts, and not all was compared",
                hu="A naplóból események hiányoznak: kimaradhattak műveletek és ellenőrzések",
            )

    def _about_hazards(self) -> Iterator[Text]:
        logged = [event for event in self._stretch.events if event.HasField("hazard")]
        if self._hazard:
            time, what = clock_face(self._site.zone, self._hazard[0]), self._hazard[1]
            en, hu = ("as in the log", "mint a naplóban") if logged else ("unlike the log", "a naplóban nem")
            yield Text(
                en=f"The drill fails by {time}, since there is a hazard, {en}: {what}",
                hu=f"A gyakorlat {time} előtt elbukik, mert veszély áll elő ({hu}): {what}",
            )
            return
        for event in logged:
            if event.time >= self._begins:
                text = event.hazard.text
                self._trouble(event.time, f"does not recur: {text.en}", f"nem ismétlődik meg: {text.hu}")

    def _about_differences(self) -> Iterator[Text]:
        """It is only a shift if each side showed, near that time, what the other did."""
        named, shifts = set(), []
        for time, key, wanted, found in self._differences:
            shift = max(self.logged.distance(key, found, time), self._played.distance(key, wanted, time))
            if _ON_TIME < shift <= _SHIFTED:
                shifts.append(shift)
            elif shift > _SHIFTED and key not in named:
                named.add(key)
                what, then, now = " ".join(key), " ".join(wanted), " ".join(found)
                en = f"{what} was '{then}', but is '{now}' in the drill"
                self._trouble(time, en, f"{what}: „{then}” volt, a gyakorlatban „{now}”")
        if shifts:
            count, most = len(shifts), math.ceil(max(shifts))
            yield Text(
                en=f"Some states come up to {most} s sooner or later, so {count} checks are left out",
                hu=f"Egyes állapotok legfeljebb {most} másodperccel eltolódnak; {count} ellenőrzés kimarad",
            )

    def _expectation(self, key: Key, words: list[str]) -> tuple[str, str] | None:
        """None for what a drill has no way to say."""
        subject = " ".join(key)
        try:
            wanted = read_expectation(self._site, subject, " ".join(words), "")
        except UserError:
            return None
        return (subject, wanted.words) if wanted.holds(wanted.found_in(self._stage.listing(key[0]))) else None

    def _look_for_hazard(self) -> None:
        if self._stage.hazards() and not self._hazard:
            self._hazard = self._stage.system.now, self._stage.hazards()[0]

    def _trouble(self, time: float, en: str, hu: str) -> None:
        face = clock_face(self._site.zone, time)
        self._troubles.append((time, Text(en=f"{face} {en}", hu=f"{face} {hu}")))
