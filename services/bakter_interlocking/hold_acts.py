"""Acts that place and lift holds. Placing one never waits for a confirmation; lifting may."""

from typing import NamedTuple

from bakter.names import short
from bakter.runtime.core import Decision, Refused
from bakter.v1.text_pb2 import Text
from bakter_interlocking.admission import Admission
from bakter_interlocking.confirming import Args, confirm
from bakter_interlocking.frame import Frame
from bakter_interlocking.holds import KINDS, Holds


class _Pair(NamedTuple):
    places: str
    lifts: str
    make_sure: tuple[str, str] | None = None


_FIT_FOR_TRAINS = ("the work has ended, and it is fit for trains", "a munka véget ért, és a pálya járható")
_ACTS = {
    "lock": _Pair("point lock", "point unlock"),
    "stop": _Pair("signal hold", "signal release"),
    "closed": _Pair("track close", "track open", _FIT_FOR_TRAINS),
    "barred": _Pair("line close", "line open", _FIT_FOR_TRAINS),
    "block": _Pair(
        "block stop",
        "block release",
        ("the danger is over, and every driver has been told", "a veszély elmúlt, és minden vezető tud róla"),
    ),
    "shut": _Pair("crossing close", "crossing open", ("no vehicle is bound for it", "nem közeledik jármű")),
    "isolated": _Pair(
        "circuit isolate",
        "circuit energise",
        ("the wires are live again", "a felsővezeték ismét feszültség alatt van"),
    ),
}
VERBS = {verb: kind for kind, pair in _ACTS.items() for verb in (pair.places, pair.lifts)}


class HoldActs:
    def __init__(self, frame: Frame, holds: Holds, admission: Admission) -> None:
        self._frame, self._holds, self._admission = frame, holds, admission

    def do(self, verb: str, args: Args, out: Decision) -> None:
        kind = VERBS[verb]
        element, pair = args[KINDS[kind].on], _ACTS[kind]
        if verb == pair.places:
            self._holds.place(kind, element, out.actor, args.get("reason", ""), out)
            if kind == "block":
                out.remark = self._drivers_to_tell(element)
            return
        self._holds.check_held(kind, element, out.actor)
        if kind == "shut":
            self._check_light_vehicles_gone(element)
        if pair.make_sure:
            confirm(args, (KINDS[kind].rule,), element, *pair.make_sure)
        self._holds.lift(kind, element, out.actor, out)

    def _drivers_to_tell(self, line: str) -> Text:
        signals = {
            name for route in self._frame.table.on_line(line) for name in (route.entry, route.end_signal)
        }
        on_line = self._frame.site.lines[line].sections
        numbers = ", ".join(
            train.number
            for train in self._admission.trains.values()
            if train.signal in signals and self._is_affected(train.signal, line, on_line)
        )
        if not numbers:
            return Text(
                en=f"No train is known to be on {short(line)}", hu=f"{short(line)}: nincs ismert vonat"
            )
        return Text(en=f"Tell the drivers of {numbers} at once", hu=f"Azonnal értesítendő: {numbers}")

    def _is_affected(self, signal: str, line: str, sections: tuple[str, ...]) -> bool:
        leaving = self._frame.whole_from(signal)
        return self._frame.site.graph.approach(signal) in sections or bool(leaving and leaving.line == line)

    def _check_light_vehicles_gone(self, crossing: str) -> None:
        """SM-27: until its driver has reported, the vehicle may still be on the road."""
        site = self._frame.site
        for section in map(site.graph.section_of, site.crossings[crossing].over):
            if self._holds.on("unproven", section):
                raise Refused(self._holds.explain("unproven", section))
