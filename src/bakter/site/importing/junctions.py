"""Tells what kind of piece a junction is, from the legs that its positions join."""

import cmath
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import permutations
from typing import Any

from bakter.names import fold
from bakter.site.graph import DIAMOND_WAYS, POINT_WAYS, Way
from bakter.site.importing.naming import Names
from bakter.site.importing.survey import Inconsistent, Junction, Survey
from bakter.site.point_shapes import MOST_LEGS, MOST_POSITIONS, STATE_WORDS, joined_twice

_KINDS = {"diamond": DIAMOND_WAYS} | {kind: ways for kind, ways in POINT_WAYS.items() if kind != "derailer"}
_Legs = dict[str, str]
"""The site's name for each of a junction's legs."""


@dataclass
class Fitting:
    kind: str
    """`link`, `diamond`, or a kind of point."""
    legs: _Legs = field(default_factory=dict)
    positions: dict[str, str] = field(default_factory=dict)
    """The site's name for each of the junction's. Empty where nothing moves."""
    settings: dict[str, Any] = field(default_factory=dict)


def fit_junction(survey: Survey, name: str) -> Fitting:
    junction = survey.junctions[name]
    ways = _ways(name, junction)
    moves = len(junction.positions) > 1
    if len(ways) == 1 and not moves:
        return Fitting("link")
    reserved = (position for position in junction.positions if fold(position) in STATE_WORDS)
    positions = Names(survey.remarks, reserved, unfit=" ;").keep(junction.positions)
    ways = tuple((one, other, positions[position]) for one, other, position in ways)
    every_position_leads = all(junction.positions.values())
    for kind, usual in _KINDS.items() if every_position_leads else ():
        if (kind == "diamond") != moves and (fits := list(_fits(ways, usual))):
            if kind == "diamond":
                return Fitting(kind, fits[0][0])
            legs, names = _straightest(survey, name, fits) if "toe" in usual[0] else fits[0]
            settings = {"kind": kind} if kind != "point" else {}
            return Fitting(kind, legs, positions, settings | {"positions": names})
    survey.remarks.guess("a switch of no usual shape lies straight in its first position", name)
    legs = Names(survey.remarks, unfit=" ;.").keep(junction.legs)
    pairs: dict[str, list[list[str]]] = {position: [] for position in positions.values()}
    for one, other, position in _one_way_round(ways):
        pairs[position].append([legs[one], legs[other]])
    return Fitting("custom", legs, positions, {"kind": "custom", "ways": pairs})


def _ways(name: str, junction: Junction) -> tuple[Way, ...]:
    """A file may list a way in both directions."""
    if len(junction.legs) > MOST_LEGS or len(junction.positions) > MOST_POSITIONS:
        raise Inconsistent("switch", name, f"it has more than {MOST_LEGS} legs or {MOST_POSITIONS} positions")
    ways: dict[tuple[frozenset[str], str], Way] = {}
    for position, pairs in junction.positions.items():
        for one, other in pairs:
            ways.setdefault((frozenset((one, other)), position), (one, other, position))
    if not ways:
        raise Inconsistent("switch", name, "it joins nothing")
    if clash := joined_twice(tuple(ways.values())):
        raise Inconsistent("switch", name, "it joins '{}' twice in the position '{}'".format(*clash))
    return tuple(ways.values())


def _fits(ways: tuple[Way, ...], usual: tuple[Way, ...]) -> Iterator[tuple[_Legs, list[str]]]:
    """Each way to see the junction as this kind, with its position for each usual way. The file's first."""
    legs, usual_legs = (list(dict.fromkeys(leg for way in w for leg in way[:2])) for w in (ways, usual))
    joins = {frozenset(way[:2]): way[2] for way in ways}
    if len(ways) == len(joins) == len(usual) and len(legs) == len(usual_legs):
        for order in permutations(legs):
            theirs = dict(zip(usual_legs, order, strict=True))
            names = [joins.get(frozenset((theirs[one], theirs[other])), "") for one, other, _ in usual]
            uses = {(name, way[2] == "straight") for name, way in zip(names, usual, strict=True)}
            # No position may be both straight and diverging.
            if all(names) and len(uses) == len(set(names)):
                yield dict(zip(order, usual_legs, strict=True)), names


def _straightest(survey: Survey, name: str, fits: list[tuple[_Legs, list[str]]]) -> tuple[_Legs, list[str]]:
    def bend(fit: tuple[_Legs, list[str]]) -> float:
        heading = {fit[0][leg]: found for leg, found in headings.items()}
        return round(abs(cmath.phase(-heading["straight"] * heading["toe"].conjugate())), 3)

    headings = {
        leg: known[end.far]
        for leg, end in survey.junctions[name].legs.items()
        if (known := survey.tracks[end.track].headings)
    }
    if len(headings) == len(fits[0][0]) and len(set(map(bend, fits))) > 1:
        survey.remarks.guess("a point's straight leg is the one that bends least on the ground", name)
        return min(fits, key=bend)
    survey.remarks.guess("with no geometry to tell, a point's first position is its straight one", name)
    return fits[0]


def _one_way_round(ways: tuple[Way, ...]) -> Iterator[Way]:
    """The drawing takes each way's first leg to be on the same side."""
    is_near: dict[str, bool] = {}
    waiting = list(ways)
    while waiting:
        way = next((w for w in waiting if w[0] in is_near or w[1] in is_near), waiting[0])
        waiting.remove(way)
        one, other, position = way
        is_near.setdefault(other, not is_near.setdefault(one, not is_near.get(other, False)))
        yield way if is_near[one] else (other, one, position)
