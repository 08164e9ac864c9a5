"""Opens the history: beside a running gateway, or from the folder of a system that has stopped."""

import asyncio
import sqlite3
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from functools import partial

from google.protobuf import json_format
from google.protobuf.message import Message

from bakter.acts.permissions import EVERY_SITE, OWNER, Caller
from bakter.errors import BadFile, UserError
from bakter.names import find
from bakter.runtime.data_folder import DataFolder
from bakter.runtime.file_pruning import read_summaries
from bakter.runtime.log_file import LogFile, read_events
from bakter.site.loading import bundled_sites, load_site
from bakter.site.model import Site
from bakter.v1 import history_pb2 as pb
from bakter.v1.events_pb2 import Event
from bakter.v1.log_pb2 import Record
from bakter_cli.client import Json
from bakter_gateway.choosing import only
from bakter_gateway.history.indexed_log import Events, IndexedLog
from bakter_gateway.history.service import History
from bakter_gateway.live import LiveSite
from bakter_gateway.peers import Peers


def indexed_log(folder: DataFolder, log: Events, peers: Peers) -> IndexedLog:
    files = {site: live.site.path for site, live in peers.sites.items()}
    return IndexedLog(folder.history_index, log, files, partial(_summaries, folder))


def _summaries(folder: DataFolder) -> list[Record]:
    """A cluster's gateway has no log, and reads the public events, which pruning does not touch."""
    return read_summaries(folder.log) if folder.log.exists() else []


async def rehearse(site: Site, request: pb.MakeDrillRequest, stretch: pb.Stretch) -> pb.MakeDrillResponse:
    # Imported late: it loads every service.
    from bakter_cli import rehearsing

    return await rehearsing.rehearse(site, request, stretch)


class _StoppedLog:
    def __init__(self, folder: DataFolder) -> None:
        self._path = folder.log

    async def events(self, sites: frozenset[str], after: int, limit: int) -> tuple[list[Event], int]:
        try:
            return read_events(self._path, sites, after, limit)
        except sqlite3.Error as error:
            raise BadFile(self._path, None, f"the log cannot be read: {error}") from None


@contextmanager
def stopped_history(folder: DataFolder, wanted: str) -> Iterator[Callable[..., Json]]:
    """Gives a function that answers as `Client.call` does."""
    with folder.held(), closing(LogFile(folder.log)) as file, asyncio.Runner() as runner:
        log = IndexedLog(folder.history_index, _StoppedLog(folder), {}, partial(_summaries, folder))
        runner.run(log.catch_up())
        site = _site(log.index.site_files(), wanted)
        stopped = file.site_time([site.id]) or 0.0
        history = History(log, {site.id: LiveSite(site, ())}, lambda: stopped, rehearse, patience=None)
        methods: dict[str, tuple[Callable[..., object], type[Message]]] = {
            "ListPeriods": (history.list_periods, pb.ListPeriodsRequest),
            "GetPast": (history.get_past, pb.GetPastRequest),
            "ShowPast": (history.show_past, pb.ShowPastRequest),
            "MakeDrill": (history.make_drill, pb.MakeDrillRequest),
        }

        def call(method: str, **fields: object) -> Json:
            function, request = methods[method]
            work = function(
                json_format.ParseDict(fields, request()), Caller("", OWNER, frozenset([EVERY_SITE]))
            )
            assert asyncio.iscoroutine(work)
            return json_format.MessageToDict(runner.run(work), always_print_fields_with_no_presence=True)

        yield call


def _site(files: dict[str, str], wanted: str) -> Site:
    if not files:
        raise UserError("the log holds no events")
    site = find("site", wanted, files) if wanted else only(files)[0]
    # The folder may have been brought from another machine.
    for given in (files[site], *[site] * (site in bundled_sites())):
        try:
            if (loaded := load_site(given)).id == site:
                return loaded
        except UserError:
            pass
    raise UserError(f"the history of {site} needs its site file; run `bakter up` with it on this folder once")
