"""Fetches one answer of a feed, within limits of time and size, and has it read.

Whatever goes wrong comes out as one word. A library's own message could quote the address, and the key.
"""

import asyncio
import json
import logging
import os
import sys
from asyncio.subprocess import DEVNULL, PIPE, Process
from collections.abc import AsyncIterator, Collection
from contextlib import asynccontextmanager, suppress

import httpx

from bakter.outside import FeedSettings, is_loopback
from bakter.v1.outside_pb2 import FeedReport
from bakter_gateway.feeds_in.formats import ID_PREFIX

MOST_BYTES = 16 << 20
PATIENCE = 10.0
"""Seconds for the whole answer, and as many again for reading it."""

# At its usual level httpx logs every address, with its query.
logging.getLogger("httpx").setLevel(logging.WARNING)


class _Failed(Exception):
    def __init__(self, state: str) -> None:
        self.state = state


class Fetcher:
    def __init__(self, feed: FeedSettings) -> None:
        """Slow, as it loads the system's certificates."""
        self._feed, self._tls = feed, httpx.create_ssl_context()

    async def fetch(self, wanted: Collection[str], after: float = 0.0) -> FeedReport:
        """Its reader starts while it waits, and so is ready when the answer comes."""
        try:
            async with _reader(self._feed.format) as reader:
                await asyncio.sleep(after)
                async with asyncio.timeout(PATIENCE):
                    body = await self._download(wanted)
                question = json.dumps(list(wanted)).encode() + b"\n"
                answer, _ = await asyncio.wait_for(reader.communicate(question + body), PATIENCE)
                return FeedReport(state="malformed") if reader.returncode else FeedReport.FromString(answer)
        except _Failed as failed:
            return FeedReport(state=failed.state)
        except TimeoutError:
            return FeedReport(state="slow")
        except Exception:
            return FeedReport(state="down")

    async def _download(self, wanted: Collection[str]) -> bytes:
        feed, body = self._feed, bytearray()
        url = httpx.URL(feed.url)
        if feed.format == "json":
            url = url.copy_merge_params({"stopId": [ID_PREFIX + stop for stop in sorted(wanted)]})
        if feed.key:
            url = url.copy_set_param("key", feed.key)
        # A compressed answer could swell past any limit, and a redirect would take the key elsewhere.
        client = httpx.AsyncClient(
            verify=self._tls,
            trust_env=not is_loopback(feed.url),
            timeout=None,
            follow_redirects=False,
            headers={"Accept-Encoding": "identity"},
        )
        async with client, client.stream("GET", url) as answer:
            if not answer.is_success:
                raise _Failed("refused" if answer.status_code in (401, 403) else "down")
            async for chunk in answer.aiter_raw():
                body += chunk
                if len(body) > MOST_BYTES:
                    raise _Failed("oversized")
        if not body:
            raise _Failed("empty")
        return bytes(body)


@asynccontextmanager
async def _reader(form: str) -> AsyncIterator[Process]:
    variables = {name: value for name, value in os.environ.items() if not name.startswith("BAKTER_")}
    process = await asyncio.create_subprocess_exec(
        *(sys.executable, "-P", "-m", "bakter_gateway.feeds_in.reader", form),
        stdin=PIPE,
        stdout=PIPE,
        stderr=DEVNULL,
        env=variables,
    )
    try:
        yield process
    finally:
        with suppress(ProcessLookupError):
            process.kill()
        await process.wait()
