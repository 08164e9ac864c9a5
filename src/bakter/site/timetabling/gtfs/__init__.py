"""From a GTFS feed to a site's trips.

`files` streams rows. `mapping` ties the timetable file to the feed's stops and routes, and `schedule` keeps
the trips of those routes. `visits` cuts out the part of each that lies on the site, and `workings` joins and
numbers them for each kind of day. `loading` runs these, and caches the result.

The GTFS libraries hold whole tables in memory and lose the line of a mistake, so none is used.
"""
