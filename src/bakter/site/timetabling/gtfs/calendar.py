"""A feed's time zone, and the days on which its services run."""

import contextlib
from collections.abc import Collection
from datetime import date
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

from bakter.site.timetabling.days import WEEKDAYS, Days
from bakter.site.timetabling.gtfs.files import Feed


def read_zone(feed: Feed) -> str:
    name, zone = "agency.txt", ""
    for line, (written, _) in feed.rows(name, ["agency_timezone"], ["agency_id"]):
        try:
            ZoneInfo(written)
        except (ZoneInfoNotFoundError, ValueError, OSError):
            raise feed.error(name, line, f"there is no time zone '{written}'") from None
        if zone not in ("", written):
            raise feed.error(name, line, f"agency_timezone is {written}, and another agency's is {zone}")
        zone = written
    if not zone:
        raise feed.error(name, 1, "the file has no agency, and so no time zone")
    return zone


def read_services(feed: Feed, wanted: Collection[str]) -> dict[str, Days]:
    """Those of the wanted services that the feed names."""
    if not (feed.has("calendar.txt") or feed.has("calendar_dates.txt")):
        raise feed.error("calendar.txt", None, "the feed lacks this file, and calendar_dates.txt too")
    services = _weekly(feed, wanted) if feed.has("calendar.txt") else {}
    if feed.has(name := "calendar_dates.txt"):
        for line, (service, written, change) in feed.rows(name, ["service_id", "date", "exception_type"]):
            day = _date(feed, name, line, "date", written)
            if change not in ("1", "2"):
                raise feed.error(name, line, f"exception_type is '{change}', not 1 or 2")
            if service in wanted:
                days, one = services.get(service, Days()), Days.weekly(day, day)
                services[service] = days | one if change == "1" else days - one
    return services


def _weekly(feed: Feed, wanted: Collection[str]) -> dict[str, Days]:
    name, services = "calendar.txt", {}
    columns = ["service_id", "start_date", "end_date", *WEEKDAYS]
    for line, (service, start, end, *flags) in feed.rows(name, columns):
        first, last = _date(feed, name, line, "start_date", start), _date(feed, name, line, "end_date", end)
        for weekday, flag in zip(WEEKDAYS, flags, strict=True):
            if flag not in ("0", "1"):
                raise feed.error(name, line, f"{weekday} is '{flag}', not 0 or 1")
        if service in services:
            raise feed.error(name, line, f"the service_id '{service}' is used twice")
        if service in wanted:
            if last < first:
                raise feed.error(name, line, "end_date is before start_date")
            services[service] = Days.weekly(first, last, [n for n, flag in enumerate(flags) if flag == "1"])
    return services


def _date(feed: Feed, name: str, line: int, column: str, text: str) -> date:
    with contextlib.suppress(ValueError):
        return date.fromisoformat(text)
    raise feed.error(name, line, f"{column} is '{text}', not a date such as 20270331")
