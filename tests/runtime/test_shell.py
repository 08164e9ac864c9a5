"""The promises under failure, with real links and a real log."""

import asyncio
import gc
import sqlite3
import threading
import time
import weakref
from contextlib import closing, contextmanager

import grpc
import pytest

from bakter.runtime.core import FIELD, INTERLOCKING, LEASE_SECONDS, LOGBOOK, POINTS, SIGNALS
from bakter.runtime.credentials import ServiceCredentials
from bakter.runtime.interpreter import spare_from_collection
from bakter.runtime.log_file import LogFile, read_facts
from bakter.v1.link_pb2_grpc import LinkServiceStub
from runtime.in_process import in_process
from runtime.toy_field import ToyField


@pytest.fixture
def run(tmp_path):
    async def inside(scenario, **options):
        async with in_process(tmp_path, **options) as up:
            await scenario(up)

    return lambda scenario, **options: asyncio.run(inside(scenario, **options))


async def clear_k(up):
    assert await up.do("route set K II") == "done"
    await up.shows("signal", "K", "proceed")


@contextmanager
def log_taken(folder):
    with closing(sqlite3.connect(folder / "log.sqlite", timeout=60, isolation_level=None)) as db:
        db.execute("BEGIN IMMEDIATE")
        yield


@pytest.mark.parametrize(("silent", "towards"), [(INTERLOCKING, SIGNALS), (SIGNALS, FIELD)])
def test_silence_on_an_open_link_drops_the_signal_and_keeps_the_lock(run, silent, towards):
    async def scenario(up):
        await clear_k(up)
        links = up.system.simulation.shells[silent].links
        send = links.send
        links.send = lambda frame: frame.receiver == towards or send(frame)
        await up.shows("signal", "K", "stop")
        del links.send
        await up.until(lambda: any("lease-lapsed" in alarm["name"] for alarm in up.client.show("alarm")))
        assert "locked" in await up.words("point", "V5")

    run(scenario)


def test_a_broken_link_drops_the_signal_and_is_opened_again(run):
    async def scenario(up):
        await clear_k(up)
        up.system.simulation.shells[SIGNALS].links.close(FIELD)
        assert not up.system.is_ready()
        await up.shows("signal", "K", "stop")
        await up.until(up.system.is_ready)
        await up.shows("route", "K>II", "locked")
        await up.until(lambda: up.client.do("route set K II")["outcome"] == "OUTCOME_DONE")
        await up.shows("signal", "K", "proceed")

    run(scenario)


def test_a_process_that_is_starved_of_the_processor_drops_no_link_and_no_signal(run):
    async def scenario(up):
        await clear_k(up)
        links = up.system.simulation.shells[SIGNALS].links
        streams = list(links.streams.open)
        # It gets on a little between the pauses, and none of them is long enough to look like a stall.
        for _ in range(15):
            time.sleep(LEASE_SECONDS / 10)
            up.system.clock.now()
        assert await up.do("signal hold M") == "done"
        assert list(links.streams.open) == streams
        assert "proceed" in await up.words("signal", "K")

    run(scenario)


def test_a_reset_frees_the_sites_that_were_spared_from_collection(run):
    async def scenario(up):
        old = weakref.ref(up.system.simulation.shells[INTERLOCKING]._seats["hatar-ut"].host)
        spare_from_collection()
        await up.system.simulation.reset("instructor")
        assert old() is None

    thresholds = gc.get_threshold()
    try:
        run(scenario)
    finally:
        gc.unfreeze()
        gc.set_threshold(*thresholds)


def test_the_logbook_keeps_its_place_at_a_quiet_site_too(run, tmp_path, monkeypatch):
    monkeypatch.setattr("bakter.runtime.reading._KEEP_PLACE_SECONDS", 0.1)

    def kept():
        return int(read_facts(tmp_path / "log.sqlite", "hatar-ut", LOGBOOK).get("#seen simulator", 0))

    async def scenario(up):
        # No book has an entry for this.
        await clear_k(up)
        last = up.system.simulation.shells[FIELD]._seats["hatar-ut"].host._event_number
        await up.until(lambda: kept() >= last)

    run(scenario)


def test_with_the_log_down_only_stop_orders_are_taken(run, tmp_path):
    async def scenario(up):
        await clear_k(up)
        field = up.system.simulation.shells[FIELD]._seats["hatar-ut"].host
        with log_taken(tmp_path):
            assert await up.do("signal stop K") == "applied"
            await up.until(lambda: not field._leased)
            assert await up.do("route set K II") == "refused"
            assert not up.system.is_ready()
            assert (await asyncio.to_thread(up.client.call, "Show"))["silentServices"] == ["log"]
        await up.until(up.system.is_ready)
        await up.shows("signal", "K", "stop")
        await clear_k(up)

    run(scenario)


def test_a_route_that_commits_late_locks_but_clears_nothing(run, tmp_path):
    async def scenario(up):
        with log_taken(tmp_path):
            assert await up.do("route set K II") == "unspecified"
        await up.shows("route", "K>II", "locked")
        assert await up.words("signal", "K") == ["stop"]

    run(scenario)


def test_done_waits_for_the_disk_and_waiting_acts_commit_together(run, monkeypatch):
    groups, disk, write = [], threading.Event(), LogFile.write

    def slow_write(self, records, site_time=None):
        disk.wait(60)
        groups.append([event.act.line for record in records for event in record.events if event.act.line])
        write(self, records, site_time)

    async def scenario(up):
        monkeypatch.setattr("bakter.runtime.sqlite_log._HUNG_SECONDS", 60)
        monkeypatch.setattr(LogFile, "write", slow_write)
        host = up.system.simulation.shells[INTERLOCKING]._seats["hatar-ut"].host
        acts = [asyncio.create_task(up.do(f"signal hold {signal}")) for signal in "KLM"]
        await up.until(lambda: sum(bool(waiting.answers) for waiting in list(host._uncommitted)) == 3)
        assert not any(act.done() for act in acts)
        disk.set()
        assert await asyncio.gather(*acts) == ["done"] * 3
        assert max(map(len, groups)) >= 2

    run(scenario)


def test_a_core_that_raises_ends_the_system_and_is_not_acknowledged(run, monkeypatch):
    monkeypatch.setattr("bakter_gateway.peers._ANSWER_SECONDS", 0.5)

    class Faulty(ToyField):
        def on_act(self, act, out):
            raise KeyError("a bug")

    async def scenario(up):
        assert await up.do("field occupy ferde-utca/I") == "unspecified"
        await up.until(up.system.supervisor.ending.is_set)
        assert up.system.supervisor.failed

    run(scenario, field=Faulty)


def test_a_link_takes_only_the_services_that_should_call(run):
    async def scenario(up):
        address = str(up.system.simulation.addresses[SIGNALS])
        credentials = up.system.simulation._around.credentials
        for token, code in (
            ("", "UNAUTHENTICATED"),
            (up.system.logins.secret, "UNAUTHENTICATED"),
            (ServiceCredentials().of(INTERLOCKING), "UNAUTHENTICATED"),
            (credentials.of(POINTS), "PERMISSION_DENIED"),
        ):
            async with grpc.aio.insecure_channel(address, [("grpc.enable_http_proxy", 0)]) as channel:
                call = LinkServiceStub(channel).Exchange(metadata=[("authorization", f"Bearer {token}")])
                assert (await asyncio.wait_for(call.code(), 20)).name == code
        assert up.system.is_ready()

    run(scenario)
