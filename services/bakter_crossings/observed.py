"""The crossings of an observed field. Bakter closes none, so only a reported failure is an alarm."""

from bakter.runtime.core import Decision, only_observed
from bakter.runtime.relay import Relay
from bakter.v1.acts_pb2 import Act
from bakter_crossings.core import Crossings


class ObservedCrossings(Crossings):
    def on_act(self, act: Act, out: Decision) -> None:
        if act.verb != "alarm acknowledge":
            raise only_observed(self._site, act.verb)
        super().on_act(act, out)

    def on_link(self, peer: str, up: bool, out: Decision) -> None:
        Relay.on_link(self, peer, up, out)
