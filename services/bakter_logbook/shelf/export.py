"""Writes one export to standard output, in a process of its own, so that the services never wait for it."""

import asyncio
import json
import os
import sqlite3
import sys
from collections.abc import AsyncGenerator
from contextlib import closing
from pathlib import Path

from bakter.errors import UserError
from bakter.runtime.errors import Unavailable
from bakter_logbook.shelf.cover import Cover
from bakter_logbook.shelf.files import write_csv, write_json
from bakter_logbook.shelf.index import Index, Period

CONTENT_TYPES = {"csv": "text/csv; charset=utf-8", "json": "application/json", "pdf": "application/pdf"}
_PIECE = 256 * 1024
_REFUSED = 2


async def export(
    path: Path, cover: Cover, period: Period, kind: str, language: str
) -> AsyncGenerator[bytes, None]:
    job = json.dumps([str(path), vars(cover), vars(period), kind, language])
    pipe = asyncio.subprocess.PIPE
    process = await asyncio.create_subprocess_exec(
        sys.executable, "-P", "-m", __name__, job, stdout=pipe, stderr=pipe, limit=_PIECE
    )
    assert process.stdout and process.stderr
    try:
        while piece := await process.stdout.read(_PIECE):
            yield piece
        said = (await process.stderr.read()).decode(errors="replace").strip().rpartition("\n")[2]
        if await process.wait() == _REFUSED:
            raise UserError(*json.loads(said))
        if process.returncode:
            raise Unavailable(f"the export has failed: {said}", f"az exportálás nem sikerült: {said}")
    finally:
        if process.returncode is None:
            process.kill()
            await process.communicate()


def _main(path: str, cover: Cover, period: Period, kind: str, language: str) -> int:
    os.nice(10)
    if kind == "pdf":
        from bakter_logbook.shelf.pages import write_pdf as write
    else:
        write = write_csv if kind == "csv" else write_json
    try:
        with closing(Index(Path(path))) as index:
            index.freeze()
            write(index, cover, period, language, sys.stdout.buffer)
    except UserError as error:
        print(json.dumps([str(error), error.hungarian]), file=sys.stderr)
        return _REFUSED
    except sqlite3.Error as error:
        sys.exit(str(error))
    return 0


if __name__ == "__main__":
    file, about, days, *how = json.loads(sys.argv[1])
    sys.exit(_main(file, Cover(**about), Period(**days), *how))
