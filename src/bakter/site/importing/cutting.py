"""Cuts a survey's tracks at its detectors, signals and buffer stops, into the pieces of a site."""

from collections import defaultdict
from dataclasses import dataclass
from itertools import pairwise

from bakter.site.graph import Port
from bakter.site.importing.junctions import Fitting, fit_junction
from bakter.site.importing.naming import Names
from bakter.site.importing.posts import Heading, place_signals
from bakter.site.importing.survey import End, Spot, Survey, Unreadable


@dataclass(frozen=True)
class Part:
    """Of a track. Its port `a` is the nearer to the track's beginning."""

    track: str
    begin: float
    end: float


class Plan:
    """The track graph, under the site's names."""

    def __init__(self, survey: Survey) -> None:
        survey.check()
        self.survey, self._remarks = survey, survey.remarks
        fittings = {given: fit_junction(survey, given) for given in survey.junctions}
        self.fittings = {given: fitting for given, fitting in fittings.items() if fitting.kind != "link"}
        links = [tuple(survey.junctions[given].legs.values()) for given in fittings.keys() - self.fittings]
        self.posts = place_signals(survey, {e: other for pair in links for e, other in (pair, pair[::-1])})

        self._names = Names(self._remarks, (f"{track}.{port}" for track in survey.tracks for port in "ab"))
        self.junction_names = self._names.keep(self.fittings)
        self._names.taken.update(self._leg_token(g, leg) for g, f in self.fittings.items() for leg in f.legs)
        self.parts: dict[str, Part] = {}
        self._leaving: dict[Heading, Port] = {}
        """The port by which a train with this heading leaves the part behind it."""
        self._cut()

        self.joints: dict[Port, Port] = {}
        self._join(fittings)
        self._drop_strays()
        self.signal_names = Names(self._remarks).keep(survey.signals)
        self.signals: dict[Port, str] = {}
        """The id of the signal that faces a train leaving by each port."""
        self._stand_signals()
        self.buffer_stops = self._buffer_stops()
        self.sections = self._sections()

    def ports_at(self, spot: Spot) -> list[Port]:
        """Those of the parts that end there."""
        found = (self._leaving.get(Heading(spot, forward)) for forward in (True, False))
        return [port for port in found if port and port[0] in self.parts]

    def port_before(self, heading: Heading) -> Port | None:
        """By which a train with this heading leaves the piece behind it, which may be of another track."""
        behind = self._leaving.get(heading)
        ahead = self._leaving.get(heading._replace(forward=not heading.forward))
        return behind or (self.joints.get(ahead) if ahead else None)

    def _leg_token(self, junction: str, leg: str) -> str:
        return f"{self.junction_names[junction]}.{self.fittings[junction].legs[leg]}"

    def _cut(self) -> None:
        survey, cuts = self.survey, defaultdict[str, set[float]](set)
        posts = (post.heading.at for post in self.posts.values())
        for track, metres in (*survey.detectors.values(), *survey.buffer_stops.values(), *posts):
            cuts[track].add(metres)
        for given, own_name in self._names.keep(survey.tracks).items():
            marks = sorted({0, *cuts[given], survey.tracks[given].length})
            parts = [Part(given, begin, end) for begin, end in pairwise(marks)]
            longest = max(parts, key=lambda part: part.end - part.begin)
            for number, part in enumerate(parts, start=1):
                name = own_name if part is longest else self._names.new(f"{own_name}:{number}")
                self.parts[name] = part
                self._leaving[Heading(Spot(given, part.begin), False)] = (name, "a")
                self._leaving[Heading(Spot(given, part.end), True)] = (name, "b")

    def _port_of(self, end: End) -> Port:
        spot = Spot(end.track, self.survey.tracks[end.track].length if end.far else 0)
        return self._leaving[Heading(spot, end.far)]

    def _join(self, fittings: dict[str, Fitting]) -> None:
        stops = set(self.survey.buffer_stops.values())
        spots = (Spot(part.track, part.end) for part in self.parts.values())
        pairs = [self.ports_at(spot) for spot in spots if spot not in stops]
        for given, fitting in fittings.items():
            ends = {leg: self._port_of(end) for leg, end in self.survey.junctions[given].legs.items()}
            if fitting.kind == "link":
                pairs.append([*ends.values()])
            else:
                pairs += [[(self.junction_names[given], fitting.legs[leg]), ends[leg]] for leg in ends]
        for one, other in (pair for pair in pairs if len(pair) == 2):
            self.joints |= {one: other, other: one}

    def _drop_strays(self) -> None:
        for name in [name for name in self.parts if not {(name, "a"), (name, "b")} & self.joints.keys()]:
            part = self.parts.pop(name)
            where = f"{part.track} from {part.begin:g} to {part.end:g} m"
            self._remarks.drop("track that is joined to nothing, or lies behind a buffer stop", where)
        if not self.parts:
            raise Unreadable("it has no tracks that are joined to each other, or that a detector divides")

    def _stand_signals(self) -> None:
        for given, post in sorted(self.posts.items(), key=lambda item: not item[1].ends_routes):
            port = self.port_before(post.heading)
            if port is None or port not in self.joints:
                self._remarks.drop("signals at the very end of the track, or on none that is kept", given)
            elif self.signals.setdefault(port, given) != given:
                self._remarks.drop("signals that stand where another faces the same way", given)

    def _buffer_stops(self) -> dict[Port, tuple[str, str]]:
        """The id and the name of the one at each port. One within a track has two faces."""
        names = Names(self._remarks, (*self.parts, *self.signal_names.values()))
        found: dict[Port, tuple[str, str]] = {}
        for given, name in names.keep(self.survey.buffer_stops).items():
            ports = [port for port in self.ports_at(self.survey.buffer_stops[given]) if port not in found]
            found |= {port: (given, names.new(name) if index else name) for index, port in enumerate(ports)}
            if not ports:
                self._remarks.drop("buffer stops that repeat another, or end no track that is kept", given)
        return found

    def _sections(self) -> dict[str, str]:
        posts = {port: given for port, given in self.signals.items() if self.posts[given].ends_routes}
        bounds = {*posts, *(port for spot in self.survey.detectors.values() for port in self.ports_at(spot))}
        sections = self._between(bounds)
        for port, given in posts.items():
            if sections[port[0]] == sections[self.joints[port][0]]:
                # The section reaches round by another track, so nothing would show a train passing.
                track = port[0] if port[0] in self.parts else self.joints[port][0]
                bounds |= {(track, "a"), (track, "b")}
                self._remarks.guess("a signal with one section on both sides gets another beside it", given)
        return self._between(bounds)

    def _between(self, bounds: set[Port]) -> dict[str, str]:
        """Each piece's section, which is named after its first point, or else its longest track."""
        beside = defaultdict[str, list[str]](list)
        for one, other in self.joints.items():
            if one not in bounds and other not in bounds:
                beside[one[0]].append(other[0])
        by_length = sorted(self.parts, key=lambda name: self.parts[name].begin - self.parts[name].end)
        sections: dict[str, str] = {}
        for first in (*self.junction_names.values(), *by_length):
            waiting = [first]
            while waiting:
                if (piece := waiting.pop()) not in sections:
                    sections[piece] = first
                    waiting += beside[piece]
        return sections
