"""Made-up GTFS feeds and timetables for the bundled sites' track."""

import json
import shutil
from datetime import datetime

from bakter.site.loading import load_site
from bench import command

# At Mester utca, trams come from `from-haller`, turn on I or II, and leave for `haller`.
TERMINUS = """\
gtfs:
  - feed: feed
    stops: {"007": I, "008": II}
    routes:
      - {route: "0510", origin: from-haller, destination: haller, length: 27, first_number: 100,
         from_depot: korut, to_depot: korut}
"""
FEED = {
    "agency": "agency_name,agency_timezone\nMade up,Europe/Budapest\n",
    "stops": "stop_id,stop_name,parent_station\n007,Mester,M\n008,Mester,M\nM,Mester,\n7,Nagysándor,\n",
    "routes": "route_id,route_short_name\n0510,51\n510,bus\n",
    "calendar_dates": "service_id,date,exception_type\nS,20270105,1\n",
    "trips": "route_id,service_id,trip_id,block_id,trip_headsign\n0510,S,in,b,Mester\n0510,S,out,b,Kőér\n",
    "stop_times": "trip_id,arrival_time,departure_time,stop_id,stop_sequence\n"
    "in,09:50:00,09:50:00,7,1\nin,10:05:00,10:05:00,007,2\n"
    "out,10:12:00,10:12:00,007,1\nout,10:30:00,10:30:00,7,2\n",
}


def site_with(folder, timetable, site="mester-utca"):
    shutil.copy(load_site(site).path, folder / "site.yaml")
    (folder / "timetable.yaml").write_text(f"version: 1\nmade_up: true\n{timetable}", "utf-8")
    return folder / "site.yaml"


def write_feed(folder, **changed):
    """A file that is given as None is left out."""
    (folder / "feed").mkdir(exist_ok=True)
    for name, text in (FEED | changed).items():
        if text is not None:
            (folder / "feed" / f"{name}.txt").write_bytes(text if isinstance(text, bytes) else text.encode())


def trips_of(*trips):
    """`trips.txt` and `stop_times.txt` from lines such as `id service block 7@09:50 007@10:05`."""
    heads, times = ["route_id,service_id,trip_id,block_id"], [FEED["stop_times"].splitlines()[0]]
    for trip, service, block, *stops in map(str.split, trips):
        heads.append(f"0510,{service},{trip},{block.strip('-')}")
        for sequence, (stop, time) in enumerate(stop.split("@") for stop in stops):
            times.append(f"{trip},{time and time + ':00'},{time and time + ':00'},{stop},{sequence * 5}")
    return {"trips": "\n".join(heads), "stop_times": "\n".join(times)}


def trains(site, day="2027-01-05"):
    ran = command("timetable", site, "--day", day, "--json")
    assert ran.status == 0, ran.err
    return json.loads(ran.out)["trains"]


def brief(train):
    """Such as `100 from-haller I@10:05-10:12 haller`."""
    calls = (
        f"{call['track'].split('/')[-1]}@{_clock(call['arrives'])}-{_clock(call['leaves'])}"
        for call in train["calls"]
    )
    origin, destination = (train[end].split("/")[-1] for end in ("origin", "destination"))
    return " ".join([train["number"], origin, *calls, destination])


def _clock(moment):
    return f"{datetime.fromisoformat(moment):%H:%M}"
