"""Reads a JSON file that a program wrote. It is too large for the YAML parser, which would keep lines."""

import json
import re
from itertools import accumulate
from pathlib import Path
from typing import Any

from bakter.errors import BadFile
from bakter.text_files import decode_text, read_bytes

MOST_MEGABYTES, MOST_NESTING = 20, 64
_ALL_BUT_BRACKETS = re.compile(r'(?:"(?:[^"\\]++|\\.)*+"?|[^"\[\]{}]++)++')


def read_json(path: Path) -> tuple[Any, str]:
    """The value, and the text."""
    raw = read_bytes(path, MOST_MEGABYTES * 10**6)
    if raw.startswith((b"PK\3\4", b"\x1f\x8b")):
        raise BadFile(path, None, "the file is compressed: unpack it first")
    text = decode_text(path, raw)
    if not text.strip():
        raise BadFile(path, 1, "the file is empty")
    if not text.lstrip().startswith(("{", "[")):
        raise BadFile(path, 1, "not JSON" + ", but XML" * text.lstrip().startswith("<"))
    brackets = _ALL_BUT_BRACKETS.sub("", text)
    if any(depth > MOST_NESTING for depth in accumulate(1 if c in "[{" else -1 for c in brackets)):
        raise BadFile(path, None, f"the file is nested deeper than the limit of {MOST_NESTING} levels")
    try:
        return json.loads(text, object_pairs_hook=_without_repeats, parse_int=float), text
    except json.JSONDecodeError as error:
        is_open = brackets.count("{") + brackets.count("[") > len(brackets) / 2
        raise BadFile(path, error.lineno, _cause(error, is_open)) from None
    except KeyError as repeated:
        raise BadFile(path, None, repeated.args[0]) from None


def line_of(text: str, element: str) -> int | None:
    """Where the element with this id is, if only one has it."""
    spellings = (re.escape(json.dumps(element, ensure_ascii=escaped)) for escaped in (True, False))
    found = [match.start() for match in re.finditer(rf'"id"\s*:\s*(?:{"|".join(spellings)})', text)]
    return text.count("\n", 0, found[0]) + 1 if len(found) == 1 else None


def _cause(error: json.JSONDecodeError, is_open: bool) -> str:
    at_the_end = error.msg.startswith("Unterminated") or not re.search(r"[,\]}]", error.doc[error.pos :])
    if not (is_open and at_the_end):
        return f"not JSON: {error.msg[0].lower()}{error.msg[1:].removesuffix(' at')} at column {error.colno}"
    ids = re.findall(r'"id"\s*:\s*"([^"]{1,200})"', error.doc[-100_000:])
    return "the file is cut short" + "".join(f", in or after '{name}'" for name in ids[-1:])


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    mapping = dict(pairs)
    if len(mapping) < len(pairs):
        seen: set[str] = set()
        for key, _ in pairs:
            if key in seen:
                owner = f" in '{mapping['id']}'" if "id" in mapping else ""
                raise KeyError(f"the key '{key}' is repeated{owner}")
            seen.add(key)
    return mapping
