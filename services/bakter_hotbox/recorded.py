"""Judges readings that have been recorded in a table, one row to an axle."""

import math
import re
from collections import defaultdict
from pathlib import Path
from typing import TypeVar

from bakter.errors import BadFile
from bakter.site.hotbox_spec import HotboxLimits
from bakter.table import Row, Table, read_table
from bakter.v1.readings_pb2 import Axle, Defect, Passage
from bakter_hotbox.judging import Verdict, judge, verdict_of

_COLUMNS = {
    "train": ("train number", "train no", "vonat", "vonatszám"),
    "axle": ("axle number", "axle no", "tengely"),
    "left": ("left bearing", "left temperature", "left temp", "bal", "bal csapágy"),
    "right": ("right bearing", "right temperature", "right temp", "jobb", "jobb csapágy"),
    "brake": ("brakes", "brake temperature", "brake temp", "fék"),
    "rola": (),
    "ambient": ("ambient temperature", "ambient temp", "környezet", "környezeti hőmérséklet"),
}
_CELSIUS = ("°C", "° C", "ºC", "°", "C")
_OTHER_SCALE = re.compile(r"(?i)[°º(\[] ?[FK]\b|fahrenheit|kelvin")

_Value = TypeVar("_Value")


def read_readings(path: Path) -> Table:
    table = read_table(path, _COLUMNS, required=("train", "axle", "left", "right"))
    for heading in filter(_OTHER_SCALE.search, table.headings.values()):
        raise BadFile(path, table.line, f"the column '{heading}' is not in degrees Celsius")
    if not table.rows:
        raise BadFile(path, table.line, "there are no readings under the header")
    return table


def judge_table(table: Table, limits: HotboxLimits) -> dict[str, Verdict]:
    """By each train's number as written, in the order of the table."""
    trains: dict[str, list[Row]] = defaultdict(list)
    for row in table.rows:
        if not row["train"]:
            raise table.error(row, "the train's number is missing")
        trains[row["train"]].append(row)
    has_brakes = any(row["brake"] for row in table.rows)
    return {train: _judge_train(table, rows, limits, has_brakes) for train, rows in trains.items()}


def _judge_train(table: Table, rows: list[Row], limits: HotboxLimits, has_brakes: bool) -> Verdict:
    rolas = _filled([table.yes_or_no(row, "rola") for row in rows])
    ambients = _filled([_temperature(table, row, "ambient") if row["ambient"] else None for row in rows])
    # A row may be repeated, and a bad ambient temperature is in every row.
    defects: dict[str, Defect] = {}
    for row, rola, ambient in zip(rows, rolas, ambients, strict=True):
        axle = Axle(
            left=_temperature(table, row, "left"),
            right=_temperature(table, row, "right"),
            brake=_temperature(table, row, "brake") if has_brakes else None,
        )
        passage = Passage(axles=[axle], rola=bool(rola), ambient=ambient)
        for defect in judge(passage, limits, first_axle=_axle_number(table, row)).defects:
            defects[defect.text.en] = defect
    return verdict_of(defects.values())


def _filled(values: list[_Value | None]) -> list[_Value | None]:
    """What holds for a whole train is often written only once."""
    given = {value for value in values if value is not None}
    return [given.pop()] * len(values) if len(given) == 1 else values


def _temperature(table: Table, row: Row, column: str) -> float:
    value = table.number(row, column, _CELSIUS)
    return math.nan if value is None else value


def _axle_number(table: Table, row: Row) -> int:
    number = table.number(row, "axle")
    if number is None or not number.is_integer() or not 1 <= number < 2**32:
        written = f"'{row['axle']}'" if row["axle"] else "missing"
        raise table.error(row, f"the axle's number is {written}; it is a whole number from 1")
    return int(number)
