"""Reads the arguments of an act that mean the same at any site: numbers, times and lengths."""

import math
import re
from contextlib import suppress
from datetime import datetime

from bakter.document import parse_duration, parse_time_of_day


def read_quantity(kind: str, value: str) -> str:
    """In the one spelling that services read. A ValueError says what is wrong."""
    match kind:
        case "train" if re.fullmatch(r"\w[\w.+/-]{0,19}", value):
            return value
        case "train":
            raise ValueError(f"'{value}' is not a train number: up to 20 letters and digits")
        case "entry" if re.fullmatch(r"(\d{4}-\d\d/)?\d{1,9}", value, re.ASCII):
            return value
        case "entry":
            raise ValueError(f"'{value}' is not an entry's number, such as 12 or 2026-03/12")
        case "phone" if re.fullmatch(r"\+?[\d/() -]{6,25}", value, re.ASCII):
            return value
        case "phone":
            raise ValueError(f"'{value}' is not a telephone number")
        case "tonnes" if re.fullmatch(r"\d{1,2}([.,]\d+)?", value, re.ASCII):
            return str(_decimal(value))
        case "tonnes":
            raise ValueError(f"'{value}' is not an axle load in tonnes")
        case "moment":
            return _moment(value)
        case "time":
            return str(parse_time_of_day(value))
        case "delay":
            # Delays are spoken of in minutes.
            seconds = parse_duration(f"{value}m" if value.isdecimal() else value)
            if seconds > 86400:
                raise ValueError(f"'{value}' is more than a day")
            return str(seconds)
        case "speed" if value.isdecimal() and 5 <= int(value) <= 400:
            return str(int(value))
        case "speed":
            raise ValueError(f"'{value}' is not a speed from 5 to 400 km/h")
        case "axle" if re.fullmatch(r"\d{1,6}", value, re.ASCII):
            return str(int(value))
        case "axle":
            raise ValueError(f"'{value}' is not an axle's number, counted from the front")
        case "degrees" if re.fullmatch(r"-?\d{1,4}([.,]\d+)?", value, re.ASCII):
            return str(_decimal(value))
        case "degrees":
            raise ValueError(f"'{value}' is not a temperature in °C")
        case "warming" if re.fullmatch(r"\d{1,3}([.,]\d+)?", value, re.ASCII):
            return str(_decimal(value))
        case "warming":
            raise ValueError(f"'{value}' is not a rise in °C, such as 2 or 0.5")
        case "count" if value.isdecimal() and int(value) < 100:
            return str(int(value))
        case "metres" if re.fullmatch(r"\d+([.,]\d+)?m?", value):
            metres = _decimal(value.rstrip("m"))
            if metres >= 1 and math.isfinite(metres):
                return str(metres)
    raise ValueError(f"'{value}' is not a {'count' if kind == 'count' else 'length in metres'}")


def _decimal(value: str) -> float:
    """With a point or a comma."""
    return float(value.replace(",", "."))


def _moment(value: str) -> str:
    with suppress(ValueError):
        return datetime.strptime(value, "%H:%M").strftime("%H:%M")
    with suppress(ValueError):
        if 1970 < (moment := datetime.strptime(value.replace(" ", "T"), "%Y-%m-%dT%H:%M")).year < 3000:
            return moment.isoformat()
    raise ValueError(f"'{value}' is not a time such as 22:00 or 2026-03-15T22:00")
