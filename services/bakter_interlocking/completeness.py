"""Where detection cannot show that a train has gone, its sections wait for a report that it is complete.

That is so behind a train that has left a section occupied (SM-20), for a vehicle too light to be
detected (SM-27), and on a line whose block has failed (SM-21). Each hold is owned by its train.
"""

import itertools

from bakter.names import short
from bakter.runtime.alarms import Alarms
from bakter.runtime.core import Decision, Refused, reason
from bakter.v1.field_pb2 import Approach
from bakter_interlocking import bits, triggers
from bakter_interlocking.admission import Admission
from bakter_interlocking.alarm_texts import alarm_text
from bakter_interlocking.confirming import Args, confirm
from bakter_interlocking.frame import Frame
from bakter_interlocking.holds import Holds

_UNKNOWN_TRAIN = "?"


class Completeness:
    def __init__(self, frame: Frame, holds: Holds, admission: Admission, alarms: Alarms) -> None:
        self._frame, self._site, self._holds = frame, frame.site, holds
        self._admission, self._alarms = admission, alarms
        self._since: dict[str, int] = {}
        self._entering: dict[str, tuple[str, str]] = {}
        """The holds that wait for a section to show the train that was called on over it."""
        self._ticks = itertools.count(1)

    def occupied(self, section: str) -> None:
        """Call it before the rules see the report. One that was unknown has been occupied from the first."""
        if self._frame.has(bits.clear, section):
            self._since[section] = next(self._ticks)
        else:
            self._since.setdefault(section, 0)

    def vacating(self, section: str, out: Decision) -> None:
        """Call it before the rules see the report, while the route's locks still show the train's way."""
        since = self._since.pop(section, 0)
        if not self._site.is_railway:
            return
        behind = self._behind(section) if self._frame.has(bits.occupied, section) else ""
        if self._since.get(behind, since) < since:
            self._hold(behind, _UNKNOWN_TRAIN, "SM-20", out)
            self._alarms.raise_(out, "left-occupied", behind, ("SM-20",), alarm_text("left-occupied", behind))
        if section in self._holds.owned_by("unproven", _UNKNOWN_TRAIN):
            self._lift(section, _UNKNOWN_TRAIN, out)

    def train_moves(self, before: Approach | None, train: Approach, out: Decision) -> None:
        frame, passed = self._frame, before.signal if before else ""
        if passed == train.signal:
            return
        routes = [
            route
            for route in frame.table.starting_at(passed)
            if route.end_signal == train.signal and (route.kind == "block" or frame.is_locked(route))
        ]
        if before and before.vehicle.light:
            # Its signal did not see it pass.
            frame.machine.fire(*(triggers.stop(passed) for _ in routes))
            for section in (section for route in routes for section in route.sections):
                self._hold(section, before.number, "SM-27", out)
        if train.vehicle.light and train.signal:
            self._hold(self._site.graph.approach(train.signal), train.number, "SM-27", out)
        for route in routes:
            if before and route.kind == "train" and route.line and not frame.has(bits.blocking, route.line):
                first = self._site.lines[route.line].steps(route.way)[0].piece
                self._entering[route.sections[0]] = (self._site.graph.section_of(first), before.number)
                # The hold ends the call-on, and the train would then seem to pass its signal at stop.
                if not (
                    frame.has(bits.calling, passed, route.id) and frame.has(bits.clear, route.sections[0])
                ):
                    self.reported(route.sections[0], out)

    def reported(self, section: str, out: Decision) -> None:
        if hold := self._entering.pop(section, None):
            self._hold(*hold, "SM-21", out)

    def report(self, args: Args, out: Decision) -> None:
        if "track" in args:
            self._holds.check_held("unproven", args["track"])
            lifted = [(args["track"], hold.owner) for hold in self._holds.on("unproven", args["track"])]
        else:
            lifted = [(section, args["train"]) for section in self._holds.owned_by("unproven", args["train"])]
        # A light vehicle goes on holding the section in which it stands.
        light = [t for t in self._admission.trains.values() if t.vehicle.light]
        stands = {(self._site.graph.approach(train.signal), train.number) for train in light}
        lifted = [hold for hold in lifted if hold not in stands]
        named = args.get("track") or args["train"]
        for section, owner in lifted:
            line = self._site.line_of.get(section)
            whole_line = any(hold.reason == "SM-21" for hold in self._holds.on("unproven", section))
            if line and whole_line and owner in self._admission.trains_in(line.sections):
                en, hu = f"{owner} is still on {line.name}", f"{owner} még az állomásközben van: {line.name}"
                raise Refused(reason(("SM-21",), line.name, en, hu))
        if not lifted:
            en, hu = f"No report is due for {short(named)}", f"{short(named)}: nincs esedékes jelentés"
            raise Refused(reason(("G-15",), named, en, hu))
        rules = tuple(
            dict.fromkeys(h.reason for section, _ in lifted for h in self._holds.on("unproven", section))
        )
        en = "the train has been reported complete, or its tail signal has been seen"
        confirm(args, rules, named, en, "a vonat épségét jelentették, vagy látták a zárjelzőjét")
        for section, owner in lifted:
            self._lift(section, owner, out)

    def _behind(self, section: str) -> str:
        frame = self._frame
        for lock, route in frame.table.train_paths_over(section):
            if lock in frame.state:
                index = route.sections.index(section)
                return route.sections[index - 1] if index else self._site.graph.approach(route.entry)
        if line := self._site.line_of.get(section):
            sections = line.sections if frame.way_of(line.name) == "even" else line.sections[::-1]
            return ("", *sections)[sections.index(section)]
        return ""

    def _hold(self, section: str, train: str, rule: str, out: Decision) -> None:
        self._holds.place("unproven", section, train, rule, out)

    def _lift(self, section: str, train: str, out: Decision) -> None:
        self._holds.lift("unproven", section, train, out)
        if train == _UNKNOWN_TRAIN:
            self._alarms.end(out, "left-occupied", section)
