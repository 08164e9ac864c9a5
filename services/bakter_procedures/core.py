"""The procedures: permits, train messages, custody, written orders and shifts.

An act changes a record. Then everything is looked at afresh, and from the records come the holds, the matters
that consoles show, and the next step of whoever is not there.
"""

from collections.abc import Mapping

from bakter.acts.parsing import parse_act
from bakter.errors import UserError
from bakter.runtime.core import SIMULATED, Core, Decision, Options, Refused
from bakter.site.model import Site
from bakter.v1.acts_pb2 import Act
from bakter.v1.events_pb2 import Event
from bakter.v1.field_pb2 import Report
from bakter.v1.matters_pb2 import Matter
from bakter_procedures import stand_ins
from bakter_procedures.checks import check_texts
from bakter_procedures.custody import Custody
from bakter_procedures.desk import Desk, step
from bakter_procedures.itinerary import Itineraries
from bakter_procedures.messages import Messages
from bakter_procedures.orders import Orders
from bakter_procedures.permits import Permits
from bakter_procedures.restraint import Restraint
from bakter_procedures.runs import Runs
from bakter_procedures.shifts import Shifts
from bakter_procedures.tasks import Tasks

_REVIEW, _ANSWER, _RECORDER = "review", "answer", "recorder out"
_GATHER_SECONDS, _ANSWERS_AFTER = 0.2, 1.0


class Procedures(Core):
    def __init__(self, site: Site, options: Options) -> None:
        check_texts(site)
        self._desk = desk = Desk(site)
        self.idle, self._simulated = not desk.spec.posts, options.field_of(site.id) == SIMULATED
        ways = Itineraries(desk)
        self._messages, self._orders, self._custody = Messages(desk, ways), Orders(desk, ways), Custody(desk)
        self._permits, self._tasks, self._shifts = Permits(desk), Tasks(desk), Shifts(desk, self._matters)
        self._restraint = Restraint(desk, ways, self._messages)
        self._runs = Runs(desk, ways, self._messages, self._orders, self._custody, self._restraint)
        self._registers = (
            desk.runs,
            desk.permits,
            desk.orders,
            desk.items,
            desk.vehicles,
            desk.tasks,
            desk.shifts,
        )
        self._shown: dict[tuple[str, str], Matter] = {}
        self._about_to_review = False

    def start(self, facts: Mapping[str, str], out: Decision) -> None:
        desk = self._begin(out)
        desk.alarms.restore(facts, out)
        for register in self._registers:
            register.restore(facts)
        desk.forget_what_the_site_lacks()
        desk.recorder_works = _RECORDER not in facts
        self._custody.stock()
        self._tasks.restore(facts)
        self._review()

    def on_act(self, act: Act, out: Decision) -> None:
        self._begin(out)
        self._do(act)
        self._review()

    def on_event(self, event: Event, out: Decision) -> None:
        desk = self._begin(out)
        if desk.picture.apply(event) and not self._about_to_review:
            self._about_to_review, out.timers[_REVIEW] = True, _GATHER_SECONDS

    def on_report(self, sender: str, report: Report, out: Decision) -> None:
        self._begin(out)
        self._orders.mail_reported(report.element, report.mail)
        self._review()

    def on_link(self, peer: str, up: bool, out: Decision) -> None:
        self._begin(out).picture.link(peer, up, out.now)
        self._review()

    def on_timer(self, name: str, out: Decision) -> None:
        desk = self._begin(out)
        if name == _ANSWER and (answer := stand_ins.next_step(desk, self._shown.values())):
            out.actor, line = answer
            try:
                self._do(parse_act(desk.site, line))
            except (Refused, UserError):
                # Things have changed since the step fell due. It is tried again when they next do.
                self._review(answer=False)
                return
        self._review()

    def _begin(self, out: Decision) -> Desk:
        self._desk.out = out
        return self._desk

    def _do(self, act: Act) -> None:
        desk, args = self._desk, dict(act.args)
        part, _, word = act.verb.partition(" ")
        match part:
            case "alarm":
                desk.alarms.acknowledge(args["alarm"], desk.out)
            case "message" if word == "flagmen":
                self._orders.tell_flagmen(args["train"])
            case "message":
                self._messages.do(word, args)
            case "order":
                self._orders.do(word, args)
            case "permit":
                self._permits.do(word, args)
            case "custody":
                self._custody.do(word, args)
            case "vehicle":
                self._custody.move_vehicle(word, args)
            case "shift":
                self._shifts.do(word, args["post"], "confirm" in args)
            case "report":
                self._tasks.report(args["kind"], args["place"], args)
            case "task":
                self._tasks.finish(args)
            case _:
                desk.recorder_works = args["state"] == "on"
                desk.out.facts[_RECORDER] = None if desk.recorder_works else "yes"
                desk.enter(desk.texts.say(f"recorder-{args['state']}"), [])

    def _review(self, answer: bool = True) -> None:
        desk, out = self._desk, self._desk.out
        self._about_to_review = False
        if self.idle:
            return
        if desk.picture.is_whole:
            self._runs.review()
            self._custody.review()
        for part in (self._permits, self._orders, self._tasks):
            part.review()
        self._restraint.apply(dict(self._permits.holds()))
        for register in self._registers:
            register.keep(out)
        self._show()
        moments = [
            *self._permits.moments(),
            *self._runs.moments(),
            *self._tasks.moments(),
        ]
        out.timers[_REVIEW] = min((moment - out.now for moment in moments if moment > out.now), default=None)
        if (
            answer
            and self._simulated
            and desk.picture.is_whole
            and stand_ins.next_step(desk, self._shown.values())
        ):
            out.timers[_ANSWER] = _ANSWERS_AFTER

    def _matters(self) -> list[Matter]:
        parts = (self._runs, self._orders, self._permits, self._custody, self._tasks)
        return [matter for part in parts for matter in part.matters()]

    def _show(self) -> None:
        desk, matters = self._desk, self._matters()
        state, other = ("on", "off") if desk.recorder_works else ("off", "on")
        recorder = Matter(
            kind="recorder", id=desk.site.id, title=desk.texts.say(f"recorder-{state}"), words=[state]
        )
        title = (
            ("It has failed", "Meghibásodott") if desk.recorder_works else ("It works again", "Ismét működik")
        )
        recorder.steps.append(step(f"recorder {other}", title, desk.controller, due=False))
        recorder.open = not desk.recorder_works
        now = {(m.kind, m.id): m for m in (*matters, recorder, *self._shifts.matters([*matters, recorder]))}
        for kind, key in dict.fromkeys([*now, *self._shown]):
            matter, shown = now.get((kind, key)), self._shown.get((kind, key))
            if matter is not shown and matter != shown:
                desk.out.events.append(Event(matter=matter or Matter(kind=kind, id=key, gone=True)))
        self._shown = now
