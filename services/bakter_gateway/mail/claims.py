"""Lets one of a cluster's gateways send each mail."""

from redis.asyncio import Redis

from bakter.cluster.directory import FAILURES

_LASTS_SECONDS = 60


async def claim_mail(redis: Redis, prefix: str, copy: str, message_id: str) -> bool:
    key = f"{prefix}:mail:{message_id}"
    try:
        await redis.set(key, copy, nx=True, ex=_LASTS_SECONDS)
        return await redis.get(key) in (copy, copy.encode()) and bool(await redis.expire(key, _LASTS_SECONDS))
    except FAILURES:
        # A mail that comes twice is better than one that does not come.
        return True
