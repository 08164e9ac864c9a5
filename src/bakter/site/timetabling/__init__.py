"""Makes a site's trips from patterns, GTFS feeds and CSV tables. Others use `bakter.site.timetable`."""
