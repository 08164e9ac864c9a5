"""Tables, GTFS feeds, and the answers of live feeds."""

import io
import json
import zipfile
from functools import cache

from hypothesis import given
from hypothesis import strategies as st

from bakter.runtime.core import GATEWAY, TRAFFIC
from bakter.site.calendar import parse_start
from bakter.site.hotbox_spec import HotboxLimits
from bakter.site.loading import load_site
from bakter.site.timetable import load_timetable
from bakter.v1.field_pb2 import Report
from bakter.v1.link_pb2 import Frame
from bakter_gateway.feeds_in.formats import READERS
from bakter_hotbox.recorded import judge_table, read_readings
from bench import Bench, bundled
from feeds import FEED, TERMINUS, site_with, write_feed
from fuzzing import fuzzing, refused, spoilt_bytes, spoilt_data, spoilt_file, spoilt_text
from stand_in_feed import positions, stop_times, trip_updates

READINGS = 'train;axle;left (°C);right;brake;rola;ambient\n7;1;30,5;"101";200;no;20\n7;2;31;32;340;;\n'
TRAINS = """\
number,line,origin,destination,length,enters,exits,days,first_day,last_day,speed,pantographs,track,arrives,leaves
100,51,from-haller,haller,27,10:00,10:10,mon-fri,2027-01-01,2027-12-31,40,1,I,10:02,10:05
"""
WHOLE_FEED = FEED | {
    "calendar": "service_id,monday,tuesday,wednesday,thursday,friday,saturday,sunday,start_date,end_date\n"
    "S,1,1,1,1,1,0,0,20270101,20271231\n",
    "frequencies": "trip_id,start_time,end_time,headway_secs\nin,09:00:00,10:00:00,1800\n",
}
running = cache(Bench)


@cache
def site_in(folder, timetable):
    return load_site(site_with(folder, timetable))


def use_timetable(site):
    with refused:
        # A day in January 2027.
        load_timetable(site).between(site, 1_799_100_000, 1_799_200_000)


@fuzzing(50)
@given(spoilt_file(READINGS))
def test_a_table_of_readings(tmp_path, raw):
    (file := tmp_path / "readings.csv").write_bytes(raw)
    with refused:
        assert judge_table(read_readings(file), HotboxLimits())


@fuzzing(25)
@given(
    spoilt_file(TRAINS)
    | spoilt_text(TRAINS.splitlines()[1]).map(lambda row: f"{TRAINS.split()[0]}\n{row}".encode())
)
def test_a_table_of_trains(tmp_path, raw):
    (tmp_path / "trains.csv").write_bytes(raw)
    use_timetable(site_in(tmp_path, "csv: [{file: trains.csv}]"))


@fuzzing(25)
@given(st.sampled_from(list(WHOLE_FEED)), st.data())
def test_a_gtfs_file(tmp_path, name, data):
    header, rows = WHOLE_FEED[name].split("\n", 1)
    spoilt = spoilt_file(WHOLE_FEED[name]) | spoilt_text(rows).map(f"{header}\n".__add__)
    write_feed(tmp_path, **WHOLE_FEED | {name: data.draw(spoilt)})
    use_timetable(site_in(tmp_path, TERMINUS))


def zipped():
    with zipfile.ZipFile(archive := io.BytesIO(), "w") as files:
        for name, text in WHOLE_FEED.items():
            files.writestr(zipfile.ZipInfo(f"{name}.txt"), text, zipfile.ZIP_DEFLATED)
    return archive.getvalue()


@fuzzing(25)
@given(spoilt_bytes(zipped()))
def test_a_gtfs_zip(tmp_path, raw):
    (tmp_path / "feed.zip").write_bytes(raw)
    use_timetable(site_in(tmp_path, TERMINUS.replace("feed: feed", "feed: feed.zip")))


def live_answers():
    now, uic = int(parse_start("10:00", bundled("mester-utca").zone)), "915500000001"
    as_json = json.loads(stop_times(now, ("007887", "C1", "3510", now + 400, now + 460)))
    times = st.integers(-(2**63), 2**63 - 1) | st.integers(now - 9999, now + 9999)
    updates = times.map(lambda time: trip_updates(now, ("007887", "C1", "3510", time)))
    return st.one_of(
        st.tuples(st.just("json"), spoilt_data(as_json).map(lambda data: json.dumps(data).encode())),
        st.tuples(st.just("gtfs-rt"), updates | updates.flatmap(spoilt_bytes)),
        st.tuples(st.just("xml"), spoilt_file(positions(("51021", uic, 47.48, 19.07)).decode())),
    )


@fuzzing(25)
@given(live_answers())
def test_a_live_feeds_answer(answer):
    """A reader may raise anything, as it has a process of its own. Traffic must bear whatever it lets by."""
    try:
        report = READERS[answer[0]](answer[1], {"007887", "51021"})
    except Exception:
        return
    bench = running("mester-utca", timetable=True)
    report.made, report.expires = bench.system.now, bench.system.now + 90
    bench.system.send(Frame(sender=GATEWAY, receiver=TRAFFIC, report=Report(element="futar", feed=report)))
    bench.wait(1)
