"""Answers what must hold in every state that satisfies a set of clauses."""

from collections.abc import Iterable

from pysat.solvers import Solver

Literal = tuple[str, bool]
"""A bit, and whether it is on."""


def on(name: str) -> Literal:
    return name, True


def off(name: str) -> Literal:
    return name, False


class Oracle:
    def __init__(self, clauses: Iterable[Iterable[Literal]]) -> None:
        self._numbers: dict[str, int] = {}
        self._solver = Solver(name="minisat22")
        for clause in clauses:
            self._solver.add_clause([self._number(literal) for literal in clause])

    def implies(self, given: Iterable[Literal], any_of: Iterable[Literal]) -> bool:
        """With nothing in `any_of`: whether `given` is impossible."""
        assumed = [*map(self._number, given), *(-self._number(literal) for literal in any_of)]
        return not self._solver.solve(assumptions=assumed)

    def evidently(self, given: Iterable[Literal], any_of: Iterable[Literal]) -> bool:
        """As `implies`, by propagation alone. A no is cheap here, but may be wrong."""
        assumed = [*map(self._number, given), *(-self._number(literal) for literal in any_of)]
        return not self._solver.propagate(assumptions=assumed)[0]

    def _number(self, literal: Literal) -> int:
        number = self._numbers.setdefault(literal[0], len(self._numbers) + 1)
        return number if literal[1] else -number
