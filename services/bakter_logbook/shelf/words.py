"""What a search matches: any part of a word, whatever its letter case and accents.

Text is folded here and then indexed by trigrams, since Hungarian builds its words from parts.
"""

import re

from bakter.names import fold
from bakter.v1.entries_pb2 import Entry

_WORD = re.compile(r"[^\W_]+")
_MOST_TERMS = 12


def searchable(entry: Entry) -> str:
    said = fold(f"{entry.text.hu} {entry.text.en} {entry.subject} {entry.author}")
    return f" {' '.join(dict.fromkeys(_WORD.findall(said)))} "


def terms(search: str) -> list[str]:
    """A trigram needs three letters, so two must begin a word, and one must be a word."""
    words = list(dict.fromkeys(_WORD.findall(fold(search))))[:_MOST_TERMS]
    return [{1: f" {word} ", 2: f" {word}"}.get(len(word), word) for word in words]


def matches(entry: Entry, wanted: list[str]) -> bool:
    text = searchable(entry)
    return all(term in text for term in wanted)
