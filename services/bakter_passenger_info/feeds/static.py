"""The static GTFS feed."""

import csv
import io
import zipfile
from collections import defaultdict
from collections.abc import Sequence
from datetime import date

from bakter_passenger_info.feeds.schedule import Schedule
from bakter_passenger_info.feeds.source import Source, feed_version, with_caveats
from bakter_passenger_info.feeds.stops import GtfsStop

_COLUMNS = {
    "feed_info": "feed_publisher_name feed_publisher_url feed_lang feed_start_date feed_end_date"
    " feed_version",
    "agency": "agency_id agency_name agency_url agency_timezone",
    "routes": "route_id agency_id route_short_name route_long_name route_type",
    "stops": "stop_id stop_name stop_lat stop_lon location_type parent_station platform_code",
    "trips": "route_id service_id trip_id trip_short_name trip_headsign block_id",
    "stop_times": "trip_id stop_sequence stop_id arrival_time departure_time timepoint",
    "calendar_dates": "service_id date exception_type",
}
_ROUTE_TYPES = {"tramway": 0, "railway": 2}
_PLATFORM, _STATION, _RUNS = 0, 1, 1

Tables = dict[str, list[tuple[object, ...]]]


def static_zip(sources: Sequence[Source]) -> bytes:
    tables: Tables = defaultdict(list)
    agencies = [(source, agency) for source in sources if (agency := source.live.site.spec.agency)]
    for source, agency in agencies:
        site = source.live.site
        tables["agency"].append(
            (site.id, with_caveats(agency.name, [source]), agency.url, site.spec.timezone)
        )
        _add_routes_and_stops(source.schedule, tables)
        _add_trips(source.schedule, tables)
    first, agency = sources[0].schedule, agencies[0][1]
    days = (gtfs_date(first.first_day), gtfs_date(first.last_day))
    publisher = with_caveats("Bakter", sources)
    tables["feed_info"].append((publisher, agency.url, agency.language, *days, feed_version(sources)))
    archive = io.BytesIO()
    with zipfile.ZipFile(archive, "w") as files:
        for name, columns in _COLUMNS.items():
            text = io.StringIO()
            csv.writer(text).writerows([columns.split(), *tables[name]])
            # With no time of its own, so that every gateway gives the same bytes.
            files.writestr(zipfile.ZipInfo(f"{name}.txt"), text.getvalue(), zipfile.ZIP_DEFLATED)
    return archive.getvalue()


def gtfs_date(day: date) -> str:
    return f"{day:%Y%m%d}"


def gtfs_time(seconds: int) -> str:
    return f"{seconds // 3600:02}:{seconds // 60 % 60:02}:{seconds % 60:02}"


def _add_routes_and_stops(schedule: Schedule, tables: Tables) -> None:
    site = schedule.site
    kind = _ROUTE_TYPES[site.spec.kind]
    tables["routes"] += [(route, site.id, line, "", kind) for line, route in sorted(schedule.routes.items())]
    tables["routes"].append((schedule.extra_route, site.id, "", site.spec.name, kind))
    stops = dict.fromkeys(schedule.stops.values())
    stations = dict.fromkeys(stop.station for stop in stops if stop.station)
    tables["stops"] += [_stop_row(station, _STATION) for station in stations]
    tables["stops"] += [_stop_row(stop, _PLATFORM) for stop in stops]


def _stop_row(stop: GtfsStop, kind: int) -> tuple[object, ...]:
    lat, lon = (f"{degrees:.6f}" for degrees in stop.position)
    return (stop.id, stop.name, lat, lon, kind, stop.station.id if stop.station else "", stop.platform)


def _add_trips(schedule: Schedule, tables: Tables) -> None:
    services: dict[tuple[date, ...], str] = {}
    for block in schedule.blocks:
        service = services.setdefault(tuple(block.days), f"{schedule.site.id}:days:{len(services) + 1}")
        for trip in block.trips:
            tables["trips"].append((trip.route, service, trip.id, trip.number, trip.headsign, block.id))
            for sequence, (stop, times) in enumerate(zip(trip.stops, trip.times, strict=True), start=1):
                row = (trip.id, sequence, stop.id, *map(gtfs_time, times), int(not stop.is_edge))
                tables["stop_times"].append(row)
    for days, service in services.items():
        tables["calendar_dates"] += [(service, gtfs_date(day), _RUNS) for day in days]
