"""A point's ways and positions, from its kind and the names that the site gives them."""

from typing import NamedTuple

from bakter.names import find, fold
from bakter.site.graph import POINT_WAYS, Piece, Way
from bakter.site.spec import PointSpec

STATE_WORDS = (
    *("moving", "lost", "trailed", "unknown", "locked", "free"),
    *("held", "occupied", "clear", "clamped", "unsecured"),
)
"""A point's position is shown among these, so it cannot be called like one."""
MOST_LEGS, MOST_POSITIONS = 16, 32


class Shape(NamedTuple):
    ways: tuple[Way, ...]
    positions: tuple[str, ...] = ()
    diverging: tuple[str, ...] = ()


def shape_of(point: PointSpec) -> Shape:
    """A ValueError says what is wrong, in words that follow the point's name."""
    if point.kind == "custom":
        shape = _custom(point)
    elif point.ways:
        raise ValueError("has `ways`, so it must be `kind: custom`")
    elif point.kind == "derailer" and point.positions:
        raise ValueError("is a derailer, whose positions are always on and off")
    elif point.kind == "derailer":
        return Shape(POINT_WAYS["derailer"], ("on", "off"))
    else:
        shape = _renamed(POINT_WAYS[point.kind], point.positions)
    for position in shape.positions:
        if not is_word(position) or fold(position) in STATE_WORDS:
            raise ValueError(f"cannot have a position '{position}': it must be one word, and no state word")
    if clash := joined_twice(shape.ways):
        raise ValueError("joins its {} leg twice in the position {}".format(*clash))
    return shape


def is_word(name: str) -> bool:
    return name.isprintable() and not set(name) & set(" ;/")


def joined_twice(ways: tuple[Way, ...]) -> tuple[str, str] | None:
    """A leg and a position in which a train from that leg would have two ways to go."""
    ends = [(leg, position) for *legs, position in ways for leg in legs]
    return next((end for index, end in enumerate(ends) if end in ends[:index]), None)


def find_position(point: Piece, given: str) -> str:
    """`straight` and `diverging` also stand for the first such position of a point with names of its own."""
    if point.diverging and fold(given) not in map(fold, point.positions):
        given = {"straight": point.positions[0], "diverging": point.diverging[0]}.get(fold(given), given)
    return find("position", given, point.positions)


def _renamed(usual: tuple[Way, ...], names: list[str]) -> Shape:
    positions = list(dict.fromkeys(way[2] for way in usual))
    if len(names) != len(usual):
        if names and len(names) != len(positions):
            each_way = f", or {len(usual)} for its ways" * (len(usual) != len(positions))
            raise ValueError(f"needs {len(positions)} names for {' and '.join(positions)}{each_way}")
        names = [(names or positions)[positions.index(way[2])] for way in usual]
    pairs = list(zip(usual, names, strict=True))
    return Shape(
        tuple((one, other, name) for (one, other, _), name in pairs),
        tuple(dict.fromkeys(names)),
        tuple(dict.fromkeys(name for way, name in pairs if way[2] != "straight")),
    )


def _custom(point: PointSpec) -> Shape:
    ways = tuple((one, other, position) for position, pairs in point.ways.items() for one, other in pairs)
    legs = {leg for way in ways for leg in way[:2]}
    if not ways or point.positions:
        raise ValueError("is custom, so it needs `ways`, which also name its positions")
    if len(legs) > MOST_LEGS or len(point.ways) > MOST_POSITIONS:
        raise ValueError(f"has more than {MOST_LEGS} legs or {MOST_POSITIONS} positions")
    for leg in sorted(leg for leg in legs if not is_word(leg) or "." in leg):
        raise ValueError(f"cannot have a leg '{leg}': it must be one word with no full stop")
    return Shape(ways, tuple(point.ways), tuple(point.ways)[1:])
