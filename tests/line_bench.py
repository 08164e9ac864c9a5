"""The main line with its timetable running, and a record of where each train went."""

from collections import defaultdict

from bakter.v1.events_pb2 import TRAIN_PHASE_COMPLETED, TRAIN_PHASE_STANDING
from bench import Bench

HOUR = 3600


class LineBench(Bench):
    def __init__(self, start="10:00", seed=0):
        super().__init__("szajol-mezotur", "tiszatenyo", timetable=True, start=start, seed=seed)

    def trains(self):
        """Each train's states in order, by the number that it came with."""
        states = defaultdict(list)
        for event in self.events:
            if event.HasField("train"):
                states[event.train.id].append(event.train)
        return {seen[0].number: seen for seen in reversed(states.values())}

    def completed(self):
        return {n: seen[-1] for n, seen in self.trains().items() if seen[-1].phase == TRAIN_PHASE_COMPLETED}

    def sections(self, number):
        return {state.section for state in self.trains()[number]}

    def stops(self, number):
        return {state.section for state in self.trains()[number] if state.phase == TRAIN_PHASE_STANDING}

    def order_over(self, section, *numbers):
        passed = (e.train.number for e in self.events if e.train.section == section)
        return [number for number in dict.fromkeys(passed) if number in numbers]

    def alarms(self):
        return {event.alarm.kind for event in self.events if event.HasField("alarm")}

    def see_all_through(self, within):
        """Every train that has come or is in the next hour's plan completes, with no hazard."""
        planned = set(self.trains())
        self.wait(within)
        assert planned - set(self.completed()) == set()
        assert self.hazards() == []
