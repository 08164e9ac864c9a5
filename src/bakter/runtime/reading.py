"""Gives the hosts of a service that reads the log their sites' events."""

import asyncio
import time
from collections import defaultdict
from collections.abc import Mapping
from contextlib import aclosing
from functools import partial

import structlog

from bakter.runtime import metrics
from bakter.runtime.errors import Unavailable
from bakter.runtime.feed import KEEP_PLACE_EVERY, Batch, Feed
from bakter.runtime.seat import Seat
from bakter.runtime.turns import in_turns
from bakter.v1.events_pb2 import Event

_RETRY_SECONDS = 1.0
_EVENTS_FOR_A_SITE = 100
_KEEP_PLACE_SECONDS = 600.0
"""Events that have expired since the place was last kept would count as lost after a restart."""
_log = structlog.get_logger()


async def keep_reading(service: str, feed: Feed, seats: Mapping[str, Seat]) -> None:
    """Starts where the site that is furthest behind stood, and ends once every seat is vacated."""
    kept = [seat.host.bookmark.recovered for seat in seats.values()]
    cursor = {partition: min(each.get(partition, 0) for each in kept) for partition in kept[0]}
    lag, unkept, failing = metrics.CONSUMER_LAG.labels(service), 0, False
    # Every site then writes a record, so with many sites it is done less often.
    every = max(KEEP_PLACE_EVERY, _EVENTS_FOR_A_SITE * len(seats))
    kept_at = time.monotonic()
    while _any_occupied(seats):
        try:
            async with aclosing(feed.follow(cursor)) as batches:
                async for batch in batches:
                    if not _any_occupied(seats):
                        return
                    unkept += len(batch.events)
                    is_due = unkept >= (1 if time.monotonic() > kept_at + _KEEP_PLACE_SECONDS else every)
                    await _hand_out(batch, seats, keep_place=is_due)
                    if is_due:
                        unkept, kept_at = 0, time.monotonic()
                    cursor, failing = batch.cursor, False
                    lag.set(batch.waiting)
        except Unavailable as error:
            if not failing:
                _log.error("cannot read the events", service=service, cause=str(error))
            failing = True
            await asyncio.sleep(_RETRY_SECONDS)


def _any_occupied(seats: Mapping[str, Seat]) -> bool:
    return any(seat.occupied for seat in seats.values())


async def _hand_out(batch: Batch, seats: Mapping[str, Seat], keep_place: bool) -> None:
    by_site: dict[str, list[Event]] = defaultdict(list)
    for event in batch.events:
        by_site[event.site].append(event)
    async for site in in_turns(seats if keep_place else by_site.keys() & seats.keys()):
        seats[site].decide(partial(seats[site].host.read, by_site[site], batch.cursor, keep_place))
