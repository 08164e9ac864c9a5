"""A real `bakter up` that polls a stand-in for FUTÁR, with a tram on each track at Ferde utca.

The 42 on the left is booked to leave at 10:14, and the 52 on the right at 10:18.
"""

import time
from contextlib import contextmanager

import httpx
from google.transit.gtfs_realtime_pb2 import FeedMessage

from running import PATIENCE, Running, wait_for
from stand_in_feed import StandIn, stop_times

KEY = "the-key-of-futar"


class Terminus:
    def __init__(self, up, http):
        self.up, self.http = up, http
        self.booked = wait_for(lambda: self._row("42"))["booked"]
        self.late, self.first_served = 180, {}

    def answer(self, request):
        late = self.late
        body = stop_times(self.board()["time"], ("F01459", "C1", "3420", self.booked, self.booked + late))
        self.first_served.setdefault(late, time.perf_counter())
        return body

    def call(self, method, **fields):
        return self.http.post(f"/api/v1/{method}", json=fields)

    def board(self):
        return self.http.get("/boards/hatar-ut/ferde-utca/departures.json").json()

    def shown(self):
        """The arrow, and how late the 42 leaves by the board and by the outgoing feed."""
        row, feed = self._row("42"), FeedMessage.FromString(self.http.get("/gtfs-rt/trip-updates.pb").content)
        trips = [entity.trip_update for entity in feed.entity]
        times = [t.stop_time_update[0].departure.time for t in trips if row["train"] in t.trip.trip_id]
        return self.board()["arrow"], row["expected"] - self.booked, times and times[-1] - self.booked

    def _row(self, line):
        return next((row for row in self.board()["departures"] if row["line"] == line), None)


@contextmanager
def terminus(folder):
    with StandIn() as futar:
        settings = {"URL": futar.url, "FORMAT": "json", "KEY": KEY, "EVERY": "1"}
        variables = {f"BAKTER_FUTAR_{name}": value for name, value in settings.items()}
        with (
            Running(folder / "data", "hatar-ut", "--start", "10:11:30", "--speed", "0.01", **variables) as up,
            httpx.Client(base_url=up.url, trust_env=False, timeout=PATIENCE) as http,
        ):
            http.headers["Authorization"] = f"Bearer {up.token}"
            site = Terminus(up, http)
            futar.answer = site.answer
            until = site.board()["time"] + 100
            site.call("ControlSimulation", speed=50, runFor=100).raise_for_status()
            wait_for(lambda: site.board()["time"] >= until, "both trams to come")
            # Slowly, so that no tram leaves while a busy machine catches up.
            site.call("ControlSimulation", speed=0.1, paused=False).raise_for_status()
            wait_for(lambda: site.shown() == ("left", 180, 180), "FUTÁR's first time")
            yield site, futar
