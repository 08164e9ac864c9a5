"""The rows of `make bench`. Each module that `bench.py` lists has a `measure()` that yields its rows."""

from typing import NamedTuple


class Row(NamedTuple):
    what: str
    measured: str
    baseline: str
    """What the same run measured to compare it with, with that figure."""
    target: str
    met: bool
