"""What differs between the control tables of two versions of a site."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from bakter.names import place_of
from bakter_cli.control_table.rows import Row, heading, in_words, rows_of, words
from bakter_cli.wording import counted
from bakter_interlocking.table.route import Route
from bakter_interlocking.table.table import RouteTable

Pair = tuple[str, str]


@dataclass(frozen=True)
class Changes:
    added: list[Row]
    removed: list[Row]
    changed: list[dict[str, Any]]
    """Each has the route's new `id`, and `changes`: the `old` and `new` value of each column that differs."""
    conflicts_added: list[Pair]
    conflicts_removed: list[Pair]
    """Both are between routes that the two tables have, under their new ids."""
    unchanged: int

    @property
    def same(self) -> bool:
        return not (
            self.added or self.removed or self.changed or self.conflicts_added or self.conflicts_removed
        )


def compare(old_table: RouteTable, new_table: RouteTable) -> Changes:
    old, new = _rows(old_table), _rows(new_table)
    now_called = _matched(old_table, new_table)
    kept = {name: name for name in now_called.values()}
    changed = []
    for before, after in ((old[was], new[name]) for was, name in now_called.items()):
        differing = [column for column in after if column != "conflicts" and before[column] != after[column]]
        if differing:
            changes = {column: {"old": before[column], "new": after[column]} for column in differing}
            changed.append({"id": after["id"], "entry": after["entry"], "changes": changes})
    conflicts_before, conflicts_after = _conflicts(old, now_called), _conflicts(new, kept)
    return Changes(
        added=[row for name, row in new.items() if name not in kept],
        removed=[row for name, row in old.items() if name not in now_called],
        changed=changed,
        conflicts_added=sorted(conflicts_after - conflicts_before),
        conflicts_removed=sorted(conflicts_before - conflicts_after),
        unchanged=len(kept) - len(changed),
    )


def _rows(table: RouteTable) -> dict[str, Row]:
    """With what a printed table leaves out, though a change to it alters the locking."""
    rows = {row["id"]: row for row in rows_of(table, with_variants=True)}
    for route in table:
        ends = sorted({claim.until for claim in route.claimed("section")})
        rows[route.id]["released_behind"] = [route.sections[index] for index in ends]
        rows[route.id]["detected"] = route.detected
        rows[route.id]["passes"] = list(route.passes)
    return rows


def _matched(old: RouteTable, new: RouteTable) -> dict[str, str]:
    """Each old route's id in the new table. An id holds the last track's name, which may have changed."""

    def way(route: Route) -> tuple[object, ...]:
        return route.entry, route.kind, route.end_signal, *route.points.items()

    matched = {name: name for name in old.routes if name in new.routes}
    unmatched: dict[tuple[object, ...], list[str]] = defaultdict(list)
    for route in new:
        if route.id not in matched:
            unmatched[way(route)].append(route.id)
    for route in old:
        if route.id not in matched and unmatched[way(route)]:
            matched[route.id] = unmatched[way(route)].pop()
    return matched


def _conflicts(rows: dict[str, Row], names: dict[str, str]) -> set[Pair]:
    pairs = (
        (names[one], names[other]) for one in names for other in rows[one]["conflicts"] if other in names
    )
    return {(min(pair), max(pair)) for pair in pairs}


def describe(changes: Changes) -> Iterator[str]:
    if changes.same:
        yield f"No route or conflict differs, of {counted(changes.unchanged, 'route')}."
        return
    for row in changes.removed:
        yield f"removed {heading(row)}"
    for row in changes.added:
        yield "added " + in_words({k: v for k, v in row.items() if k not in ("released_behind", "detected")})
    for route in changes.changed:
        yield f"changed {route['id']}"
        for column, values in route["changes"].items():
            if not _goes_without_saying(column, route["changes"]):
                old, new = (
                    words(values[side], place_of(route["entry"])) or "none" for side in ("old", "new")
                )
                yield f"  {column.replace('_', ' ')}: {old} -> {new}"
    yield from (f"now in conflict: {one} and {other}" for one, other in changes.conflicts_added)
    yield from (f"no longer in conflict: {one} and {other}" for one, other in changes.conflicts_removed)
    yield (
        f"{counted(len(changes.added), 'route')} added, {len(changes.removed)} removed, "
        f"{len(changes.changed)} changed, {changes.unchanged} the same; between those that stay, "
        f"{counted(len(changes.conflicts_added), 'conflict')} added "
        f"and {len(changes.conflicts_removed)} removed"
    )


def _goes_without_saying(column: str, changes: dict[str, Any]) -> bool:
    causes = {"released_behind": ("sections",), "detected": ("points", "flank", "overlap")}
    return any(cause in changes for cause in causes.get(column, ()))
