"""The latest answers of "done", kept so that a command which is sent again acts only once."""

from collections.abc import Mapping

from bakter.runtime.core import Decision
from bakter.runtime.facts import as_fact, from_fact, to_fact, with_prefix
from bakter.v1.acts_pb2 import OUTCOME_DONE, Reply
from bakter.v1.text_pb2 import Text

ANSWER_FACT = "#answer "
_KEPT = 1000


class Answers:
    def __init__(self, facts: Mapping[str, str]) -> None:
        kept = sorted((fact.partition(" "), key) for key, fact in with_prefix(facts, ANSWER_FACT))
        # Only the remarks: whole replies would take hundreds of megabytes at a country's stations.
        self._remarks = {key: _remark_of(from_fact(reply, Reply())) for (_, _, reply), key in kept}

    def given_to(self, command_id: str) -> Reply | None:
        if command_id not in self._remarks:
            return None
        return Reply(command_id=command_id, outcome=OUTCOME_DONE, remark=self._remarks[command_id])

    def remember(self, reply: Reply, rank: int, out: Decision) -> None:
        """After a restart, the answer with the lowest rank is forgotten first."""
        key = reply.command_id
        remark = self._remarks[key] = _remark_of(reply)
        # Protobuf's own JSON would cost as much as the whole of a small act.
        fact = as_fact({"commandId": key, "outcome": "OUTCOME_DONE"}) if remark is None else to_fact(reply)
        out.facts[ANSWER_FACT + key] = f"{rank:020} {fact}"
        if len(self._remarks) > _KEPT:
            oldest = next(iter(self._remarks))
            del self._remarks[oldest]
            out.facts[ANSWER_FACT + oldest] = None


def _remark_of(reply: Reply) -> Text | None:
    return reply.remark if reply.HasField("remark") else None
