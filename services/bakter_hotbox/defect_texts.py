"""What is wrong with a reading, in words that can be read out to a driver."""

import math
from collections.abc import Sequence

from bakter.v1.readings_pb2 import Defect
from bakter.v1.text_pb2 import Text

LEVELS_HU = {"lemon": "citromsárga", "orange": "narancssárga", "red": "vörös"}
_PARTS = {
    "left": ("left bearing", "bal oldali csapágy"),
    "right": ("right bearing", "jobb oldali csapágy"),
    "brake": ("brake", "fék"),
}


def degrees(value: float, language: str) -> str:
    number = f"{round(value, 1):g}"
    return f"{number.replace('.', ',') if language == 'hu' else number} °C"


def overheating(axle: int, part: str, level: str, measured: float, judged: float) -> Text:
    en, hu = _subject(axle, part)
    en += f" {'hot' if level == 'red' else 'warm'}, {degrees(measured, 'en')}"
    hu += f" {'forró' if level == 'red' else 'meleg'}, {degrees(measured, 'hu')}"
    if judged != measured:
        en += f" ({degrees(judged, 'en')} at 20 °C ambient)"
        hu += f" (20 °C-os környezetre átszámítva {degrees(judged, 'hu')})"
    return Text(en=en, hu=hu)


def difference(axle: int, left: float, right: float) -> Text:
    en, hu = _subject(axle, "left" if left > right else "right")
    warmer, apart = max(left, right), abs(left - right)
    return Text(
        en=f"{en} at {degrees(warmer, 'en')}, {degrees(apart, 'en')} warmer than the other",
        hu=f"{hu} {degrees(warmer, 'hu')}, {degrees(apart, 'hu')}-kal melegebb a másiknál",
    )


def fault(axle: int, part: str, value: float) -> Text:
    """NaN stands for a reading that is missing."""
    en, hu = _subject(axle, part) if axle else ("Ambient temperature", "Környezeti hőmérséklet")
    if math.isnan(value):
        return Text(en=f"{en} not read", hu=f"{hu}, nincs mért érték")
    return Text(
        en=f"{en} reads {degrees(value, 'en')}, which is impossible",
        hu=f"{hu}, lehetetlen érték: {degrees(value, 'hu')}",
    )


def standing_out(axle: int, side: str, measured: float, excess: float, rise: float | None) -> Text:
    en, hu = _subject(axle, side)
    en += f" at {degrees(measured, 'en')}, {degrees(excess, 'en')} above the rest of the train"
    hu += f" {degrees(measured, 'hu')}, {degrees(excess, 'hu')}-kal melegebb a vonat többi csapágyánál"
    if rise is not None:
        en += f", and has gained {degrees(rise, 'en')} since the detector before"
        hu += f", és az előző hőnfutásjelző óta {degrees(rise, 'hu')}-kal melegedett"
    return Text(en=en, hu=hu)


def listed(defects: Sequence[Defect]) -> tuple[str, str]:
    """In English, and in Hungarian."""
    return "; ".join(each.text.en for each in defects), "; ".join(each.text.hu for each in defects)


def _subject(axle: int, part: str) -> tuple[str, str]:
    en, hu = _PARTS[part]
    return f"Axle {axle}: {en}", f"{axle}. tengely: {hu}"
