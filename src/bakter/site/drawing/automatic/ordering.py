"""Stacks the bars from top to bottom, so that few lie in the way of a slope or a bend.

Each bar in turn is sifted: passed over its neighbours, and left where the cost was least.
"""

from random import Random

from bakter.site.drawing.automatic.plan import Join, Plan
from bakter.site.drawing.automatic.spacing import in_order

_CROSSES, _MAY_CROSS, _KINK = 10, 2, 5
_REACH, _MOST_PASSES = 16, 4

Tie = tuple[int, "Join | int"]
"""Another bar, and what joins the two, or else the bar that should lie between them."""


def stack(plan: Plan, random: Random | None) -> tuple[list[int], int]:
    """The bars in order, and how many branches lie on a wrong side. With no `random`, the plainest start."""
    sifter = _Sifter(plan)
    waiting = [max(range(plan.bar_count), key=lambda bar: len(sifter.ties[bar]))]
    beside = {waiting[0]: waiting[0]}
    while waiting:
        bar = waiting.pop(random.randrange(len(waiting)) if random else 0)
        sifter.insert(bar, beside[bar], above=bool(random and random.random() < 0.5))
        for other, _ in sifter.ties[bar]:
            if other not in beside:
                beside[other] = bar
                waiting.append(other)
    for _ in range(_MOST_PASSES):
        if not sum([sifter.sift(bar) for bar in beside]):
            break
    place = sifter.place
    kinks = sum(
        (place[one] < place[host]) == (place[other] < place[host]) for one, other, host in plan.straddles
    )
    wrong = sum(place[upper] > place[lower] for upper, lower in plan.handed)
    right = len(plan.handed) - wrong
    return sifter.order[:: -1 if wrong > right else 1], kinks + min(wrong, right)


class _Sifter:
    def __init__(self, plan: Plan) -> None:
        self._spans = plan.spans
        self.order: list[int] = []
        self.place: dict[int, int] = {}
        self.ties: list[list[Tie]] = [[] for _ in range(plan.bar_count)]
        for join in plan.joins:
            self._tie(join.west.bar, join.east.bar, join)
        for one, other, host in plan.straddles:
            self._tie(one, other, host)
        gaps = plan.gaps()
        rank = {post: index for index, post in enumerate(in_order(plan.post_count, gaps))}
        self._later = [1 << post for post in range(plan.post_count)]
        """For each post, a bit for itself and for each that must lie east of it."""
        for gap in sorted(gaps, key=lambda gap: -rank[gap.before]):
            self._later[gap.before] |= self._later[gap.after]

    def insert(self, bar: int, beside: int, above: bool) -> None:
        self.order.insert(self.place.get(beside, 0) + (not above), bar)
        self.place = {each: index for index, each in enumerate(self.order)}
        self.sift(bar)

    def sift(self, bar: int) -> bool:
        """True if it has found a better place."""
        start = best = self.place[bar]
        least = 0
        for way in (1, -1):
            cost = 0
            for index in range(start + way, start + way * _REACH, way):
                if not 0 <= index < len(self.order):
                    break
                other = self.order[index]
                cost += self._passing(bar, other, way, index) + self._passing(other, bar, -way, index)
                if cost < least:
                    least, best = cost, index
        if best != start:
            self.order.insert(best, self.order.pop(start))
            self.place = {each: index for index, each in enumerate(self.order)}
        return best != start

    def _tie(self, one: int, other: int, how: Join | int) -> None:
        if one != other:
            self.ties[one].append((other, how))
            self.ties[other].append((one, how))

    def _passing(self, bar: int, passed: int, way: int, index: int) -> int:
        """The change in cost for one bar's ties, as it moves over another that lies at `index`."""
        change = 0
        for other, how in self.ties[bar]:
            if other != passed and other in self.place:
                towards = (self.place[other] - index) * way > 0
                change += self._cost(how, passed) * (-1 if towards else 1)
        return change

    def _cost(self, how: Join | int, between: int) -> int:
        if isinstance(how, int):
            return -_KINK * (how == between)
        (first, last), west, east, later = self._spans[between], how.west.post, how.east.post, self._later
        if later[last] >> west & 1 or later[east] >> first & 1:
            return 0
        return _CROSSES if later[first] >> east & 1 and later[west] >> last & 1 else _MAY_CROSS
