"""What the interlocking's alarms say. `{0}` is the alarm's element, and `{1}` its cause."""

from bakter.names import short
from bakter.v1.text_pb2 import Text

_TEXTS = {
    "out-of-turn": (
        "{0} cleared out of turn under a locked route, so nothing was released",
        "{0} soron kívül szabadult fel a lezárt vágányútban, ezért semmi sem oldódott",
    ),
    "route-failed": (
        "Route {0} failed: {1} did not arrive",
        "A(z) {0} vágányút nem állt be: {1} nem ért végállásba",
    ),
    "point-stuck": ("{0} did not reach its end position in time", "{0} nem ért időben végállásba"),
    "passed-at-stop": ("Signal {0} was passed at stop", "{0} jelzőt megállj állásban meghaladták"),
    "equipment-fault": (
        "{1} has put the equipment in fault. Its signals are unusable: report this to your supervisor",
        "{1} miatt a berendezés zavarba került. A jelzők használhatatlanok: jelentse közvetlen irányítójának",
    ),
    "request": ("A driver at {0} asks for a route", "{0} jelzőnél a járművezető behaladást kér"),
    "not-admitted": (
        "{0} was put back to stop: its route does not take {1}",
        "{0} visszaesett: {1} nem haladhat be",
    ),
    "left-occupied": (
        "{0} has stayed occupied behind a train. Find out whether the train is complete",
        "{0} a vonat után foglaltságban maradt. Győződjön meg a vonat épségéről",
    ),
    "block-failed": (
        "The block of {0} has failed. Work it at station distance, with written orders and arrival reports",
        "{0}: a térközbiztosító használhatatlan. Állomástávolságú közlekedés, írásbeli rendelkezés kell",
    ),
    "route-dropped": (
        "Route {0} was locked, but the site file has changed it. Make sure that no train relies on it",
        "A(z) {0} vágányút le volt zárva, de a helyszínfájl megváltozott. Ellenőrizze, nincs-e rajta jármű",
    ),
}


def alarm_text(kind: str, *names: str) -> Text:
    en, hu = _TEXTS[kind]
    spoken = [short(name).replace(">", " → ") for name in names]
    return Text(en=en.format(*spoken), hu=hu.format(*spoken))
