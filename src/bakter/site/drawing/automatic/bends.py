"""Which way round each node lies, and where rings are opened.

A link whose two ends point the same way needs one bend. One that closes a ring needs two.
"""

from collections import defaultdict
from random import Random
from typing import NamedTuple

from bakter.site.drawing.automatic.network import End, Link, Node

_DRAWS_FOR_EACH_TRY, _TRIES_FOR_EACH_FACING = 2, 2


class Facing(NamedTuple):
    turned: frozenset[Node]
    returning: frozenset[int]
    """The links that run back to close a ring."""

    def is_east(self, end: End) -> bool:
        return end.far != (end.node in self.turned)


def facings(links: list[Link], random: Random, tries: int) -> list[Facing]:
    """Those with the fewest bends first. The first link always starts eastwards."""
    at: dict[Node, list[tuple[End, End]]] = defaultdict(list)
    for one, other in (link.ends for link in links):
        at[one.node].append((one, other))
        at[other.node].append((other, one))
    found: dict[Facing, int] = {}
    for _ in range(tries * _DRAWS_FOR_EACH_TRY):
        facing, order = _opened(links, _spread(at, random), random)
        if _bends(links, facing) and random.random() < 0.7:
            # Folding it puts a part of the track on the way back, and so narrows the drawing.
            folded = facing.turned ^ frozenset(order[random.randrange(len(order)) :])
            facing = _opened(links, folded, random)[0]
        if not facing.is_east(links[0].ends[0]):
            facing = facing._replace(turned=frozenset(at) - facing.turned)
        if not (bends := _bends(links, facing)):
            return [facing]
        found[facing] = bends
    return sorted(found, key=found.__getitem__)[: max(1, tries // _TRIES_FOR_EACH_FACING)]


def _bends(links: list[Link], facing: Facing) -> int:
    alike = sum(facing.is_east(link.ends[0]) == facing.is_east(link.ends[1]) for link in links)
    return alike + 2 * len(facing.returning)


def _spread(at: dict[Node, list[tuple[End, End]]], random: Random) -> frozenset[Node]:
    """From one node, each neighbour is turned to follow on. Then any is turned that spares a bend."""
    start = random.choice(list(at))
    turned, waiting = {start: False}, list(at[start])
    while waiting:
        one, other = waiting.pop(random.randrange(len(waiting)))
        if other.node not in turned:
            turned[other.node] = other.far == (one.far != turned[one.node])
            waiting += at[other.node]
    for node in random.choices(list(at), k=4 * len(at)):
        bent = sum((one.far != turned[node]) == (other.far != turned[other.node]) for one, other in at[node])
        turned[node] ^= 2 * bent >= len(at[node])
    return frozenset(node for node in at if turned[node])


def _opened(links: list[Link], turned: frozenset[Node], random: Random) -> tuple[Facing, list[Node]]:
    """With enough links taken out for the nodes to have an order from west to east, and that order."""
    facing = Facing(turned, frozenset())
    feeds: dict[Node, dict[int, Node]] = {end.node: {} for link in links for end in link.ends}
    onward: dict[Node, dict[int, Node]] = {node: {} for node in feeds}
    for index, link in enumerate(links):
        west, east = link.ends if facing.is_east(link.ends[0]) else link.ends[::-1]
        if facing.is_east(west) and not facing.is_east(east):
            onward[west.node][index], feeds[east.node][index] = east.node, west.node
    order, returning = [node for node in feeds if not feeds[node]], set[int]()
    for done in range(len(feeds)):
        if done == len(order):
            ring = _a_ring(feeds, random)
            node = min(ring, key=lambda node: (len(feeds[node]), random.random()))
            returning |= feeds[node].keys()
            feeds[node] = {}
            order.append(node)
        for index, node in onward[order[done]].items():
            if feeds[node].pop(index, None) and not feeds[node]:
                order.append(node)
    return Facing(turned, frozenset(returning)), order


def _a_ring(feeds: dict[Node, dict[int, Node]], random: Random) -> list[Node]:
    walked: dict[Node, None] = {}
    node = random.choice([node for node in feeds if feeds[node]])
    while node not in walked:
        walked[node] = None
        node = random.choice(list(feeds[node].values()))
    return list(walked)[list(walked).index(node) :]
