"""What every printed document shares: its type face, and how text is fitted into a width."""

from functools import cache
from importlib.resources import files

from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont

PLAIN, BOLD = "SourceSansPro-Regular", "SourceSansPro-Semibold"


@cache
def load_fonts() -> frozenset[str]:
    """Gives the characters that they have. PDF's own fonts lack ő and ű."""
    fonts = [
        TTFont(name, str(files("font_source_sans_pro") / "files" / f"{name}.ttf")) for name in (PLAIN, BOLD)
    ]
    for font in fonts:
        pdfmetrics.registerFont(font)
    return frozenset(map(chr, fonts[0].face.charToGlyph))


def width_of(text: str, size: float, font: str = PLAIN) -> float:
    return pdfmetrics.stringWidth(text, font, size)


def wrapped(text: str, width: float, size: float, font: str = PLAIN) -> list[str]:
    """A character that the font lacks is spelt by its code, so that nothing typed is lost."""
    known, lines = load_fonts(), []
    for paragraph in text.expandtabs(4).splitlines():
        line = ""
        for word in "".join(c if c in known else f"[U+{ord(c):04X}]" for c in paragraph).split(" "):
            if width_of(joined := f"{line} {word}" if line else word, size, font) <= width:
                line = joined
                continue
            lines += [line] if line else []
            line = ""
            for letter in word:
                if line and width_of(line + letter, size, font) > width:
                    lines.append(line)
                    line = ""
                line += letter
        lines.append(line)
    return lines
