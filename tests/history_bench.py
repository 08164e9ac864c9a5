"""A virtual system whose records go into a real log file, with the gateway's history over that."""

import asyncio
import sqlite3
from contextlib import closing
from functools import partial

from bakter.acts.parsing import parse_act
from bakter.acts.permissions import EVERY_SITE, OWNER, Caller
from bakter.drill.recorded.rehearsal import make_drill
from bakter.drill.virtual import VirtualSystem
from bakter.runtime.core import Options
from bakter.runtime.file_pruning import read_summaries
from bakter.runtime.log_file import LogFile, read_events
from bakter.site.calendar import parse_start
from bakter.v1 import history_pb2 as pb
from bakter.v1.acts_pb2 import OUTCOME_DONE
from bakter.view import KINDS
from bakter_cli.wiring import SERVICES
from bakter_gateway.history.indexed_log import IndexedLog
from bakter_gateway.history.service import History
from bakter_gateway.live import LiveSite
from bench import bundled

OWNER_OF_ALL = Caller("operator", OWNER, frozenset([EVERY_SITE]))


class Recorded(VirtualSystem):
    def __init__(self, folder, site, traffic=False, seed=0, start="10:00"):
        site = bundled(site)
        super().__init__(site, SERVICES, Options(traffic=traffic, seed=seed), parse_start(start, site.zone))
        self.folder, self.began, self.unwritten, self.events_read = folder, self.now, [], 0
        self.live = LiveSite(site, ())
        self.live.view = self.view
        self.open_history()
        self.start_all()

    def open_history(self, summaries=None):
        files = {self.site.id: self.site.path}
        summaries = summaries or partial(read_summaries, self.folder / "log.sqlite")
        self.indexed = IndexedLog(self.folder / "history.sqlite", self, files, summaries)
        self.history = History(self.indexed, {self.site.id: self.live}, lambda: self.now, rehearse, None)

    def append(self, record):
        self.unwritten.append(record)
        super().append(record)

    def act(self, line, by="operator", place=""):
        reply = self.do(parse_act(self.site, line, place), by)
        assert reply.outcome == OUTCOME_DONE, reply

    def write(self):
        with closing(LogFile(self.folder / "log.sqlite")) as log:
            log.adopt(self.unwritten)
        self.unwritten = []

    def prune(self, share):
        with closing(sqlite3.connect(self.folder / "log.sqlite")) as db, db:
            db.execute(
                "DELETE FROM records WHERE position < (SELECT max(position) FROM records) * ?", (share,)
            )

    async def events(self, sites, after, limit):
        found, after = read_events(self.folder / "log.sqlite", sites, after, limit)
        self.events_read += len(found)
        return found, after

    def call(self, method, caller=OWNER_OF_ALL, **fields):
        if self.unwritten:
            self.write()
        request = getattr(pb, f"{method.title().replace('_', '')}Request")(**fields)
        return asyncio.run(getattr(self.history, method)(request, caller))

    def shown_now(self):
        return {(kind, name): self.view.words(kind, name) for kind in KINDS for name in self.view.names(kind)}

    def shown_at(self, time, **fields):
        return {(e.kind, e.name): list(e.words) for e in self.call("show_past", time=time, **fields).elements}


async def rehearse(site, request, stretch):
    return make_drill(site, SERVICES, stretch, request.start, request.title)
