"""Through which sections a train is to run, and which it has been seen in."""

from collections.abc import Iterator
from itertools import pairwise

from bakter.names import place_of
from bakter.site.procedures_spec import SectionSpec, WaySpec
from bakter.v1.events_pb2 import TrainState
from bakter_procedures.desk import Desk
from bakter_procedures.records import Leg, Run

PLANNED = "planned"


class Itineraries:
    def __init__(self, desk: Desk) -> None:
        self._desk, sections = desk, desk.spec.sections
        self._links: dict[str, dict[str, tuple[str, str]]] = {}
        for name, section in sections.items():
            for way, (start, end) in (("even", section.between), ("odd", section.between[::-1])):
                self._links.setdefault(start, {})[end] = name, way
        self._section_of = {line: name for name, section in sections.items() for line in section.lines}
        self._plans: dict[str, tuple[TrainState, list[tuple[str, str]]]] = {}
        neighbours = desk.spec.neighbours.items()
        self._edges = {
            desk.track(track): name for name, neighbour in neighbours for track in neighbour.tracks
        }

    def spec_of(self, leg: Leg) -> tuple[SectionSpec, WaySpec]:
        section = self._desk.spec.sections[leg.section]
        return section, section.even if leg.way == "even" else section.odd

    def place_of(self, run: Run) -> str:
        """The end of a section at which it is now, if any."""
        train = self._desk.train(run)
        place = place_of(train.section) if train and not self._desk.picture.line_under(train) else ""
        return place if place in self._links else ""

    def ends_beyond(self, start: str) -> list[str]:
        return list(self._links.get(start, ()))

    def follow(self, run: Run) -> None:
        train = self._desk.train(run)
        section = self._section_of.get(self._desk.picture.line_under(train), "") if train else ""
        if section and not (run.within and run.passages[-1] == section):
            run.passages.append(section)
            run.within = True
        elif not section and (train is None or self.place_of(run)):
            run.within = False

    def ahead(self, run: Run) -> list[Leg]:
        """The legs of its plan that have had no message yet."""
        train = self._desk.train(run)
        planned = list(self._plan_of(train)) if train else []
        del planned[: len(run.legs)]
        while planned and run.legs and planned[0][0] != run.legs[-1].end:
            del planned[0]
        legs = list(run.legs)
        for start, end in planned:
            legs.append(self._leg(run, legs, start, end))
        return legs[len(run.legs) :]

    def still_to_run(self, run: Run) -> list[Leg]:
        return [leg for leg in (*run.legs, *self.ahead(run)) if not run.has_come_out(leg)]

    def towards(self, run: Run, end: str) -> Leg | None:
        """Its next leg, also for a train that is in no plan."""
        planned = next(iter(self.ahead(run)), None)
        if planned and end in ("", planned.end):
            return planned
        start = run.legs[-1].end if run.legs else self.place_of(run)
        return self._leg(run, run.legs, start, end) if end in self._links.get(start, ()) else None

    def unplanned(self, run: Run, way: str) -> list[Leg]:
        """As far as it could go that way without a choice, from where its plan ends."""
        known, legs = self.still_to_run(run), list[Leg]()
        start = known[-1].end if known else self.place_of(run)
        for _ in self._links:
            ends = [end for end, (_, towards) in self._links.get(start, {}).items() if towards == way]
            if len(ends) != 1:
                break
            legs.append(self._leg(run, [*known, *legs], start, ends[0]))
            start = ends[0]
        return legs

    def starts_here(self, run: Run, leg: Leg) -> bool:
        train = self._desk.train(run)
        return bool(train and any(c.leaves_as and place_of(c.track) == leg.start for c in train.calls))

    def leaves_at(self, run: Run, leg: Leg) -> float:
        train, now = self._desk.train(run), self._desk.now
        calls = (
            c for c in (train.calls if train else ()) if place_of(c.track) == leg.start and not c.departed
        )
        return max(now, next((call.departure for call in calls), train.enters if train else now))

    def _leg(self, run: Run, before: list[Leg], start: str, end: str) -> Leg:
        (section, way), passage = self._links[start][end], before[-1].passage + 1 if before else 0
        while run.passages[passage : passage + 1] not in ([], [section]):
            passage += 1
        return Leg(section, way, start, end, passage, PLANNED)

    def _plan_of(self, train: TrainState) -> list[tuple[str, str]]:
        """Each review asks many times, and a train's state is replaced when it changes."""
        known = self._plans.get(train.id)
        if known is None or known[0] is not train:
            trains = self._desk.picture.trains
            self._plans = {key: plan for key, plan in self._plans.items() if key in trains}
            known = self._plans[train.id] = train, list(pairwise(self._ends(train)))
        return known[1]

    def _ends(self, train: TrainState) -> Iterator[str]:
        tracks = [train.origin, *(call.track for call in train.calls if not call.skipped), train.destination]
        stops: list[str] = []
        for track in tracks:
            line = self._desk.site.line_of.get(track)
            section = self._desk.spec.sections.get(self._section_of.get(line.name if line else "", ""))
            if (end := self._edges.get(track, place_of(track))) in self._links:
                stops.append(end)
            elif track and track in (train.origin, train.destination) and not section:
                stops += self._first_end_from(track)
            elif section and section.one_train and stops:
                # A work train turns on the line, but is given the section as if for its far end.
                stops.append(
                    max(section.between, key=lambda end: len(self._between(stops[-1], end, ()) or ()))
                )
        yield from stops[:1]
        for start, end in pairwise(stops):
            yield from self._between(start, end, ()) or ()

    def _first_end_from(self, track: str) -> list[str]:
        """A train passes it on its way in or out, whether or not its plan says so."""
        graph = self._desk.site.graph
        piece = graph.pieces.get(track)
        steps = [step for port in piece.ports for step in graph.entering((track, port))] if piece else []
        for step in steps:
            if place_of(step.piece) in self._links:
                return [place_of(step.piece)]
            steps += (onward for onward in graph.after(step) if onward not in steps)
        return []

    def _between(self, start: str, end: str, passed: tuple[str, ...]) -> list[str] | None:
        if start == end:
            return []
        for onward in self._links[start]:
            if onward not in passed and (rest := self._between(onward, end, (*passed, start))) is not None:
                return [onward, *rest]
        return None
