"""Answers what must hold in every state that satisfies a set of clauses."""

from collections.abc import Iterable

from pysat.solvers import Solver

Literal = tuple[str, bool]
"""A bit, and whether it is on."""


def on(name: str) -> Literal:
    return name, True


def off(name: str) -> Literal:
    return name, False


class _Numbers(dict[Literal, int]):
    """The solver's number for each literal, given out when its bit is first met."""

    def __missing__(self, literal: Literal) -> int:
        number = len(self) // 2 + 1
        self[on(literal[0])], self[off(literal[0])] = number, -number
        return self[literal]


class Oracle:
    def __init__(self, clauses: Iterable[Iterable[Literal]]) -> None:
        self._number = _Numbers().__getitem__
        self._solver = Solver(name="minisat22")
        self._pairs: set[tuple[int, ...]] = set()
        for clause in clauses:
            self._solver.add_clause(numbers := [*map(self._number, clause)])
            if len(numbers) == 2:
                self._pairs.add(tuple(numbers))

    def excludes(self, one: str, other: str) -> bool:
        """Whether the two bits are never on together. Mostly a clause says just that."""
        pair = self._number(off(one)), self._number(off(other))
        return pair in self._pairs or pair[::-1] in self._pairs or self.implies([on(one), on(other)], ())

    def implies(self, given: Iterable[Literal], any_of: Iterable[Literal]) -> bool:
        """With nothing in `any_of`: whether `given` is impossible."""
        assumed = [*map(self._number, given), *(-self._number(literal) for literal in any_of)]
        return not self._solver.solve(assumptions=assumed)

    def evidently(self, given: Iterable[Literal], any_of: Iterable[Literal]) -> bool:
        """As `implies`, by propagation alone. A no is cheap here, but may be wrong."""
        assumed = [*map(self._number, given), *(-self._number(literal) for literal in any_of)]
        return not self._solver.propagate(assumptions=assumed)[0]
