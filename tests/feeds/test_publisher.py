"""The feeds of sites, days and failures that a running system does not readily show."""

import asyncio
import json
import re
import shutil
from datetime import date
from functools import cache
from itertools import pairwise
from types import SimpleNamespace

import pytest
from google.transit import gtfs_realtime_pb2 as rt

from bakter.errors import BadFile, UserError
from bakter.runtime.core import NO_ADAPTER, Options
from bakter.runtime.errors import NotFound
from bakter.site.calendar import local_time
from bakter.site.geography import locate_pieces
from bakter.site.loading import BUNDLED, load_site
from bakter.site.timetable import load_timetable
from bakter.v1.events_pb2 import TRAIN_PHASE_CANCELLED, Alarm, CallState, ElementState, Event, TrainState
from bakter_gateway.boards import Boards
from bakter_gateway.live import LiveSite
from bakter_passenger_info.feeds.publisher import Publisher
from bakter_passenger_info.feeds.schedule import Schedule

DAY, SITE = date(2026, 3, 4), "mester-utca"


@cache
def schedule_of(name, today=DAY):
    site = load_site(name)
    return Schedule(site, load_timetable(site), today)


def changed_site(folder, pattern, replacement):
    file = shutil.copytree(BUNDLED / SITE, folder / SITE) / "site.yaml"
    file.write_text(re.sub(pattern, replacement, file.read_text("utf-8")), "utf-8")
    return load_site(file)


class Desk:
    """A gateway's view of one site at 10:00, with a tram at the platform and a track closed."""

    def __init__(self, site=None, options=None):
        site = site or load_site(SITE)
        self.live, self.now, self.fresh = LiveSite(site, []), local_time(site.zone, DAY, 36000), True
        self.publisher = Publisher(
            {SITE: self.live}, options or Options(), lambda: self.now, lambda: self.fresh
        )
        self.shows("51021", section=f"{SITE}/I")
        closed = ElementState(kind="track", name=f"{SITE}/II", words=["closed"])
        self.live.apply(Event(service="interlocking", element=closed))

    def shows(self, number, **fields):
        track = f"{SITE}/I"
        call = CallState(
            track=track, booked_track=track, arrival=self.now, departure=self.now + 60, arrived=True
        )
        train = TrainState(
            id=number, number=number, day=str(DAY), booked_number=number, calls=[call], **fields
        )
        train.in_service, train.destination = True, f"{SITE}/haller"
        self.live.apply(Event(service="traffic", train=train))

    def feed(self, name):
        return rt.FeedMessage.FromString(asyncio.run(self.publisher.realtime(name, [SITE])))

    def told(self):
        closures = [entity for entity in self.feed("alerts").entity if entity.id.endswith(":closed")]
        on_the_map = b"<Mozdony" in asyncio.run(self.publisher.emig([SITE]))
        parts = {name: self.feed(name).entity for name in ("trip-updates", "vehicle-positions")}
        return {name for name, part in (parts | {"closures": closures, "emig": on_the_map}).items() if part}

    def cancelled(self):
        trips = [entity.trip_update.trip for entity in self.feed("trip-updates").entity]
        return {trip.trip_id.split(":")[1] for trip in trips if trip.schedule_relationship == trip.CANCELED}


@pytest.mark.parametrize(
    ("site", "number", "trips"),
    [
        ("hatar-ut", "42001", ["42001 ady-endre ferde-utca/I", "42001 ferde-utca/I ady-endre"]),
        ("hatar-ut", "42801", ["42801 ferde-utca/II ady-endre"]),
        ("hatar-ut", "42901", ["42901 ady-endre ferde-utca/II"]),
        ("hatar-ut", "50851", ["50851 ady-endre ferde-utca/II", "50851 ulloi-ut/III ulloi"]),
        ("szajol-mezotur", "700", ["700 szajol mezotur"]),
        ("szajol-mezotur", "37201", ["37201 martfu tiszatenyo/II", "37202 tiszatenyo/II martfu"]),
        ("szajol-mezotur", "45101", []),
    ],
)
def test_a_train_is_the_trips_that_passengers_ride(site, number, trips):
    run = schedule_of(site).runs.get((str(DAY), number))
    found = run.block.trips if run else []
    assert [" ".join([t.number, *(stop.id.split(":")[-1] for stop in t.stops)]) for t in found] == trips


@pytest.mark.parametrize(
    ("day", "service_day", "hours"),
    [(date(2026, 3, 29), date(2026, 3, 29), 1.5), (date(2026, 10, 25), date(2026, 10, 24), 24.5)],
)
def test_a_night_train_keeps_its_moment_when_the_clocks_change(tmp_path, day, service_day, hours):
    site = load_site(shutil.copytree(BUNDLED / SITE, tmp_path / SITE))
    timetable = site.path.with_name("timetable.yaml")
    timetable.write_text(
        timetable.read_text("utf-8").replace('{first: "05:46"}', '{first: "00:30"}'), "utf-8"
    )
    run = Schedule(site, load_timetable(site), day).runs[str(day), "51801"]
    assert (run.day, run.block.visits[0].leaves) == (service_day, hours * 3600)
    assert run.enters == local_time(site.zone, day, 1800)


def test_a_trips_id_is_the_same_on_the_next_day():
    today, tomorrow = (schedule_of(SITE, day).runs[str(DAY), "51001"] for day in (DAY, date(2026, 3, 5)))
    assert [trip.id for trip in today.block.trips] == [trip.id for trip in tomorrow.block.trips]


@pytest.mark.parametrize(
    ("silent", "still_told"),
    [
        ("points", {"trip-updates", "vehicle-positions", "emig", "closures"}),
        ("traffic", {"closures"}),
        ("interlocking", {"trip-updates"}),
        ("simulator", {"trip-updates", "closures"}),
        ("log", set()),
    ],
)
def test_what_a_silent_service_would_say_is_left_out(silent, still_told):
    desk = Desk()
    assert len(desk.told()) == 4
    if silent == "log":
        desk.fresh = False
    else:
        desk.live.fell_silent(silent)
        # A service that is coming back has said only a part so far.
        desk.shows("51021", section=f"{SITE}/I")
    assert desk.told() == still_told


def test_without_its_adapter_an_observed_site_predicts_nothing_and_its_board_is_stale():
    options = Options(observed=frozenset([SITE]))
    desk = Desk(options=options)
    boards = Boards(
        SimpleNamespace(sites={SITE: desk.live}), SimpleNamespace(now=float), options, lambda: True
    )
    answer, request = boards.routes()[-1].endpoint, SimpleNamespace(path_params={"site": SITE, "place": SITE})
    for away in (True, False):
        desk.live.apply(Event(service="simulator", alarm=Alarm(id="1", kind=NO_ADAPTER, open=away)))
        board = json.loads(asyncio.run(answer(request)).body)
        assert (board["field"], board["stale"]) == ("observed", away)
        assert len(desk.told() - {"closures"}) == (0 if away else 3)


def test_a_cancellation_outlasts_its_trains_time_and_a_gap_in_the_plan_is_one():
    desk = Desk()
    desk.shows("51022", phase=TRAIN_PHASE_CANCELLED)
    assert desk.cancelled() == {"51022"}
    desk.shows("51023")
    assert desk.cancelled() == {"51022", "51517", "51518", "51802", "51902"}
    desk.now += 25 * 60
    assert desk.cancelled() == {"51022"}
    desk.now += 3600
    assert desk.cancelled() == set()


def test_an_external_site_is_not_called_simulated():
    desk = Desk(options=Options(external=frozenset([SITE])))
    assert "(" not in desk.feed("alerts").header.feed_version
    assert b'simulated="false"' in asyncio.run(desk.publisher.emig([SITE]))


def test_a_site_with_no_geography_is_in_no_feed(tmp_path):
    desk = Desk(changed_site(tmp_path, r"\ngeography:(\n .*)+", ""))
    with pytest.raises(NotFound, match="geography"):
        desk.feed("trip-updates")
    assert b"<Mozdony" not in asyncio.run(desk.publisher.emig([SITE]))


def test_sites_in_different_time_zones_share_no_feed(tmp_path):
    sites = [load_site("hatar-ut"), changed_site(tmp_path, "kind: tramway", "kind: tramway\ntimezone: UTC")]
    publisher = Publisher({site.id: LiveSite(site, []) for site in sites}, Options(), float, bool)
    with pytest.raises(UserError, match="one time zone"):
        asyncio.run(publisher.static([site.id for site in sites]))


@pytest.mark.parametrize(
    ("written", "wrong", "cause"),
    [
        (r"edges: \[korut\]", "edges: [loop]", "loop is not at the site's edge"),
        (r"edges: \[korut\]", "edges: [haller]", "haller already leads to a neighbour"),
        (r"edges: \[korut\]", "edges: [korutt]", "there is no track 'korutt'"),
        ("mester-utca: {lat", "mester: {lat", "there is no place 'mester'"),
        ("lat: 47.4822", "lat: 147", "90"),
    ],
)
def test_a_mistake_in_the_geography_is_named(tmp_path, written, wrong, cause):
    with pytest.raises(BadFile, match=cause) as raised:
        changed_site(tmp_path, written, wrong)
    assert wrong in raised.value.path.read_text("utf-8").splitlines()[raised.value.line - 1]


def test_positions_advance_along_a_line_and_a_branch_leads_its_own_way():
    site = load_site("szajol-mezotur")
    located = locate_pieces(site)
    assert set(located) == set(site.graph.pieces)
    main = [located[step.piece] for name, line in site.lines.items() if "right" in name for step in line.even]
    branch = [located[step.piece] for step in site.lines["tiszatenyo-martfu"].even]
    assert all(one.lat > other.lat and one.lon < other.lon for one, other in pairwise(main))
    assert all(one.lat > other.lat and one.lon > other.lon for one, other in pairwise(branch))
