"""Plays a drill's steps on a stage: the virtual system here, or a running one."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import datetime
from functools import partial
from typing import Protocol

from bakter.acts.grammar import RUNNER
from bakter.acts.parsing import check_names_known, service_for
from bakter.acts.permissions import refusal
from bakter.drill.expectations import Expectation, Listing
from bakter.drill.loading import ANY_RULE, OPERATOR, Drill, Step
from bakter.drill.virtual import VirtualSystem
from bakter.errors import BadFile, UserError
from bakter.runtime.core import Options, Service, reason
from bakter.v1.acts_pb2 import OUTCOME_DONE, OUTCOME_REFUSED, OUTCOME_UNSPECIFIED, Act, Reply
from bakter.v1.events_pb2 import Event


@dataclass(frozen=True)
class Failure:
    step: int
    line: int
    what: str
    expected: str
    found: str


class Stage(Protocol):
    def do(self, act: Act, actor: str) -> Reply: ...

    def wait(self, seconds: float) -> None: ...

    def listing(self, kind: str) -> Listing: ...

    def hazards(self) -> list[str]: ...

    def once_settled(self, holds: Callable[[], bool]) -> bool:
        """Whether the condition holds when the messages under way have arrived."""


def play(drill: Drill, stage: Stage) -> Failure | None:
    for number, step in enumerate(drill.steps, start=1):
        try:
            wrong = _do(drill, step, step.act, stage) if step.act else _expect(step, stage)
        except UserError as error:
            # Which trains exist shows only as the drill plays.
            raise BadFile(drill.path, step.line, str(error)) from None
        if hazards := stage.hazards():
            wrong = step.act.line if step.act else f"wait {step.wait:g}s", "no hazard", hazards[0]
        if wrong:
            return Failure(number, step.line, *wrong)
    return None


def _do(drill: Drill, step: Step, act: Act, stage: Stage) -> tuple[str, str, str] | None:
    actor = step.by or OPERATOR
    reply = _not_permitted(drill, act, actor) or stage.do(act, actor)
    check_names_known(reply)
    if reply.outcome != OUTCOME_REFUSED:
        expected = "refused" if step.refused == ANY_RULE else f"refused by {step.refused}"
        return (act.line, expected, "accepted") if step.refused else None
    if step.refused == ANY_RULE or any(step.refused.upper() in why.rules for why in reply.reasons):
        return None
    found = "; ".join(f"{why.text.en} [{', '.join(why.rules)}]" for why in reply.reasons)
    return act.line, f"refused by {step.refused}" if step.refused else "accepted", f"refused: {found}"


def _not_permitted(drill: Drill, act: Act, actor: str) -> Reply | None:
    """What the gateway would answer before any service saw the act."""
    if not (caller := drill.accounts.get(actor)):
        return None
    today = datetime.fromtimestamp(drill.start, drill.site.zone).date()
    return refusal(caller, act.verb, caller.may_name(drill.site.id), today)


def _expect(step: Step, stage: Stage) -> tuple[str, str, str] | None:
    stage.wait(step.wait)
    for wanted in step.expect:
        if not stage.once_settled(partial(_is_shown, wanted, stage)):
            return wanted.subject, wanted.words, " ".join(wanted.found_in(stage.listing(wanted.kind)))
    return None


def _is_shown(wanted: Expectation, stage: Stage) -> bool:
    return wanted.holds(wanted.found_in(stage.listing(wanted.kind)))


class VirtualStage:
    def __init__(self, drill: Drill, services: Sequence[Service], seed: int = 0) -> None:
        options = Options(traffic=drill.spec.timetable, seed=seed)
        self.system = VirtualSystem(drill.site, services, options, drill.start)
        self._hazards: list[str] = []
        self.system.listeners.append(self._note)
        self.system.start_all()

    def do(self, act: Act, actor: str) -> Reply:
        system, name = self.system, act.args.get("service") or service_for(act)
        if service_for(act) != RUNNER:
            reply = system.do(act, actor)
            return _refused(name, "is not running") if reply.outcome == OUTCOME_UNSPECIFIED else reply
        starting = act.verb == "service start"
        if starting == (name in system.hosts):
            return _refused(name, "is running" if starting else "is not running")
        (system.start if starting else system.kill)(name)
        return Reply(outcome=OUTCOME_DONE)

    def wait(self, seconds: float) -> None:
        if seconds:
            self.system.wait(seconds)

    def listing(self, kind: str) -> Listing:
        view = self.system.view
        return {name: view.words(kind, name) for name in view.names(kind)}

    def hazards(self) -> list[str]:
        return self._hazards

    def once_settled(self, holds: Callable[[], bool]) -> bool:
        return holds()

    def _note(self, event: Event) -> None:
        if event.HasField("hazard"):
            self._hazards.append(f"{event.hazard.text.en} ({', '.join(event.hazard.trains)})")


def _refused(service: str, state: str) -> Reply:
    text = f"The service {service} {state}"
    return Reply(outcome=OUTCOME_REFUSED, reasons=[reason(("G-14",), service, text, text)])
