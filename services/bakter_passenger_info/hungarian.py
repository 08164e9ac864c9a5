"""The Hungarian grammar that announcements need. Each rule goes by how a word is said, not written."""

import re

_ORDINAL_UNITS = "egyedik kettedik harmadik negyedik ötödik hatodik hetedik nyolcadik kilencedik".split()  # noqa: SIM905
_ORDINAL_TENS = {10: "tizedik", 20: "huszadik", 30: "harmincadik"}
_TENS_BEFORE_UNITS = ("", "tizen", "huszon", "harminc")
_AFTER_UNITS = ("", "es", "es", "as", "es", "ös", "os", "es", "as", "es")
_AFTER_TENS = ("", "es", "as", "as", "es", "es", "as", "es", "as", "es")
_VOWELS = "aáeéiíoóöőuúüű"
_LETTERS_SAID_WITH_A_VOWEL_FIRST = "flmnrsxy"


def with_article(phrase: object) -> str:
    """`a 42-es`, `az 50-es`, `az S60`, `az első`."""
    return f"{'az' if _starts_with_vowel(str(phrase)) else 'a'} {phrase}"


def ordinal(number: object) -> str:
    """`harmadik` for 3. A name that is no number stays as it is."""
    if not re.fullmatch(r"[1-9]\d*", text := str(number), re.ASCII):
        return text
    tens, units = divmod(value := int(text), 10)
    if tens >= len(_TENS_BEFORE_UNITS):
        return f"{text}."
    irregular = {1: "első", 2: "második", **_ORDINAL_TENS}
    return irregular.get(value) or _TENS_BEFORE_UNITS[tens] + _ORDINAL_UNITS[units - 1]


def numbered(number: object) -> str:
    """`42-es`, `7400-as`, `5-ös`. A name that ends in a letter takes no ending."""
    if not (match := re.search(r"[0-9]+$", text := str(number))):
        return text
    digits = match[0].rstrip("0")
    zeros = len(match[0]) - len(digits)
    if not digits:
        ending = "s"
    elif zeros < 2:
        ending = (_AFTER_TENS if zeros else _AFTER_UNITS)[int(digits[-1])]
    else:
        ending = "as" if zeros == 2 else "es" if zeros < 6 else "s"
    return f"{text}-{ending}"


def _starts_with_vowel(phrase: str) -> bool:
    if digits := re.match(r"[0-9]+", phrase):
        # Öt, ötven and ötszáz. Egy and ezer, but tíz and száz.
        return digits[0][0] == "5" or (digits[0][0] == "1" and len(digits[0]) % 3 == 1)
    first = phrase[:1].lower()
    is_spelt = re.match(r"[A-Z]+(?![^\W\d])", phrase) is not None
    return bool(first) and (first in _VOWELS or (is_spelt and first in _LETTERS_SAID_WITH_A_VOWEL_FIRST))


def as_sentence(text: str) -> str:
    return text[:1].upper() + text[1:]
