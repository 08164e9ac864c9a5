"""Spoils sound input. A parser must take what comes out, or refuse it as a user's mistake.

The examples are few and always the same. `make fuzz` tries many more, and new ones each time.
"""

import copy
import math
import os
import re
from contextlib import suppress

from hypothesis import HealthCheck, settings
from hypothesis import strategies as st

from bakter.errors import UserError

_TIMES = int(os.environ.get("BAKTER_FUZZ", 0))

NUMBERS = ["0", "-1", "1", "2", "0.0000001", "1e-320", "99999", "4294967296", "1e19", "1e308", "1e999", "nan"]
NUMBERS += ["9" * 400, "9" * 5000, "²", "٣", "1,5", "1_0", "+1", "0x10", "1.", "99999999999h", "0s"]
TIMES = [
    "00:00",
    "24:00",
    "39:59",
    "99:99:99",
    "9999:00:00",
    "0001-01-01",
    "9999-12-31",
    "00010101",
    "99991231",
]
WORDS = [
    "",
    " ",
    "null",
    "true",
    "/",
    ".",
    "..",
    "a/b",
    "a.b.c",
    "<",
    ">",
    "<>",
    "*",
    "-",
    "--",
    "=",
    "|",
    "//",
]
WORDS += [
    "\0",
    "\t",
    "\n",
    "\r",
    "\x1b",
    "\x85",
    "\u2028",
    "\ufeff",
    "\u0301",
    "ß",
    "🚋",
    "x" * 300,
    "%s",
    "{x}",
]
WORDS += [
    "'",
    '"',
    "\\",
    ",",
    ";",
    ":",
    "#",
    "[",
    "]",
    "{",
    "}",
    "&a",
    "*a",
    "!!set",
    "? ",
    "---",
    "{{",
    "<<",
]
odd_words = st.sampled_from(NUMBERS) | st.sampled_from(TIMES + WORDS)
odd_numbers = st.sampled_from([0, 1, -1, 2**31, 2**63, 10**400, 1e18, 1e308, math.inf, "NaN", "1", None])
refused = suppress(UserError)


def fuzzing(examples):
    return settings(
        max_examples=examples * (_TIMES or 1),
        derandomize=not _TIMES,
        deadline=20_000 if _TIMES else None,
        database=None,
        suppress_health_check=list(HealthCheck),
    )


def _odd_like(old):
    """What has the right form gets further."""
    if isinstance(old, int | float):
        return odd_numbers
    if re.fullmatch(r"[\d.]+[a-z]{0,3}", str(old)):
        return st.sampled_from(NUMBERS)
    return st.sampled_from(TIMES) if re.fullmatch(r"[\d:-]+", str(old)) else odd_words


def _places(data, where=()):
    inner = data.items() if isinstance(data, dict) else enumerate(data) if isinstance(data, list) else ()
    for key, value in inner:
        yield (*where, key), value
        yield from _places(value, (*where, key))


@st.composite
def spoilt_data(draw, sound):
    """Keys and lists, with a value or two changed, dropped, renamed or taken from elsewhere in them."""
    data = copy.deepcopy(sound)
    for _ in range(draw(st.integers(1, 2))):
        if not (places := list(_places(data))):
            break
        # By its key first, or the rare settings would drown among the many tracks.
        name = draw(st.sampled_from(list(dict.fromkeys(where[-1] for where, _ in places))))
        (*path, key), old = draw(st.sampled_from([place for place in places if place[0][-1] == name]))
        parent = data
        for step in path:
            parent = parent[step]
        alike = [value for where, value in places if where[-1] == key]
        match draw(st.sampled_from(["odd", "odd", "odd", "alike", "alike", "other", "empty", "drop", "key"])):
            case "odd":
                parent[key] = draw(_odd_like(old))
            case "alike":
                parent[key] = copy.deepcopy(draw(st.sampled_from(alike)))
            case "other":
                parent[key] = copy.deepcopy(draw(st.sampled_from(places))[1])
            case "empty":
                parent[key] = type(parent[key])()
            case "key" if isinstance(parent, dict):
                parent[draw(odd_words)] = parent.pop(key)
            case _:
                del parent[key]
    return data


@st.composite
def spoilt_text(draw, sound):
    """A few words or marks are changed, added, dropped or repeated."""
    parts = re.findall(r"[\w.:+/-]+|.", sound, re.DOTALL)
    for _ in range(draw(st.integers(1, 3))):
        at = draw(
            st.sampled_from(
                [at for at, part in enumerate(parts) if part[:1].isalnum()] * 3 + [*range(len(parts))]
            )
        )
        word = draw(_odd_like(parts[at]) | st.sampled_from(parts))
        parts[at] = draw(st.sampled_from([word, word, word, parts[at] + word, ""]))
    return "".join(parts)


@st.composite
def spoilt_bytes(draw, sound):
    data = bytearray(sound)
    for _ in range(draw(st.integers(1, 3))):
        at, new = draw(st.sampled_from(range(len(sound)))), draw(st.binary(min_size=1, max_size=4))
        data[at : draw(st.sampled_from([at + len(new)] * 5 + [at, None]))] = new
    return bytes(data)


def spoilt_file(sound):
    """As text, or as bytes in one of the encodings that are read."""
    encodings = st.sampled_from(["utf-8", "utf-16"])
    as_text = spoilt_text(sound).map(str.encode)
    return st.one_of(
        as_text, as_text.map(bytes), encodings.flatmap(lambda name: spoilt_bytes(sound.encode(name)))
    )
