"""Keeps each site's state words in a Redis hash, for dashboards. A hash that is not kept up expires."""

import asyncio
import time
from collections.abc import Mapping
from contextlib import suppress

from redis.asyncio import Redis

from bakter.cluster.directory import FAILURES
from bakter.view import KINDS
from bakter_gateway.live import LiveSite

_WRITTEN_EVERY, _RENEWED_EVERY, _EXPIRES_AFTER = 1.0, 3.0, 10


async def keep_live_state(redis: Redis, prefix: str, sites: Mapping[str, LiveSite]) -> None:
    written: dict[str, tuple[str, float]] = {}
    while True:
        await asyncio.sleep(_WRITTEN_EVERY)
        with suppress(*FAILURES):
            for site, live in sites.items():
                (cursor, at), key = written.get(site, ("", 0.0)), f"{prefix}:state:{site}"
                if cursor == live.cursor and time.monotonic() < at + _RENEWED_EVERY:
                    continue
                now = live.cursor, time.monotonic()
                # Wording a whole site takes milliseconds, so one that is unchanged is only kept alive.
                if cursor != live.cursor or not await redis.expire(key, _EXPIRES_AFTER):
                    await _write(redis, key, live)
                written[site] = now


async def _write(redis: Redis, key: str, live: LiveSite) -> None:
    view = live.view
    words = {
        f"{kind} {name}": " ".join(view.words(kind, name)) for kind in KINDS for name in view.names(kind)
    }
    async with redis.pipeline() as together:
        together.delete(key)
        together.hset(
            key, "silent", " ".join(sorted(live.silent)), items=[w for pair in words.items() for w in pair]
        )
        together.expire(key, _EXPIRES_AFTER)
        await together.execute()
