"""What the alarms about a crossing say."""

from bakter.names import short
from bakter.site.spec import CrossingSpec
from bakter.v1.text_pb2 import Text

_TEXTS = {
    "crossing-failed": ("{} has failed, and does not stop the road", "{} hibás: nem tiltja a közutat"),
    "crossing-disturbed": (
        "{} was closed for too long, and has gone dark",
        "{} túl sokáig volt lezárva, ezért zavar állapotba került",
    ),
    "long-closure": ("{} has kept the road closed for too long", "{} túl régóta tiltja a közutat"),
}


def alarm_text(kind: str, name: str, spec: CrossingSpec, railway: bool) -> Text:
    en, hu = (text.format(short(name)) for text in _TEXTS[kind])
    if railway and kind != "long-closure":
        en += f". Tell each driver bound for it, and {spec.reports_to or 'the neighbours'}"
        hu += f". Értesítendő minden érintett mozdonyvezető és {spec.reports_to or 'a szomszédos állomások'}"
    return Text(en=en, hu=hu)
