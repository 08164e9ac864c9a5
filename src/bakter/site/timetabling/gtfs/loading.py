"""What a feed comes to for a site, cached by the hash of the feed, the mapping, the site and this code."""

import hashlib
import json
from functools import cache
from pathlib import Path

from bakter.cache import read_cached, write_cached
from bakter.document import Document, Where
from bakter.site.model import Site
from bakter.site.timetabling.days import Days
from bakter.site.timetabling.fitting import Fitter, Misfit
from bakter.site.timetabling.gtfs.calendar import read_zone
from bakter.site.timetabling.gtfs.files import Feed
from bakter.site.timetabling.gtfs.mapping import Mapping
from bakter.site.timetabling.gtfs.schedule import Schedule
from bakter.site.timetabling.gtfs.visits import find_visits
from bakter.site.timetabling.gtfs.workings import Workings
from bakter.site.timetabling.spec import FeedSpec, Pattern
from bakter.site.timetabling.trip import Remark, Remarks, Source, Trip


def load_feed(site: Site, document: Document, spec: FeedSpec, where: Where) -> tuple[list[Trip], Source]:
    path = document.path.parent / spec.feed
    if not path.exists():
        hint = "; download the feed, and name the file" if "://" in spec.feed else ""
        raise document.error((*where, "feed"), f"there is no file or folder {path}{hint}")
    feed = Feed(path)
    digest = feed.digest()
    parts = (_code_digest(), site.digest, spec.model_dump_json(), digest)
    key = f"gtfs-{hashlib.sha256(repr(parts).encode()).hexdigest()}"
    if (text := read_cached(key)) is None:
        try:
            text = _as_text(*_read(site, feed, spec))
        except Misfit as misfit:
            raise document.error((*where, *misfit.where), str(misfit)) from None
        # A feed that was replaced meanwhile must not be remembered as the old one.
        if feed.digest() == digest:
            write_cached(key, text)
    return _from_text(spec, text)


def _read(site: Site, feed: Feed, spec: FeedSpec) -> tuple[list[Trip], Source]:
    left_out, assumed = Remarks(), Remarks()
    zone, mapping = read_zone(feed), Mapping(Fitter(site), feed, spec)
    schedule = Schedule(feed, mapping, left_out)
    workings = Workings(site, spec, left_out, assumed)
    trips = workings.trips(list(find_visits(schedule, mapping, left_out, assumed)), zone)
    if not trips:
        reasons = sorted(left_out.counted(), key=lambda remark: -remark.trips)[:3]
        why = "; ".join(remark.what for remark in reasons) or "the listed routes have no trips"
        raise Misfit((), f"no trip of the feed can be taken: {why}")
    listed = {trip.rule.index for trip in schedule.trips.values()}
    unused = tuple(
        Remark(f"the feed has no trip for entry {index + 1} of routes ({route.route})", 0, "")
        for index, route in enumerate(spec.routes)
        if index not in listed
    )
    days = Days()
    for some in {trip.days for trip in trips}:
        days |= some or Days()
    return trips, Source(spec.feed, len(workings.taken), days, left_out.counted() + unused, assumed.counted())


@cache
def _code_digest() -> str:
    code = hashlib.sha256()
    for file in sorted(Path(__file__).parents[2].rglob("*.py")):
        code.update(file.read_bytes())
    return code.hexdigest()


def _as_text(trips: list[Trip], source: Source) -> str:
    """Patterns and days are written once each, as most trains share theirs."""
    patterns = {id(trip.pattern): trip.pattern for trip in trips}
    pattern_at = {key: index for index, key in enumerate(patterns)}
    days_at = {days: index for index, days in enumerate(dict.fromkeys(trip.days for trip in trips))}
    return json.dumps(
        {
            "patterns": [pattern.model_dump(exclude_defaults=True) for pattern in patterns.values()],
            "days": [hex(days.bits) for days in days_at if days],
            "zone": trips[0].feed_zone,
            "trips": [
                (t.number, t.enters, pattern_at[id(t.pattern)], t.trip_id, t.headsign, days_at[t.days])
                for t in trips
            ],
            "taken": source.taken,
            "period": hex(source.days.bits),
            "remarks": [[vars(remark) for remark in some] for some in (source.left_out, source.assumed)],
        }
    )


def _from_text(spec: FeedSpec, text: str) -> tuple[list[Trip], Source]:
    kept = json.loads(text)
    patterns = [Pattern.model_validate(pattern) for pattern in kept["patterns"]]
    days = [Days(int(bits, 16)) for bits in kept["days"]]
    trips = [
        Trip(number, enters, patterns[pattern], trip_id, headsign, days[runs], kept["zone"])
        for number, enters, pattern, trip_id, headsign, runs in kept["trips"]
    ]
    left_out, assumed = (tuple(Remark(**remark) for remark in some) for some in kept["remarks"])
    return trips, Source(spec.feed, kept["taken"], Days(int(kept["period"], 16)), left_out, assumed)
