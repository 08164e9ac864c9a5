"""What is said and written. A site can replace any of these under `procedures: texts:`."""

import re
from datetime import datetime

from bakter.site.model import Site
from bakter.site.wording import Wording
from bakter.v1.text_pb2 import Text

TEMPLATES = {
    "sign-in": (
        "The driver of {train} has signed in, on {phone}. The number was read back.",
        "{train} mozdonyvezetője bejelentkezett, telefonszáma: {phone}. Visszaismételve.",
    ),
    "offer": (
        "{start} to {end}: may {train} come, at about {time}? It is {length} m long. Driver: {phone}.",
        "{start} – {end}: jöhet-e {train}, kb. {time}-kor? Hossza {length} m. Mozdonyvezető: {phone}.",
    ),
    "accept": ("{start} to {end}: {train} may go.", "{start} – {end}: {train} mehet."),
    "depart": ("{train} has left {start} for {end}.", "{train} elindult: {start} – {end}."),
    "arrive": ("{train} has arrived complete at {end}.", "{train} teljes egészében megérkezett: {end}."),
    "withdraw": ("{start} to {end}: {train} does not go.", "{start} – {end}: {train} nem indul."),
    "ready": ("{train} is reported ready to leave.", "{train} indulásra kész."),
    "witness": ("Witness: {witness}.", "Tanú: {witness}."),
    "flagmen": (
        "To the flagmen at {crossings}: {train} leaves at about {time}, at up to {speed} km/h.",
        "Jelzőőröknek ({crossings}): {train} kb. {time}-kor indul, legfeljebb {speed} km/h sebességgel.",
    ),
    "permit-asked": (
        "{holder} asks for {permit}: {kind}, {element}, {start} to {end}.",
        "{holder} engedélyt kér ({permit}): {kind}, {element}, {start} – {end}.",
    ),
    "permit-granted": (
        "{permit} granted by {post}: {kind}, {element}, {start} to {end}.",
        "{permit} engedélyezve ({post}): {kind}, {element}, {start} – {end}.",
    ),
    "permit-refused": ("{permit} is not granted.", "{permit}: az engedély nincs megadva."),
    "permit-ended": ("{permit} has ended: {kind}, {element}.", "{permit} befejezve: {kind}, {element}."),
    "permit-warned": (
        "{permit}: {holder} is warned of {train}.",
        "{permit}: {holder} értesítve, jön: {train}.",
    ),
    "permit-acknowledged": ("{permit}: the warning of {train} is taken.", "{permit}: {train} nyugtázva."),
    "permit-move": (
        "{permit}: {holder} asks for {element} to be thrown.",
        "{permit}: {holder} állítást kér: {element}.",
    ),
    "given": ("{item} handed to {keeper}, and signed for.", "{item} átadva, aláírással. Átvevő: {keeper}."),
    "returned": ("{item} handed back by {keeper}.", "{item} visszavéve. Átadó: {keeper}."),
    "placed": ("{item} is locked under {vehicle} on {track}.", "{item} lezárva. Jármű: {vehicle}, {track}."),
    "lifted": ("{item} is taken from under {vehicle}.", "{item} kivéve. Jármű: {vehicle}."),
    "lost": ("{item} is lost. Its keeper was {keeper}.", "{item} elveszett. Őrzője volt: {keeper}."),
    "item-fault": ("{item} is faulty: {text}", "{item} hibás: {text}"),
    "vehicle-left": ("{vehicle} is left on {track}.", "{vehicle} visszahagyva: {track}."),
    "vehicle-taken": ("{vehicle} is taken from {track}.", "{vehicle} elszállítva: {track}."),
    "order": ("Written order {order} for {train}", "{order} írásbeli rendelkezés, {train} számú vonat"),
    "order-handed": ("Handed over, and signed for.", "Kézbesítve, átvétele elismerve."),
    "order-dictated": ("Dictated at {time} by {giver} sk.", "Lediktálva {time}-kor. {giver} sk."),
    "order-wrong": ("Read back wrongly at {time}.", "Hibásan visszaolvasva {time}-kor."),
    "order-read-back": ("Read back correctly at {time}.", "Helyesen visszaolvasva {time}-kor."),
    "order-mailed": ("Mailed to {address} at {time}.", "Elküldve {time}-kor: {address}."),
    "order-confirmed": ("Its ids were confirmed at {time}.", "Az azonosítók visszaigazolva {time}-kor."),
    "order-withdrawn": ("Withdrawn at {time}.", "Visszavonva {time}-kor."),
    "nothing-special": ("Nothing out of the usual applies.", "Külön rendelkezés nincs."),
    "flag": (
        "At {at}, stop before the crossing, go over it once it is flagged, and stop again beyond it.",
        "{at} szelvény: az átjáró előtt álljon meg, fedezése után haladjon át, majd ismét álljon meg.",
    ),
    "barrier": (
        "At {at}, stop. Unlock and lower the barrier, go over, stop, then raise and lock it."
        " If it fails, flag the crossing.",
        "{at} szelvény: álljon meg, nyissa a lakatot, zárja a sorompót; áthaladás után nyissa fel és"
        " lakatolja le. Ha nem zárható, jelzőőr fedezze.",
    ),
    "crossing-unusable": (
        "Crossing {crossing} at {at} is unusable: cross it at no more than {speed} km/h.",
        "{crossing} sorompó ({at} szelvény) használhatatlan: legfeljebb {speed} km/h.",
    ),
    "block-failed": (
        "On {line} the block is unusable. Run at station distance and no more than {speed} km/h, and"
        " disregard block signals {signals}.",
        "{line}: a térközbiztosító használhatatlan. Állomástávolságban, legfeljebb {speed} km/h sebességgel"
        " közlekedjen. Figyelmen kívül hagyandó térközjelzők: {signals}.",
    ),
    "exit-signal": (
        "The signal that leads onto {line} cannot be cleared. Pass it on call-on or on spoken authority.",
        "{line}: a vonalra vezető jelző nem állítható szabadra. Hívójelzésre vagy engedélyre haladjon el.",
    ),
    "wrong-track": ("On {line} you run on the wrong track.", "{line}: helytelen vágányon közlekedik."),
    "restriction": (
        "No more than {speed} km/h on {element}, for {permit}.",
        "{element}: legfeljebb {speed} km/h ({permit}).",
    ),
    "light-vehicle": (
        "Your vehicle may not be detected. At each station, report your arrival and your complete exit.",
        "Járműve észrevétlen maradhat. Jelentse minden állomáson az érkezést és a kihaladást.",
    ),
    "assist": (
        "{other} stands failed on {line}. If authorised into its block, run on sight, at most {speed} km/h.",
        "{line}: {other} szolgálatképtelenül áll. Térközébe engedéllyel, látra, legfeljebb {speed} km/h.",
    ),
    "items": ("In your keeping, to be handed back: {items}.", "Őrizetében van ({items}), le kell adnia."),
    "mail": (
        "For {train}, with order {order}. Confirm these ids.\n\nTimetable {timetable}\n{calls}"
        "\n\nSpeed restrictions {list}\n{restrictions}\n\nOrder {order}\n{clauses}",
        "{train} részére, {order} rendelkezéssel. Az azonosítókat igazolja vissza.\n\nMenetrend: {timetable}"
        "\n{calls}\n\nLassúmenetek: {list}\n{restrictions}\n\nRendelkezés: {order}\n{clauses}",
    ),
    "shift-on": ("{name} is on duty as {post}.", "{name} szolgálatba lépett: {post}."),
    "shift-off": ("{name} is off duty as {post}.", "{name} szolgálata véget ért: {post}."),
    "handover": (
        "{post}: handed over by {name} to {successor}. Open: {open}",
        "{post}: a szolgálatot {name} átadta, {successor} átvette. Folyamatban: {open}",
    ),
    "reported-by": ("Reported by {name} sk.", "Jelentette: {name} sk."),
    "task-done": ("Done: {task}.", "Megtörtént: {task}."),
    "recorder-on": ("The voice recorder works.", "A hangrögzítő működik."),
    "recorder-off": ("The voice recorder does not work.", "A hangrögzítő nem működik."),
}
_FIELD = re.compile(r"\{(\w+)\}")

Words = Text | Wording | str


def both(en: str, hu: str) -> Text:
    return Text(en=en, hu=hu)


def as_text(words: Words) -> Text:
    return both(words, words) if isinstance(words, str) else both(words.en, words.hu)


def joined(parts: list[Text], between: str = " ") -> Text:
    return both(between.join(part.en for part in parts), between.join(part.hu for part in parts))


def fields_of(template: str) -> set[str]:
    return set(_FIELD.findall(template))


class Texts:
    def __init__(self, site: Site) -> None:
        self._site, self._spec = site, site.spec.procedures
        self._templates = TEMPLATES | {key: (own.en, own.hu) for key, own in self._spec.texts.items()}
        self._places: dict[str, Text] = {}

    def say(self, key: str, **fields: Words) -> Text:
        """What is filled in is never read as a template itself."""
        (en, hu), given = self._templates[key], {name: as_text(value) for name, value in fields.items()}
        return both(_FIELD.sub(lambda m: given[m[1]].en, en), _FIELD.sub(lambda m: given[m[1]].hu, hu))

    def clock(self, moment: float) -> str:
        return datetime.fromtimestamp(moment, self._site.zone).strftime("%H:%M")

    def name(self, element: str) -> Text:
        if element not in self._site.places:
            return self._name(element)
        if element not in self._places:
            self._places[element] = self._name(element)
        return self._places[element]

    def _name(self, element: str) -> Text:
        site = self._site
        if named := site.places.get(element) or self._spec.neighbours.get(element):
            return as_text(named.name)
        if (line := site.lines.get(element)) and line.spec.label:
            return as_text(line.spec.label)
        return as_text(site.full_name(element))
