"""Asks one feed again and again, less often while it fails, and tells each site's traffic service."""

import asyncio
from contextlib import suppress
from typing import TYPE_CHECKING

import structlog

from bakter.outside import EMIG, FRESH_FOR, LIVE, FeedSettings
from bakter.runtime.clock import Clock
from bakter.runtime.core import TRAFFIC
from bakter.runtime.errors import Unavailable
from bakter.v1.field_pb2 import Report
from bakter.v1.outside_pb2 import FeedReport
from bakter_gateway.live import LiveSite
from bakter_gateway.peers import Peers

if TYPE_CHECKING:
    from bakter_gateway.feeds_in.fetching import Fetcher

_LONGEST_PAUSE = 120.0
_log = structlog.get_logger()


class Poller:
    def __init__(self, feed: FeedSettings, peers: Peers, clock: Clock) -> None:
        self._feed, self._peers, self._clock = feed, peers, clock
        self._sites = [live for live in peers.sites.values() if self._serves(live)]

    async def run(self) -> None:
        name, pause, state = self._feed.name, 0.0, ""
        if not self._sites:
            _log.warning("no running site uses the feed", feed=name)
            return
        fetcher = await asyncio.to_thread(self._make_fetcher)
        while True:
            # Traffic's first trains must be known before they can be asked about.
            while all(TRAFFIC in live.silent for live in self._sites):
                await asyncio.sleep(0.5)
            wanted = {key for live in self._sites for key in self._wanted(live)}
            report = dated(await fetcher.fetch(wanted, after=pause), self._clock.now())
            for live in self._sites:
                with suppress(Unavailable):
                    self._peers.tell(live.site.id, TRAFFIC, Report(element=name, feed=report))
            if report.state != state:
                (_log.info if report.state == LIVE else _log.warning)("feed", feed=name, state=report.state)
            state = report.state
            pause = next_pause(pause, self._feed.every, state)

    def _make_fetcher(self) -> "Fetcher":
        # Imported late, as most systems poll nothing.
        from bakter_gateway.feeds_in.fetching import Fetcher

        return Fetcher(self._feed)

    def _serves(self, live: LiveSite) -> bool:
        return live.site.is_railway if self._feed.name == EMIG else bool(self._wanted(live))

    def _wanted(self, live: LiveSite) -> list[str]:
        if self._feed.name == EMIG:
            return live.view.names("train")
        return [stop for track in live.site.tracks.values() for stop in track.stop_ids]


def dated(report: FeedReport, now: float) -> FeedReport:
    """Data from the future is of no more use than old data: one of the two clocks is wrong."""
    if report.state != LIVE:
        return FeedReport(state=report.state)
    report.made = report.made or now
    if abs(now - report.made) >= FRESH_FOR:
        return FeedReport(state="stale")
    report.expires = min(report.made, now) + FRESH_FOR
    return report


def next_pause(last: float, every: float, state: str) -> float:
    return every if state == LIVE else min(2 * max(last, every), _LONGEST_PAUSE)
