"""Gives each bar a row and each post a column, keeping the bars' order wherever two overlap."""

from bakter.site.drawing.automatic.plan import ROW, Mark, Plan
from bakter.site.drawing.automatic.spacing import Gap, space_out

_CLEAR = 60
"""Between the end of a bar and what comes next in its row."""
_MOST_ROUNDS = 12


class Placing:
    def __init__(self, plan: Plan, order: list[int]) -> None:
        self._plan, self._order = plan, order
        self._place = {bar: index for index, bar in enumerate(order)}
        self._onward: list[list[int]] = [[] for _ in range(plan.post_count)]
        for gap in plan.gaps():
            self._onward[gap.before].append(gap.after)
        self._clearances: list[Gap] = []
        self._considered: set[tuple[int, int]] = set()
        self._stacked: set[tuple[int, int]] = set()
        self.rows: list[float] = []
        for _ in range(_MOST_ROUNDS):
            self.columns = space_out(plan.post_count, plan.gaps(self.rows) + self._clearances)
            if self._clear_the_joins():
                continue
            before, self.rows = self.rows, self._rows()
            if before == self.rows:
                break
        else:
            self.rows = [float(self._place[bar]) for bar in range(plan.bar_count)]
            self.columns = space_out(plan.post_count, plan.gaps(self.rows) + self._clearances)
        self._share_out_slack()

    def spot(self, mark: Mark) -> complex:
        column = self.columns[mark.post]
        if mark.post in self._plan.knees:
            node, way = self._plan.knees[mark.post]
            column = self.columns[node.post] + way * ROW * abs(self.rows[mark.bar] - self.rows[node.bar])
        return complex(column, self.rows[mark.bar] * ROW)

    def _clear_the_joins(self) -> bool:
        """Moves each bar that is in a join's way to one side of it, if it can go. True if any has."""
        count, at = len(self._clearances), self.columns
        for index, (west, east, _) in enumerate(self._plan.joins):
            top, bottom = sorted((self._place[west.bar], self._place[east.bar]))
            for bar in self._order[top + 1 : bottom]:
                first, last = self._plan.spans[bar]
                sides = [Gap(last, west.post, _CLEAR), Gap(east.post, first, _CLEAR)]
                sides.sort(key=lambda gap: at[gap.before] - at[gap.after])
                if at[sides[0].after] - at[sides[0].before] < _CLEAR and (index, bar) not in self._considered:
                    self._considered.add((index, bar))
                    if gap := next((gap for gap in sides if not self._leads(gap.after, gap.before)), None):
                        self._clearances.append(gap)
                        self._onward[gap.before].append(gap.after)
        return len(self._clearances) > count

    def _leads(self, start: int, goal: int) -> bool:
        waiting, seen = [start], {start}
        while waiting and goal not in seen:
            more = set(self._onward[waiting.pop()]) - seen
            seen |= more
            waiting += more
        return goal in seen

    def _rows(self) -> list[float]:
        plan, at, place = self._plan, self.columns, self._place
        extents = [[at[first], at[last]] for first, last in plan.spans]
        gaps = []
        for west, east, _ in plan.joins:
            for extent in (extents[west.bar], extents[east.bar]):
                extent[:] = min(extent[0], at[west.post]), max(extent[1], at[east.post])
            if west.bar != east.bar:
                upper, lower = sorted((west.bar, east.bar), key=place.__getitem__)
                gaps.append(Gap(upper, lower, 1, 1))
        open_bars: list[int] = []
        for bar in sorted(self._order, key=lambda bar: extents[bar][0]):
            open_bars = [other for other in open_bars if extents[other][1] + _CLEAR > extents[bar][0]]
            self._stacked |= {(bar, b) if place[bar] < place[b] else (b, bar) for b in open_bars}
            open_bars.append(bar)
        return space_out(plan.bar_count, gaps + [Gap(*pair, 1) for pair in sorted(self._stacked)])

    def _share_out_slack(self) -> None:
        """Between two points, spare length goes to the tracks that trains stand on."""
        plan = self._plan
        joints = {mark.post for node, mark in plan.nodes.items() if node[1]}
        onward = {gap.before: index for index, gap in enumerate(plan.levels) if gap.before in joints}
        movable = {gap.after for gap in plan.levels if gap.after in onward}
        for index, gap in enumerate(plan.levels):
            if gap.before not in movable and gap.after in movable:
                run = [index]
                while (post := plan.levels[run[-1]].after) in movable:
                    run.append(onward[post])
                at = self.columns[gap.before]
                slack = self.columns[post] - at - sum(plan.levels[each].least for each in run)
                share = slack / sum(plan.stretches[each] for each in run)
                for each in run[:-1]:
                    at += plan.levels[each].least + share * plan.stretches[each]
                    self.columns[plan.levels[each].after] = at
