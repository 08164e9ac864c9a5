"""Sends the route setter's acts, like an operator who neither nags nor gives up."""

from bakter.acts.grammar import FORMS
from bakter.runtime.core import SETTER, Decision
from bakter.v1.acts_pb2 import OUTCOME_REFUSED, Act, Command, Reply

_PATIENCE = 10.0


class Asking:
    def __init__(self) -> None:
        self._count = 0
        self._unanswered: dict[str, str] = {}
        self._quiet_until: dict[str, float] = {}
        self._refused: set[str] = set()

    def ask(self, out: Decision, verb: str, args: dict[str, str], *flags: str) -> None:
        """The same act is not sent again for a while, unless it was refused and something has changed."""
        line = " ".join([verb, *(f"--via {value}" if key == "via" else value for key, value in args.items())])
        line += "".join(f" --{flag}" for flag in flags)
        if self._quiet_until.get(line, 0) > out.now:
            return
        self._quiet_until[line] = out.now + _PATIENCE
        self._count += 1
        key = f"setter-{out.epoch}-{self._count}"
        self._unanswered[key] = line
        act = Act(verb=verb, args=args | dict.fromkeys(flags, "true"), line=line)
        out.commands.append((FORMS[verb].service, Command(id=key, actor=SETTER, act=act)))

    def answered(self, reply: Reply) -> None:
        line = self._unanswered.pop(reply.command_id, None)
        if line and reply.outcome == OUTCOME_REFUSED:
            self._refused.add(line)

    def things_changed(self) -> None:
        for line in self._refused:
            self._quiet_until.pop(line, None)
        self._refused.clear()

    def link_lost(self) -> None:
        self._unanswered.clear()

    def next_try(self, now: float) -> float | None:
        self._quiet_until = {line: until for line, until in self._quiet_until.items() if until > now}
        return min(self._quiet_until.values(), default=None)
