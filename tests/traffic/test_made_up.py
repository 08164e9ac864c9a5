"""Sites that name no timetable get made-up trains, and the route setter gets them all through."""

import dataclasses

import pytest

from bakter.drill.day import Day
from bakter.site.calendar import parse_start
from bakter.site.loading import load_site, locate_site
from bakter.site.timetable import load_timetable
from bakter_cli.wiring import SERVICES
from bakter_traffic import core
from bench import Bench, command
from layouts import build, write_site

BUFFER, PLATFORM = {"end": "buffer"}, {"platform": True, "length": 300}
LOOP = (
    "west A> 1.toe",
    "1.straight <K1 I V1> 2.straight",
    "1.diverging <K2 II V2> 2.diverging",
    "2.toe <B east",
)
LAYOUTS = {
    "passing loop": (LOOP, {"I": PLATFORM, "II": PLATFORM}),
    "overlaps": (LOOP, {"practice": {"overlap": 30}}),
    "lines": (LOOP, {"w": {"between": ["west", "west"]}, "e": {"between": ["east", "east"]}}),
    "buffer stops": (LOOP, {"west": BUFFER, "east": BUFFER}),
    "terminus": (
        ("line A> 1.toe", "1.straight <B I", "1.diverging <C II"),
        {"I": BUFFER | PLATFORM, "II": BUFFER},
    ),
    "turning loop": (("line A> 1.toe", "1.straight <D out B> <E back C> 1.diverging"), {"line": BUFFER}),
    "two tram stops": (("a A> <B I C> <D II E> <F b",), {"kind": "tramway", "I": PLATFORM, "II": PLATFORM}),
    "ring": (
        (
            "1.straight <K1 I V1> 2.straight",
            "1.diverging <K2 II V2> 2.diverging",
            "2.toe <B x C> <D y A> 1.toe",
        ),
        {},
    ),
    "one-way ring": (("1.toe a A> b B> c C> 1.straight", "siding S> 1.diverging"), {"siding": BUFFER}),
}


@pytest.fixture(params=LAYOUTS)
def site(request, tmp_path):
    runs, keys = LAYOUTS[request.param]
    return build(tmp_path, *runs, **keys)


def an_hour(site, seconds=3600):
    start = parse_start("10:00", site.zone)
    day, cleared = Day(site, SERVICES, start, 0), set()
    day.system.listeners.append(lambda e: "proceed" in e.element.words and cleared.add(e.element.name))
    return day.finish(start + seconds), cleared


def test_trains_pass_every_signal_and_keep_time(site):
    outcome, cleared = an_hour(site)
    assert len(outcome.due) >= 5
    assert (outcome.unfinished, outcome.hazards) == ([], [])
    assert max(outcome.delays.values()) < 180
    assert cleared >= set(site.route_signals) - {"S"}


def test_trains_that_all_come_at_once_do_not_wall_each_other_in(site, monkeypatch):
    timetable = load_timetable(site)
    trips = [trip for trip in timetable.trips if trip.enters >= 36_000][:8]
    rush = dataclasses.replace(timetable, trips=tuple(dataclasses.replace(t, enters=36_000) for t in trips))
    monkeypatch.setattr(core, "load_timetable", lambda site: rush)
    monkeypatch.setattr("bakter.drill.day.load_timetable", lambda site: rush)
    outcome, _ = an_hour(site, 1200)
    assert (len(outcome.delays), outcome.hazards) == (8, [])


def test_trains_run_both_ways_call_at_the_platforms_and_are_said_to_be_made_up(tmp_path):
    listed = command("timetable", write_site(tmp_path, *LOOP, I=PLATFORM, II=PLATFORM), "--json").json
    assert listed["made_up"] and {train["line"] for train in listed["trains"]} == {"made-up"}
    assert {(t["origin"], t["calls"][0]["track"], t["destination"]) for t in listed["trains"]} == {
        (one, track, other) for one, other in (("west", "east"), ("east", "west")) for track in ("I", "II")
    }


def test_a_train_from_a_buffer_stop_waits_for_one_that_stands_before_its_first_signal(tmp_path):
    site = build(tmp_path, "stop <C berth A> east", stop=BUFFER, east={"end": "out"})
    bench = Bench(site, timetable=True, start="09:59")
    bench.do("field train 7 --at A", "setter off")
    bench.wait(400)
    bench.expect("track stop", "clear")
    bench.do("route set A east")
    bench.until("track stop", "occupied", step=2)
    assert bench.hazards() == []


@pytest.mark.parametrize(
    "runs",
    [
        ("west A> short B> east",),
        ("west A> 1.toe", "1.straight <B short", "1.diverging east"),
        ("west A> 1.toe", "1.straight east", "1.diverging 2.toe", "2.straight short B> 2.diverging"),
    ],
    ids=["between two signals", "too short to turn on", "on a loop"],
)
def test_a_track_that_is_shorter_than_any_train_stalls_none(tmp_path, runs):
    end = BUFFER if "<B" in "".join(runs) else {}
    outcome, _ = an_hour(build(tmp_path, *runs, short={"length": 4} | end), 900)
    assert outcome.due and (outcome.unfinished, outcome.hazards) == ([], [])


def test_no_train_starts_over_a_point_that_no_signal_guards(tmp_path):
    site = build(tmp_path, "west A> 1.toe", "1.straight I", "1.diverging II")
    assert {trip.pattern.origin for trip in load_timetable(site).trips} == {"west"}


def test_a_run_says_that_its_trains_are_made_up_or_why_it_has_none(tmp_path):
    ran = command("run", write_site(tmp_path, *LOOP), "--hours", "0.2", "--json")
    assert ran.status == 0 and ran.json["made_up"] and ran.json["completed"] == ran.json["trains"] > 0
    ran = command("run", write_site(tmp_path, "west 1.toe", "1.straight I", "1.diverging II"))
    assert ran.status == 0 and "no signal" in ran.err


@pytest.mark.parametrize("name", ["mester-utca", "kiskoros-kiskunhalas"])
def test_a_real_site_runs_without_its_timetable(name, tmp_path):
    text = locate_site(name).read_text("utf-8").replace("timetable: timetable.yaml", "")
    (tmp_path / "site.yaml").write_text(text, "utf-8")
    outcome, _ = an_hour(load_site(tmp_path))
    assert outcome.due and (outcome.unfinished, outcome.hazards) == ([], [])
