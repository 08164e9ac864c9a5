"""What Redis holds: where each process listens, and the leases that say which should own what.

All of it may be lost. It only chooses an owner: the log is what keeps a second one out.
"""

import asyncio
import json
import secrets
from collections.abc import Awaitable, Collection
from dataclasses import dataclass
from typing import Any, cast

from redis.asyncio import Redis
from redis.asyncio.retry import Retry
from redis.backoff import NoBackoff
from redis.exceptions import RedisError

from bakter.cluster.settings import RedisSettings
from bakter.errors import UserError
from bakter.runtime.addresses import Address

LEASE_SECONDS = 2.5
FAILURES = (RedisError, OSError)
_ANSWERS_WITHIN = 1.0

# KEYS: since when Redis has been heard from by anyone, the copies, and the leases of one service. A field's
# value is its expiry in milliseconds and then its holder. For one lease's time after an outage only an owner
# may take a lease, so that no standby gets there first. Running it twice does no harm.
_BEAT = """
local me, about, lasts = ARGV[1], ARGV[2], tonumber(ARGV[3])
local clock = redis.call('TIME')
local now = clock[1] * 1000 + math.floor(clock[2] / 1000)
local function living(key)
  local found, flat = {}, redis.call('HGETALL', key)
  for i = 1, #flat, 2 do
    local ends, holder = string.match(flat[i + 1], '^(%d+) (.*)$')
    if ends and tonumber(ends) > now and tonumber(ends) <= now + 2 * lasts then found[flat[i]] = holder
    else redis.call('HDEL', key, flat[i]) end
  end
  return found
end
local function keep(key, field, holder)
  redis.call('HSET', key, field, string.format('%.0f %s', now + lasts, holder))
end
redis.call('SET', KEYS[1], string.format('%.0f', now), 'NX')
redis.call('PEXPIRE', KEYS[1], math.floor(lasts * 0.6))
local settled = math.abs(now - redis.call('GET', KEYS[1])) > lasts
keep(KEYS[2], me, about)
local leases = living(KEYS[3])
for partition, claim in pairs(cjson.decode(ARGV[4])) do
  if leases[partition] == me or (not leases[partition] and (claim == 'held' or settled)) then
    leases[partition] = me
    keep(KEYS[3], partition, me)
  end
end
return cjson.encode({settled = settled, copies = living(KEYS[2]), leases = leases})
"""
_LEAVE = """
redis.call('HDEL', KEYS[2], ARGV[1])
local flat = redis.call('HGETALL', KEYS[3])
for i = 1, #flat, 2 do
  if string.match(flat[i + 1], '^%d+ (.*)$') == ARGV[1] then redis.call('HDEL', KEYS[3], flat[i]) end
end
"""


@dataclass(frozen=True)
class Copy:
    service: str
    name: str
    address: Address | None


@dataclass(frozen=True)
class Roll:
    settled: bool
    """Redis has been up for long enough for every living process to have reported."""
    copies: dict[str, Copy]
    """Of every service, by token."""
    leases: dict[int, str]
    """For this service: each leased partition's holder."""


def connect(settings: RedisSettings) -> Redis:
    given: dict[str, Any] = {"password": settings.password or None}
    if settings.authority:
        given["ssl_ca_certs"] = str(settings.authority)
    try:
        client: Redis = Redis.from_url(
            settings.url,
            retry=Retry(NoBackoff(), 0),
            socket_timeout=_ANSWERS_WITHIN,
            socket_connect_timeout=_ANSWERS_WITHIN,
            **given,
        )
    except ValueError:
        raise UserError("BAKTER_REDIS is not an address such as redis://127.0.0.1:6379") from None
    return client


class Directory:
    def __init__(self, redis: Redis, prefix: str, copy: Copy) -> None:
        self.token = secrets.token_hex(8)
        """A copy that has restarted has its old name, but none of its leases."""
        self.copy = copy
        self._keys = [f"{prefix}:{key}" for key in ("since", "copies", f"owners:{copy.service}")]
        self._about = json.dumps([copy.service, copy.name, str(copy.address or "")])
        self._beat, self._leave = redis.register_script(_BEAT), redis.register_script(_LEAVE)

    async def beat(self, held: Collection[int] = (), wanted: Collection[int] = ()) -> Roll:
        claims = json.dumps(dict.fromkeys(wanted, "wanted") | dict.fromkeys(held, "held"))
        async with asyncio.timeout(2 * _ANSWERS_WITHIN):
            arguments = [self.token, self._about, str(round(LEASE_SECONDS * 1000)), claims]
            answer = json.loads(await self._beat(self._keys, arguments))
        copies = {token: _copy(*json.loads(about)) for token, about in dict(answer["copies"]).items()}
        return Roll(
            answer["settled"], copies, {int(n): holder for n, holder in dict(answer["leases"]).items()}
        )

    async def leave(self) -> None:
        async with asyncio.timeout(_ANSWERS_WITHIN):
            await self._leave(self._keys, [self.token])


async def living_copies(redis: Redis, prefix: str) -> list[Copy]:
    """Unlike a beat, it leaves no trace."""
    seconds, _ = await redis.time()
    found = await cast(Awaitable[list[bytes]], redis.hvals(f"{prefix}:copies"))
    beats = (value.split(b" ", 1) for value in found)
    return [_copy(*json.loads(about)) for ends, about in beats if int(ends) > seconds * 1000]


def _copy(service: str, name: str, address: str, *_: object) -> Copy:
    return Copy(service, name, Address.parse(address) if address else None)
