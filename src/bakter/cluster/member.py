"""One copy of one service: takes the sites that nobody owns, and gives up those that it has lost.

A lease in Redis is only the cue to claim. An owner steps down for a later claim in the log, and for
nothing that Redis says: so it still takes stop orders while Redis or Kafka is away. Sites are never
moved for balance alone, as every move puts their signals to stop.
"""

import asyncio
import time
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence

import structlog

from bakter.cluster.directory import Roll
from bakter.cluster.kafka_log import KafkaLog
from bakter.cluster.presence import BEAT_SECONDS, Presence
from bakter.cluster.topics import partition_of
from bakter.runtime.clock import Clock
from bakter.runtime.core import FIELD, GATEWAY, LEASE_SECONDS, SIMULATED
from bakter.runtime.resets import Unheard, reset_record, resets_in
from bakter.runtime.shell import Shell
from bakter.runtime.supervisor import Supervisor
from bakter.v1.link_pb2 import Owns

_TURN_SECONDS = 1.0
"""How long a free partition is left for the copy whose turn it is."""
_HANDS_OVER_WITHIN = 2.0
_WITHOUT_LOG_SECONDS, _FINDS_LOG_WITHIN = 5.0, 15.0
_log = structlog.get_logger()


class Member:
    def __init__(
        self,
        shell: Shell,
        sites: Iterable[str],
        log: KafkaLog,
        clock: Clock,
        presence: Presence,
        supervisor: Supervisor,
    ) -> None:
        self._shell, self._log, self._clock, self.presence = shell, log, clock, presence
        self._service, self._supervisor = shell.service.name, supervisor
        self._sites: dict[int, list[str]] = defaultdict(list)
        for site in sites:
            self._sites[partition_of(site)].append(site)
        self._taking: dict[int, asyncio.Task[None]] = {}
        self._owned: set[int] = set()
        self._resets: dict[str, Owns] = {}
        self._free_since: dict[int, float] = {}
        self._joined_at = self._log_answered_at = 0.0
        self._running: list[asyncio.Task[None]] = []
        shell.on_superseded = lambda site: self._give_up(partition_of(site))
        shell.on_outdated = self._outdated

    @property
    def _mine(self) -> set[int]:
        return self._owned | self._taking.keys()

    def start(self) -> None:
        self._running = [*map(self._supervisor.spawn, (self._keep_leases(), self._watch_for_stalls()))]

    async def hand_over(self) -> None:
        """All that was decided is in the log before a standby can claim."""
        for task in (*self._running, *self._taking.values()):
            task.cancel()
        self._shell.stop()
        sites = [site for number in self._owned for site in self._sites[number]]
        try:
            await asyncio.wait_for(self._log.drain(self._service, sites, published=True), _HANDS_OVER_WITHIN)
        except TimeoutError:
            _log.error("ends before Kafka has all; what was only applied may be lost", service=self._service)
        for number in self._sites:
            self._give_up(number)
        await self.presence.leave()

    async def _keep_leases(self) -> None:
        me = self.presence.directory.token
        wanted: list[int] = []
        while True:
            roll = await self.presence.beat(self._worth_a_lease(), wanted)
            if self._supervisor.ending.is_set():
                return
            for number, holder in roll.leases.items() if roll else ():
                if holder == me and number in wanted and number not in self._mine:
                    self._take(number)
                elif holder != me and number in self._taking:
                    self._give_up(number)
            asked, wanted = wanted, self._due_to_me(roll) if roll else []
            await asyncio.sleep(0 if wanted and not asked else BEAT_SECONDS)

    def _worth_a_lease(self) -> set[int]:
        """A copy that has lost Kafka keeps its sites, but lets another claim them, if that one can."""
        now = time.monotonic()
        if self._log.answers:
            self._log_answered_at = now
        return self._mine if now < self._log_answered_at + _WITHOUT_LOG_SECONDS else set()

    def _due_to_me(self, roll: Roll) -> list[int]:
        me, now = self.presence.directory.token, time.monotonic()
        # Copies that start together get to know of each other first.
        self._joined_at = self._joined_at or now
        if now < self._joined_at + _TURN_SECONDS or not roll.settled or not self._log.answers:
            return []
        free = [n for n in self._sites if roll.leases.get(n, me) == me and n not in self._mine]
        # After an outage, an owner that lives needs a moment to find that Kafka is back.
        if now < self._log.back_since + _FINDS_LOG_WITHIN:
            return []
        self._free_since = {number: self._free_since.get(number, now) for number in free}
        copies = sorted((c.name, token) for token, c in roll.copies.items() if c.service == self._service)
        load = Counter[str]()
        for number, holder in roll.leases.items():
            load[holder] += len(self._sites.get(number, ()))
        turns = share_out([len(self._sites[number]) for number in free], [token for _, token in copies], load)
        return [
            number
            for number, token in zip(free, turns, strict=True)
            if token == me or now - self._free_since[number] > _TURN_SECONDS
        ]

    async def _watch_for_stalls(self) -> None:
        """A process that has stood still may have been replaced, and must not act on what it remembers."""
        while True:
            before = time.monotonic()
            await asyncio.sleep(BEAT_SECONDS)
            if (stood := time.monotonic() - before - BEAT_SECONDS) > LEASE_SECONDS and self._owned:
                _log.warning(
                    "stood still, and gives up its sites", service=self._service, seconds=round(stood)
                )
                for number in self._sites:
                    self._give_up(number)

    def _take(self, number: int) -> None:
        async def take() -> None:
            sites = self._sites[number]
            # On a thread, as a large site takes longer to build than its links may stay silent.
            cores = await asyncio.to_thread(self._shell.make_cores, sites)
            if not self._resets.keys().isdisjoint(sites):
                await self._reset(sites)
            await self._shell.start(cores)
            self._owned.add(number)
            del self._taking[number]
            _log.info("owns", service=self._service, sites=sites)

        self._taking[number] = self._supervisor.spawn(take())

    def _give_up(self, number: int) -> None:
        if task := self._taking.pop(number, None):
            task.cancel()
        self._owned.discard(number)
        self._shell.stop(self._sites[number])
        self._log.release(self._service, self._sites[number])

    def _outdated(self, site: str, peer: str, theirs: Owns) -> None:
        if peer == GATEWAY and self._shell.options.field_of(site) == SIMULATED:
            self._resets[site] = theirs
            # Later, as this may be heard in the midst of taking the site.
            asyncio.get_running_loop().call_soon(self._start_afresh, partition_of(site))

    def _start_afresh(self, number: int) -> None:
        if number in self._owned and not self._supervisor.ending.is_set():
            self._owned.discard(number)
            self._shell.stop(self._sites[number])
            self._take(number)

    async def _reset(self, sites: Sequence[str]) -> None:
        claimed = await self._log.claim(self._service, dict.fromkeys(sites, Unheard()))
        for site, recovered in claimed.items():
            if (order := self._resets.pop(site, None)) and order.resets > resets_in(recovered):
                actor, now = order.reset_by if self._service == FIELD else None, self._clock.now()
                self._log.append(reset_record(site, self._service, recovered, now, actor, order.resets))


def share_out(sizes: Iterable[int], copies: Sequence[str], load: Counter[str]) -> list[str]:
    """Gives each in turn to the first of the copies with the least, so that all copies reckon alike."""
    turns = []
    for size in sizes:
        turns.append(min(copies, key=load.__getitem__))
        load[turns[-1]] += size
    return turns
