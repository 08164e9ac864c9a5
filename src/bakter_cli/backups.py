"""What `bakter backup`, `bakter restore` and `make cluster RESTORE=` share."""

import asyncio
import logging
import math
import os
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

from bakter.backup import into_kafka
from bakter.backup.contents import Contents
from bakter.backup.file import BackupFile
from bakter.backup.fresh_start import fresh_start
from bakter.cluster import admin, directory
from bakter.cluster.identity import Secrets
from bakter.cluster.kafka import FAILURES
from bakter.cluster.settings import Settings
from bakter.errors import UserError
from bakter.runtime.data_folder import write_private
from bakter.site.model import Site
from bakter_cli.status import NoAnswer
from bakter_cli.wiring import SERVICES

SERVICE_NAMES = [service.name for service in SERVICES]


def means_cluster(data: str | None) -> bool:
    return not data and bool(os.environ.get("BAKTER_KAFKA", "").strip())


@contextmanager
def reporting_kafka(consequence: str) -> Iterator[None]:
    # It would report each failed attempt.
    logging.getLogger("aiokafka").setLevel(logging.CRITICAL)
    try:
        yield
    except admin.Refused as error:
        raise UserError(f"{error}; {consequence}") from None
    except admin.Unreachable as error:
        raise NoAnswer(f"{error}; {consequence}") from None
    except FAILURES as error:
        if getattr(error, "filename", None):
            raise
        raise NoAnswer(f"no answer from Kafka ({error!s:.200}); {consequence}") from None


def restore_cluster(backup: BackupFile, contents: Contents, settings: Settings) -> list[str]:
    """Gives what the user should know."""
    kafka, start = settings.kafka, fresh_start(contents, SERVICE_NAMES, time.time())
    if running := asyncio.run(_running(settings)):
        raise UserError(
            f"{running[0]} is running under the prefix {settings.prefix}; stop every process first"
        )
    asyncio.run(into_kafka.restore(backup, contents, start, kafka, SERVICE_NAMES))
    return _restore_secret(contents.head.secret, Secrets(settings.secrets).login)


def clock_offset(contents: Contents) -> int:
    """With which a cluster that starts now goes on from the backup's time."""
    return math.ceil(contents.site_time - time.time())


def site_notes(contents: Contents, sites: Sequence[Site]) -> list[str]:
    at_hand, notes = {site.id: site for site in sites}, []
    for name in contents.sites:
        if (site := at_hand.get(name)) is None:
            notes.append(f"The backup also has {name}, which needs its site file to run.")
        elif contents.digests(name) - {site.digest}:
            notes.append(
                f"{name} ran another site file than {site.path}. A locked route that this one changes"
                " will be dropped, with an alarm."
            )
    return notes


def as_json(path: Path, contents: Contents) -> dict[str, Any]:
    return {
        "file": str(path),
        "made": _utc(contents.head.made),
        "siteTime": _utc(contents.site_time),
        "sites": {site: sorted(contents.digests(site)) for site in contents.sites},
        "records": contents.records,
        "events": contents.events,
    }


def in_words(path: Path, contents: Contents) -> str:
    sites = ", ".join(contents.sites) or "no site"
    return f"{path}: {contents.events:,} events of {sites}, as at {_utc(contents.head.made)}"


def _utc(moment: float) -> str:
    return f"{datetime.fromtimestamp(moment, UTC):%Y-%m-%dT%H:%M:%SZ}"


async def _running(settings: Settings) -> list[str]:
    """A gateway writes to no log, so only Redis knows of it. A restore does not need Redis otherwise."""
    with suppress(UserError, *directory.FAILURES):
        async with directory.connect(settings.redis) as redis:
            return [copy.name for copy in await directory.living_copies(redis, settings.prefix)]
    return []


def _restore_secret(secret: str, file: Path) -> list[str]:
    """Another secret may be in use by another cluster, or may have replaced one that had leaked."""
    try:
        differs = file.exists() and file.read_text(errors="replace").strip() != secret
        if secret and differs:
            write_private(beside := file.with_name(f"{file.name}.restored"), secret + "\n")
            return [f"{file} has another secret, and is kept. To use the backup's, move {beside} over it."]
        if secret and not file.exists():
            file.parent.mkdir(0o700, parents=True, exist_ok=True)
            write_private(file, secret + "\n")
    except OSError as error:
        return [f"The operator's secret is not restored, as {file} cannot be written: {error.strerror}."]
    return []
