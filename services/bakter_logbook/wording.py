"""What the entries that write themselves say. They are so worded that no name needs a suffix."""

from collections import defaultdict

from bakter.names import place_of, short
from bakter.site.model import Site
from bakter.v1.events_pb2 import ActDone, TrainTime
from bakter.v1.text_pb2 import Text

_TIMES = {
    "entered": ("{number} came in: {track}", "{number} belépett a körzetbe: {track}"),
    "arrived": ("{number} arrived at {place}", "{number} megérkezett: {place}"),
    "departed": ("{number} departed from {place}", "{number} elindult: {place}"),
    "passed": ("{number} passed {place}", "{number} áthaladt: {place}"),
    "left": ("{number} went out: {track}", "{number} elhagyta a körzetet: {track}"),
}

ACTS = {
    "signal call-on": ("Call-on given at {signal}", "{signal}: hívójelzés kivezérelve"),
    "route release": ("Route from {entry} released by force", "{entry}: a vágányút kényszeroldva"),
    "point throw --override": (
        "Point {point} thrown by override: {position}",
        "{point} váltó a foglaltság kiiktatásával átállítva: {position}",
    ),
    "signal stop": ("Signal {signal} put to stop", "{signal} jelző Megállj! állásba állítva"),
    "signal hold": ("Signal {signal} held at stop", "{signal} jelző Megállj! állásban lezárva"),
    "signal release": ("Hold on signal {signal} lifted", "{signal} jelző lezárása feloldva"),
    "block stop": ("{line}: block signals put to stop", "{line}: térközjelzők Megállj! állásba állítva"),
    "block release": ("{line}: block signals working again", "{line}: a térközjelzők ismét működnek"),
    "point lock": ("Point {point} locked", "{point} váltó egyénileg lezárva"),
    "point unlock": ("Point {point} unlocked", "{point} váltó egyéni lezárása feloldva"),
    "point clamp": (
        "Point {point} clamped {position}; key kept by {keeper}",
        "{point} váltó biztonsági betéttel lezárva: {position}; a kulcs őrzője: {keeper}",
    ),
    "point unclamp": ("Clamp at point {point} may be opened", "{point} váltó biztonsági betétje kinyitható"),
    "hold lift": ("Every hold of {owner} lifted", "{owner} minden lezárása feloldva"),
    "track close": ("Track {track} closed", "{track}: a vágány lezárva"),
    "track open": ("Track {track} opened", "{track}: a vágány lezárása megszűnt"),
    "line close": ("{line} closed", "{line}: a vágány lezárva"),
    "line open": ("{line} opened", "{line}: a vágány lezárása megszűnt"),
    "track complete": ("The train that left {track} is complete", "{track}: a kihaladt vonat teljes"),
    "train complete": ("{train} has arrived complete", "{train} teljes egészében megérkezett"),
    "train authorise": ("{train} told to pass the signal", "{train} felhatalmazva a jelző meghaladására"),
    "train cancel": ("{train} cancelled", "{train} lemondva"),
    "train rename": ("{train} runs on as {number}", "{train} új száma: {number}"),
    "train stable": ("{train} to be stabled", "{train} félreállítása elrendelve"),
    "crossing close": ("Crossing {crossing} closed by hand", "{crossing} sorompó kézzel lezárva"),
    "crossing open": (
        "Crossing {crossing} no longer closed by hand",
        "{crossing} sorompó kézi lezárása megszűnt",
    ),
    "crossing isolate": ("Crossing {crossing} switched off", "{crossing} sorompó kikapcsolva"),
    "crossing reset": ("Crossing {crossing} put back to work", "{crossing} sorompó ismét üzemel"),
    "attendant on": ("{place}: attendant on duty", "{place}: a jelenlétes szolgálatba lépett"),
    "attendant off": ("{place}: attendant off duty", "{place}: a jelenlétes szolgálata véget ért"),
    "control local": ("{place} switched to local control", "{place} helyi üzemmódba kapcsolva"),
    "control remote": ("{place} back under remote control", "{place} ismét távvezérelt üzemmódban"),
    "equipment on": ("{place}: equipment switched on", "{place}: a berendezés bekapcsolva"),
    "equipment off": ("{place}: equipment switched off", "{place}: a berendezés kikapcsolva"),
    "equipment de-energised": (
        "{place}: equipment de-energised",
        "{place}: a berendezés feszültségmentesítve",
    ),
    "visibility poor": ("Visibility is poor", "A távolbalátás korlátozott"),
    "visibility good": ("Visibility is good again", "A távolbalátás ismét jó"),
    "circuit isolate": ("Circuit {circuit} isolated", "{circuit} áramkör kikapcsolva"),
    "circuit energise": ("Circuit {circuit} live again", "{circuit} áramkör ismét feszültség alatt"),
    "route set": ("Route set locally, from {entry} to {to}", "Vágányút helyben beállítva: {entry} → {to}"),
    "simulation reset": ("The simulation was started afresh", "A szimuláció újraindult"),
}
"""The acts that are entered, by their verb and, where it makes another act of them, their choice."""

_POSITIONS_HU = {"straight": "egyenes", "diverging": "kitérő"}
_ELEMENTS = ("entry", "signal", "point", "track", "line", "crossing", "circuit", "place")


def act_key(act: ActDone) -> str:
    choice = "--override" if "override" in act.args else act.args.get("state") or act.args.get("mode")
    return f"{act.verb} {choice}" if choice else act.verb


def subject_of(act: ActDone) -> str:
    return next((act.args[key] for key in ("train", *_ELEMENTS) if key in act.args), "")


def name_of(site: Site, element: str) -> Text:
    """As people say it, with its place where the site has several."""
    if element in site.places:
        return _same(site.places[element].name)
    if (line := site.lines.get(element)) and line.spec.label:
        return Text(en=line.spec.label.en, hu=line.spec.label.hu)
    is_placed = len(site.places) > 1 and place_of(element) in site.places
    return _same(site.full_name(element) if is_placed else short(element))


def track_label(site: Site, track: str) -> Text:
    label = site.tracks[track].label if track in site.tracks else None
    return Text(en=label.en, hu=label.hu) if label else _same(short(track))


def time_text(site: Site, time: TrainTime) -> Text:
    place, track = name_of(site, time.place).en, track_label(site, time.track)
    en, hu = _TIMES[time.kind]
    if time.place and time.track:
        en, hu = en + ", track {track}", hu + ", vágány: {track}"
    named = {"number": time.number, "place": place}
    return Text(en=en.format(track=track.en, **named), hu=hu.format(track=track.hu, **named))


def act_text(site: Site, act: ActDone) -> Text:
    names: dict[str, dict[str, str]] = {language: defaultdict(str, act.args) for language in ("en", "hu")}
    for key in act.args.keys() & _ELEMENTS:
        name = name_of(site, act.args[key])
        names["en"][key], names["hu"][key] = name.en, name.hu
    names["hu"]["position"] = _POSITIONS_HU.get(names["hu"]["position"], names["hu"]["position"])
    names["en"]["to"] = names["hu"]["to"] = short(names["en"]["to"])
    en, hu = (text.format_map(names[key]) for key, text in zip(names, ACTS[act_key(act)], strict=True))
    if added := act.args.get("reason") or act.args.get("name"):
        en, hu = f"{en} ({added})", f"{hu} ({added})"
    if act.count:
        en, hu = f"{en}. Counter: {act.count}", f"{hu}. Számláló: {act.count}"
    return Text(en=en, hu=hu)


def _same(text: str) -> Text:
    return Text(en=text, hu=text)
