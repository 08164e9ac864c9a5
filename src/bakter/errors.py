"""Mistakes that a user can mend. The command prints them without a traceback."""

from pathlib import Path


class UserError(Exception):
    """Bad usage, an unknown name or a bad file."""

    def __init__(self, message: str, hungarian: str = "") -> None:
        super().__init__(message)
        self.hungarian = hungarian or message


class BadValue(UserError):
    """A length, time or number that is malformed, and so would be at any site."""


class Ambiguous(UserError):
    """A name that fits several elements."""


class BadFile(UserError):
    def __init__(self, path: Path, line: int | None, cause: str) -> None:
        super().__init__(f"{path}:{line}: {cause}" if line else f"{path}: {cause}")
        self.path = path
        self.line = line
        self.cause = cause


def refuse_later_format(what: str, version: int, known: int, path: Path | None = None) -> None:
    if version > known:
        cause = f"{what} has format {version}, and this Bakter reads up to {known}; upgrade Bakter"
        raise BadFile(path, None, cause) if path else UserError(cause)
