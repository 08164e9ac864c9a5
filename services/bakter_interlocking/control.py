"""SM-07: a station is worked from afar or by its attendant, never by both. Visibility is kept here too."""

from collections.abc import Mapping

from bakter.acts.grammar import STOP_VERBS
from bakter.names import place_of
from bakter.runtime.core import Decision, Refused, reason
from bakter.runtime.facts import with_prefix
from bakter.v1.acts_pb2 import Act
from bakter_interlocking.confirming import Args, confirm
from bakter_interlocking.frame import Frame

_ATTENDANT, _LOCAL, _VISIBILITY = "attendant ", "local ", "visibility"
_WORKED = ("entry", "signal", "point", "track", "crossing", "place")


class Control:
    def __init__(self, frame: Frame) -> None:
        self._frame, self._places = frame, frame.site.places
        self.attendants: dict[str, str] = {}
        self.local: set[str] = set()
        self.poor_visibility = False

    def restore(self, facts: Mapping[str, str], out: Decision) -> None:
        self.attendants = {
            place: who for place, who in with_prefix(facts, _ATTENDANT) if place in self._places
        }
        self.local = {place for place in self.attendants if _LOCAL + place in facts}
        if self._frame.site.is_railway:
            self._show_visibility(_VISIBILITY in facts, out)

    def words(self, place: str) -> list[str]:
        if not self._places[place].local_control:
            return []
        return ["local" if place in self.local else "remote", *["attended"] * (place in self.attendants)]

    def check_turn(self, act: Act, actor: str) -> None:
        """Whoever sees danger may always stop a train."""
        if not self.attendants or act.verb in STOP_VERBS or act.verb in ("control", "attendant"):
            return
        named = next((act.args[key] for key in _WORKED if key in act.args), "")
        place = place_of(named) or act.args.get("place", "")
        attendant = self.attendants.get(place)
        if place in self.local and actor != attendant:
            raise self._refusal(
                place, f"is worked locally, by {attendant}", f"helyi üzemben van ({attendant})"
            )
        if place not in self.local and actor == attendant and act.verb not in ("point unlock", "point clamp"):
            raise self._refusal(place, "is worked by the controller", "távvezérelt üzemben van")

    def sign(self, args: Args, out: Decision) -> None:
        place, on = args["place"], args["state"] == "on"
        if not self._places[place].local_control:
            raise self._refusal(place, "has no place for an attendant", "nem kezelhető a helyszínről")
        if place in self.local:
            raise self._refusal(place, "must first go back to remote control", "előbb távvezérlésbe adandó")
        if not on and place not in self.attendants:
            raise self._refusal(place, "has no attendant on duty", "területén nincs jelenlétes")
        self.attendants.pop(place, None)
        if on:
            self.attendants[place] = args.get("name", out.actor)
        out.facts[_ATTENDANT + place] = self.attendants.get(place)
        self._frame.touched.add(("equipment", place))

    def hand_over(self, args: Args, out: Decision) -> None:
        place, local = args["place"], args["mode"] == "local"
        attendant = self.attendants.get(place)
        if local and attendant is None:
            raise self._refusal(place, "has no attendant on duty", "területén nincs jelenlétes")
        if local and attendant == out.actor:
            raise self._refusal(
                place, "is handed over only by the controller", "kezelését az irányító adja át"
            )
        en = "both of you know of every route, train and hold that stands there"
        hu = "mindketten ismerik az ott álló vágányutakat, vonatokat és lezárásokat"
        confirm(args, ("SM-07",), place, en, hu)
        (self.local.add if local else self.local.discard)(place)
        out.facts[_LOCAL + place] = "yes" if local else None
        self._frame.touched.add(("equipment", place))

    def set_visibility(self, args: Args, out: Decision) -> None:
        out.facts[_VISIBILITY] = "poor" if args["state"] == "poor" else None
        self._show_visibility(args["state"] == "poor", out)

    def _show_visibility(self, poor: bool, out: Decision) -> None:
        self.poor_visibility = poor
        out.state("visibility", self._frame.site.id, "poor" if poor else "good")

    def _refusal(self, place: str, en: str, hu: str) -> Refused:
        name = self._places[place].name
        return Refused(reason(("SM-07",), place, f"{name} {en}", f"{name} {hu}"))
