"""What a running gateway does for the history when nobody is looking at it."""

import asyncio
import itertools
from collections.abc import Collection
from contextlib import suppress

import structlog

from bakter.runtime.clock import Clock
from bakter.runtime.errors import Unavailable
from bakter_gateway.history.indexed_log import IndexedLog
from bakter_gateway.peers import Peers

_INDEX_EVERY, _ROUNDS_TO_TIDY = 300.0, 12
_LISTEN_EVERY = 0.5
_log = structlog.get_logger()


async def keep_indexing(log: IndexedLog, sites: Collection[str]) -> None:
    """An element's state may be older than any event that is kept, so keyframes must come before pruning."""
    with suppress(Unavailable):
        await log.prepare()
    for count in itertools.count():
        await asyncio.sleep(_INDEX_EVERY)
        try:
            await log.keep_up()
            for site in () if count % _ROUNDS_TO_TIDY else sites:
                await log.forget_pruned(site)
        except Unavailable as error:
            _log.warning("cannot index the history", cause=str(error))


class SilenceWatch:
    """A service cannot log its own death. In one process none is needed: the clock stops with them."""

    def __init__(self, log: IndexedLog, peers: Peers, clock: Clock) -> None:
        self._log, self._peers, self._clock = log, peers, clock
        self._heard: set[tuple[str, str]] = set()
        self._silent_since: dict[tuple[str, str], float] = {}

    async def run(self) -> None:
        while True:
            await asyncio.sleep(_LISTEN_EVERY)
            with suppress(Unavailable):
                await self.listen()

    async def listen(self) -> None:
        now, lasting = self._clock.now(), []
        for site, live in self._peers.sites.items():
            for service in self._peers.services:
                key = (site, service)
                if service not in live.silent:
                    self._heard.add(key)
                    self._silent_since.pop(key, None)
                # Until it has been heard once, it is only this gateway that is new.
                elif key in self._heard:
                    lasting.append((*key, self._silent_since.setdefault(key, now), now + _LISTEN_EVERY))
        if lasting:
            await self._log.note_silences(lasting)
