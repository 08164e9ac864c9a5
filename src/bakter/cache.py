"""A cache of derived text. Losing it, or being unable to write it, costs only time."""

import contextlib
import hashlib
import os
from pathlib import Path


def _path(key: str) -> Path:
    return Path(os.environ.get("XDG_CACHE_HOME") or Path("~/.cache").expanduser()) / "bakter" / key


def _checksum(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()


def read_cached(key: str) -> str | None:
    try:
        checksum, _, text = _path(key).read_text("utf-8").partition("\n")
    except (OSError, UnicodeDecodeError, RuntimeError):
        return None
    return text if checksum == _checksum(text) else None


def write_cached(key: str, text: str) -> None:
    with contextlib.suppress(OSError, RuntimeError):
        path = _path(key)
        path.parent.mkdir(parents=True, exist_ok=True)
        draft = path.with_name(f"{key}.{os.getpid()}")
        draft.write_text(f"{_checksum(text)}\n{text}", "utf-8")
        draft.replace(path)
