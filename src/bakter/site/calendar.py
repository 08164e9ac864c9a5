"""Local days and times of a site."""

from datetime import date, datetime, time, timedelta
from functools import cache
from zoneinfo import ZoneInfo

from bakter.document import parse_time_of_day
from bakter.errors import UserError

WORKING_DAY = date(2026, 3, 4)
"""Drills and virtual runs start on a fixed day, so that they repeat exactly."""


def local_time(zone: ZoneInfo, day: date, seconds: float) -> float:
    return (datetime.combine(day, time(), zone) + timedelta(seconds=seconds)).timestamp()


def parse_start(text: str, zone: ZoneInfo, day: date = WORKING_DAY) -> float:
    """`22:00` on the given day, or `2026-03-15 04:50`."""
    try:
        if "-" not in text:
            return local_time(zone, day, parse_time_of_day(text))
        moment = datetime.fromisoformat(text)
    except ValueError:
        raise UserError(f"'{text}' is not a time such as 10:00 or 2026-03-15 04:50") from None
    if not 1970 <= moment.year <= 2999:
        raise UserError(f"'{text}' is not between the years 1970 and 2999")
    return (moment if moment.tzinfo else moment.replace(tzinfo=zone)).timestamp()


def next_moment(given: str, not_before: float, zone: ZoneInfo) -> float:
    """From `2026-03-15T22:00`, or from `22:00`, which means the next such."""
    if "-" in given:
        return datetime.fromisoformat(given).replace(tzinfo=zone).timestamp()
    today, seconds = datetime.fromtimestamp(not_before, zone).date(), parse_time_of_day(given)
    moment = local_time(zone, today, seconds)
    return moment if moment >= not_before else local_time(zone, today, seconds + 86400)


def clock_face(zone: ZoneInfo, moment: float) -> str:
    return datetime.fromtimestamp(moment, zone).strftime("%H:%M:%S")


@cache
def is_working_day(country: str, day: date) -> bool:
    # Imported late: it takes a tenth of a second, and most commands never ask.
    import holidays

    try:
        return holidays.country_holidays(country, years=day.year).is_working_day(day)
    except NotImplementedError:
        return day.weekday() < 5
