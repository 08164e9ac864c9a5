"""A route as a row, and a row as words."""

from collections.abc import Iterable
from typing import Any

from bakter.names import place_of
from bakter_interlocking.table.route import Route
from bakter_interlocking.table.table import RouteTable

Row = dict[str, Any]

COLUMNS = (
    *("id", "kind", "default", "entry", "to", "points", "flank", "flank_signals", "excludes"),
    *("overlap", "crossings", "sections", "conflicts", "overlap_sections", "line"),
)


def rows_of(table: RouteTable, with_variants: bool) -> list[Row]:
    listed = [route for route in table if route.default or with_variants]
    names = {route.id for route in listed}
    return [_row(route, (other for other in table.conflicts(route) if other in names)) for route in listed]


def _row(route: Route, conflicts: Iterable[str]) -> Row:
    return {
        "id": route.id,
        "kind": route.kind,
        "default": route.default,
        "entry": route.entry,
        "to": list(route.to),
        "points": route.points,
        "flank": {claim.element: claim.how for claim in route.claimed("point", "flank")},
        "flank_signals": [claim.element for claim in route.claimed("signal", "flank")],
        "excludes": [claim.element for claim in route.claimed("signal", "exclusion")],
        "overlap": {claim.element: claim.how for claim in route.claimed("point", "overlap")},
        "overlap_sections": list(route.overlap),
        "crossings": [claim.element for claim in route.claimed("crossing")],
        "line": {route.line: route.way} if route.line else {},
        "sections": list(route.sections),
        "conflicts": list(conflicts),
    }


def phrases(value: object, place: str = "") -> list[str]:
    """Names of the given place lose their prefix."""
    if isinstance(value, dict):
        value = [f"{name} {position}" for name, position in value.items()]
    elif isinstance(value, bool):
        value = "yes" if value else "no"
    return [
        str(each).removeprefix(place and f"{place}/")
        for each in (value if isinstance(value, list) else [value])
    ]


def words(value: object, place: str = "") -> str:
    return ", ".join(phrases(value, place))


def heading(row: Row) -> str:
    return f"{row['id']}  ({row['kind']}{'' if row['default'] else ', not the default'})"


def in_words(row: Row) -> str:
    lines = [heading(row)]
    for column, value in row.items():
        if value and column not in COLUMNS[:4]:
            label = {"overlap_sections": "overlap over"}.get(column, column.replace("_", " "))
            lines.append(f"  {label:14}{words(value, place_of(row['entry']))}")
    return "\n".join(lines)
