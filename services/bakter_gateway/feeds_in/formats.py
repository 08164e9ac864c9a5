"""Reads an outside feed's answer, keeping only the wanted stops or train numbers.

A reader raises whatever it may on a malformed answer: `reader.py` runs it in a process of its own.
"""

import json
import math
import re
from collections.abc import Callable, Collection
from typing import Any
from xml.parsers import expat

from bakter.outside import LIVE
from bakter.v1.outside_pb2 import FeedReport

ID_PREFIX = "BKK_"
"""Every id has it in FUTÁR's JSON, and none in GTFS."""
_LONGEST_ID = 200


def read_trip_updates(body: bytes, stops: Collection[str]) -> FeedReport:
    from google.transit import gtfs_realtime_pb2 as realtime

    feed = realtime.FeedMessage.FromString(body)
    if not feed.header.gtfs_realtime_version:
        raise ValueError("no header")
    updates = [e.trip_update for e in feed.entity if e.HasField("trip_update") and not e.is_deleted]
    report = FeedReport(state=LIVE if updates else "empty", made=feed.header.timestamp)
    for update in updates:
        trip = update.trip
        for call in update.stop_time_update if trip.schedule_relationship != trip.CANCELED else ():
            leaves = call.departure
            if call.stop_id in stops and leaves.time and call.schedule_relationship == call.SCHEDULED:
                by_delay = leaves.time - leaves.delay if leaves.HasField("delay") else 0
                report.departures.add(
                    stop=call.stop_id,
                    trip=trip.trip_id[:_LONGEST_ID],
                    route=trip.route_id[:_LONGEST_ID],
                    scheduled=leaves.scheduled_time or by_delay,
                    expected=leaves.time,
                )
    return report


def read_stop_times(body: bytes, stops: Collection[str]) -> FeedReport:
    answer = json.loads(body)
    if answer.get("code", 200) != 200:
        return FeedReport(state="refused" if answer["code"] in (401, 403) else "down")
    entry = answer["data"]["entry"]
    report = FeedReport(
        state=LIVE if entry["stopTimes"] else "empty", made=_time(answer["currentTime"]) / 1000
    )
    for call in entry["stopTimes"]:
        stop = _id(call.get("stopId") or entry["stopId"])
        if stop in stops and (scheduled := call.get("departureTime")):
            predicted = not call.get("uncertain") and call.get("predictedDepartureTime")
            trip = answer["data"]["references"]["trips"].get(call["tripId"], {})
            report.departures.add(
                stop=stop,
                trip=_id(call["tripId"]),
                route=_id(trip.get("routeId", "")),
                scheduled=_time(scheduled),
                expected=_time(predicted or scheduled),
            )
    return report


def read_positions(body: bytes, numbers: Collection[str]) -> FeedReport:
    report, path = FeedReport(state="empty"), []

    def start(name: str, given: dict[str, str]) -> None:
        path.append(name)
        if path[0] != "response":
            raise ValueError("not a response")
        if path == ["response", "mozdonyok", "Mozdony"]:
            report.state = LIVE
            if (number := given.get("vonatszam", "").strip()) in numbers:
                train, uic = report.trains.add(number=number), given.get("uic", "")
                train.locomotive = uic if re.fullmatch("[0-9]{12}", uic) else ""
                latitude, longitude = (int(given.get(key) or 0) / 1e6 for key in ("lat", "lng"))
                if abs(latitude) <= 90 and abs(longitude) <= 180:
                    train.latitude, train.longitude = latitude, longitude

    def refuse(*_: object) -> None:
        raise ValueError("a DTD could declare entities that expand without end, or name files")

    parser = expat.ParserCreate()
    parser.StartDoctypeDeclHandler = refuse
    parser.StartElementHandler, parser.EndElementHandler = start, lambda name: path.pop()
    parser.Parse(body, True)
    return report


READERS: dict[str, Callable[[bytes, Collection[str]], FeedReport]] = {
    "gtfs-rt": read_trip_updates,
    "json": read_stop_times,
    "xml": read_positions,
}


def _id(given: str) -> str:
    return given.removeprefix(ID_PREFIX)[:_LONGEST_ID]


def _time(given: Any) -> float:
    if not math.isfinite(given):
        raise ValueError("not a time")
    return float(given)
