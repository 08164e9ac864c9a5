"""Where a command's `-o` leads."""

import os
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from bakter.errors import BadFile


@contextmanager
def writer(path: Path | None) -> Iterator[Callable[[bytes], object]]:
    """A file is whole, or else is left as it was."""
    if path is None:
        yield sys.stdout.buffer.write
        return
    draft = path if path.exists() and not path.is_file() else path.with_name(f".{path.name}.{os.getpid()}")
    try:
        with draft.open("wb") as file:
            yield file.write
        if draft != path:
            draft.replace(path)
    except OSError as error:
        raise BadFile(path, None, f"cannot be written: {error.strerror}") from None
    finally:
        if draft != path:
            draft.unlink(missing_ok=True)
