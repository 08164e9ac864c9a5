"""Plays an exercise's script round a trainee, and writes down what comes of it. It does no I/O.

The script runs on the system's own clock. Tasks that follow one another fall due together, and the script
waits for them. It does a missed one itself, so that the rest of the exercise still makes sense.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby

from bakter.drill.loading import TRAINEE, Drill, Step
from bakter.drill.virtual import VirtualSystem
from bakter.training import tally
from bakter.training.catalogue import text_of
from bakter.training.matching import fits
from bakter.training.tally import BRIEFING, ENDED, OPEN, RUNNING
from bakter.v1.acts_pb2 import OUTCOME_REFUSED, Act, Reply
from bakter.v1.events_pb2 import Event
from bakter.v1.text_pb2 import Text
from bakter.v1.training_pb2 import Training, TrainingNote, TrainingTask

SCRIPT = "exercise"
"""The name under which the script acts."""
_ALWAYS_ALLOWED = ("alarm acknowledge", "book write", "book correct", "shift on")
_LOOKS_EVERY = 1.0


@dataclass
class _Task:
    step: Step
    shown: TrainingTask
    since: int = 0
    """The first of the trainee's acts that may count for it."""


@dataclass
class _Done:
    act: Act
    note: TrainingNote
    is_spent: bool = False


class Examination:
    def __init__(self, drill: Drill, system: VirtualSystem, training: Training) -> None:
        """It fills in `training`. The system has started, and its caller moves the clock."""
        assert drill.spec.exercise
        self.training, self.changes = training, 0
        self._drill, self._spec, self._system = drill, drill.spec.exercise, system
        self._allowed = [*drill.allowed, *(Act(verb=verb) for verb in _ALWAYS_ALLOWED)]
        self._done: list[_Done] = []
        self._tasks = [_Task(step, self._listed(step)) for step in drill.steps if step.task]
        training.stage, training.begins = BRIEFING, system.now + self._spec.lead_in
        system.listeners.append(self._hear)
        system.after(self._spec.lead_in + self._spec.time_allowed, lambda: self.end("time-up"))
        self._script = self._play()
        self._go_on()

    def begin(self) -> None:
        if self.training.stage == BRIEFING:
            self.training.stage = RUNNING
            self._changed()

    def end(self, ending: str) -> None:
        if self.training.stage == ENDED:
            return
        for task in self._tasks:
            if task.shown.result == "waiting" and task.step.task and not task.step.task.on_cue:
                self._credit(task)
        for done in self._done:
            if not done.is_spent:
                done.note.kind = self._unasked(done.act)
        tally.close(self.training, ending, self._system.now)
        self._changed()

    def acted(self, actor: str, act: Act, reply: Reply) -> None:
        """A person's act has been answered."""
        if self.training.stage == ENDED:
            return
        # A question such as "is it clear?" is no mistake, and nor is a slip of the keyboard.
        refused = reply.outcome == OUTCOME_REFUSED
        if refused and all(why.needs_confirmation or why.unknown_name for why in reply.reasons):
            return
        note = self._note("refused", actor, act, reply)
        # An instructor who is their own trainee may still inject a fault.
        if actor != self.training.trainee or not self._drill.accounts[TRAINEE].may_do(act.verb):
            note.kind = "instructor"
        elif not refused:
            is_wanted = any(task.shown.result in OPEN and self._does(act, task) for task in self._tasks)
            note.kind = "task" if is_wanted else self._unasked(act)
            self._done.append(_Done(act, note))
            for task in self._tasks:
                if task.shown.result == "due":
                    self._credit(task)
        self._changed()

    def remark(self, kind: str, text: Text, actor: str = "") -> None:
        self.training.log.add(time=self._system.now, kind=kind, actor=actor, text=text)
        self._changed()

    def _go_on(self) -> None:
        if self.training.stage != ENDED and (seconds := next(self._script, None)) is not None:
            self._system.after(seconds, self._go_on)

    def _play(self) -> Iterator[float]:
        # What is expected or refused checks the drill, and may not hold for a trainee who is ahead of it.
        steps = [step for step in self._drill.steps if not (step.expect or step.refused)]
        tasks, cue = iter(self._tasks), 0
        for are_tasks, group in groupby(steps, lambda step: step.task is not None):
            if are_tasks:
                yield from self._await([next(tasks) for _ in group], cue)
                continue
            for step in group:
                if step.act:
                    self._do("script", step.act, step.by)
                elif step.say:
                    self.remark("message", text_of(step.say))
                else:
                    yield step.wait
                    continue
                cue = len(self._done)
        self.end("completed")

    def _await(self, tasks: list[_Task], cue: int) -> Iterator[float]:
        for task in tasks:
            task.shown.result, task.shown.due = "due", self._system.now
            task.since = cue if task.step.task and task.step.task.on_cue else 0
            self._credit(task)
        self._changed()
        # In their order, as one may be impossible before another.
        for task in tasks:
            shown = task.shown
            while shown.result == "due" and self._system.now <= shown.due + shown.within + self._spec.grace:
                yield _LOOKS_EVERY
            if shown.result == "due" and task.step.act:
                shown.result = "missed"
                self._do("stand-in", task.step.act, TRAINEE, shown.title)

    def _credit(self, task: _Task) -> None:
        for done in self._done[task.since :]:
            if not done.is_spent and self._does(done.act, task):
                shown, done.is_spent = task.shown, True
                shown.done = done.note.time
                shown.result = "late" if shown.due and shown.done > shown.due + shown.within else "done"
                return

    def _does(self, act: Act, task: _Task) -> bool:
        ways = (task.step.act, *task.step.alternatives)
        return any(wanted and fits(act, wanted, self._system) for wanted in ways)

    def _unasked(self, act: Act) -> str:
        return "allowed" if any(fits(act, each, self._system) for each in self._allowed) else "needless"

    def _do(self, kind: str, act: Act, by: str, text: Text | None = None) -> None:
        """It may act in the trainee's name, since only its owner can lift a hold or work a post."""
        actor = self.training.trainee if by == TRAINEE else by or SCRIPT
        note = self._note(kind, by if by != TRAINEE else "", act, self._system.do(act, actor))
        if text:
            note.text.CopyFrom(text)
        self._changed()

    def _note(self, kind: str, actor: str, act: Act, reply: Reply) -> TrainingNote:
        now = self._system.now
        return self.training.log.add(time=now, kind=kind, actor=actor, act=act.line, reasons=reply.reasons)

    def _listed(self, step: Step) -> TrainingTask:
        assert step.task and step.act
        title, rules, within = text_of(step.task), step.task.rules, step.task.within
        return self.training.tasks.add(
            title=title, rules=rules, act=step.act.line, result="waiting", within=within
        )

    def _hear(self, event: Event) -> None:
        if event.HasField("hazard") and self.training.stage != ENDED:
            self.remark("hazard", event.hazard.text)

    def _changed(self) -> None:
        tally.count(self.training)
        self.changes += 1
