"""The feeds and the integrator's manual, on one running system whose plan has been amended in every way."""

import csv
import io
import json
import subprocess
import sys
import zipfile
from contextlib import ExitStack
from datetime import UTC, datetime
from functools import partial
from pathlib import Path
from xml.etree import ElementTree

import httpx
import pytest
from google.transit import gtfs_realtime_pb2 as rt

from manual import ROOT, commands_by_heading, terminal
from prometheus_server import program
from running import PATIENCE, Running, wait_for

LINE, TERMINUS = "szajol-mezotur", "hatar-ut"
REALTIME = {"-tu": "trip-updates", "-vp": "vehicle-positions", "-sa": "alerts"}
AMENDMENTS = [
    (TERMINUS, "train add 9 --from from-ady-endre --to ady-endre --line 42 --at 10:40"),
    (TERMINUS, "train cancel 42040"),
    (TERMINUS, "train delay 42041 3"),
    (TERMINUS, "train stable 42042"),
    (TERMINUS, "track close ulloi-ut/III 'a private reason'"),
    (TERMINUS, "passengers tell ferde-utca 'Nem jár a metró. // The metro is <not> running.'"),
    (LINE, "train add 99 --from szajol-right --to mezotur-right --line special --at 11:00"),
    (LINE, "train add 98 --from szajol-right --to mezotur-right --line freight --at 11:10"),
    (LINE, "train track 7413 V"),
    (LINE, "train turn 7412 szajol-left"),
    (LINE, "line close ketpo-mezotur-right"),
]
Trip, Stop = rt.TripDescriptor, rt.TripUpdate.StopTimeUpdate


@pytest.fixture(scope="module")
def up(tmp_path_factory):
    data = tmp_path_factory.mktemp("feeds") / "data"
    with Running(data, "--start", "2026-03-04 10:17", "--speed", "0.01") as up, client(up, up.token) as api:

        def control(**fields):
            return api.post("/api/v1/ControlSimulation", json=fields).json()["clock"]

        def sure_answer(**request):
            """A busy machine may drop a link at any time."""
            answer = api.post("/api/v1/Do", json=request)
            return answer.status_code != 503 and "OUTCOME_UNSPECIFIED" not in answer.text and answer.text

        control(speed=60, runFor=150)
        wait_for(lambda: control()["paused"])
        for count, (site, act) in enumerate(AMENDMENTS):
            assert "OUTCOME_DONE" in wait_for(partial(sure_answer, site=site, act=act, id=str(count))), act
        wait_for(lambda: "metro" in api.get("/gtfs-rt/alerts.pb").text and api.get("/readyz").is_success)
        yield up


def client(up, token=""):
    headers = {"Authorization": f"Bearer {token}"} if token else {}
    return httpx.Client(base_url=up.url, headers=headers, timeout=PATIENCE, trust_env=False)


@pytest.fixture(scope="module")
def public(up):
    with client(up) as public:
        yield public


@pytest.fixture(scope="module")
def static(public):
    return public.get("/gtfs/static.zip").raise_for_status().content


@pytest.fixture(scope="module")
def feeds(public):
    answers = {name: public.get(f"/gtfs-rt/{name}.pb").raise_for_status() for name in REALTIME.values()}
    return {name: rt.FeedMessage.FromString(answer.content) for name, answer in answers.items()}


def table(static, name):
    return list(csv.DictReader(io.StringIO(zipfile.ZipFile(io.BytesIO(static)).read(f"{name}.txt").decode())))


def updates(feeds, train):
    return [
        e.trip_update for e in feeds["trip-updates"].entity if e.trip_update.trip.trip_id.startswith(train)
    ]


def errors_from(validator, folder, *words):
    """Both are given files, and so reach no network. Their reports tell more than their exit status."""
    command = [Path(sys.executable).with_name(validator), *words]
    subprocess.run(command, cwd=folder, capture_output=True, timeout=PATIENCE, check=True)
    assert json.loads((folder / "out/system_errors.json").read_text())["notices"] == []
    notices = json.loads((folder / "out/report.json").read_text())["notices"]
    return {notice["code"]: notice["sampleNotices"][0] for notice in notices if notice["severity"] == "ERROR"}


def static_errors(folder, static):
    (folder / "static.zip").write_bytes(static)
    return errors_from("gtfs-validator", folder, "-i", "static.zip", "-o", "out", "-d", "2026-03-04", "-svu")


def realtime_errors(folder, static, feeds):
    (folder / "static.zip").write_bytes(static)
    site_time = datetime.fromtimestamp(feeds["alerts"].header.timestamp, UTC).isoformat()
    words = ["-gtfs", "static.zip", "--out", "out", "--at", site_time]
    for option, name in REALTIME.items():
        assert feeds[name].entity
        (folder / f"{name}.pb").write_bytes(feeds[name].SerializeToString())
        words += [option, f"{name}.pb"]
    return errors_from("gtfs-rt-validator", folder, *words)


def test_the_validators_find_no_error(static, feeds, tmp_path):
    assert static_errors(tmp_path, static) == {}
    assert realtime_errors(tmp_path, static, feeds) == {}


def test_the_validators_find_ids_that_do_not_agree(public, feeds, tmp_path):
    one_site = public.get("/gtfs/static.zip", params={"site": "mester-utca"}).content
    assert "E003" in realtime_errors(tmp_path, one_site, feeds)
    broken = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(one_site)) as files, zipfile.ZipFile(broken, "w") as copy:
        for name in files.namelist():
            text = files.read(name)
            copy.writestr(name, text.replace(b"neighbour", b"other") if name == "stops.txt" else text)
    assert "foreign_key_violation" in static_errors(tmp_path, broken.getvalue())


def test_every_feed_says_that_it_is_simulated_and_made_up(static, feeds):
    version = table(static, "feed_info")[0]["feed_version"]
    assert {feed.header.feed_version for feed in feeds.values()} == {version}
    names = [agency["agency_name"] for agency in table(static, "agency")]
    assert len(names) == 4
    assert all(text.endswith("(simulated, made-up timetable)") for text in (version, *names))
    assert alert_texts(feeds)[f"{LINE}:caveat"][2] == "These trains are simulated. The timetable is made up."


def test_a_cancelled_tram_loses_both_trips_and_a_stabled_one_its_way_out(feeds):
    def relationships(number):
        return [update.trip.schedule_relationship for update in updates(feeds, f"{TERMINUS}:{number}:")]

    assert relationships(42040) == [Trip.CANCELED, Trip.CANCELED]
    assert relationships(42042) == [Trip.SCHEDULED, Trip.CANCELED]


def test_a_delay_counts_from_the_static_feeds_time(static, feeds):
    coming = updates(feeds, f"{TERMINUS}:42041:")[0]
    row = next(row for row in table(static, "stop_times") if row["trip_id"] == coming.trip.trip_id)
    booked = datetime.fromisoformat(f"2026-03-04 {row['departure_time']}+01:00").timestamp()
    departure = coming.stop_time_update[0].departure
    assert departure.time - booked == departure.delay == 180


def test_added_trains_show_unless_they_are_freight(feeds):
    added = updates(feeds, f"{TERMINUS}:added:9+") + updates(feeds, f"{LINE}:added:9")
    assert {update.trip.schedule_relationship for update in added} == {Trip.ADDED}
    assert [(update.vehicle.label, update.trip.route_id) for update in added] == [
        ("9", f"{TERMINUS}:line:42"),
        ("9", f"{TERMINUS}:line:42"),
        ("99", f"{LINE}:extra"),
    ]


def test_a_changed_track_is_an_assigned_stop(feeds):
    (update,) = updates(feeds, f"{LINE}:7413:")
    assigned = [stop.stop_time_properties.assigned_stop_id for stop in update.stop_time_update]
    assert assigned == ["", "", "", "", f"{LINE}:tiszatenyo/V", ""]


def test_a_turned_train_skips_the_rest_and_goes_back_as_an_added_trip(feeds):
    (booked,), (back,) = updates(feeds, f"{LINE}:7412:"), updates(feeds, f"{LINE}:added:2026-03-04/7412")
    skipped = [stop.schedule_relationship == Stop.SKIPPED for stop in booked.stop_time_update]
    assert skipped == [False, False, True, True, True, True]
    stops = [stop.stop_id for stop in back.stop_time_update]
    assert stops == [f"{LINE}:tiszatenyo/III", f"{LINE}:neighbour:szajol"]


def test_a_train_is_shown_at_its_platform_or_between_its_stops(static, feeds):
    vehicles = {e.vehicle.vehicle.label: e.vehicle for e in feeds["vehicle-positions"].entity}
    latitudes = {stop["stop_id"]: float(stop["stop_lat"]) for stop in table(static, "stops")}
    tram, train = vehicles["42038"], vehicles["7413"]
    assert tram.current_status == tram.STOPPED_AT
    assert tram.position.latitude == pytest.approx(latitudes[tram.stop_id], abs=1e-5)
    assert (train.current_status, train.stop_id) == (train.IN_TRANSIT_TO, f"{LINE}:csugar/left")
    assert latitudes[f"{LINE}:neighbour:mezotur"] < train.position.latitude < latitudes[train.stop_id]


def alert_texts(feeds):
    return {
        e.id: [
            each.text for text in (e.alert.header_text, e.alert.description_text) for each in text.translation
        ]
        for e in feeds["alerts"].entity
    }


def test_alerts_tell_of_closures_cancellations_and_messages(feeds):
    texts, alerts = alert_texts(feeds), {entity.id: entity.alert for entity in feeds["alerts"].entity}
    assert texts[f"{TERMINUS}:ulloi-ut/III:closed"][0] == "Határ út M: track 3 is closed"
    routes = [about.route_id for about in alerts[f"{LINE}:ketpo-mezotur-right:closed"].informed_entity]
    assert routes == [f"{LINE}:line:IC", f"{LINE}:line:S"]
    assert ["The metro is <not> running.", "Nem jár a metró."] in [words[2:] for words in texts.values()]
    assert "Kimarad: 10:44 Határ út M – Kispest, Tulipán utca" in [words[1] for words in texts.values()]
    assert "private" not in str(texts)


def test_a_feed_can_be_had_for_one_site_and_is_not_sent_twice(public, feeds):
    own = rt.FeedMessage.FromString(public.get("/gtfs-rt/trip-updates.pb", params={"site": LINE}).content)
    assert [e.id for e in own.entity] == [e.id for e in feeds["trip-updates"].entity if e.id.startswith(LINE)]
    tag = public.get("/gtfs/static.zip").headers["etag"]
    assert public.get("/gtfs/static.zip", headers={"If-None-Match": tag}).status_code == 304
    assert public.get("/gtfs/static.zip", params={"site": "nowhere"}).status_code == 404
    assert public.get("/gtfs-rt/other.pb").status_code == 404


def test_emig_positions_need_a_login_and_keep_to_its_sites(up, public):
    assert public.get("/emig/trains.xml").status_code == 401
    token = up.bakter("token", "create", "map", "--role", "viewer", "--sites", LINE).stdout.strip()
    with client(up, token) as viewer:
        assert viewer.get("/emig/trains.xml", params={"site": TERMINUS}).status_code == 403
        response = ElementTree.fromstring(viewer.get("/emig/trains.xml").content)
    (train,) = response.findall("mozdonyok/Mozdony")
    assert (response.get("simulated"), train.get("vonatszam")) == ("true", "7413")
    assert 47_013_000 < int(train.get("lat")) < 47_053_000
    assert 20_541_000 < int(train.get("lng")) < 20_620_000


def test_the_manuals_commands_lead_to_live_events_and_feeds(up, tmp_path):
    program("curl"), program("grpcurl")
    commands = commands_by_heading()
    # The cluster's tests run that one.
    del commands["Live events from Kafka"]
    with ExitStack() as terminals:

        def typed(heading, folder=ROOT, then="", **variables):
            text = (
                commands.pop(heading)
                .replace("http://127.0.0.1:8470", up.url)
                .replace("127.0.0.1:8471", up.grpc)
            )
            opened = terminal(text + then, tmp_path / heading, folder, BAKTER_DATA=str(up.data), **variables)
            return terminals.enter_context(opened)

        token = typed("Start", then="echo $TOKEN").ends_well().split()[-1]
        streams = [typed(f"Live events with {tool}", TOKEN=token) for tool in ("curl", "grpcurl")]
        for stream in streams:
            stream.shows('"snapshot"')
        typed("Cause an event").ends_well()
        for stream in streams:
            stream.shows('"signal hold"')
        typed("GTFS", tmp_path).ends_well()
        assert zipfile.is_zipfile(tmp_path / "static.zip")
        assert all(
            rt.FeedMessage.FromString((tmp_path / f"{n}.pb").read_bytes()).entity for n in REALTIME.values()
        )
        typed("Positions in EMIG's shape", TOKEN=token).shows("<Mozdony ")
    assert not commands
