"""A book's columns, and which cells each entry fills. The console, the CSV and the PDF all show this."""

from collections.abc import Iterator
from datetime import datetime
from typing import NamedTuple
from zoneinfo import ZoneInfo

from bakter.v1.books_pb2 import Column
from bakter.v1.entries_pb2 import Entry
from bakter.v1.text_pb2 import Text
from bakter_logbook.shelf.cover import Cover
from bakter_logbook.shelf.index import StoredRow

_TRAIN_TIMES = ("entered", "arrived", "departed", "passed", "left")


class Filled(NamedTuple):
    column: str
    en: str
    hu: str
    position: int
    struck: bool


class Layout:
    def __init__(self, cover: Cover) -> None:
        self._cover, self._zone = cover, ZoneInfo(cover.timezone)
        number = _column("number", "No.", "Sorsz.", 2 if cover.book == "train" else 1)
        when = [_column("date", "Date", "Kelet", 1.7), _column("time", "Time", "Idő", 1.4)]
        author = _column("author", "By", "Bejegyezte", 2.2)
        match cover.book:
            case "train":
                middle = [*self._train_columns(), _column("text", "Remarks", "Megjegyzés", 1.8)]
                self.columns = [number, *when, *middle, author]
            case "fault":
                later = [
                    _column("reported", "Reported", "Bejelentés", 6),
                    _column("repaired", "Repaired", "Helyreállítás", 6),
                ]
                self.columns = [number, *when, _column("text", "Found", "Észlelt hiba", 7), author, *later]
            case _:
                self.columns = [number, *when, _column("text", "Entry", "Bejegyzés", 12), author]
        self._ids = {column.id for column in self.columns}

    def is_free(self, row: StoredRow) -> bool:
        return self._cover.book == "train" and row[0][0].kind not in _TRAIN_TIMES

    def cells(self, row: StoredRow) -> Iterator[Filled]:
        for entry, struck_by in row:
            for column, en, hu in self._cells(entry, first=entry is row[0][0]):
                if en:
                    yield Filled(column, en, hu or en, entry.position, bool(struck_by))

    def _cells(self, entry: Entry, first: bool) -> Iterator[tuple[str, str, str]]:
        moment = datetime.fromisoformat(entry.time).astimezone(self._zone)
        yield "number", str(entry.number), ""
        if first:
            yield "date", moment.date().isoformat(), ""
            yield "time", clock(moment, seconds=True), ""
        if entry.kind in _TRAIN_TIMES:
            yield from self._train_cells(entry, clock(moment), first)
        elif not first:
            column = entry.kind if entry.kind in self._ids else "text"
            stamp = " ".join(filter(None, (moment.date().isoformat(), clock(moment), entry.author)))
            yield column, f"{stamp}: {entry.text.en}", f"{stamp}: {entry.text.hu}"
        else:
            struck = entry.details.get("strikes")
            en, hu = (f"Corrects no. {struck}: ", f"{struck}. sz. helyesbítése: ") if struck else ("", "")
            yield "text", en + entry.text.en, hu + entry.text.hu
            yield "author", entry.author, ""

    def _train_cells(self, entry: Entry, time: str, first: bool) -> Iterator[tuple[str, str, str]]:
        details, kind = entry.details, entry.kind
        place, track = details.get("at", ""), (details.get("track", ""), details.get("track_hu", ""))
        if first:
            yield "train", entry.subject, ""
        if kind == "entered":
            yield "from", *track
        elif kind == "left":
            yield from (("left", time, ""), ("to", *track), ("late", _late(details.get("late", "")), ""))
        elif place not in self._cover.stations:
            yield "text", f"{time} {entry.text.en}", f"{time} {entry.text.hu}"
        else:
            if kind == "passed":
                yield f"{place}.arrived", "pass", "áth."
            yield f"{place}.{'arrived' if kind == 'arrived' else 'departed'}", time, ""
            if kind != "departed" or first:
                yield f"{place}.track", *track

    def _train_columns(self) -> Iterator[Column]:
        yield _column("train", "Train", "Vonat", 1.3)
        yield _column("from", "From", "Honnan", 2.4)
        for place, name in self._cover.stations.items():
            yield _column(f"{place}.arrived", "Arr.", "Érk.", 1.1, name)
            yield _column(f"{place}.departed", "Dep.", "Ind.", 1.1, name)
            yield _column(f"{place}.track", "Track", "Vágány", 1.4, name)
        yield _column("left", "Exit", "Kilépett", 1.3)
        yield _column("to", "To", "Hová", 2.4)
        yield _column("late", "Late", "Késés", 1.1)


def clock(moment: datetime, seconds: bool = False) -> str:
    """The hour that comes twice when the clocks go back is told apart by the zone's name."""
    time = moment.time().isoformat("seconds" if seconds else "minutes")
    twice = moment.utcoffset() != moment.replace(fold=1 - moment.fold).utcoffset()
    return f"{time} {moment.tzname()}" if twice else time


def _late(minutes: str) -> str:
    return minutes if minutes and int(minutes) > 0 else ""


def _column(key: str, en: str, hu: str, width: float, group: str = "") -> Column:
    shared = Text(en=group, hu=group) if group else None
    return Column(id=key, title=Text(en=en, hu=hu), group=shared, width=width)
