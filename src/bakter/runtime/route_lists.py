"""The routes that an interlocking has reported. Sites that report the same table share one list of them."""

from collections.abc import Sequence
from functools import lru_cache

from bakter.v1.routes_pb2 import Route, RouteTable


def routes_in(table: RouteTable) -> Sequence[Route]:
    return _parsed(table.SerializeToString(deterministic=True))


@lru_cache(maxsize=16)
def _parsed(table: bytes) -> Sequence[Route]:
    return tuple(RouteTable.FromString(table).routes)
