"""What a written order says: the train's path in running order, and what is wrong on it today."""

from collections.abc import Iterator
from typing import NamedTuple

from bakter.names import short
from bakter.site.lines import Line
from bakter.v1.text_pb2 import Text
from bakter_procedures.desk import Desk
from bakter_procedures.itinerary import Itineraries
from bakter_procedures.records import Leg, Run
from bakter_procedures.texts import as_text

_BY_THE_CREW = {"flag": "flag", "crew": "barrier"}
CROSSING = "crossing "


class Clause(NamedTuple):
    text: Text
    wrong: str = ""
    """Names what is wrong today. Empty for what is always said."""


def clauses(desk: Desk, ways: Itineraries, run: Run, legs: list[Leg]) -> Iterator[Clause]:
    train = desk.train(run)
    if train and train.light:
        yield Clause(desk.texts.say("light-vehicle"), "light")
    for leg in legs:
        lines, way = _lines(desk, ways, run, leg), ways.spec_of(leg)[1]
        failed = [line for line in lines if desk.picture.shows("line", line.name, "failed")]
        for line in lines:
            yield from _on_line(desk, run, line, leg.way, line in failed)
        if 0 < len(failed) < len(lines):
            yield from (Clause(as_text(wording)) for wording in way.block_failed)
        names = {leg.start, leg.end, *(line.name for line in lines)}
        for permit in desk.permits.values():
            line_of = desk.site.line_of.get(permit.element)
            near = {permit.element, desk.place_for(permit.element), line_of and line_of.name}
            if permit.speed and permit.stage != "asked" and names & near:
                element = desk.texts.name(permit.element)
                text = desk.texts.say("restriction", speed=permit.speed, element=element, permit=permit.id)
                yield Clause(text, permit.id)
        yield from (Clause(as_text(wording)) for wording in way.order)


def _lines(desk: Desk, ways: Itineraries, run: Run, leg: Leg) -> list[Line]:
    """Of a double line's two tracks, the one that it is on, or else its usual one unless that is closed."""
    train, picture = desk.train(run), desk.picture
    under = picture.line_under(train) if train else ""
    lines = [desk.site.lines[name] for name in ways.spec_of(leg)[0].lines]

    def is_taken(line: Line) -> bool:
        if not line.spec.beside or under in (line.name, line.spec.beside):
            return under != line.spec.beside
        usual = line.spec.rests == leg.way
        return usual != picture.shows("line", line.name if usual else line.spec.beside, "closed")

    return list(filter(is_taken, lines if leg.way == "even" else reversed(lines)))


def _on_line(desk: Desk, run: Run, line: Line, way: str, failed: bool) -> Iterator[Clause]:
    site, say, name = desk.site, desk.texts.say, desk.texts.name(line.name)
    slow, steps = f"{site.practice.sight_speed:g}", line.steps(way)
    if failed:
        posts = (site.graph.signal_ending(step) for step in steps)
        signals = ", ".join(short(s) for s in posts if s in site.signals and site.signals[s].kind == "block")
        speed = f"{site.practice.station_distance_speed:g}"
        yield Clause(
            say("block-failed", line=name, speed=speed, signals=signals or "–"), f"block {line.name}"
        )
        if line.inward != way:
            yield Clause(say("exit-signal", line=name))
        if line.spec.beside and line.spec.rests != way:
            yield Clause(say("wrong-track", line=name))
    # A station's crossings lie just beyond the line.
    beyond = {desk.place_for(step.piece) for end in steps[-1:] for step in site.graph.after(end)}
    own = [crossing for step in steps for crossing in site.crossings_over.get(step.piece, ())]
    for crossing in dict.fromkeys([*own, *(c for c in site.crossings if desk.place_for(c) in beyond - {""})]):
        spec = site.crossings[crossing]
        if spec.worked in _BY_THE_CREW:
            yield Clause(say(_BY_THE_CREW[spec.worked], at=spec.at or short(crossing)))
        elif (failed and crossing in own) or desk.picture.shows("crossing", crossing, "unusable"):
            text = say("crossing-unusable", crossing=short(crossing), at=spec.at or "–", speed=slow)
            yield Clause(text, CROSSING + crossing)
    for other in desk.picture.trains.values():
        if other.failed and other.id != run.id and desk.picture.line_under(other) == line.name:
            yield Clause(say("assist", other=other.number, line=name, speed=slow))
