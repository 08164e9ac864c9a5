"""What an element is called: its label in each language, or else its name."""

from xml.etree.ElementTree import Element

from bakter.names import short
from bakter.site.drawing.sheet import add, text_width
from bakter.site.model import Site
from bakter.site.wording import Wording


def add_element(
    layer: Element, kind: str, name: str, label: Wording | None = None, at: str | None = None
) -> Element:
    group = add(layer, "g", kind, data_kind=kind, data_name=name)
    add(group, "title").text = f"{name}, {at}" if at else name
    if label:
        group.set("data-label-en", label.en)
        group.set("data-label-hu", label.hu)
    if at:
        group.set("data-at", at)
    return group


def track_role(site: Site, name: str) -> str:
    """How a track's name is shown. Empty if it is not."""
    track = site.tracks[name]
    if track.platform:
        return "platform"
    if track.is_edge:
        return "line-end"
    if not site.is_railway:
        return "minor"
    # A railway's other pieces only connect these, and signals tell the blocks apart.
    return "number" if track.end or track.label or name in site.station_tracks else ""


def track_width(site: Site, name: str) -> float:
    label = site.tracks[name].label
    return max(text_width(text, 13) for text in ((label.en, label.hu) if label else (short(name),)))


def caption(group: Element, size: float) -> tuple[str, float]:
    """The element's text in English, and the width that it needs in either language."""
    texts = [group.get(f"data-label-{code}", short(group.attrib["data-name"])) for code in ("en", "hu")]
    return texts[0], max(text_width(text, size) for text in texts)
