"""SM-14: what must hold on a railway before a driver is told to pass a signal at stop."""

from collections.abc import Iterator

from bakter.names import place_of, short
from bakter.runtime.core import HOTBOX, reason
from bakter.site.model import Site
from bakter.v1.acts_pb2 import Reason
from bakter.v1.events_pb2 import ROUTE_PHASE_RELEASING
from bakter_traffic.journeys import Journeys
from bakter_traffic.picture import Picture
from bakter_traffic.working import Working


def against_hot_box(picture: Picture, signal: str) -> Iterator[Reason]:
    """HB-07: nobody's word takes a train past what holds a hot box, even with the equipment out."""
    locked = picture.whole_from(signal)
    routes = [locked[0]] if locked else picture.routes_from[signal]
    lines = dict.fromkeys(route.line for route in routes if route.line)
    for kind, element in [("signal", signal), *(("line", line) for line in lines)]:
        if any(hold.owner == HOTBOX for hold in picture.holds_on(kind, element)):
            en = f"{short(element)} is held for a hot-box alarm, and no train passes until that is released"
            hu = f"{short(element)} hőnfutásjelzés miatt le van zárva; a feloldásig vonat nem haladhat tovább"
            yield reason(("HB-07",), element, en, hu)


def against_authority(site: Site, picture: Picture, signal: str) -> Iterator[Reason]:
    """With the equipment out, all of it rests on the person who confirms."""
    yield from against_hot_box(picture, signal)
    if not site.is_railway or picture.equipment_at(signal) in ("off", "de-energised", "fault"):
        return
    name = short(signal)
    route, state = picture.whole_from(signal) or (None, None)
    route = route or next((block for block in picture.routes_from[signal] if block.kind == "block"), None)
    if route is None or (state and state.phase == ROUTE_PHASE_RELEASING):
        en = f"Lock the route from {name} first, with --call-on if need be: it names the onward track"
        yield reason(("SM-14",), signal, en, f"Előbb zárja le a vágányutat {name} jelzőtől")
        return
    if route.line and not picture.shows("line", route.line, route.way):
        yield reason(
            ("SM-03",), route.line, f"{route.line} is set the other way", f"{route.line}: ellenirány"
        )
    if route.line and route.kind != "block" and picture.shows("line", route.line, "closed"):
        yield reason(("G-02",), route.line, f"{route.line} is closed", f"{route.line} ki van zárva")
    yield from _into_occupied_track(site, picture, route.destination)
    for section in route.sections:
        for word, rule, en, hu in _BARS:
            if picture.shows("track", section, word):
                yield reason((rule,), section, f"{short(section)} {en}", f"{short(section)} {hu}")
    for point in route.points:
        if picture.shows("point", point, "unsecured"):
            en, hu = "has no end position, and is not clamped", "váltónak nincs végállása, és nincs lezárva"
            yield reason(("SM-18", "SM-19"), point, f"{short(point)} {en}", f"{short(point)} {hu}")
    for crossing in picture.crossings_on(route):
        settled = any(picture.shows("crossing", crossing, word) for word in ("protected", "unusable"))
        if site.crossings[crossing].worked == "route" and not settled:
            en, hu = f"{short(crossing)} is not closed yet", f"{short(crossing)} még nem zárt le"
            yield reason(("SM-14",), crossing, en, hu)


def against_train(site: Site, picture: Picture, journeys: Journeys, working: Working) -> Iterator[Reason]:
    """What bars this train from the locked route, whoever tells its driver to go."""
    route, _ = picture.whole_from(working.next_signal) or (None, None)
    if route is None or not site.is_railway:
        return
    yield from journeys.barring(working, (step.piece for step in picture.steps[route.id]))[:1]
    for name, circuit in site.circuits.items() if working.vehicle.pantographs else ():
        if route.destination in circuit.tracks and picture.shows("circuit", name, "isolated"):
            en = f"{working.number} is electric, and circuit {short(name)} is isolated"
            hu = f"{working.number} villamos vontatású, a(z) {short(name)} áramkör pedig feszültségmentes"
            yield reason(("SM-36",), name, en, hu)


def _into_occupied_track(site: Site, picture: Picture, track: str) -> Iterator[Reason]:
    if (
        track in site.station_tracks
        and picture.shows("track", site.graph.section_of(track), "occupied")
        and picture.shows("visibility", site.id, "poor")
        and not picture.shows("equipment", place_of(track), "attended")
    ):
        en = f"{short(track)} is occupied, and in poor visibility that needs an attendant"
        hu = f"{short(track)} foglalt; korlátozott távolbalátásnál ehhez jelenlétes kell"
        yield reason(("SM-12",), track, en, hu)


_BARS = (
    ("closed", "G-02", "is closed", "ki van zárva"),
    ("unproven", "SM-20", "waits for a train to be reported complete", "a vonat épségének jelentésére vár"),
)
