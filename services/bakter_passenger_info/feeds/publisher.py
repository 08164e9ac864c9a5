"""Makes each feed when it is asked for, and keeps it until something in it may have changed."""

import asyncio
from collections.abc import Callable, Collection, Mapping, Sequence
from datetime import date, datetime

from bakter.errors import UserError
from bakter.runtime.core import SIMULATED, Options
from bakter.runtime.errors import NotFound
from bakter.site.timetable import Timetable, load_timetable
from bakter_passenger_info.feeds.schedule import Schedule
from bakter_passenger_info.feeds.source import Live, Source, feed_version
from bakter_passenger_info.feeds.static import static_zip

Key = tuple[str, tuple[str, ...]]
"""A feed's name, and the sites in it."""


class Publisher:
    def __init__(
        self,
        sites: Mapping[str, Live],
        options: Options,
        now: Callable[[], float],
        is_fresh: Callable[[], bool],
    ) -> None:
        self._sites, self._options, self._now, self._is_fresh = sites, options, now, is_fresh
        self._timetables: dict[str, Timetable] = {}
        self._schedules: dict[str, tuple[date, Schedule]] = {}
        self._made: dict[Key, tuple[object, bytes]] = {}
        # However many ask at once, the slow work is done once, and by one thread.
        self._planning, self._zipping = asyncio.Lock(), asyncio.Lock()

    async def static(self, sites: Collection[str]) -> bytes:
        sources = await self._sources(self._in_gtfs(sites))
        key, version = _key("static", sources), feed_version(sources)
        async with self._zipping:
            if key not in self._made or self._made[key][0] != version:
                self._made[key] = version, await asyncio.to_thread(static_zip, sources)
        return self._made[key][1]

    async def realtime(self, name: str, sites: Collection[str]) -> bytes:
        # Imported late, so that they add nothing to the start.
        from bakter_passenger_info.feeds.alerts import alerts
        from bakter_passenger_info.feeds.realtime import feed_message, trip_updates, vehicle_positions

        feeds = {"trip-updates": trip_updates, "vehicle-positions": vehicle_positions, "alerts": alerts}
        if name not in feeds:
            raise NotFound(f"the feeds are: {', '.join(feeds)}", f"ezek érhetők el: {', '.join(feeds)}")
        sources = await self._sources(self._in_gtfs(sites))
        return self._kept(name, sources, lambda now: feed_message(feeds[name], sources, now))

    async def emig(self, sites: Collection[str]) -> bytes:
        from bakter_passenger_info.feeds.emig import emig_xml

        sources = await self._sources(sites)
        return self._kept("emig", sources, lambda now: emig_xml(sources, now))

    def _kept(self, name: str, sources: Sequence[Source], make: Callable[[int], bytes]) -> bytes:
        key, now = _key(name, sources), int(self._now())
        state = (now, [(source.live.cursor, source.fresh) for source in sources])
        if key not in self._made or self._made[key][0] != state:
            self._made[key] = state, make(now)
        return self._made[key][1]

    def _in_gtfs(self, sites: Collection[str]) -> list[str]:
        specs = [self._sites[site].site.spec for site in sites]
        specs = [
            spec for spec in specs if spec.agency and (spec.geography.places or spec.geography.neighbours)
        ]
        if not specs:
            raise NotFound(
                "GTFS needs `agency` and `geography` in the site file",
                "a GTFS-hez `agency` és `geography` kell a helyszín fájljában",
            )
        if len({spec.timezone for spec in specs}) > 1:
            raise UserError(
                "a GTFS feed has one time zone, and these sites have several: ask for each with ?site=",
                "a helyszínek időzónája eltér: kérje őket egyenként (?site=)",
            )
        return [spec.id for spec in specs]

    async def _sources(self, sites: Collection[str]) -> list[Source]:
        schedules = {site: await self._schedule(site) for site in sites}
        return [
            Source(self._sites[site], schedule, self._options.field_of(site) == SIMULATED, self._is_fresh())
            for site, schedule in schedules.items()
        ]

    async def _schedule(self, site: str) -> Schedule:
        today = datetime.fromtimestamp(self._now(), self._sites[site].site.zone).date()
        async with self._planning:
            if site not in self._schedules or self._schedules[site][0] != today:
                self._schedules[site] = today, await asyncio.to_thread(self._plan, site, today)
        return self._schedules[site][1]

    def _plan(self, name: str, today: date) -> Schedule:
        site = self._sites[name].site
        if name not in self._timetables:
            self._timetables[name] = (
                load_timetable(site) if self._options.has_timetable(site) else Timetable()
            )
        return Schedule(site, self._timetables[name], today)


def _key(name: str, sources: Sequence[Source]) -> Key:
    return name, tuple(source.live.site.id for source in sources)
