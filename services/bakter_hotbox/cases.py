"""The life of each alarm: raised, answered or escalated, worked through its checklist, and closed."""

from collections.abc import Iterator, Mapping

from bakter.heard import Hold
from bakter.names import fold, place_of
from bakter.runtime.alarms import Alarms
from bakter.runtime.core import HOTBOX, Decision, Refused, reason, unknown_name
from bakter.runtime.facts import with_prefix
from bakter.site.model import Site
from bakter.v1.acts_pb2 import Act
from bakter.v1.events_pb2 import Event
from bakter.v1.readings_pb2 import HotboxSheet
from bakter.v1.text_pb2 import Text
from bakter.view import stands
from bakter_hotbox import checklist
from bakter_hotbox.case import Case, case_from_fact
from bakter_hotbox.naming import Naming
from bakter_hotbox.picture import Picture
from bakter_hotbox.sightings import Sightings
from bakter_hotbox.stopping import Stopping
from bakter_hotbox.way import Ways

HOT_BOX, UNANSWERED = "hot-box", "unanswered"
TIMER = "answer "
_FACT, _COUNT = "sheet ", "sheets"
_CLOSED_KEPT = 100
_LATER_STAGES = {"close": "closed", "release": "released", "ready": "ready", "inspect": "inspected"}


class Cases:
    def __init__(
        self, site: Site, picture: Picture, ways: Ways, sightings: Sightings, alarms: Alarms, advises: bool
    ) -> None:
        self._advises = advises
        self._site, self._picture, self._ways, self._alarms = site, picture, ways, alarms
        self._settings, self._naming = site.spec.hotbox, Naming(ways, sightings)
        self._open: dict[str, Case] = {}
        self._closed: dict[str, Case] = {}
        self._kept: dict[str, object] = {}
        self._count = 0

    def restore(self, facts: Mapping[str, str], out: Decision) -> None:
        self._count = int(facts.get(_COUNT, 0))
        cases = (case_from_fact(fact) for _, fact in with_prefix(facts, _FACT))
        for case in sorted(cases, key=lambda case: int(case.sheet.id[1:])):
            sheet = case.sheet
            (self._closed if sheet.stage == "closed" else self._open)[sheet.id] = case
            self._kept[sheet.id] = case.state()
            out.events.append(Event(hotbox=sheet))
            if case.answer_by:
                out.timers[TIMER + sheet.id] = max(0.0, case.answer_by - out.now)

    def holds(self) -> Iterator[tuple[Hold, str]]:
        for case in self._open.values():
            yield from (((kind, element), f"hot box {case.sheet.id}") for kind, element in case.holds)

    def unmatched(self) -> list[Case]:
        return [case for case in self._open.values() if not case.sheet.train]

    def raise_(self, sheet: HotboxSheet, out: Decision) -> None:
        self._count += 1
        out.facts[_COUNT] = str(self._count)
        sheet.id, sheet.raised, sheet.sounding = f"H{self._count}", out.now, True
        sheet.alarm = f"{HOTBOX}:{HOT_BOX}:{sheet.id}"
        case = self._open[sheet.id] = Case(sheet, advisory=self._advises)
        case.confirming = self._settings.confirm_yellow and not case.is_red
        case.needs = ["confirm"] * case.confirming + ["identify"] * (not sheet.train)
        self._expect_answer(case, self._settings.answer_within, out)
        self._review(case, out)
        what, stop = checklist.summary(case), sheet.stop
        self._alarms.raise_(out, HOT_BOX, sheet.id, ("HB-05" if case.is_red else "HB-03",), what)
        en, hu = (f". To stop at {stop.en}", f". Megállítás: {stop.hu}") if stop.en else ("", "")
        self._enter(case, Text(en=what.en + en, hu=what.hu + hu), ("train", "incident"), out)

    def identify(self, case: Case, number: str, train_id: str, out: Decision, by: str = HOTBOX) -> None:
        case.sheet.train, case.sheet.train_id = number, train_id
        if train_id and not case.confirming:
            # It may well be short of where it was reckoned to be.
            case.before = None
        self._finish_task(case, "identify", by, number, out)
        self._alarms.restate(out, HOT_BOX, case.sheet.id, checklist.summary(case))

    def review(self, out: Decision) -> None:
        for case in list(self._open.values()):
            self._follow_number(case, out)
            self._review(case, out)

    def acknowledged(self, alarm: str, out: Decision) -> None:
        key = alarm.rpartition(":")[2]
        if (case := self._open.get(key)) and case.sheet.sounding:
            self._answer(case, out)

    def escalate(self, key: str, out: Decision) -> None:
        case, upwards = self._open[key], list(self._settings.tell.values())
        sheet = case.sheet
        sheet.escalations, sheet.sounding = sheet.escalations + 1, True
        whom = upwards[min(sheet.escalations, len(upwards)) - 1] if upwards else None
        en, hu = (whom.en, whom.hu) if whom else ("a supervisor", "egy felettes")
        text = Text(
            en=f"Hot-box alarm {key} is not being dealt with, and goes to {en}",
            hu=f"A(z) {key} hőnfutási riasztással nem foglalkoznak; intézkedjen: {hu}",
        )
        case.note(out.now, text.en, text.hu)
        self._alarms.end(out, UNANSWERED, key)
        self._alarms.raise_(out, UNANSWERED, key, ("HB-08", "HB-10"), text)
        self._alarms.restate(out, HOT_BOX, key, checklist.summary(case), afresh=True)
        self._enter(case, text, ("incident",), out)
        self._expect_answer(case, self._settings.answer_within * (sheet.escalations < len(upwards)), out)
        if case.confirming:
            # When in doubt, the train stops.
            case.confirming = False
            self._finish_task(case, "confirm", HOTBOX, "", out)

    def do(self, act: Act, out: Decision) -> None:
        case, verb = self._named(act.args["sheet"]), act.verb.removeprefix("hotbox ")
        key, note = fold(act.args.get("whom", verb)), act.args.get("text", "")
        if not (verb == "identify" and case.sheet.train and not case.has_done("release")):
            self._check_turn(case, key, told=verb == "told")
        if verb == "release" and "confirm" not in act.args:
            en = (
                f"Confirm that the crew of {case.sheet.train} knows the conditions, and is clear of the track"
            )
            hu = f"Erősítse meg, hogy {case.sheet.train} személyzete ismeri a feltételeket, és felszállt"
            raise Refused(reason(("HB-07",), case.sheet.id, en, hu, confirmable=True))
        if verb == "identify":
            self._name_train(case, act.args["number"], "confirm" in act.args, out)
        else:
            case.confirming &= verb != "confirm"
            self._finish_task(case, key, out.actor, note, out)
        if case.sheet.sounding or key in ("driver", checklist.SIGNALS):
            self._answer(case, out)

    def _name_train(self, case: Case, number: str, confirmed: bool, out: Decision) -> None:
        sheet, train = case.sheet, self._picture.numbered(number)
        self._naming.check(case, number, train, confirmed)
        if sheet.train:
            self._start_again(case, number, out)
        self.identify(case, number, train.id if train else "", out, out.actor)

    def _start_again(self, case: Case, number: str, out: Decision) -> None:
        """Whatever was said or inspected, it was about another train."""
        sheet = case.sheet
        case.note(
            out.now, f"It is {number}, and not {sheet.train}", f"A vonat {sheet.train} helyett {number}"
        )
        for task in sheet.tasks:
            if task.id != "confirm":
                task.done_by = ""
        case.needs = ["confirm"] * ("confirm" in case.needs) + ["identify"]
        case.before, case.entering, case.wide, case.others = None, False, False, []
        checklist.update(self._site, case, may_inspect=False)
        self._expect_answer(case, self._settings.tell_within, out)

    def _follow_number(self, case: Case, out: Decision) -> None:
        sheet = case.sheet
        if (train := self._picture.trains.get(sheet.train_id)) and train.number != sheet.train:
            case.note(
                out.now, f"{sheet.train} is now {train.number}", f"{sheet.train} új száma {train.number}"
            )
            sheet.train = train.number
            self._alarms.restate(out, HOT_BOX, sheet.id, checklist.summary(case))

    def _check_turn(self, case: Case, key: str, told: bool) -> None:
        tasks = [task for task in case.sheet.tasks if task.takes_note == told]
        task = next((task for task in tasks if task.id == key), None)
        if task is None and told:
            ids = [task.id for task in tasks]
            en = f"{case.sheet.id} has nobody called '{key}' to tell"
            raise Refused(unknown_name(key, ids, en, f"{case.sheet.id}: nincs ilyen értesítendő: „{key}”"))
        if task is None or task.done_by:
            en = f"{case.sheet.id} does not need that" + (f": {task.done_by} has done it" if task else "")
            raise Refused(reason(("G-15",), case.sheet.id, en, f"{case.sheet.id}: erre nincs szükség"))
        step = next(step for step in checklist.steps(self._site, case) if step.id == key)
        if missing := checklist.missing_before(case, step, self._may_inspect(case)):
            raise Refused(
                *(reason((step.rule,), case.sheet.id, f"First: {m.en}", f"Előbb: {m.hu}") for m in missing)
            )

    def _finish_task(self, case: Case, key: str, by: str, note: str, out: Decision) -> None:
        task = case.task(key)
        assert task
        task.done_by, task.done_at, task.note = by, out.now, note
        en, hu = (
            " ".join(
                filter(None, (f"{getattr(task.title, language)}:", getattr(task.message, language), note))
            )
            for language in ("en", "hu")
        )
        en, hu = (
            f"{text} {word}" if text.endswith(":") else text for text, word in ((en, "done"), (hu, "kész"))
        )
        self._enter(case, Text(en=en, hu=hu), ("train",), out)
        if key == "close":
            self._enter(case, _outcome(case), ("incident",), out)

    def _answer(self, case: Case, out: Decision) -> None:
        sheet = case.sheet
        if sheet.sounding:
            case.note(out.now, f"Acknowledged by {out.actor}", f"Nyugtázta: {out.actor}")
            self._alarms.acknowledge(sheet.alarm, out)
        sheet.sounding = False
        self._alarms.end(out, UNANSWERED, sheet.id)
        self._expect_answer(case, 0 if _is_dealt_with(case) else self._settings.tell_within, out)

    def _expect_answer(self, case: Case, seconds: float, out: Decision) -> None:
        case.answer_by = seconds and out.now + seconds
        out.timers[TIMER + case.sheet.id] = seconds or None

    def _may_inspect(self, case: Case) -> bool:
        """Of a train that is not seen, the person who records it knows better."""
        train = self._picture.trains.get(case.sheet.train_id)
        return case.advisory or train is None or stands(train) or case.sheet.stage == "gone"

    def _review(self, case: Case, out: Decision) -> None:
        sheet = case.sheet
        if case.has_done("release"):
            case.holds = []
        else:
            sheet.stage = Stopping(self._site, self._picture, self._ways, case, out.now).review()
        if case.advisory:
            self._advise(case, out)
        sheet.stage = next((stage for key, stage in _LATER_STAGES.items() if case.has_done(key)), sheet.stage)
        checklist.update(self._site, case, self._may_inspect(case))
        if case.answer_by and not sheet.sounding and _is_dealt_with(case):
            # The task that was waited for has gone with the holds.
            self._expect_answer(case, 0, out)
        if (state := case.state()) != self._kept.get(sheet.id):
            self._kept[sheet.id] = state
            out.facts[_FACT + sheet.id] = case.to_fact()
            out.events.append(Event(hotbox=sheet))
        if sheet.stage == "closed":
            self._file(case, out)

    def _advise(self, case: Case, out: Decision) -> None:
        """Nothing is held, so a stop that has moved is a person's task afresh, and sounds again."""
        sheet, task = case.sheet, case.task(checklist.SIGNALS)
        if sheet.stage in ("stopping", "stopped", "entering"):
            sheet.stage = "advised"
        if task and task.done_by and any(hold not in case.advised for hold in case.holds):
            task.done_by, sheet.sounding = "", True
            self._alarms.restate(out, HOT_BOX, sheet.id, checklist.summary(case), afresh=True)
            self._expect_answer(case, self._settings.answer_within, out)
        case.advised = list(case.holds)

    def _file(self, case: Case, out: Decision) -> None:
        self._alarms.end(out, HOT_BOX, case.sheet.id)
        self._closed[case.sheet.id] = self._open.pop(case.sheet.id)
        for key in list(self._closed)[:-_CLOSED_KEPT]:
            del self._closed[key], self._kept[key]
            out.facts[_FACT + key] = None
            out.events.append(Event(hotbox=HotboxSheet(id=key, stage="archived")))

    def _named(self, given: str) -> Case:
        """By its id, or by the train's number."""
        cases = [*self._open.values(), *reversed(self._closed.values())]
        fitting = [case for case in cases if fold(given) in (fold(case.sheet.id), fold(case.sheet.train))]
        if not fitting:
            en, hu = f"There is no hot-box alarm '{given}'", f"Nincs ilyen hőnfutási riasztás: „{given}”"
            raise Refused(unknown_name(given, list(self._open), en, hu))
        if len(ids := [case.sheet.id for case in fitting if case.sheet.id in self._open]) > 1:
            en, hu = f"Say which of {', '.join(ids)} is meant", f"Adja meg, melyik: {', '.join(ids)}"
            raise Refused(reason(("G-15",), given, en, hu))
        return fitting[0]

    def _enter(self, case: Case, text: Text, books: tuple[str, ...], out: Decision) -> None:
        """HB-09: under a signal of the stopping station, it goes into that station's log too."""
        sheet, at = case.sheet, next((signal for signal in case.before or () if place_of(signal)), "")
        en, hu = f"{sheet.id}: {text.en}", f"{sheet.id}: {text.hu}"
        out.notice(HOT_BOX, at or sheet.detector, en, hu, sheet.train, books)


def _is_dealt_with(case: Case) -> bool:
    signals = case.task(checklist.SIGNALS)
    return case.has_done("driver") and (signals is None or bool(signals.done_by))


def _outcome(case: Case) -> Text:
    what = checklist.summary(case)
    found, terms = (task.note for key in ("inspect", "ready") if (task := case.task(key)))
    return Text(
        en=f"Sheet closed. {what.en}. Findings: {found}. Conditions: {terms}",
        hu=f"Adatlap lezárva. {what.hu}. Megállapítás: {found}. Feltételek: {terms}",
    )
