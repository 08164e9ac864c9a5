"""Time and memory to read a made-up city's GTFS zip for one terminus, beside a bare pass of csv.reader.

The city has 370 routes and 6,000 stops, and 25 stops to a trip. Three routes turn at the terminus, in blocks.
Like Budapest's, its services are given by `calendar_dates.txt` alone.
"""

import argparse
import io
import os
import shutil
import subprocess
import sys
import tempfile
import time
import zipfile
from collections.abc import Iterable, Iterator
from datetime import date, timedelta
from pathlib import Path

from bakter.site.loading import load_site

ROUTES, STOPS, STOPS_A_TRIP, SERVICES, FIRST_DAY = 370, 6000, 25, 4, date(2027, 1, 1)
BARE = """\
import csv, io, sys, zipfile
with zipfile.ZipFile(sys.argv[1]).open("stop_times.txt") as file:
    for row in csv.reader(io.TextIOWrapper(file, "utf-8", newline="")):
        pass
"""


def trips(count: int) -> Iterator[tuple[int, int, int, int]]:
    """Each trip's number, route, service and turn in the day."""
    for trip in range(count):
        turn, rest = divmod(trip, ROUTES * SERVICES)
        yield trip, *divmod(rest, SERVICES), turn


def stop_times(count: int) -> Iterator[str]:
    clock = [f"{minute // 60:02}:{minute % 60:02}:00" for minute in range(6000)]
    for trip, route, _, turn in trips(count):
        stops = [(route * 16 + n) % STOPS for n in range(STOPS_A_TRIP)][:: -1 if turn % 2 else 1]
        start = 240 + turn // 2 * 16 + turn % 2 * 29 + route % 16
        for n, stop in enumerate(stops):
            at = clock[(start + n) % len(clock)]
            yield f"C{trip:08},F{stop:05},{at},{at},,{n},,,{n * 431.5}"


def write_feed(path: Path, count: int) -> None:
    def write(name: str, header: str, rows: Iterable[str]) -> None:
        with io.TextIOWrapper(archive.open(f"{name}.txt", "w", force_zip64=True), "utf-8") as file:
            file.write(f"{header}\n")
            file.writelines(f"{row}\n" for row in rows)

    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        write("agency", "agency_name,agency_timezone", ["Made up,Europe/Budapest"])
        write("stops", "stop_id,stop_name", (f"F{n:05},Stop {n}" for n in range(STOPS)))
        write("routes", "route_id,route_short_name", (f"{n:04},{n}" for n in range(ROUTES)))
        days = (f"{n % SERVICES},{FIRST_DAY + timedelta(n):%Y%m%d},1" for n in range(60))
        write("calendar_dates", "service_id,date,exception_type", days)
        write(
            "trips",
            "route_id,trip_id,service_id,trip_headsign,direction_id,block_id",
            (f"{r:04},C{t:08},{s},Kőér utca,{n % 2},{r}_{s}_{n // 2 % 4}" for t, r, s, n in trips(count)),
        )
        write(
            "stop_times",
            "trip_id,stop_id,arrival_time,departure_time,stop_headsign,stop_sequence,pickup_type,"
            "drop_off_type,shape_dist_traveled",
            stop_times(count),
        )


def write_site(folder: Path) -> None:
    shutil.copy(load_site("mester-utca").path, folder / "site.yaml")
    routes = "".join(
        f"      - {{route: '{n:04}', stops: {{F{n * 16 + STOPS_A_TRIP - 1:05}: I}}, length: 27,\n"
        f"         first_number: {n + 1}000, origin: from-haller, destination: haller}}\n"
        for n in range(3)
    )
    text = f"version: 1\nmade_up: true\ngtfs:\n  - feed: city.zip\n    routes:\n{routes}"
    (folder / "timetable.yaml").write_text(text)


def measure(what: str, folder: Path, *words: str) -> None:
    began, env = time.perf_counter(), os.environ | {"XDG_CACHE_HOME": str(folder / "cache")}
    with subprocess.Popen([sys.executable, *words], env=env, stdout=subprocess.PIPE, text=True) as process:
        assert process.stdout
        headline = process.stdout.read().partition("\n")[0]
        _, status, used = os.wait4(process.pid, 0)
    if status:
        sys.exit(f"{what} failed")
    megabytes = used.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e6 / 1024)
    seconds = f"{used.ru_utime + used.ru_stime:5.1f} s of CPU, {time.perf_counter() - began:5.1f} s in all"
    print(f"{what:12}{seconds}, {megabytes:4.0f} MB  {headline}", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--stop-times", type=int, default=5_000_000)
    count = parser.parse_args().stop_times // STOPS_A_TRIP
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        write_feed(feed := folder / "city.zip", count)
        write_site(folder)
        print(
            f"{count * STOPS_A_TRIP:,} stop times, {count:,} trips, {feed.stat().st_size / 1e6:.0f} MB zipped"
        )
        measure("csv.reader", folder, "-c", BARE, str(feed))
        for what in ("first read", "cached"):
            measure(what, folder, "-m", "bakter_cli", "timetable", name, "--day", str(FIRST_DAY))


if __name__ == "__main__":
    main()
