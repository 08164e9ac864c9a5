"""Hypothesis strategies for sites of varied shape.

A site grows from west to east as a few parallel tracks. Each move adds something to them: a signal, a
crossover, a fork, a merge, a stretch of open line. What is left at the end runs out or turns back.
"""

from dataclasses import dataclass

from hypothesis import strategies as st

_MOST_TRACKS = 4


@dataclass(frozen=True)
class Layout:
    """The arguments of `layouts.write_site`, so a counterexample prints as it would be written in a test."""

    runs: tuple[str, ...]
    keys: dict


class _Builder:
    def __init__(self, draw, kind):
        self._draw, self.is_railway = draw, kind == "railway"
        self.keys, self.runs, self.open, self._count = {"kind": kind}, [], [], 0

    def pick(self, *choices):
        return self._draw(st.sampled_from(choices))

    def name(self, letter, **keys):
        self._count += 1
        name = f"{letter}{self._count}"
        if keys:
            self.keys[name] = keys
        return name

    def track(self, **keys):
        lengths = (900, 200, 30) if self.is_railway else (60, 40, 15)
        return self.name("t", **{"length": self.pick(*lengths)} | keys)

    def point(self):
        """Mostly remote."""
        unusual = [{"returns": True}, {"rest": "diverging"}, {"worked": "hand"}]
        unusual += [{"worked": "spring"}, {"worked": "spring", "rest": "diverging"}]
        if not self.is_railway:
            unusual += [{"worked": "trailable"}, {"worked": "driver"}]
            unusual += [{"returns": True, "locked_until_returned": True}]
        return self.name("p", **self.pick(*[{}] * 12, *unusual))

    def signal(self):
        usual = [{}, {}, {"call_on": True}]
        if self.is_railway:
            return self.name("S", **self.pick(*usual, {"shunts": True}, {"kind": "shunt"}))
        return self.name("S", **self.pick(*usual, {"kind": "bar"}, {"shows_direction": True}))

    def any_track(self):
        return self.pick(*range(len(self.open)))

    def neighbours(self):
        first = self.pick(*range(len(self.open) - 1))
        return self.pick((first, first + 1), (first + 1, first))

    def through(self, index, enters, leaves):
        self.runs.append([*self.open[index], enters])
        self.open[index] = [leaves]

    def begin(self):
        edge = self.track(length=1500 if self.is_railway else 80)
        self.open.append([edge, f"{self.name('S')}>"])

    def platform(self):
        index = self.any_track()
        self._end_in_track(index)
        west, east = self.pick((True, True), (False, True), (True, False))
        self.open[index] += [f"<{self.signal()}" for _ in range(west)] + [self.track(platform=True)]
        self.open[index] += [f"{self.signal()}>" for _ in range(east)]

    def fork(self):
        index, point = self.any_track(), self.point()
        self.through(index, f"{point}.toe", f"{point}.straight")
        self.open.insert(index + self.pick(0, 1), [f"{point}.diverging"])

    def ladder(self):
        index = self.any_track()
        while len(self.open) < _MOST_TRACKS:
            point = self.point()
            self.through(index, f"{point}.toe", f"{point}.diverging")
            self.open[index] += [f"<{self.signal()}", self.track(platform=True), f"{self.signal()}>"]
            index += 1
            self.open.insert(index, [f"{point}.straight"])

    def merge(self):
        (kept, ended), point = self.neighbours(), self.point()
        self._keep_apart(kept, ended)
        self.through(kept, f"{point}.straight", f"{point}.toe")
        self.runs.append([*self.open.pop(ended), f"{point}.diverging"])

    def crossover(self):
        (one, other), facing, trailing = self.neighbours(), self.point(), self.point()
        self.through(one, f"{facing}.toe", f"{facing}.straight")
        self.through(other, f"{trailing}.straight", f"{trailing}.toe")
        self.runs.append([f"{facing}.diverging", f"{trailing}.diverging"])

    def scissors(self):
        (one, other), diamond = self.neighbours(), self.name("x", kind="diamond")
        a, b, c, d = (self.point() for _ in range(4))
        for index, facing, trailing in ((one, a, b), (other, c, d)):
            self.through(index, f"{facing}.toe", f"{facing}.straight")
            self.through(index, f"{trailing}.straight", f"{trailing}.toe")
        for point, leg in ((a, "a1"), (d, "b1"), (c, "a2"), (b, "b2")):
            self.runs.append([f"{point}.diverging", f"{diamond}.{leg}"])

    def diamond(self):
        one, other = self.neighbours()
        piece = self.name("x", kind=self.pick("diamond", "single-slip", "double-slip"))
        self.through(one, f"{piece}.a1", f"{piece}.b2")
        self.through(other, f"{piece}.a2", f"{piece}.b1")

    def siding(self):
        index, point = self.any_track(), self.name("p")
        self.through(
            index, *self.pick((f"{point}.toe", f"{point}.straight"), (f"{point}.straight", f"{point}.toe"))
        )
        derailer = self.name("d", kind="derailer", **self.pick({}, {"works_with": point}))
        guard = self.pick([derailer, f"<{self.signal()}"], [f"<{self.signal()}", derailer])
        only = self.pick({}, {"shunt_only": True}) if self.is_railway else {}
        self.runs.append([f"{point}.diverging", *guard, self.track(end="buffer", **only)])

    def crossing(self):
        over = [self.name("t", length=20) for _ in self.open]
        for run, track in zip(self.open, over, strict=True):
            run.append(track)
        self.name("road", over=over, kind="barrier" if self.is_railway else "road-signal")

    def warned_crossing(self):
        """Trains work it, wherever it lies among the points."""
        over = [self.name("t", length=20) for _ in self.open]
        for run, track in zip(self.open, over, strict=True):
            run += [self.track(), track, self.track()]
        self.name("road", over=over, kind="lights", worked="train")

    def lone_signal(self):
        """Straight at a point's leg, if that comes before or after."""
        index = self.any_track()
        self._end_in_track(index)
        signal = self.signal()
        self.open[index] += [f"{signal}>"] if self.pick(True, False) else [f"<{signal}", self.track()]

    def shared_section(self):
        """A point, and the track before it, on one detector."""
        index, point = self.any_track(), self.point()
        self.open[index].append(self.track(section=point))
        self.through(index, f"{point}.toe", f"{point}.straight")
        self.runs.append([f"{point}.diverging", f"<{self.signal()}", self.track(end="buffer")])

    def block_line(self):
        index = self.any_track()
        self._end_in_track(index)
        first = last = self.name("t", length=1500)
        run = [f"<{self.name('S')}", first]
        for _ in range(self.pick(0, 1, 2)):
            run += [f"{self.name('B', kind='block')}>", f"<{self.name('B', kind='block')}"]
            if self.pick(False, True):
                road = self.name("t", length=20)
                self.name("road", over=[road], kind="barrier", worked="train")
                run += [self.name("t", length=self.pick(1200, 100)), road]
            run.append(last := self.name("t", length=1500))
        self.name("line", between=[first, last], rests=self.pick("even", "odd"))
        self.open[index] += [*run, f"{self.name('S')}>", self.track()]

    def finish(self):
        if len(self.open) > 1 and self.pick(False, False, True):
            self._turning_loop()
        for index, run in enumerate(self.open):
            self._end_in_track(index)
            end = self.pick("both", "buffer", "out")
            signal = [] if end == "out" else [f"<{self.name('S')}"]
            self.runs.append([*run, *signal, self.track(end=end, length=1500 if self.is_railway else 80)])
        return Layout(tuple(" ".join(run) for run in self.runs), self.keys)

    def _turning_loop(self):
        back = [_turned(token) for token in reversed(self.open.pop())]
        signal = self.pick([], [f"{self.signal()}>", self.track()])
        self.runs.append([*self.open.pop(), self.track(), *signal, *back])

    def _keep_apart(self, *indexes):
        """Two legs of one point are not joined straight to two of another."""
        for index in indexes:
            if len(self.open[index]) == 1:
                self.open[index].append(self.track())

    def _end_in_track(self, index):
        """Signals that follow one another need track between them."""
        if self.open[index][-1].endswith(">"):
            self.open[index].append(self.track())


def _turned(token):
    """As it is written in a run that goes the other way."""
    name = token.strip("<>")
    return f"<{name}" if token.endswith(">") else f"{name}>" if token.startswith("<") else token


@st.composite
def layouts(draw, kind):
    site = _Builder(draw, kind)
    for _ in range(site.pick(2, 1)):
        site.begin()
    for _ in range(draw(st.integers(2, 7))):
        moves = ["platform", "siding", "crossing", "shared_section", "lone_signal"]
        moves += ["block_line", "warned_crossing"] * site.is_railway
        moves += ["fork", "ladder"] * (len(site.open) < _MOST_TRACKS)
        moves += ["crossover", "scissors", "diamond", "merge"] * 2 * (len(site.open) > 1)
        getattr(site, site.pick(*moves))()
    if site.is_railway:
        site.keys["practice"] = site.pick({"overlap": 50}, {"overlap": 250}, {})
    return site.finish()
