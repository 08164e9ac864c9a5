"""HB-03 to HB-06: where a train is stopped, and the holds that do it.

The holds always bar every way on, so nothing that dies can free the train. Where another train must first
pass one of the signals, the way to that signal is held in its place.
"""

from collections.abc import Iterator

from bakter.heard import Hold
from bakter.names import place_of, short
from bakter.site.lines import opposite
from bakter.site.model import Site
from bakter.v1.events_pb2 import TrainState
from bakter.v1.text_pb2 import Text
from bakter.view import stands
from bakter_hotbox.case import Case
from bakter_hotbox.picture import Picture
from bakter_hotbox.reckoning import Reckoning, stage_of
from bakter_hotbox.way import BLOCK, ENTRY, EXIT, Stage, Ways


class Stopping:
    def __init__(self, site: Site, picture: Picture, ways: Ways, case: Case, now: float) -> None:
        self._site, self._picture, self._case, self._now = site, picture, case, now
        sheet = case.sheet
        self._way = sheet.passage.direction
        self._stages = ways.get((sheet.detector, self._way), [])
        train = picture.trains.get(sheet.train_id)
        self._has_left = bool(sheet.train_id) and picture.sees_trains and train is None
        # After a restart, traffic may have it where it was long ago. It then counts as unknown.
        self._train = train if train and stage_of(self._stages, train) is not None else None
        back = ways.get((sheet.detector, opposite(self._way)), []) if train else []
        self._turned = train if train and not self._train and self._faces_back(train, back) else None
        self._reckoning = Reckoning(site, picture, self._stages, sheet.passage, self._train, now)
        before = set(case.before or ())
        self._target = next(
            (at for at, stage in enumerate(self._stages) if before & stage.signals.keys()), None
        )

    def review(self) -> str:
        """Brings the case's holds up to date, and gives its stage."""
        if self._case.confirming:
            return "confirming"
        stage = self._stop_on_its_way()
        return self._stop_turned(self._turned) if self._turned else stage

    def _faces_back(self, train: TrainState, back: list[Stage]) -> bool:
        signal = train.next_signal
        if signal not in self._site.signals:
            return False
        returning = any(self._site.graph.approach(signal) in stage.sections for stage in self._stages)
        return returning or stage_of(back, train) is not None

    def _stop_turned(self, train: TrainState) -> str:
        """The instruction knows no train that runs back, so it stops at whichever signal comes next."""
        case, signal = self._case, train.next_signal
        case.holds = _merged(case.holds, [["stop", signal]])
        place = place_of(signal)
        kind = (
            BLOCK if not place else ENTRY if self._site.graph.approach(signal) in self._site.line_of else EXIT
        )
        if case.sheet.stop != (stop := self._said(kind, [signal])):
            self._announce(stop)
        return "stopped" if stands(train) else "stopping"

    def _stop_on_its_way(self) -> str:
        case, train, at = self._case, self._train, self._reckoning.at
        if case.before is None or (case.before == [] and train and at is not None and self._can_be_stopped()):
            self._choose()
        elif train and at is not None and self._target is not None and at > self._target:
            case.note(self._now, "The train has run past its stop", "A vonat túlhaladt a megállítás helyén")
            self._choose()
        elif case.before and self._has_left:
            self._give_up()
        if self._target is None:
            # Only a person's word that the train has gone lifts its holds.
            if case.has_done("neighbour"):
                case.holds = []
            return "stopping" if case.before else "gone"
        waits = bool(train and stands(train) and (case.is_red or at == self._target))
        if waits and not case.is_red and self._stages[self._target].kind == ENTRY:
            case.need("entry")
            waits = not self._let_in()
        if case.wide and waits and case.others and case.has_done("driver") and case.has_done("other-crews"):
            self._let_others_go()
        if not case.wide:
            self._hold_closely(self._target)
        elif waits and self._stages[self._target].kind == EXIT:
            case.holds = _merged(case.holds, self._both_ends())
        self._name_staff()
        return "stopped" if waits else "entering" if case.entering else "stopping"

    def _can_be_stopped(self) -> bool:
        return self._case.is_red or self._first_for_yellow() is not None

    def _choose(self) -> None:
        case, stages, at = self._case, self._stages, self._reckoning.at
        target = self._first_for_red() if case.is_red else self._first_for_yellow()
        if target is None and self._train is None and at is not None:
            target = len(stages) - 1
        if self._has_left or at is None or (target is None and not case.is_red):
            self._give_up()
            return
        target = len(stages) - 1 if target is None else target
        self._aim_at(target)
        case.needs = [key for key in case.needs if key != "neighbour" or case.has_done(key)]
        if self._reckoning.may_have_left and not self._turned:
            case.need("neighbour")
        if case.is_red:
            last = target + (stages[target].kind == ENTRY and target + 1 < len(stages))
            # An unknown train may be anywhere short of where it could be by now.
            first = at if self._train else 0
            wide = [list(hold) for stage in stages[first : last + 1] for hold in _all_of(stage)]
            case.holds, case.wide = _merged(case.holds, wide), True
            if self._train and (numbers := list(self._stopped_too(at))):
                case.others = numbers
                case.need("other-crews")

    def _stopped_too(self, at: int) -> Iterator[str]:
        held = {element for _, element in self._case.holds}
        for other in self._others():
            theirs = stage_of(self._stages, other) or 0
            if theirs >= at and held & {self._stages[theirs].line, other.next_signal}:
                yield other.number

    def _first_for_yellow(self) -> int | None:
        """The next station's exit signals. Too late for those, the entry signal of the one after."""
        kinds = [stage.kind for stage in self._stages]
        first = kinds.index(EXIT) if EXIT in kinds else 0
        fitting = (at for at in range(first, len(kinds)) if kinds[at] != BLOCK)
        return next(filter(self._reckoning.can_stop_at, fitting), None)

    def _first_for_red(self) -> int | None:
        """Block signals do not govern a train that runs against their direction, or with the block failed."""
        shows = self._picture.shows
        governing = (
            at
            for at, stage in enumerate(self._stages)
            if stage.kind != BLOCK
            or not (shows("line", stage.line, opposite(self._way)) or shows("line", stage.line, "failed"))
        )
        return next(filter(self._reckoning.can_stop_at, governing), None)

    def _aim_at(self, target: int) -> None:
        case, stage = self._case, self._stages[target]
        self._target, case.before = target, list(stage.signals)
        self._announce(self._said(stage.kind, case.before))

    def _said(self, kind: str, names: list[str]) -> Text:
        place = self._site.places[key].name if (key := place_of(names[0])) else ""
        signals = ", ".join(map(short, names))
        en, hu = {
            BLOCK: (f"block signal {signals}", f"{signals} térközjelző"),
            ENTRY: (f"the entry signal of {place}", f"{place} bejárati jelzője"),
            EXIT: (f"{place} station", f"{place} állomás"),
        }[kind]
        return Text(en=en, hu=hu)

    def _announce(self, stop: Text) -> None:
        self._case.sheet.stop.CopyFrom(stop)
        en, hu = "Signals held at stop, to stop it at", "Jelzők Megállj! állásban; megállítás:"
        if self._case.advisory:
            en, hu = "Advised to stop it at", "A megállítás javasolt helye:"
        self._case.note(self._now, f"{en} {stop.en}", f"{hu} {stop.hu}")

    def _give_up(self) -> None:
        case = self._case
        if case.before != []:
            case.note(
                self._now, "No signal here can stop the train", "A vonatot itt már egy jelző sem állítja meg"
            )
        case.before, self._target = [], None
        case.sheet.stop.CopyFrom(
            Text(en="the next station beyond this line", hu="a vonalon túli első állomás")
        )
        case.need("neighbour")

    def _let_in(self) -> bool:
        """HB-04: once its driver knows the speeds, it enters and is held in the station."""
        assert self._target is not None
        onward = self._stages[self._target + 1 : self._target + 2]
        if not (self._case.has_done("entry") and onward and onward[0].kind == EXIT):
            return False
        self._case.entering = True
        self._aim_at(self._target + 1)
        return True

    def _let_others_go(self) -> None:
        """HB-06."""
        if (at := self._reckoning.at) is not None:
            self._case.wide = False
            self._aim_at(at)
            self._case.note(self._now, "The trains ahead may go on", "Az elöl haladó vonatok továbbmehetnek")

    def _hold_closely(self, target: int) -> None:
        case, stage, train, graph = self._case, self._stages[target], self._train, self._site.graph
        if train is None:
            case.holds = _merged(case.holds, [["stop", signal] for signal in stage.signals])
        elif stage.kind == EXIT and train.section in map(graph.approach, stage.signals):
            case.holds = self._both_ends()
        else:
            holds = (list(hold) for signal in stage.signals for hold in self._barring(target, signal))
            case.holds = _merged([], list(holds))

    def _both_ends(self) -> list[list[str]]:
        """Of the track that it is on, since it could be turned there."""
        section, graph = self._train and self._train.section, self._site.graph
        return [["stop", signal] for signal in self._site.route_signals if graph.approach(signal) == section]

    def _barring(self, target: int, signal: str) -> Iterator[Hold]:
        used = any(other.next_signal == signal for other in self._others())
        behind = self._reckoning.at is not None and self._reckoning.at < target
        if not used or (self._train and self._train.next_signal == signal):
            yield "stop", signal
        elif self._stages[target].kind == EXIT:
            yield "closed", self._site.graph.approach(signal)
        else:
            yield from (("stop", each) for each in (self._stages[target - 1].signals if behind else [signal]))

    def _others(self) -> Iterator[TrainState]:
        trains = self._picture.trains.values()
        return (
            t for t in trains if t.id != self._case.sheet.train_id and stage_of(self._stages, t) is not None
        )

    def _name_staff(self) -> None:
        """An attendant is told, and so is a station that has a controller of its own."""
        for place in {place_of(element) for _, element in self._case.holds} & self._site.places.keys():
            books = self._site.places[place].books
            staffed = books and not (books.whole_site or books.while_attended)
            if staffed or self._picture.shows("equipment", place, "attended"):
                self._case.need("staff")


def _all_of(stage: Stage) -> Iterator[Hold]:
    if stage.line:
        yield "block", stage.line
    if stage.kind != BLOCK:
        yield from (("stop", signal) for signal in stage.signals)


def _merged(holds: list[list[str]], more: list[list[str]]) -> list[list[str]]:
    return [list(hold) for hold in dict.fromkeys(map(tuple, [*holds, *more]))]
