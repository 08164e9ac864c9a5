"""A route: one row of the control table."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from bakter.site.graph import Step
from bakter_interlocking import bits


class Claim(NamedTuple):
    """One thing that a route locks."""

    kind: str
    """`section`, `point`, `signal` or `crossing`."""
    element: str
    how: str
    """A point's position, or a signal's use: as the `entry`, or held at `stop`."""
    until: int
    """The index of the section behind which it is released."""
    role: str = "path"
    """`path`, `flank`, or `exclusion`."""
    rules: tuple[str, ...] = ()
    """The site's own rules that demand it."""

    def conflicts_with(self, other: "Claim") -> bool:
        """For claims of two routes on the same element."""
        if self.kind == "point":
            return self.how != other.how
        return self.kind == "section" or "entry" in (self.how, other.how)


@dataclass(frozen=True, eq=False)
class Route:
    id: str
    kind: str
    default: bool
    entry: str
    to: tuple[str, ...]
    end_signal: str
    steps: tuple[Step, ...]
    sections: tuple[str, ...]
    claims: tuple[Claim, ...]
    detected: dict[str, str]
    """The points that must be detected in position: the remote ones, and any that could mislead a train."""

    @property
    def destination(self) -> str:
        return self.steps[-1].piece

    @cached_property
    def points(self) -> dict[str, str]:
        return {step.piece: step.position for step in self.steps if step.position}

    @cached_property
    def driven(self) -> dict[str, str]:
        return {claim.element: claim.how for claim in self.claims if claim.kind == "point"}

    @cached_property
    def locks(self) -> tuple[str, ...]:
        return tuple(self.lock(claim) for claim in self.claims)

    def lock(self, claim: Claim) -> str:
        return bits.lock(claim.kind, claim.element, claim.how, self.id)

    def claimed(self, kind: str, role: str = "path") -> list[Claim]:
        return [claim for claim in self.claims if claim.kind == kind and claim.role == role]
