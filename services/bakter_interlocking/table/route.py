"""A route: one row of the control table."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from bakter.site.graph import Step
from bakter_interlocking import bits


class Claim(NamedTuple):
    """One thing that a route locks."""

    kind: str
    """`section`, `point`, `signal`, `crossing` or `line`."""
    element: str
    how: str
    """A point's position, a line's way, a section's use as `overlap`, or a signal's: `entry` or `stop`."""
    until: int
    """The index of the section behind which it is released. One past the last means by time."""
    role: str = "path"
    """`path`, `overlap`, `flank`, or `exclusion`."""
    rules: tuple[str, ...] = ()
    """The site's own rules that demand it."""

    def conflicts_with(self, other: "Claim") -> bool:
        """For claims of two routes on the same element."""
        if self.kind in ("point", "line"):
            return self.how != other.how
        return self.kind == "section" or "entry" in (self.how, other.how)


@dataclass(frozen=True, eq=False)
class Route:
    id: str
    kind: str
    """`train`, `shunt`, or `block`, which locks nothing: the line's direction does that for it."""
    default: bool
    entry: str
    to: tuple[str, ...]
    end_signal: str
    steps: tuple[Step, ...]
    sections: tuple[str, ...]
    claims: tuple[Claim, ...]
    detected: dict[str, str]
    """The points that must be detected in position: the remote ones, and any that could mislead a train."""
    line: str
    """The open line that it leads onto or lies in."""
    way: str
    passes: tuple[str, ...]
    """The crossings on it that trains work."""

    @cached_property
    def proceed(self) -> str:
        """The bit that clears its signal."""
        return (bits.shunting if self.kind == "shunt" else bits.cleared)(self.entry, self.id)

    @cached_property
    def calling(self) -> str:
        """The bit that shows its call-on."""
        return bits.calling(self.entry, self.id)

    @cached_property
    def overlap(self) -> tuple[str, ...]:
        return tuple(claim.element for claim in self.claimed("section", "overlap"))

    @cached_property
    def needs_clear(self) -> tuple[str, ...]:
        """A shunting move may close up to vehicles that stand at its end."""
        if self.kind == "shunt":
            return self.sections[:-1] or self.sections
        return self.sections + self.overlap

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
        return () if self.kind == "block" else tuple(self.lock(claim) for claim in self.claims)

    def lock(self, claim: Claim) -> str:
        return bits.lock(claim.kind, claim.element, claim.how, self.id)

    def claimed(self, kind: str, role: str = "path") -> list[Claim]:
        return [claim for claim in self.claims if claim.kind == kind and claim.role == role]
