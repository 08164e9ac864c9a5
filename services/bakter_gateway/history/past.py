"""Reads one site's past: its periods, the state at a moment, and stretches of events."""

import math
from collections.abc import AsyncIterator
from datetime import datetime

from bakter.errors import UserError
from bakter.runtime.core import LOGBOOK
from bakter.runtime.errors import NotFound
from bakter.site.model import Site
from bakter.v1.events_pb2 import Event
from bakter.v1.history_pb2 import Period, Stretch
from bakter_gateway.history.fold import Fold, is_reset
from bakter_gateway.history.index import Block
from bakter_gateway.history.indexed_log import IndexedLog

_LEFT_OUT = frozenset({"entry", "departure", "announcement", "matter"})
_LATEST = 32503680000.0
"""The year 3000."""


def check_times(*times: float) -> None:
    if not all(0 <= time < _LATEST for time in times):
        raise UserError(
            "a time is given in seconds since 1970",
            "az időpontot 1970 óta eltelt másodpercekben kell megadni",
        )


class Past:
    def __init__(self, log: IndexedLog, site: Site, periods: list[Period]) -> None:
        self._log, self.site, self.periods = log, site, periods

    @classmethod
    async def up_to(cls, now: float, log: IndexedLog, site: Site, patience: float | None) -> "Past":
        await log.catch_up(patience)
        await log.forget_pruned(site.id)
        periods = await log.ask(log.index.periods, site.id)
        if periods:
            periods[-1].until = max(periods[-1].until, now)
        return cls(log, site, periods)

    def period_at(self, number: int, time: float) -> Period:
        """Without a number, the latest that holds the moment."""
        check_times(time)
        chosen = [period for period in self.periods if number in (0, period.number)]
        if holding := [period for period in chosen if period.start <= time <= period.until]:
            return holding[-1]
        if not chosen:
            en, hu = (f"period {number}", f"{number}. időszak") if number else ("events", "esemény")
            raise NotFound(f"the log of {self.site.id} holds no {en}", f"a naplóban nincs {hu}")
        period = min(chosen, key=lambda each: min(abs(each.start - time), abs(each.until - time)))
        moment, start, until = (self._face(each) for each in (time, period.start, period.until))
        en, hu = f"the log holds {start} to {until}", f"a napló {start} és {until} között van meg"
        if time < period.start and not period.whole:
            raise NotFound(f"{moment} is no longer held; {en}", f"{moment} már nincs megőrizve; {hu}")
        raise NotFound(f"nothing was recorded at {moment}; {en}", f"{moment} nincs a naplóban; {hu}")

    async def state_at(self, period: Period, time: float) -> Fold:
        block = await self._block_at(period, time)
        fold = await self._keyframe(block)
        for event in await self._events(block):
            if event.time > time:
                break
            if not is_reset(event):
                fold.apply(event)
        return fold

    async def silent_at(self, time: float) -> list[str]:
        silences = await self._log.ask(self._log.index.silences, self.site.id, time, time)
        return sorted({silence.service for silence in silences})

    async def around(self, period: Period, time: float) -> Stretch:
        """The moment's block, and one on each side."""
        block = await self._block_at(period, time)
        before, beyond = await self._beside(block, -1), await self._beside(block, 2)
        until = math.nextafter(beyond.start, 0) if beyond else period.until
        return await self.stretch(period, (before or block).start, until)

    async def stretch(self, period: Period, start: float, until: float, most: float = math.inf) -> Stretch:
        """It ends early, after a whole block, once it has `most` events."""
        stretch = Stretch(period=period, start=start, until=until)
        first = await self._block_at(period, start)
        fold, begun = await self._keyframe(first), False
        async for block in self._blocks(first, until):
            if len(stretch.events) >= most:
                stretch.until = math.nextafter(block.start, 0)
                break
            for event in await self._events(block):
                if event.time > until:
                    break
                if not begun and event.time >= start:
                    _note_state(stretch, fold)
                    begun = True
                # A reset is in its block's keyframe already.
                found = None if is_reset(event) else fold.apply(event)
                if begun and found:
                    found.index = len(stretch.events)
                    stretch.breaks.append(found)
                if begun and _is_shown(event):
                    stretch.events.append(event)
        if not begun:
            _note_state(stretch, fold)
        silences = await self._log.ask(self._log.index.silences, self.site.id, start, stretch.until)
        stretch.silences.extend(silences)
        return stretch

    async def blocks(self, period: Period, start: float, until: float) -> AsyncIterator[Block]:
        async for block in self._blocks(await self._block_at(period, start), until):
            yield block

    async def trains_in(self, block: Block) -> tuple[list[Event], list[Event]]:
        """The events of trains that stood at its start, and those within it."""
        state, events = (await self._keyframe(block)).events(), await self._events(block)
        return [e for e in state if e.HasField("train")], [e for e in events if e.HasField("train")]

    async def _blocks(self, first: Block, until: float) -> AsyncIterator[Block]:
        block: Block | None = first
        while block and block.start <= until:
            yield block
            block = await self._beside(block, 1)

    async def _beside(self, block: Block, steps: int) -> Block | None:
        other = await self._log.ask(self._log.index.block, block.site, block.number + steps)
        return other if other and other.period == block.period else None

    async def _block_at(self, period: Period, time: float) -> Block:
        if block := await self._log.ask(self._log.index.block_at, self.site.id, period.number, time):
            return block
        raise self._gone(time)

    async def _keyframe(self, block: Block) -> Fold:
        if (fold := await self._log.ask(self._log.index.keyframe, block)) is None:
            raise self._gone(block.start)
        return fold

    async def _events(self, block: Block) -> list[Event]:
        if (events := await self._log.events_of(block)) is None:
            raise self._gone(block.start)
        return events

    def _gone(self, time: float) -> NotFound:
        moment = self._face(time)
        return NotFound(f"{moment} is no longer held", f"{moment} már nincs megőrizve")

    def _face(self, time: float) -> str:
        return datetime.fromtimestamp(time, self.site.zone).strftime("%Y-%m-%d %H:%M:%S")


def _is_shown(event: Event) -> bool:
    return event.WhichOneof("what") not in _LEFT_OUT and not (event.service == LOGBOOK and event.element.kind)


def _note_state(stretch: Stretch, fold: Fold) -> None:
    stretch.state.extend(filter(_is_shown, fold.events()))
    stretch.partial_services.extend(fold.partial_services)
