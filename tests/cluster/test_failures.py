"""The promises under failure, on real servers and under traffic."""

import asyncio
import re
import signal
from concurrent.futures import ThreadPoolExecutor

import pytest
from redis import Redis

from bakter.cluster.clients import Reader
from bakter.cluster.topics import Topics, partition_of
from bakter.v1.events_pb2 import Event
from bakter_cli.local.cluster import Cluster
from bakter_cli.wiring import SERVICES
from cluster_bench import QUIET, ClusterBench, quiet_site
from prometheus_server import Prometheus
from running import bakter, wait_for

ROUTE, SIGNAL = "L hatar-ut", "signal L"
_TESTED_APART = ("interlocking", "logbook")
_BUNDLED = "hatar-ut,mester-utca"


@pytest.fixture(scope="module")
def running(tmp_path_factory, kafka, redis):
    folder = tmp_path_factory.mktemp("failures")
    variables = {"BAKTER_PREFIX": "failures", "BAKTER_SITES": f"{_BUNDLED},{quiet_site(folder / 'site')}"}
    # With Redis down at first, the copies all register together.
    redis.stop()
    with Cluster(folder / "data", kafka, redis, variables) as cluster:
        bench = ClusterBench(cluster)
        bench.first_owners = {
            site: [
                m.name
                for m in cluster.members.values()
                if bench.metric(m, "bakter_owner", site=site, service="interlocking")
            ]
            for site in ("hatar-ut", "mester-utca")
        }
        yield bench


@pytest.fixture
def bench(running, kafka, redis):
    """Whatever an earlier test has left behind, this one starts with a route cleared."""
    for member in running.cluster.members.values():
        if not member.running:
            member.start()
        member.signal(signal.SIGCONT)
    running.cluster.wait_until_ready()
    running.clear(ROUTE)
    return running


def test_the_sites_are_spread_over_the_copies(running):
    assert running.first_owners == {"hatar-ut": ["interlocking-1"], "mester-utca": ["interlocking-2"]}


def test_the_standby_takes_over_from_a_killed_interlocking_with_every_lock(bench):
    locks, owner = bench.locked(), bench.owner("interlocking")
    assert ("point", "ferde-utca/V8") in locks
    with bench.audited():
        owner.kill()
        bench.expect(SIGNAL, "stop")
        bench.owner("interlocking", but=owner)
        bench.cluster.wait_until_ready()
        assert bench.locked() == locks
        assert bench.ask("point throw V8 straight") == "refused"
        bench.clear(ROUTE)
        # The route setter clears the signals for its trams again by itself.
        seen = len(bench.events("hatar-ut"))
        wait_for(
            lambda: any(
                "proceed" in event.get("element", {}).get("words", ())
                for event in bench.events("hatar-ut")[seen:]
            ),
            "a signal to clear for a tram",
            240,
        )


@pytest.mark.parametrize("service", [*(s.name for s in SERVICES if s.name not in _TESTED_APART), "gateway"])
def test_a_killed_service_comes_back_and_nothing_is_lost(bench, service):
    locks, member = bench.locked(), bench.cluster[f"{service}-1"]
    with bench.audited():
        member.kill()
        if service in ("points", "signals"):
            bench.expect(SIGNAL, "stop")
        member.start()
    assert bench.locked() == locks


def test_a_frozen_owner_that_is_replaced_and_woken_commits_nothing_and_moves_nothing(bench):
    bench.do("signal stop L")
    frozen, hold = bench.owner("interlocking"), "signal hold M from-the-frozen"
    before = bench.words("point", "V8")
    with bench.audited():
        frozen.signal(signal.SIGSTOP)
        try:
            # These lie in its socket, and are the first that it finds on waking.
            assert bench.ask(f"route set {ROUTE}") == bench.ask(hold) == "unspecified"
            successor = bench.owner("interlocking", but=frozen)
            bench.expect("point V8", " ".join(before))
            seen = len(bench.events(QUIET))
        finally:
            frozen.signal(signal.SIGCONT)
        wait_for(lambda: bench.metric(frozen, "bakter_owner") == 0, "the old owner to step down")
        assert bench.owner("interlocking") is successor
    moved = [
        e["element"] for e in bench.events(QUIET)[seen:] if e["service"] == "simulator" and "element" in e
    ]
    assert not [each for each in moved if {"proceed", "moving"} & set(each["words"])]
    assert bench.times_done(hold) == 0
    bench.expect(SIGNAL, "stop")


@pytest.mark.parametrize("how", ["killed", "frozen"])
def test_while_kafka_is_away_only_stop_orders_work_and_all_recovers_unaided(bench, kafka, how):
    pids = {member.name: member.pid for member in bench.cluster.members.values()}
    with bench.audited():
        bench.clear(ROUTE)
        kafka.kill() if how == "killed" else kafka.signal(signal.SIGSTOP)
        try:
            assert bench.ask("signal stop L") == "applied"
            bench.expect(SIGNAL, "stop")
            assert bench.ask(f"route set {ROUTE}") == bench.ask("point throw V5 straight") == "refused"
            wait_for(lambda: "log" in bench.client.call("Show")["silentServices"], "the gateway to notice")
            assert bench.ask("signal hold N") == "applied"
            bench.expect(SIGNAL, "stop")
        finally:
            kafka.start() if how == "killed" else kafka.signal(signal.SIGCONT)
        bench.expect("signal N", "held")
        bench.expect(SIGNAL, "stop")
        bench.do("signal release N")
        bench.clear(ROUTE)
    assert {member.name: member.pid for member in bench.cluster.members.values() if member.running} == pids


def test_redis_comes_back_empty_and_nothing_is_lost(bench, redis):
    locks, owner, settings = bench.locked(), bench.owner("interlocking"), bench.cluster.settings.redis
    takeovers = bench.metric(owner, "bakter_takeovers_total")
    with bench.audited():
        redis.kill()
        wait_for(lambda: bench.metric(owner, "bakter_redis_up") == 0, "the owner to notice")
        assert bench.ask("signal stop L") == "done"
        bench.expect(SIGNAL, "stop")
        bench.clear(ROUTE)
        redis.start()
        with Redis.from_url(settings.url, password=settings.password, ssl_ca_certs=settings.authority) as db:
            state = wait_for(lambda: db.hget(f"failures:state:{QUIET}", "point ferde-utca/V8"), "live state")
            assert b"diverging locked" in state
            since = int(db.get("failures:since")) / 1000
            wait_for(lambda: db.time()[0] > since + 5, "the time in which a standby would have taken over")
    assert (bench.locked(), bench.owner("interlocking")) == (locks, owner)
    assert bench.metric(owner, "bakter_takeovers_total") == takeovers


def test_a_stalled_consumer_holds_up_no_command_and_then_catches_up(bench):
    async def consume():
        reader, numbers = Reader(bench.cluster.settings.kafka), []
        batches = reader.follow(Topics("failures").events, {partition_of(QUIET): 0})
        stalled = False
        async for batch in batches:
            events = [Event.FromString(value) for _, _, value in batch]
            numbers += [e.number for e in events if (e.site, e.service) == (QUIET, "interlocking")]
            if any(event.act.line == "signal release K" for event in events):
                break
            if not stalled:
                # It blocks its own event loop, so it neither reads nor answers Kafka.
                stalled = True
                for count in range(200):
                    bench.do(f"signal hold K stalled-{count}" if count == 199 else "signal stop K")
                bench.do("signal release K")
        await batches.aclose()
        await reader.close()
        return numbers

    with bench.audited():
        numbers = list(dict.fromkeys(asyncio.run(consume())))
    assert numbers == list(range(1, len(numbers) + 1))
    assert len(numbers) > 200


def test_every_dashboard_query_has_data_and_no_label_holds_typed_text(bench, tmp_path):
    members = bench.cluster.members.values()
    with Prometheus(tmp_path, [f"127.0.0.1:{member.metrics_port}" for member in members]) as prometheus:
        wait_for(lambda: bench.ask("point throw V8 straight") == "refused", "a refusal to count")
        # After a takeover a tram may have entered the route, so cancelling would not free it.
        bench.do("route release L --confirm")
        # Only a throw that arrives is timed, and the trams may all be standing.
        bench.do("point throw V8 straight")
        bench.expect("point V8", "straight")

        def filled():
            found = prometheus.check_dashboard()
            assert found.invalid == {}
            return not found.empty

        wait_for(filled, "every panel to have data", 120)
    known = {"site", "service", "peer", "rule", "kind", "consumer", "le"}
    assert all(labels <= known for labels in bench.label_names())


def test_a_rolling_restart_goes_onto_a_changed_site_file_and_back(bench, tmp_path):
    def renamed(text):
        return re.sub(r"(?<![\w-])N(?![\w-])", "N2", text)

    changed = {"BAKTER_SITES": f"{_BUNDLED},{quiet_site(tmp_path / 'changed', renamed)}"}
    bench.do("signal hold K works")
    locks = bench.locked()
    for variables, name in ((changed, "N2"), ({}, "N")):
        with bench.audited():
            for member in bench.cluster.members.values():
                assert member.stop() == 0, member.output()
                member.start(**variables)
                wait_for(member.ready, f"{member.name} to be ready")
        bench.expect(f"signal {name}", "stop")
        bench.expect("signal K", "held")
        assert bench.locked() == locks
        bench.clear(ROUTE)
    bench.do("signal release K")


def test_a_killed_logbook_leaves_no_gap_and_no_double_entry(bench):
    logbook, notes = bench.cluster["logbook-1"], [f"note {count}" for count in range(40)]
    with bench.audited(), ThreadPoolExecutor(1) as writer:
        bench.do("field train 901 --at M")
        wait_for(lambda: any(entry["subject"] == "901" for entry in bench.train_log(QUIET)), "its entry")
        written = [writer.submit(bench.do, f"book write train {note}") for note in notes]
        written[5].result()
        logbook.kill()
        bench.do("field train 902 --at N")
        wait_for(lambda: ("902", "entered") in bench.train_times(QUIET), "a tram to enter meanwhile")
        logbook.start()
        for each in written:
            each.result()
    entries = bench.check_train_log(QUIET)
    assert [entry["text"]["en"] for entry in entries if entry["kind"] == "note"] == notes
    bench.check_train_log("hatar-ut")


def numbered(events):
    return {(event["site"], event["service"], event["number"]): event for event in events}


def test_a_backup_under_traffic_goes_on_in_empty_topics(bench, kafka, redis, tmp_path):
    """It is the last, as it ends the cluster."""
    old, file = bench, str(tmp_path / "backup")
    old.do("signal hold K before-the-backup")
    old.do("book write train before the backup")
    token = old.client.call("CreateToken", name="board", role="viewer")["token"]
    wait_for(lambda: "before the backup" in str(old.train_log(QUIET)), "the note")
    # The backup then has a tram that its books do not have yet.
    old.cluster["logbook-1"].kill()
    old.do("field train 903 --at K")
    wait_for(lambda: ("903", "entered") in old.train_times(QUIET), "a tram to enter")
    locks, book, history = old.locked(), old.train_log(QUIET), numbered(old.events())
    made = bakter("backup", file, "--data", str(old.cluster.folder.path))
    assert made.returncode == 0, made.stderr
    old.cluster.kill()

    kept = {name: old.cluster.variables[name] for name in ("BAKTER_SITES", "BAKTER_CLOCK_OFFSET")}
    cluster = Cluster(tmp_path / "data", kafka, redis, kept | {"BAKTER_PREFIX": "restored"})
    restored = bakter("restore", file, **cluster.variables)
    assert restored.returncode == 0, restored.stderr
    with cluster:
        new = ClusterBench(cluster)
        assert cluster.token == old.cluster.token
        assert bakter("show", **cluster.variables, BAKTER_TOKEN=token).returncode == 0
        new.expect("signal K", "held")
        assert new.locked() == locks
        new.do("book write train after the restore")
        new.clear(ROUTE)
        wait_for(lambda: history.keys() <= numbered(new.events()).keys(), "the whole history")
        assert history.items() <= numbered(new.events()).items()
        entries = new.check_train_log(QUIET)
        assert entries[: len(book)] == book
        assert "903" in [entry["subject"] for entry in entries[len(book) :]]
        new.check_train_log("hatar-ut")
        new.check_events()
