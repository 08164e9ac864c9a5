"""The line from Kiskőrös with an even train on its way to the detector, and signals clear through Pirtó."""

from bakter.acts.grammar import PASSAGE
from bakter.drill.unreliable import UnreliableSystem
from bakter.runtime.facts import to_fact
from bakter.v1.acts_pb2 import Act, Command
from bakter.v1.link_pb2 import Frame
from bakter.v1.readings_pb2 import Axle, Passage
from bench import Bench

SITE = "kiskoros-kiskunhalas"


class Answering(UnreliableSystem):
    def send(self, frame):
        if frame.HasField("reply") and frame.receiver == "gateway":
            self._replies[frame.reply.command_id] = frame.reply
        else:
            super().send(frame)


class HotboxBench(Bench):
    def __init__(self, site=SITE, degrees=None):
        super().__init__(site, system=Answering)
        if degrees:
            self.do("field train 4522 --at soltvadkert/V1 --length 300", f"field hotbox 4522 7 {degrees}")
            self.do("route set soltvadkert/V1 1090", "route set pirto/A I", "route set pirto/V1 1220")

    def post(self, hottest, **fields):
        """As the gateway does for a detector of its own."""
        axles = [Axle(left=hottest, right=hottest), *[Axle(left=30, right=31)] * 7]
        passage = Passage(**{"id": "a", "direction": "even", "axles": axles} | fields)
        act = Act(verb=PASSAGE, args={"detector": "HJ", "passage": to_fact(passage)})
        self.system.hosts["hotbox"].receive(Frame(sender="gateway", command=Command(id="x", act=act)))
        self.system.settle()

    def sheets(self):
        return {event.hotbox.id: event.hotbox for event in self.events if event.hotbox.id}

    def alarms(self, kind):
        return [event.alarm for event in self.events if event.alarm.kind == kind]

    def head(self):
        """Where the simulator has the train, whatever the services believe."""
        trains = self.system.hosts["simulator"]._core._world.trains.values()
        return next(train.head.piece for train in trains if train.number == "4522")

    def try_to_clear(self):
        for line in ("route set pirto/A I", "route set pirto/V1 1220"):
            self.ask(line)
