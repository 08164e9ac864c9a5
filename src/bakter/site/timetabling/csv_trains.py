"""Trains from a CSV table: a row for a train and its first call, and one more for each further call."""

import contextlib
import re
from datetime import date
from pathlib import Path

from pydantic import ValidationError

from bakter.names import fold
from bakter.site.timetabling.days import EVERY_DAY, FIRST_DAY, LAST_DAY, WEEKDAYS, Days
from bakter.site.timetabling.fitting import Fitter, Misfit
from bakter.site.timetabling.spec import CallSpec, Pattern
from bakter.site.timetabling.trip import Trip, one_line
from bakter.table import Row, Table, read_table

_MOST_BYTES = 5_000_000
_OF_TRAIN = {
    "number": ("train", "train number", "vonatszám"),
    "line": ("viszonylat",),
    "origin": ("honnan",),
    "destination": ("hová",),
    "length": ("hossz",),
    "enters": ("belép",),
    "exits": ("kilép",),
    "days": ("napok",),
    "first_day": ("első nap",),
    "last_day": ("utolsó nap",),
    "headsign": ("célállomás",),
    "speed": ("sebesség",),
    "pantographs": ("áramszedők",),
    "load": ("rakomány",),
    "rola": (),
    "in_service": ("utasokkal",),
}
_OF_CALL = {"track": ("vágány",), "arrives": ("arrival", "érkezik"), "leaves": ("departure", "indul")}
_REQUIRED = ("number", "line", "origin", "destination", "length", "enters")
_HUNGARIAN_DAYS = ("hetfo", "kedd", "szerda", "csutortok", "pentek", "szombat", "vasarnap")
_WEEKDAY = {
    name: index
    for index, (english, hungarian) in enumerate(zip(WEEKDAYS, _HUNGARIAN_DAYS, strict=True))
    for name in (english, english[:3], hungarian)
}
_TIME = re.compile(r"([0-3]?\d|4[0-7]):([0-5]\d)(?::([0-5]\d)(?:[.,]0+)?)? ?(am|pm)?")
_DATE = re.compile(r"(\d{4})(?:[-./] ?(\d\d?)[-./] ?(\d\d?)\.?|(\d\d)(\d\d))(?:[ T]0?0:00(?::00)?)?")
_HALF_DAY = 12 * 3600


def read_trains(fitter: Fitter, path: Path) -> list[tuple[int, Trip]]:
    """Each with its line in the file."""
    table = read_table(path, _OF_TRAIN | _OF_CALL, _REQUIRED, _MOST_BYTES)
    trains: list[list[Row]] = []
    for row in table.rows:
        if (
            trains
            and row["track"]
            and all(row[column] in ("", trains[-1][0][column]) for column in _OF_TRAIN)
        ):
            trains[-1].append(row)
        else:
            trains.append([row])
    return [(rows[0].line, _train(fitter, table, rows)) for rows in trains]


def _train(fitter: Fitter, table: Table, rows: list[Row]) -> Trip:
    head = rows[0]
    if blank := [column for column in _REQUIRED if not head[column]]:
        raise table.error(head, f"{blank[0]} is blank, and the row is no further call of the train above")
    if not (number := re.fullmatch(r"([0-9]{1,9})(?:[.,]0{1,2})?", head["number"])):
        raise table.error(head, f"number is '{head['number']}'; write up to 9 digits")
    enters = latest = _time(table, head, "enters", 0)
    calls: list[CallSpec] = []
    calling = [row for row in rows if any(row[column] for column in _OF_CALL)]
    for row in calling:
        if not (row["track"] and (row["arrives"] or row["leaves"])):
            raise table.error(row, "a call needs a track, and a time in arrives or leaves")
        if calls and calls[-1].track == row["track"]:
            raise table.error(row, f"the train calls at {row['track']} in the row above too")
        arrives = _time(table, row, "arrives" if row["arrives"] else "leaves", latest)
        latest = _time(table, row, "leaves", arrives) if row["leaves"] else arrives
        calls.append(CallSpec(track=row["track"], arrives=arrives - enters, leaves=latest - enters))
    values = {
        **{column: head[column] or None for column in ("line", "origin", "destination", "load")},
        **{column: table.yes_or_no(head, column) for column in ("rola", "in_service")},
        "length": _amount(table, head, "length", "m"),
        "speed": _amount(table, head, "speed", "km/h"),
        "pantographs": _amount(table, head, "pantographs"),
        "takes": _time(table, head, "exits", latest) - enters if head["exits"] else None,
    }
    given = {key: value for key, value in values.items() if value is not None}
    try:
        written = Pattern.model_validate(given | {"first_number": number[1], "calls": calls, "enters": []})
        pattern = fitter.fitted(written)
    except ValidationError as invalid:
        first = invalid.errors()[0]
        raise table.error(head, f"{first['loc'][0]}: {first['msg'].lower()}") from None
    except Misfit as misfit:
        row = next((calling[key] for key in misfit.where if isinstance(key, int)), head)
        raise table.error(row, str(misfit)) from None
    return Trip(number[1], enters, pattern, headsign=one_line(head["headsign"]), days=_days(table, head))


def _amount(table: Table, row: Row, column: str, *units: str) -> float | None:
    amount = table.number(row, column, units)
    if amount is None and row[column]:
        raise table.error(row, f"{column} is '{row[column]}', which is no number")
    return amount


def _time(table: Table, row: Row, column: str, not_before: int) -> int:
    match = _TIME.fullmatch(fold(row[column]))
    if not match or (match[4] and int(match[1]) > 12):
        raise table.error(row, f"{column} is '{row[column]}'; write a time such as 04:40")
    hours = int(match[1]) % 12 + 12 * (match[4] == "pm") if match[4] else int(match[1])
    seconds = hours * 3600 + int(match[2]) * 60 + int(match[3] or 0)
    # 00:05 after 23:55 is the next day's. A small step back is a slip.
    if seconds < not_before - _HALF_DAY:
        seconds += 2 * _HALF_DAY
    if seconds < not_before:
        raise table.error(row, f"{column} is {row[column]}, which is before the train's previous time")
    return seconds


def _days(table: Table, row: Row) -> Days | None:
    first, last = _date(table, row, "first_day") or FIRST_DAY, _date(table, row, "last_day") or LAST_DAY
    days = Days.weekly(first, last, _weekdays(table, row))
    if not days:
        raise table.error(row, f"the train runs on no day from {first} to {last}")
    return None if days == EVERY_DAY else days


def _weekdays(table: Table, row: Row) -> set[int]:
    text = re.sub(r" *- *", "-", fold(row["days"]))
    if text in ("", "daily", "naponta"):
        return set(range(7))
    weekdays: set[int] = set()
    for part in re.split(r"[\s,;]+", text):
        first, dash, last = part.partition("-")
        start, end = _WEEKDAY.get(first), _WEEKDAY.get(last if dash else first)
        if start is None or end is None:
            raise table.error(row, f"days is '{row['days']}'; write days such as mon-fri or sat sun")
        weekdays.update((start + n) % 7 for n in range((end - start) % 7 + 1))
    return weekdays


def _date(table: Table, row: Row, column: str) -> date | None:
    if not row[column]:
        return None
    if match := _DATE.fullmatch(row[column]):
        with contextlib.suppress(ValueError):
            return date(*(int(part) for part in match.groups() if part))
    raise table.error(row, f"{column} is '{row[column]}'; write a date with its year first, as 2027-03-31")
