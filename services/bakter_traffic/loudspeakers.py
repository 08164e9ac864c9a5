"""SM-34: where the loudspeakers are out, passenger trains keep to their posted tracks.

Traffic keeps this record, so the rule holds while the passenger information service is away.
"""

from collections.abc import Mapping

from bakter.names import place_of, qualified, short
from bakter.runtime.core import Decision, Refused, reason
from bakter.runtime.facts import with_prefix
from bakter.site.model import Site
from bakter.site.passengers import loudspeaker_places
from bakter_traffic.plan import Plan

_FACT = "loudspeakers out "


class Loudspeakers:
    def __init__(self, site: Site, plan: Plan) -> None:
        self._site, self._plan = site, plan

    def restore(self, facts: Mapping[str, str], out: Decision) -> None:
        self._plan.unannounced = {place for place, _ in with_prefix(facts, _FACT)}
        for place in loudspeaker_places(self._site):
            out.state("loudspeakers", place, "out" if place in self._plan.unannounced else "working")

    def record(self, place: str, state: str, out: Decision) -> None:
        is_out, name = state == "out", self._site.places[place].name
        if is_out == (place in self._plan.unannounced):
            return
        self._plan.unannounced ^= {place}
        out.facts[_FACT + place] = state if is_out else None
        out.state("loudspeakers", place, state)
        en, hu = ("are out", "használhatatlan") if is_out else ("work again", "ismét működik")
        en, hu = f"The loudspeakers at {name} {en}", f"{name}: a hangos utastájékoztatás {hu}"
        element, book = qualified(place, "loudspeakers"), "fault" if is_out else "repaired"
        out.notice("loudspeakers", element, en, hu, books=(book,))
        for working in self._plan.workings.values():
            self._plan.touch(working)

    def check_change_of_track(self, args: Mapping[str, str]) -> None:
        working, track = self._plan.numbered(args["train"]), args["track"]
        place, carries = place_of(track), working.in_service or working.arrives_in_service
        if place not in self._plan.unannounced or not carries or args.get("reason", "").strip():
            return
        call = next((call for call in working.calls_ahead if place_of(call.track) == place), None)
        if call and call.booked_track != track:
            number, posted = working.number, short(call.booked_track)
            en = f"The loudspeakers are out and {number} is posted for track {posted}: add the reason"
            hu = f"Nincs hangosbemondás, és {number} meghirdetett vágánya {posted}: adja meg az eltérés okát"
            raise Refused(reason(("SM-34",), track, en, hu))

    def record_change_of_track(self, args: Mapping[str, str], out: Decision) -> None:
        if why := args.get("reason", "").strip():
            number, track = args["train"], args["track"]
            en = f"{number} is moved to track {short(track)}. Reason: {why}"
            hu = f"{number} új vágánya {short(track)}. Ok: {why}"
            out.notice("track-reason", track, en, hu, number, books=("train",))
