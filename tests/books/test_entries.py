"""What the logbook enters, on the virtual clock."""

import shlex
from datetime import datetime

import pytest

from bakter.acts.grammar import FORMS, SPECIAL_ACTS
from bakter.acts.parsing import parse_act
from bakter.drill.day import Day
from bakter.errors import UserError
from bakter.runtime.log import Recovered
from bakter.runtime.resets import reset_record
from bakter.site.calendar import parse_start
from bakter.v1.events_pb2 import Event
from bakter_cli.wiring import SERVICES
from bakter_logbook.chain import Audit
from bakter_logbook.wording import ACTS
from bench import Bench, bundled


def entries(events, book):
    return [e.entry for e in events if f"{e.entry.place}/{e.entry.book}" == book]


def said(bench, book):
    return [(entry.author, entry.text.en) for entry in entries(bench.events, book)]


@pytest.mark.parametrize(
    "typed",
    [
        "A tram's pantograph broke",
        'He said "stop"  twice \\ --store --json',
        "=HYPERLINK(1); <b>Őrült</b> {signal} %s 🚋",
        "--confirm is a word here",
        "two\nlines",
    ],
)
def test_text_is_kept_as_typed_whether_or_not_it_is_quoted(typed):
    bench = Bench("hatar-ut")
    bench.do(f"book write incident {typed}", f"book write incident {shlex.quote(typed)}")
    assert said(bench, "ferde-utca/incident") == [("operator", typed)] * 2


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("book write incident", "TEXT is missing"),
        ("book write incident ' '", "empty"),
        ("book write incident " + "x" * 8001, "at most 8000"),
        ("book write incidnet x", "nearest: incident"),
        ("book write electrical x", "no book 'electrical'"),
        ("book correct incident first x", "not an entry's number"),
    ],
)
def test_a_bad_entry_is_a_mistake_with_its_cause(line, cause):
    with pytest.raises(UserError, match=cause):
        parse_act(bundled("hatar-ut"), line)


def test_the_telephone_log_starts_at_one_when_the_month_turns_in_local_time():
    bench = Bench("szajol-mezotur", start="2026-03-31 23:59")
    bench.do("book write telephone one", "book write telephone two", "book write orders first")
    bench.wait(120)
    bench.restart("logbook")
    bench.do("book write telephone three", "book write orders second")
    bench.do("book correct telephone 1 April's", "book correct telephone 2026-03/2 March's")
    log = entries(bench.events, "szajol/telephone")
    assert [(e.month, e.number, e.strikes) for e in log] == [
        *[("2026-03", 1, 0), ("2026-03", 2, 0)],
        *[("2026-04", 1, 0), ("2026-04", 2, 3), ("2026-04", 3, 2)],
    ]
    assert log[2].time == "2026-03-31T22:01:00Z"
    assert [e.number for e in entries(bench.events, "szajol/orders")] == [1, 2]
    assert "no entry 2026-03/3" in bench.refused("book correct telephone 2026-03/3 x")
    assert "struck by entry 2026-04/3" in bench.refused("book correct telephone 2026-03/2 x")


def test_special_acts_enter_themselves_under_the_name_of_whoever_did_them():
    bench = Bench("szajol-mezotur", "tiszatenyo")
    bench.do("point lock 14 Cleaning", "route set A III", "signal stop A", by="controller")
    bench.do(f"circuit isolate {next(iter(bench.site.circuits))}", by="supervisor")
    bench.refused("point throw 14 straight")
    assert said(bench, "szajol/train") == [
        ("controller", "Point Tiszatenyő 14 locked (Cleaning). Counter: 1"),
        ("controller", "Signal Tiszatenyő A put to stop. Counter: 1"),
    ]
    assert [author for author, _ in said(bench, "szajol/electrical")] == ["supervisor"]


def test_in_local_mode_both_train_logs_have_the_handover_and_each_route():
    bench = Bench("szajol-mezotur", "tiszatenyo")
    bench.do("attendant tiszatenyo on", by="attendant")
    bench.do("control tiszatenyo local --confirm")
    bench.do("route set A III", by="attendant")
    assert said(bench, "szajol/train") == said(bench, "tiszatenyo/train") == [
        ("attendant", "Tiszatenyő: attendant on duty"),
        ("operator", "Tiszatenyő switched to local control"),
        ("attendant", "Route set locally, from Tiszatenyő A to III"),
    ]  # fmt: skip


def test_every_special_act_has_its_wording_and_every_wording_its_act():
    assert SPECIAL_ACTS.keys() <= ACTS.keys()
    assert [key for key in ACTS if key not in FORMS and key.rpartition(" ")[0] not in FORMS] == [
        "simulation reset"
    ]


def test_a_fault_is_found_once_however_often_its_alarm_is_stated():
    bench = Bench("hatar-ut", "ferde-utca")
    bench.do("field fail point V5", "alarm acknowledge points:point-lost:ferde-utca/V5")
    bench.restart("points")
    bench.restart("logbook")
    bench.do("field repair point V5")
    bench.wait(10)
    about = [(e.kind, e.row) for e in entries(bench.events, "ferde-utca/fault") if e.subject.endswith("V5")]
    assert about == [("found", 1), ("repaired", 1)]
    assert "not the finding of a fault" in bench.refused("book report fault 2 To the dispatcher")


def test_a_reset_ends_the_faults_that_it_takes_away():
    bench = Bench("hatar-ut", "ferde-utca")
    bench.do("field fail point V5", "book write fault A lamp is cracked")
    reset = reset_record("hatar-ut", "gateway", Recovered(), bench.start, "instructor")
    bench.system.hosts["logbook"].read(reset.events, {0: 0})
    bench.system.settle()
    book = entries(bench.events, "ferde-utca/fault")
    assert [(e.subject, e.author) for e in book if e.kind == "repaired"] == [("ferde-utca/V5", "instructor")]


def test_lost_events_are_said_in_the_incident_book():
    bench = Bench("hatar-ut")
    bench.system.hosts["logbook"].read([Event(service="points", number=1000, time=bench.start)], {0: 0})
    bench.system.settle()
    assert "events of the points service were lost" in said(bench, "ferde-utca/incident")[0][1]
    bench.expect("alarm events-lost", "open")


def test_crashes_leave_no_gap_and_no_double_entry():
    site = bundled("mester-utca")
    day, events = Day(site, SERVICES, parse_start("10:00", site.zone), 0, pace=10**9), []
    day.system.listeners.append(events.append)
    for turn in range(60):
        day.system.stall(("logbook", "log"), 31)
        day.system.wait(30)
        day.system.crash("logbook", records_saved=turn % 2)
        day.system.wait(30)
        day.system.start("logbook")
    log, audit = entries(events, "mester-utca/train"), Audit()
    for entry in log:
        audit.take(entry)
    assert not audit.problems
    times = [e.train_time for e in events if e.HasField("train_time")]
    assert len(times) > 20
    assert [(e.subject, e.kind) for e in log] == [(time.number, time.kind) for time in times]


def test_after_a_day_at_szajol_the_train_log_agrees_with_what_the_trains_did():
    """The simulator's own trains are looked at every few seconds, and tell the logbook nothing."""
    bench, step = Bench("szajol-mezotur", timetable=True, start="00:00"), 3
    trains = bench.system.hosts["simulator"]._core._world.trains
    seen = {}
    for _ in range(24 * 3600 // step):
        bench.wait(step)
        for train in trains.values():
            seen.setdefault(train.id, []).append((bench.system.now, train.head.piece, train.standing))
    rows = {}
    for entry in entries(bench.events, "szajol/train"):
        if entry.kind != "event":
            rows.setdefault(entry.row, []).append(entry)
    ids = {event.train_time.number: event.train_time.id for event in bench.events if event.train_time.id}
    logged = {}
    for row in rows.values():
        assert len({entry.subject for entry in row}) == 1
        logged.setdefault(ids[row[0].subject], []).extend(row)
    assert len(rows) == len(ids) >= 150
    assert logged.keys() == seen.keys()
    for train in seen.keys() - trains.keys():
        did, log = what_it_did(bench.site, seen[train]), logged[train]
        assert [(e.kind, e.details.get("at", "")) for e in log] == [each[:2] for each in did], train
        for entry, (kind, _, track, moment) in zip(log, did, strict=True):
            assert abs(datetime.fromisoformat(entry.time).timestamp() - moment) <= step + 1, (train, kind)
            assert not track or entry.details["track"] == track


def what_it_did(site, looks):
    did, last = [("entered", "", "", looks[0][0])], looks[0]
    stops = {piece.partition("/")[0] for _, piece, standing in looks if standing and is_platform(site, piece)}
    for now, piece, standing in looks[1:]:
        (place, _, name), (was_at, _, was_on) = piece.partition("/"), last[1].partition("/")
        stood = last[2] and is_platform(site, last[1])
        if standing and is_platform(site, piece) and ("arrived", place, name) not in (d[:3] for d in did):
            did.append(("arrived", place, name, now))
        elif stood and not standing and did[-1][0] == "arrived":
            did.append(("departed", was_at, was_on, now))
        elif was_at not in stops and last[1] in site.station_tracks and piece != last[1]:
            did.append(("passed", was_at, was_on, now))
        elif is_junction(site, last[1]) and not is_junction(site, piece) and was_at not in stops:
            did.append(("passed", was_at, "", now))
        last = now, piece, standing
    return [(kind, place, track.removeprefix("halt-"), now) for kind, place, track, now in did] + [
        ("left", "", "", looks[-1][0])
    ]


def is_junction(site, piece):
    return piece.startswith("ketpo/") and not is_platform(site, piece)


def is_platform(site, piece):
    return piece in site.station_tracks or piece.startswith("ketpo/halt-")
