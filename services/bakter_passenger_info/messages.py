"""SM-34: what staff type for the passengers."""

from collections.abc import Mapping

from bakter.names import place_of, qualified
from bakter.runtime.core import Decision, Refused, reason, unknown_name
from bakter.site.model import Site
from bakter.site.passengers import EVERYWHERE, board_places, zones
from bakter.v1.public_pb2 import Announcement
from bakter.v1.text_pb2 import Text
from bakter_passenger_info.voices import ADVERT, MESSAGE, Voices

_BEFORE_ENGLISH = " // "
_LONGEST, _MOST_OPEN = 600, 10
_RULES = ("SM-34",)


class Messages:
    def __init__(self, site: Site, voices: Voices) -> None:
        self._site, self._voices = site, voices

    def tell(self, args: Mapping[str, str], out: Decision) -> None:
        where, text = args["where"], _text_of(args["text"])
        audience = self._audience(where)
        self._check_room(MESSAGE, audience, out.now)
        for place, its_zones in audience.items():
            message = Announcement(place=place, zones=its_zones, kind=MESSAGE, text=text)
            message.shown_until = out.now + self._site.spec.passengers.message_shown
            self._voices.add(message, out)
        names = ", ".join(self._site.places[place].name for place in audience)
        en, hu = f"Passengers told ({names}): {text.en or text.hu}", f"Utastájékoztatás ({names}): {text.hu}"
        element = "" if where == EVERYWHERE else qualified(next(iter(audience)), "passengers")
        out.notice("passenger-message", element, en, hu, books=("train",))
        if mute := ", ".join(self._site.places[p].name for p in audience if p in self._voices.out_of_order):
            en, hu = (
                "The loudspeakers are out, so only the board has it",
                "Hang nincs, csak a kijelzőn látható",
            )
            out.remark = Text(en=f"{en}: {mute}", hu=f"{hu}: {mute}")

    def advertise(self, args: Mapping[str, str], out: Decision) -> None:
        text, mute = _text_of(args["text"]), self._voices.out_of_order
        audience = {
            place: own for place, own in self._audience(args["where"]).items() if own and place not in mute
        }
        if not audience:
            en, hu = "No loudspeaker works there", "Ott nem működik hangszóró"
            raise Refused(reason(_RULES, args["where"], en, hu))
        self._check_room(ADVERT, audience, out.now)
        for place, its_zones in audience.items():
            self._voices.add(Announcement(place=place, zones=its_zones, kind=ADVERT, text=text), out)

    def withdraw(self, args: Mapping[str, str], out: Decision) -> None:
        key, still_open = args["id"], {each.id: each for each in self._open(out.now)}
        if key not in still_open:
            en = f"No announcement {key} is queued, being made or on a board"
            raise Refused(unknown_name(key, still_open, en, f"Nincs ilyen visszavonható közlemény: {key}"))
        self._voices.withdraw(still_open[key], out)

    def _audience(self, where: str) -> dict[str, list[str]]:
        if place_of(where):
            return {place_of(where): [where]}
        places = board_places(self._site) if where == EVERYWHERE else [where]
        return {place: [zone for zone in zones(self._site) if place_of(zone) == place] for place in places}

    def _open(self, now: float) -> list[Announcement]:
        every = self._voices.announcements.values()
        return [each for each in every if each.stage in ("queued", "speaking") or each.shown_until > now]

    def _check_room(self, kind: str, audience: Mapping[str, list[str]], now: float) -> None:
        for place in audience:
            if sum(each.place == place and each.kind == kind for each in self._open(now)) >= _MOST_OPEN:
                name = self._site.places[place].name
                en = f"{name} has {_MOST_OPEN} of these already: withdraw one first"
                raise Refused(
                    reason(_RULES, place, en, f"{name}: már {_MOST_OPEN} ilyen van, vonjon vissza egyet")
                )


def _text_of(typed: str) -> Text:
    if len(typed) > _LONGEST:
        en, hu = f"A message has at most {_LONGEST} characters", f"A közlemény legfeljebb {_LONGEST} karakter"
        raise Refused(reason(_RULES, "", en, hu))
    hungarian, _, english = " ".join(typed.split()).partition(_BEFORE_ENGLISH)
    return Text(hu=hungarian, en=english)
