"""The trainings that this gateway knows, and the limits on their copies."""

import asyncio
import time
from collections.abc import AsyncGenerator
from contextlib import aclosing, suppress
from dataclasses import dataclass, field
from typing import Any

import structlog

from bakter.drill.loading import Drill
from bakter.errors import UserError
from bakter.runtime.errors import Unavailable
from bakter.training import tally
from bakter.training.tally import BRIEFING, ENDED
from bakter.v1.training_pb2 import Training
from bakter_gateway.training.line import Line
from bakter_gateway.training.reports import Reports

_STAGES = ("", BRIEFING, tally.RUNNING, ENDED)
_LOOKS_EVERY = 1.0
_MOST_CALLS = 20
_log = structlog.get_logger()


@dataclass(frozen=True)
class Limits:
    """Times are in real seconds."""

    copies: int = 12
    life: float = 6 * 3600
    unwatched: float = 30 * 60
    after_the_end: float = 15 * 60


@dataclass
class Held:
    """A training that has a copy."""

    training: Training
    line: Line
    ready: asyncio.Event = field(default_factory=asyncio.Event)
    made: float = field(default_factory=time.monotonic)
    used: float = field(default_factory=time.monotonic)
    ended: float | None = None
    has_begun: bool = False
    ending: str = "interrupted"
    """What the report says if the copy goes before the exercise has ended."""
    following: asyncio.Task[None] | None = None
    calls: int = 0

    async def stream(self, name: str, *arguments: object) -> AsyncGenerator[Any, None]:
        """The gateway sheds load by its count of calls under way, so a stalled copy must not gather them."""
        if self.calls >= _MOST_CALLS:
            raise Unavailable("the copy is busy; try again", "a másolat foglalt; próbálja újra")
        self.calls += 1
        try:
            async with aclosing(self.line.stream(name, self.training.id, *arguments)) as answers:
                async for answer in answers:
                    self.used = time.monotonic()
                    yield answer
        finally:
            self.calls -= 1

    async def call(self, name: str, *arguments: object) -> Any:
        async with aclosing(self.stream(name, *arguments)) as answers:
            return await anext(answers)


class Roster:
    def __init__(self, module: str, reports: Reports, limits: Limits) -> None:
        """`module` is what the training process runs."""
        self.held: dict[str, Held] = {}
        self._module, self._reports, self._limits = module, reports, limits
        self._line: Line | None = None
        self._past: dict[str, Training] | None = None
        self._starting, self._filing = asyncio.Lock(), asyncio.Lock()

    async def run(self) -> None:
        while True:
            await asyncio.sleep(_LOOKS_EVERY)
            async with self._starting:
                for held in [held for held in self.held.values() if self._has_expired(held)]:
                    await self._drop(held, "expired")
                if not self.held:
                    await self._hang_up()

    async def close(self) -> None:
        for held in list(self.held.values()):
            await self._drop(held, "interrupted")
        await self._hang_up()

    async def start(self, drill: Drill, training: Training) -> Training:
        async with self._starting:
            await self._make_room(training.trainee)
            if not (self._line and self._line.is_open):
                await self._hang_up()
                self._line = await Line.to(self._module)
            held = self.held[training.id] = Held(training, self._line)
            held.following = asyncio.create_task(self._follow(held, drill))
        await held.ready.wait()
        if training.id not in self.held:
            raise Unavailable("the copy could not be made; the log says why", "a másolat nem készült el")
        return held.training

    async def order(self, held: Held, name: str, *arguments: str) -> Training:
        await self._take(held, await held.call(name, *arguments))
        return held.training

    async def summaries(self) -> list[Training]:
        async with self._filing:
            filed = await self._filed()
        known = filed | {key: held.training for key, held in self.held.items() if held.ready.is_set()}
        return sorted(known.values(), key=lambda training: -training.started)

    async def find(self, key: str) -> Training | None:
        if key in self.held:
            return self.held[key].training
        async with self._filing:
            return await asyncio.to_thread(self._reports.read, key) if key in await self._filed() else None

    async def _make_room(self, trainee: str) -> None:
        if any(held.training.trainee == trainee and held.ended is None for held in self.held.values()):
            raise UserError(
                f"{trainee} is in an exercise already; end that one first",
                f"{trainee} már egy másik gyakorlatban van; előbb azt fejezze be",
            )
        if len(self.held) < self._limits.copies:
            return
        if not (over := [held for held in self.held.values() if held.ended is not None]):
            raise Unavailable(
                f"all {self._limits.copies} copies are in use; try again when an exercise has ended",
                f"mind a(z) {self._limits.copies} másolat foglalt; próbálja újra, ha egy gyakorlat véget ért",
            )
        await self._drop(min(over, key=lambda held: held.used), "expired")

    def _has_expired(self, held: Held) -> bool:
        now, limits = time.monotonic(), self._limits
        if held.ended is not None:
            return not held.has_begun or now > held.ended + limits.after_the_end
        return now > held.made + limits.life or now > held.used + limits.unwatched

    async def _follow(self, held: Held, drill: Drill) -> None:
        training = held.training
        try:
            with suppress(UserError):
                async with aclosing(held.line.stream("run", drill, training)) as changes:
                    async for changed in changes:
                        await asyncio.shield(self._take(held, changed))
                        held.ready.set()
        finally:
            if (last := held.training).stage != ENDED:
                tally.close(last, held.ending, last.log[-1].time if last.log else last.begins)
                await self._take(held, last)
            del self.held[training.id]
            held.ready.set()

    async def _take(self, held: Held, training: Training) -> None:
        """An answer to an order may overtake a change that was on its way."""
        if _STAGES.index(training.stage) < _STAGES.index(held.training.stage) or held.ended is not None:
            return
        training.has_copy, held.training = True, training
        held.has_begun |= training.stage == tally.RUNNING
        if training.stage == ENDED:
            held.ended = time.monotonic()
            _log.info("training ended", id=training.id, trainee=training.trainee, ending=training.ending)
            if held.has_begun:
                await self._file(training)

    async def _file(self, training: Training) -> None:
        async with self._filing:
            past = await self._filed()
            try:
                dropped = await asyncio.to_thread(self._reports.write, training, list(past.values()))
            except OSError as error:
                _log.error("a training report cannot be saved", id=training.id, cause=str(error))
                return
            for key in dropped:
                del past[key]
            past[training.id] = tally.summary(training)
            past[training.id].has_copy = False

    async def _filed(self) -> dict[str, Training]:
        if self._past is None:
            self._past = await asyncio.to_thread(self._reports.summaries)
        return self._past

    async def _drop(self, held: Held, ending: str) -> None:
        if held.following:
            held.ending = ending
            held.following.cancel()
            await asyncio.wait([held.following])

    async def _hang_up(self) -> None:
        if line := self._line:
            self._line = None
            await line.close()
