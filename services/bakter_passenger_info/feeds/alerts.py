"""The GTFS-Realtime alerts: what passengers should know. Staff's reasons for a closure stay out of them."""

from collections.abc import Iterator
from datetime import datetime

from google.transit import gtfs_realtime_pb2 as rt

from bakter.names import place_of
from bakter.site.lines import Line
from bakter_passenger_info.feeds.realtime import descriptor, entity_id
from bakter_passenger_info.feeds.rides import rides
from bakter_passenger_info.feeds.source import Source
from bakter_passenger_info.voices import MESSAGE

Words = tuple[str, str]
"""English and Hungarian."""


def alerts(source: Source, now: int) -> Iterator[rt.FeedEntity]:
    yield from _caveats(source)
    yield from _closed_platforms(source)
    yield from _closed_lines(source)
    yield from _cancellations(source, now)
    yield from _staff_messages(source, now)


def _caveats(source: Source) -> Iterator[rt.FeedEntity]:
    site, en, hu = source.live.site, [], []
    if source.simulated:
        en.append("These trains are simulated.")
        hu.append("A járatok szimuláltak.")
    if source.schedule.made_up:
        en.append("The timetable is made up.")
        hu.append("A menetrend kitalált.")
    if en:
        header = (f"{site.spec.name}: not for planning a journey", f"{site.spec.name}: nem valós adatok")
        about = [rt.EntitySelector(agency_id=site.id)]
        yield _alert(f"{site.id}:caveat", rt.Alert.OTHER_EFFECT, about, header, (" ".join(en), " ".join(hu)))


def _closed_platforms(source: Source) -> Iterator[rt.FeedEntity]:
    graph, sections = source.live.site.graph, _closed(source, "track")
    platforms = {stop: track for track, stop in source.schedule.stops.items() if stop.station}
    closed = [stop for stop, track in platforms.items() if graph.section_of(track) in sections]
    for stop in closed:
        header = (
            f"{stop.name}: track {stop.platform} is closed",
            f"{stop.name}: lezárt vágány ({stop.platform})",
        )
        text = ("No train calls at this track.", "Erről a vágányról nem indul járat.")
        about = [rt.EntitySelector(stop_id=stop.id)]
        yield _alert(f"{stop.id}:closed", rt.Alert.NO_SERVICE, about, header, text)


def _closed_lines(source: Source) -> Iterator[rt.FeedEntity]:
    site, closed = source.live.site, _closed(source, "line")
    closed |= {site.line_of[section].name for section in _closed(source, "track") if section in site.line_of}
    for line in (line for line in site.lines.values() if line.name in closed):
        label = line.spec.label
        en, hu = (label.en, label.hu) if label else (line.name, line.name)
        if line.spec.beside and line.spec.beside not in closed:
            text = (
                "Trains share the other track, and may be late.",
                "Egy vágányon jár minden vonat, késés lehet.",
            )
        else:
            text = ("No train can pass until it is opened.", "A megnyitásáig itt nem közlekedik vonat.")
        if about := [rt.EntitySelector(route_id=route) for route in _routes_over(source, line)]:
            header = (f"{en}: the track is closed", f"{hu}: vágányzár")
            yield _alert(f"{site.id}:{line.name}:closed", rt.Alert.SIGNIFICANT_DELAYS, about, header, text)


def _routes_over(source: Source, line: Line) -> list[str]:
    schedule, lines = source.schedule, source.live.site.lines
    pieces = {step.piece for name in (line.name, line.spec.beside or line.name) for step in lines[name].even}
    return sorted(route for route, used in schedule.pieces_used.items() if not pieces.isdisjoint(used))


def _cancellations(source: Source, now: int) -> Iterator[rt.FeedEntity]:
    for ride in (ride for ride in rides(source, now) if ride.cancelled):
        trip = ride.trip
        leaves = datetime.fromtimestamp(ride.zero + trip.times[0][1], source.live.site.zone)
        way = f"{leaves:%H:%M} {trip.stops[0].name} – {trip.headsign}"
        header = (f"Cancelled: {way}", f"Kimarad: {way}")
        text = (f"Service {trip.number} does not run.", f"Nem közlekedik ez a járat: {trip.number}.")
        about = [rt.EntitySelector(trip=descriptor(ride))]
        yield _alert(f"{entity_id(ride)}:cancelled", rt.Alert.NO_SERVICE, about, header, text)


def _staff_messages(source: Source, now: int) -> Iterator[rt.FeedEntity]:
    """For as long as they stand on the place's board."""
    for message in (event.announcement for event in source.heard("announcement")):
        about = [
            rt.EntitySelector(stop_id=stop.id)
            for track, stop in source.schedule.stops.items()
            if stop.station and place_of(track) == message.place
        ]
        if about and message.kind == MESSAGE and message.shown_until > now:
            name = source.live.site.places[message.place].name
            header, text = (f"{name}: notice", f"{name}: közlemény"), (message.text.en, message.text.hu)
            yield _alert(
                f"{source.live.site.id}:message:{message.id}", rt.Alert.OTHER_EFFECT, about, header, text
            )


def _closed(source: Source, kind: str) -> set[str]:
    return {event.element.name for event in source.heard(kind) if "closed" in event.element.words}


def _alert(
    key: str, effect: rt.Alert.Effect, about: list[rt.EntitySelector], header: Words, text: Words
) -> rt.FeedEntity:
    alert = rt.Alert(
        effect=effect,
        informed_entity=about,
        header_text=_translated(header),
        description_text=_translated(text),
    )
    return rt.FeedEntity(id=key, alert=alert)


def _translated(words: Words) -> rt.TranslatedString:
    pairs = zip(("en", "hu"), words, strict=True)
    return rt.TranslatedString(
        translation=[
            rt.TranslatedString.Translation(language=code, text=text) for code, text in pairs if text
        ]
    )
