"""Keeps one process in the directory, and remembers where the others were."""

from collections.abc import Collection
from contextlib import suppress

import structlog

from bakter.cluster.directory import FAILURES, Directory, Roll
from bakter.runtime import metrics
from bakter.runtime.addresses import Address

BEAT_SECONDS = 0.25
_log = structlog.get_logger()


class Presence:
    def __init__(self, directory: Directory) -> None:
        self.directory, self._service = directory, directory.copy.service
        self._addresses: set[tuple[str, Address]] = set()
        self._answered: bool | None = None
        self.has_joined = False

    def locate(self, service: str) -> list[Address]:
        return [address for own, address in self._addresses if own == service]

    async def beat(self, held: Collection[int] = (), wanted: Collection[int] = ()) -> Roll | None:
        """None while Redis does not answer. The addresses then stay as they were."""
        try:
            roll = await self.directory.beat(held, wanted)
        except FAILURES as error:
            if self._answered is not False:
                _log.warning("Redis does not answer; owners stay", service=self._service, cause=repr(error))
            self._report(answered=False)
            return None
        if self._answered is False:
            _log.info("Redis answers", service=self._service)
        found = {(copy.service, copy.address) for copy in roll.copies.values() if copy.address}
        self._addresses = found if roll.settled else found | self._addresses
        self.has_joined = True
        self._report(answered=True)
        return roll

    async def leave(self) -> None:
        with suppress(*FAILURES):
            await self.directory.leave()

    def _report(self, answered: bool) -> None:
        self._answered = answered
        metrics.REDIS_UP.labels(self._service).set(answered)
