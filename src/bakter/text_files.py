"""Reads a file that a user gives, within a limit of size and in whatever encoding it was saved."""

import codecs
import unicodedata
from pathlib import Path

from bakter.errors import BadFile


def read_bytes(path: Path, largest: int) -> bytes:
    """A pipe has no size to look at, so the limit is kept while reading."""
    raw = bytearray()
    try:
        with path.open("rb") as file:
            while len(raw) <= largest and (chunk := file.read(1 << 20)):
                raw += chunk
    except OSError as error:
        raise BadFile(path, None, f"cannot be read: {error.strerror}") from None
    if len(raw) > largest:
        raise BadFile(path, None, f"the file is larger than {largest // 10**6} MB")
    return bytes(raw)


def decode_text(path: Path, raw: bytes) -> str:
    utf16 = raw.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    # Windows-1250 is what a Hungarian Notepad calls ANSI.
    encodings = ("utf-16",) if utf16 else ("utf-8-sig", "cp1250")
    if not utf16 and raw.count(0) > len(raw) // 3:
        # UTF-16 without its mark: every other byte of Latin text is zero.
        encodings = ("utf-16-be" if raw[::2].count(0) > raw[1::2].count(0) else "utf-16-le",)
    for encoding in encodings:
        try:
            text = raw.decode(encoding)
        except UnicodeDecodeError:
            continue
        # Text copied from a web page or a word processor brings no-break spaces.
        text = text.replace("\u00a0", " ")
        return unicodedata.normalize("NFC", text).replace("\r\n", "\n").replace("\r", "\n")
    raise BadFile(path, 1, "not a text file in UTF-8, UTF-16 or Windows-1250")
