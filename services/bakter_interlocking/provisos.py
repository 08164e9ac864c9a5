"""What a railway's instruction asks of a move beyond the locking. These can only refuse."""

from collections.abc import Iterator

from bakter.names import place_of, short
from bakter.runtime.core import reason
from bakter.v1.acts_pb2 import Reason
from bakter_interlocking import bits
from bakter_interlocking.admission import Admission
from bakter_interlocking.aspects import Aspects
from bakter_interlocking.confirming import confirmable
from bakter_interlocking.control import Control
from bakter_interlocking.frame import Frame
from bakter_interlocking.holds import Holds
from bakter_interlocking.table.route import Route


class Provisos:
    def __init__(
        self, frame: Frame, holds: Holds, control: Control, admission: Admission, aspects: Aspects
    ) -> None:
        self._frame, self._site, self._holds, self._control = frame, frame.site, holds, control
        self._admission, self._aspects = admission, aspects

    def of_route(self, route: Route, call_on: bool) -> Iterator[Reason]:
        for point in route.points:
            for clamp in self._holds.on("clamp", point):
                en = f"{clamp.owner} still has the key of the clamp on {short(point)}"
                hu = f"{short(point)} biztonsági betétjének kulcsa az őrzőjénél van ({clamp.owner})"
                yield confirmable(("SM-18",), point, en, hu)
        if call_on and self._site.is_railway:
            yield from self._into_occupied_track(route)
            yield from self._at_station_distance(route)

    def of_call_on(self, route: Route) -> Iterator[Reason]:
        frame = self._frame
        if "red" in self._aspects.lamps_out.get(route.entry, ()):
            name = short(route.entry)
            en, hu = "cannot show call-on without its red lamp", "vörös fény nélkül nem adhat hívójelzést"
            yield reason(("G-11",), route.entry, f"{name} {en}", f"{name} {hu}")
        if not self._site.is_railway:
            return
        yield from self.of_route(route, call_on=True)
        for point, position in route.points.items():
            secured = any(frame.has(kind, point, position) for kind in (bits.at, bits.clamped, bits.driving))
            if point in route.detected and not secured:
                en = f"{short(point)} has no end position: it must be inspected and clamped {position}"
                hu = f"{short(point)}: nincs végállás; vizsgálat után biztonsági betéttel kell lezárni"
                yield reason(("SM-18", "SM-19"), point, en, hu)
        for crossing in (*(claim.element for claim in route.claimed("crossing")), *route.passes):
            name = short(crossing)
            if not frame.has(bits.fit, crossing):
                en = f"the driver has been told that {name} is unusable"
                hu = f"a mozdonyvezető tud {name} használhatatlanságáról"
                yield confirmable(("SM-06",), crossing, en, hu)
            elif crossing not in route.passes and not frame.has(bits.protected, crossing):
                yield reason(("SM-14",), crossing, f"{name} is not closed yet", f"{name} még nem zárt le")

    def _into_occupied_track(self, route: Route) -> Iterator[Reason]:
        track = route.destination
        unwatched = self._control.poor_visibility and place_of(track) not in self._control.attendants
        if (
            unwatched
            and track in self._site.station_tracks
            and not self._frame.has(bits.clear, route.sections[-1])
        ):
            en = f"{short(track)} is occupied, and in poor visibility that needs an attendant"
            hu = f"{short(track)} foglalt; korlátozott távolbalátásnál ehhez jelenlétes kell"
            yield reason(("SM-12",), track, en, hu)

    def _at_station_distance(self, route: Route) -> Iterator[Reason]:
        frame, line = self._frame, self._site.lines.get(route.line)
        if line is None or frame.has(bits.blocking, line.name):
            return
        for section in line.sections:
            if self._holds.on("unproven", section):
                yield self._holds.explain("unproven", section)
        sections = self._site.held_by_direction(line, route.way)
        if trains := ", ".join(self._admission.trains_in(sections)):
            en = f"The block of {line.name} has failed, so it takes one train, and {trains} is on it"
            hu = f"{line.name}: állomástávolságú közlekedés van, és {trains} még az állomásközben van"
            yield reason(("SM-21",), line.name, en, hu)
        elif section := next((s for s in sections if not frame.has(bits.clear, s)), ""):
            en = f"the last train on {line.name} has been reported in complete: {section} does not show clear"
            hu = f"az előző vonatról ({line.name}) megjött a visszajelentés: {section} nem jelez szabadot"
            yield confirmable(("SM-21",), section, en, hu)
