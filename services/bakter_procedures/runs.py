"""Each train as one matter: what has been said of it, what it still lacks, and whose step is next."""

from collections.abc import Iterator
from functools import partial

from bakter.v1.matters_pb2 import Matter, Step
from bakter_procedures.custody import Custody
from bakter_procedures.desk import Desk, texts_of
from bakter_procedures.drafts import Drafts
from bakter_procedures.itinerary import Itineraries
from bakter_procedures.messages import GIVEN, Messages
from bakter_procedures.orders import Orders
from bakter_procedures.records import Leg, Run, Said
from bakter_procedures.restraint import Restraint
from bakter_procedures.texts import as_text, joined

_TAKEN_UP_BEFORE = 600.0


class Runs:
    def __init__(
        self,
        desk: Desk,
        ways: Itineraries,
        messages: Messages,
        orders: Orders,
        custody: Custody,
        restraint: Restraint,
    ) -> None:
        self._desk, self._ways, self._messages = desk, ways, messages
        self._orders, self._custody, self._restraint = orders, custody, restraint
        self._drafts = Drafts()

    def review(self) -> None:
        desk = self._desk
        for train in desk.picture.trains.values() if desk.spec.sections else ():
            if train.id not in desk.runs and (train.section or train.enters - _TAKEN_UP_BEFORE <= desk.now):
                desk.runs[train.id] = Run(train.id, train.number)
        for run in list(desk.runs.values()):
            self._ways.follow(run)
            if seen := desk.train(run):
                run.number = seen.number
            elif not self._has_loose_ends(run):
                del desk.runs[run.id]

    def moments(self) -> Iterator[float]:
        trains = self._desk.picture.trains.values() if self._desk.spec.sections else ()
        return (train.enters - _TAKEN_UP_BEFORE for train in trains if not train.section)

    def matters(self) -> Iterator[Matter]:
        self._drafts.begin()
        for run in self._desk.runs.values():
            legs = self._ways.still_to_run(run)
            steps = list(self._steps(run, legs))
            coming = next((leg for leg in legs if not run.has_entered(leg)), None)
            held = bool(coming and any(self._restraint.against_leaving(run, coming)))
            words = [
                run.legs[-1].stage if run.legs else "new",
                *["signed-in"] * bool(run.phone),
                *["held"] * (held or self._restraint.is_taking_an_order(run)),
            ]
            ends = [legs[0].start, *(leg.end for leg in legs)] if legs else []
            is_open = self._has_loose_ends(run) or any(leg.stage != "arrived" for leg in run.legs)
            made_from = run.number, ends, words, list(run.said), steps, is_open
            yield self._drafts.of(run.id, made_from, partial(self._matter, *made_from))

    def _matter(
        self,
        number: str,
        ends: list[str],
        words: list[str],
        said: list[Said],
        steps: list[Step],
        is_open: bool,
    ) -> Matter:
        way = [joined([self._desk.texts.name(end) for end in ends], " → ")] if ends else []
        due = dict.fromkeys(f"due={each.act.split()[1]}" for each in steps if each.due and not each.waits_for)
        return Matter(
            kind="run",
            id=number,
            title=joined([as_text(number), *way], ": "),
            words=[*words, *due],
            lines=texts_of(said),
            steps=steps,
            train=number,
            open=is_open,
        )

    def _steps(self, run: Run, legs: list[Leg]) -> Iterator[Step]:
        needs = [
            (leg, condition)
            for leg in legs
            if not run.has_entered(leg)
            for condition in self._conditions(run, leg)
        ]
        kinds = dict.fromkeys(
            condition.removeprefix("has ") for _, condition in needs if condition.startswith("has ")
        )
        yield from self._messages.steps(run)
        yield from self._custody.steps_for(run, list(kinds), is_back=self._desk.train(run) is None)
        yield from self._orders.steps_for(run, {leg.way for leg, condition in needs if condition == "order"})
        if any(condition == "ready" and leg.start != run.ready_at for leg, condition in needs):
            yield self._messages.ready_step(run)

    def _conditions(self, run: Run, leg: Leg) -> list[str]:
        way = self._ways.spec_of(leg)[1]
        return [*way.needs, *way.leaves_with, *(way.starts_with if self._ways.starts_here(run, leg) else ())]

    def _has_loose_ends(self, run: Run) -> bool:
        """A train that has gone is kept for the keys that it has, and until its arrival is reported."""
        holds_a_section = any(
            leg.stage in GIVEN and (self._ways.spec_of(leg)[0].one_train or self._is_played(leg))
            for leg in run.legs
        )
        return holds_a_section or any(item.keeper == run.id for item in self._desk.items.values())

    def _is_played(self, leg: Leg) -> bool:
        """Its report is about to come by itself."""
        post = self._ways.spec_of(leg)[1].reported_by
        return (
            leg.stage == "departed" and not self._desk.spec.posts[post].ours and post not in self._desk.shifts
        )
