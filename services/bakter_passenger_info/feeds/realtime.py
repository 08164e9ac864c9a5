"""The GTFS-Realtime feeds of trip updates and vehicle positions."""

from collections.abc import Callable, Iterable, Iterator, Sequence

from google.transit import gtfs_realtime_pb2 as rt

from bakter_passenger_info.feeds.legs import stop_times
from bakter_passenger_info.feeds.positions import position_of, present_call
from bakter_passenger_info.feeds.rides import Ride, rides
from bakter_passenger_info.feeds.source import Source, feed_version
from bakter_passenger_info.feeds.static import gtfs_date, gtfs_time

Entities = Callable[[Source, int], Iterable[rt.FeedEntity]]


def feed_message(entities: Entities, sources: Sequence[Source], now: int) -> bytes:
    header = rt.FeedHeader(
        gtfs_realtime_version="2.0",
        incrementality=rt.FeedHeader.FULL_DATASET,
        timestamp=now,
        feed_version=feed_version(sources),
    )
    feed = rt.FeedMessage(header=header, entity=[e for source in sources for e in entities(source, now)])
    return feed.SerializeToString()


def trip_updates(source: Source, now: int) -> Iterator[rt.FeedEntity]:
    going = rides(source, now)
    present = _present_rides(going)
    for ride in going:
        update = rt.TripUpdate(trip=descriptor(ride), timestamp=now)
        if not ride.cancelled:
            update.vehicle.label = ride.trip.number
            # A vehicle is on one trip at a time.
            if present[ride.train.id] is ride:
                update.vehicle.id = _vehicle_id(source, ride)
            update.stop_time_update.extend(_stop_updates(source, ride))
        if ride.added:
            update.trip_properties.trip_headsign = ride.trip.headsign
            update.trip_properties.trip_short_name = ride.trip.number
        yield rt.FeedEntity(id=entity_id(ride), trip_update=update)


def vehicle_positions(source: Source, now: int) -> Iterator[rt.FeedEntity]:
    present, schedule = _present_rides(rides(source, now)), source.schedule
    for train in source.sighted_trains():
        ride, position = present.get(train.id), position_of(schedule.site, schedule.positions, train)
        if not (ride and position):
            continue
        vehicle = rt.VehiclePosition(
            trip=descriptor(ride),
            vehicle=rt.VehicleDescriptor(id=_vehicle_id(source, ride), label=train.number),
            position=rt.Position(latitude=position.lat, longitude=position.lon),
            timestamp=now,
        )
        call = present_call(train)
        ahead = [call.track for call in train.calls if not (call.departed or call.skipped)]
        if stop := next(filter(None, map(schedule.stops.get, [*ahead, train.destination])), None):
            stands = call is not None and call.track in schedule.stops
            vehicle.stop_id = stop.id
            vehicle.current_status = vehicle.STOPPED_AT if stands else vehicle.IN_TRANSIT_TO
        yield rt.FeedEntity(id=vehicle.vehicle.id, vehicle=vehicle)


def descriptor(ride: Ride) -> rt.TripDescriptor:
    trip = rt.TripDescriptor(trip_id=ride.trip.id, route_id=ride.trip.route, start_date=gtfs_date(ride.day))
    if ride.added:
        # Its successor, NEW, is still unknown to many consumers.
        trip.schedule_relationship = trip.ADDED
    else:
        trip.start_time = gtfs_time(ride.trip.times[0][0])
        trip.schedule_relationship = trip.CANCELED if ride.cancelled else trip.SCHEDULED
    return trip


def entity_id(ride: Ride) -> str:
    return ride.trip.id if ride.added else f"{ride.trip.id}:{gtfs_date(ride.day)}"


def _vehicle_id(source: Source, ride: Ride) -> str:
    return f"{source.live.site.id}:{ride.train.id}"


def _present_rides(going: Sequence[Ride]) -> dict[str, Ride]:
    return {ride.train.id: ride for ride in reversed(going) if not ride.cancelled}


def _stop_updates(source: Source, ride: Ride) -> Iterator[rt.TripUpdate.StopTimeUpdate]:
    trip = ride.trip
    times = iter(stop_times([ride.expected[index] for index in trip.visits if index in ride.expected]))
    for sequence, (index, stop, booked) in enumerate(
        zip(trip.visits, trip.stops, trip.times, strict=True), 1
    ):
        update = rt.TripUpdate.StopTimeUpdate(stop_sequence=sequence, stop_id=stop.id)
        if index not in ride.expected:
            update.schedule_relationship = update.SKIPPED
            yield update
            continue
        update.schedule_relationship = update.SCHEDULED
        for event, moment, due in zip((update.arrival, update.departure), next(times), booked, strict=True):
            event.time = moment
            if not ride.added:
                event.delay = round(moment - ride.zero - due)
        used = source.schedule.stops.get(ride.expected[index].track, stop)
        if used != stop:
            update.ClearField("stop_id")
            update.stop_time_properties.assigned_stop_id = used.id
        yield update
