"""What an element is called: its label in each language, or else its name."""

from xml.etree.ElementTree import Element

from bakter.names import short
from bakter.site.drawing.sheet import add, text_width
from bakter.site.spec import Wording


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


def caption(group: Element, size: float) -> tuple[str, float]:
    """The element's text in English, and the width that it needs in either language."""
    texts = [group.get(f"data-label-{code}", short(group.attrib["data-name"])) for code in ("en", "hu")]
    return texts[0], max(text_width(text, size) for text in texts)
