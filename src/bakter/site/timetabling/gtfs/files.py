"""The files of a feed, in a zip or a folder, read row by row."""

import codecs
import csv
import hashlib
import io
import zipfile
import zlib
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from itertools import chain
from operator import itemgetter
from pathlib import Path, PurePosixPath
from typing import IO

from bakter.errors import BadFile

_READ = ("agency", "stops", "routes", "trips", "stop_times", "calendar", "calendar_dates", "frequencies")
_MOST_BYTES, _MOST_ROWS, _MOST_STOP_TIMES = 4_000_000_000, 1_000_000, 50_000_000
_MOST_RATIO, _SMALL = 200, 10_000_000
"""Real feeds pack to between a fifth and a thirtieth. A small file may pack as well as it likes."""
_CHUNK = 1 << 18
# zipfile reports a password as a RuntimeError.
_UNREADABLE = (OSError, EOFError, RuntimeError, ValueError, zipfile.BadZipFile, zlib.error)


class Feed:
    def __init__(self, path: Path) -> None:
        self.path = path
        self._members: dict[str, str] | None = None if path.is_dir() else _members(path)

    def has(self, name: str) -> bool:
        return (self.path / name).is_file() if self._members is None else name in self._members

    def error(self, name: str, line: int | None, cause: str) -> BadFile:
        return BadFile(self.path / name, line, cause)

    def digest(self) -> str:
        """Of the contents: a copy keeps its digest, and an edit within the same second changes it."""
        files = [self.path / f"{name}.txt" for name in _READ] if self._members is None else [self.path]
        digests = []
        for file in files:
            try:
                if self._members is None:
                    # This is the first reading of the file.
                    self._check_size(file.name, file.stat().st_size)
                with file.open("rb") as stream:
                    digests.append(hashlib.file_digest(stream, "sha256").hexdigest())
            except OSError:
                # Reading the feed will say why, if the file is needed.
                digests.append("")
        return ",".join(digests)

    def rows(
        self, name: str, required: Sequence[str], optional: Sequence[str] = ()
    ) -> Iterator[tuple[int, list[str]]]:
        """Each row's line, and its cells in the order asked for. The required ones are never blank."""
        for line, raw in self.raw_rows(name, required, optional):
            cells = [cell.strip() for cell in raw]
            if not all(cells[: len(required)]):
                raise self.error(name, line, f"{required[cells.index('')]} is blank")
            yield line, cells

    def raw_rows(
        self, name: str, required: Sequence[str], optional: Sequence[str] = ()
    ) -> Iterator[tuple[int, tuple[str, ...]]]:
        """As `rows`, but quicker: cells may be blank, or end in spaces."""
        most = _MOST_STOP_TIMES if name == "stop_times.txt" else _MOST_ROWS
        with self._open(name) as stream:
            lines = chain.from_iterable(self._chunks(name, stream))
            reader, line = csv.reader(lines, skipinitialspace=True, strict=True), 1
            try:
                header: list[str] = []
                while not any(header):
                    line = reader.line_num + 1
                    if (found := next(reader, None)) is None:
                        return self._refuse_if_needed(name)
                    header = [heading.strip().lower() for heading in found]
                self._check_header(name, line, header, required, optional)
                width = len(header)
                # A column that the file lacks is read from a blank cell added to each row.
                pick = itemgetter(*(header.index(c) if c in header else -1 for c in (*required, *optional)))
                line = reader.line_num + 1
                for row in reader:
                    if len(row) != width:
                        if "".join(row[width:]).strip():
                            raise self.error(name, line, f"the row has more cells than the header's {width}")
                        row += [""] * (width - len(row))
                    if row[0] or any(row):
                        row.append("")
                        yield line, pick(row)
                    line = reader.line_num + 1
                    if line > most + 2:
                        raise self.error(name, line, f"the file has more than {most:,} rows")
            except csv.Error as error:
                cause = f"a quotation mark is misplaced or never closed ({error})"
                raise self.error(name, line, cause) from None

    def _refuse_if_needed(self, name: str) -> None:
        if name not in ("calendar.txt", "calendar_dates.txt", "frequencies.txt"):
            raise self.error(name, 1, "the file is empty")

    def _check_header(
        self, name: str, line: int, header: list[str], required: Sequence[str], optional: Sequence[str]
    ) -> None:
        if missing := [column for column in required if column not in header]:
            hint = "; GTFS has its header first, and parts cells by commas" if len(header) == 1 else ""
            raise self.error(name, line, f"the header lacks the column {', '.join(missing)}{hint}")
        for column in (*required, *optional):
            if header.count(column) > 1:
                raise self.error(name, line, f"there are two columns for '{column}'")

    @contextmanager
    def _open(self, name: str) -> Iterator[IO[bytes]]:
        if not self.has(name):
            raise self.error(name, None, "the feed lacks this file")
        try:
            if self._members is None:
                with (self.path / name).open("rb") as stream:
                    yield stream
            else:
                with zipfile.ZipFile(self.path) as archive:
                    self._check_packing(name, archive.getinfo(self._members[name]))
                    with archive.open(self._members[name]) as member:
                        yield member
        except _UNREADABLE as error:
            raise self.error(name, None, f"cannot be read: {error}") from None

    def _check_size(self, name: str, size: int) -> None:
        if size > _MOST_BYTES:
            raise self.error(name, None, f"the file is larger than {_MOST_BYTES // 10**9} GB")

    def _check_packing(self, name: str, member: zipfile.ZipInfo) -> None:
        """zipfile stops at the size that is declared, but unpacks other methods without any bound."""
        if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise self.error(name, None, "it is not packed with Deflate; unzip the feed into a folder")
        self._check_size(name, member.file_size)
        packed = min(member.compress_size, self.path.stat().st_size)
        if member.file_size > max(_SMALL, _MOST_RATIO * packed):
            raise self.error(name, None, f"it unpacks to more than {_MOST_RATIO} times its size in the zip")

    def _chunks(self, name: str, stream: IO[bytes]) -> Iterator[io.StringIO]:
        """Whole lines at a time, so that a bad byte's line is known and an endless line is not held."""
        line, is_first = 1, True
        while chunk := stream.read(_CHUNK):
            rest = stream.readline(_CHUNK)
            if len(rest) == _CHUNK:
                raise self.error(name, line + chunk.count(b"\n"), f"the row is longer than {_CHUNK >> 10} kB")
            chunk, is_first = (chunk.removeprefix(codecs.BOM_UTF8) if is_first else chunk) + rest, False
            try:
                # UTF-16 without its mark would pass for UTF-8, but for its zero bytes.
                text = chunk.replace(b"\0", b"\xff").decode()
            except UnicodeDecodeError as error:
                line += chunk.count(b"\n", 0, error.start)
                raise self.error(name, line, "this is not UTF-8, which GTFS requires") from None
            line += chunk.count(b"\n")
            yield io.StringIO(text, newline="")


def _members(path: Path) -> dict[str, str]:
    """Zipping a folder puts the files one level down."""
    try:
        with zipfile.ZipFile(path) as archive:
            names = {name: PurePosixPath(name.replace("\\", "/")) for name in archive.namelist()}
    except _UNREADABLE as error:
        raise BadFile(path, None, f"cannot be read as a zip file or a folder: {error}") from None
    folders = {inner.parent for inner in names.values() if inner.name == "stops.txt"}
    if len(folders) > 1 and PurePosixPath() not in folders:
        raise BadFile(path, None, "the zip file holds several feeds")
    folder = min(folders, key=lambda inner: len(inner.parts), default=PurePosixPath())
    return {inner.name: name for name, inner in names.items() if inner.parent == folder}
