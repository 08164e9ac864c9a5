"""What the realtime feeds say of a train on its way through a site, on the virtual clock."""

from itertools import groupby

from google.transit import gtfs_realtime_pb2 as rt

from bakter.site.calendar import WORKING_DAY
from bakter.site.timetable import load_timetable
from bakter_gateway.live import LiveSite
from bakter_passenger_info.feeds.realtime import trip_updates, vehicle_positions
from bakter_passenger_info.feeds.schedule import Schedule
from bakter_passenger_info.feeds.source import Source
from bench import Bench


class Follower:
    def __init__(self, site, start):
        self.bench = Bench(site, timetable=True, start=start)
        site, self._now = self.bench.site, int(self.bench.start)
        self._source = Source(
            LiveSite(site, []), Schedule(site, load_timetable(site), WORKING_DAY), True, True
        )

    def follow(self, number, minutes):
        """Each change in the train's trips, as their leg and state, and in where it is shown."""
        return [seen for seen, _ in groupby(self._look(number) for _ in range(minutes * 6))]

    def _look(self, number):
        self.bench.wait(10)
        self._now += 10
        for event in self.bench.events:
            self._source.live.apply(event)
        self.bench.events.clear()
        words = []
        for entity in trip_updates(self._source, self._now):
            trip, stops = entity.trip_update.trip, entity.trip_update.stop_time_update
            if f":{number}:" in trip.trip_id:
                served = "".join("-" if stop.schedule_relationship == stop.SKIPPED else "o" for stop in stops)
                words.append(f"{trip.trip_id[-1]}:{served or 'cancelled'}")
        for vehicle in (entity.vehicle for entity in vehicle_positions(self._source, self._now)):
            if vehicle.vehicle.label == number:
                stands = vehicle.current_status == rt.VehiclePosition.STOPPED_AT
                words += ["at" if stands else "to", vehicle.stop_id.split(":")[-1]]
        return " ".join(words)


def test_a_tram_changes_to_its_second_trip_at_the_platform():
    assert Follower("mester-utca", "11:10").follow("51026", 14) == [
        "1:oo 2:oo",
        "1:oo 2:oo to mester-utca/I",
        "2:oo at mester-utca/I",
        "2:oo to haller",
        "",
    ]


def test_a_stabled_train_ends_its_trip_at_the_station():
    follower = Follower("szajol-mezotur", "23:30")
    assert follower.follow("7438", 3)[-1] == "1:oooooo to tiszatenyo/III"
    follower.bench.do("train stable 7438")
    assert follower.follow("7438", 7) == ["1:oo---- to tiszatenyo/III", ""]
