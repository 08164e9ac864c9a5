"""Composes YAML within limits. An alias counts as all that it stands for, without being expanded."""

import re
from itertools import islice
from typing import Any, NamedTuple

from ruamel.yaml import YAML
from ruamel.yaml.composer import Composer
from ruamel.yaml.events import AliasEvent, ScalarEvent
from ruamel.yaml.nodes import Node

LARGEST_FILE = 4_000_000
MOST_VALUES = 500_000
"""Keys count too."""
DEEPEST = 32
LONGEST_VALUE = 10_000

_COMMENT = re.compile(r"(?<!\S)#.*")
_VALUE = re.compile(r"""[\[{]|"[^"\n]*+"|'[^'\n]*+'|[^\s,\]}:-](?:[^\n,\[\]{}:]|:(?=\S))*+""")


class PastLimit(Exception):
    def __init__(self, line: int, cause: str) -> None:
        self.line, self.cause = line, cause


class _Size(NamedTuple):
    values: int
    characters: int
    depth: int


def compose(text: str) -> Node | None:
    _count_roughly(text)
    yaml = YAML(typ="base", pure=True)
    yaml.Composer = _Bounded
    root: Node | None = yaml.compose(text)
    return root


def _count_roughly(text: str) -> None:
    """The parser would take tens of seconds to get as far as the limit."""
    text = _COMMENT.sub("", text)
    if one_too_many := next(islice(_VALUE.finditer(text), MOST_VALUES, None), None):
        line = text.count("\n", 0, one_too_many.start()) + 1
        raise PastLimit(line, f"the file holds more than {MOST_VALUES:,} values")


class _Bounded(Composer):
    def __init__(self, loader: Any = None) -> None:
        super().__init__(loader)
        self._values = self._characters = self._level = self._deepest = 0
        self._anchored: dict[Node, _Size] = {}

    def compose_node(self, parent: Any, index: Any) -> Any:
        event = self.parser.peek_event()
        line = event.start_mark.line + 1
        if isinstance(event, AliasEvent):
            node = super().compose_node(parent, index)
            if node not in self._anchored:
                raise PastLimit(line, "an alias contains itself")
            self._add(self._anchored[node], line, ", with its aliases written out")
            return node
        characters = len(event.value) if isinstance(event, ScalarEvent) else 0
        if characters > LONGEST_VALUE:
            raise PastLimit(line, f"a value has more than {LONGEST_VALUE:,} characters")
        before, self._deepest = _Size(self._values, self._characters, self._deepest), 0
        self._add(_Size(1, characters, 1), line)
        self._level += 1
        node = super().compose_node(parent, index)
        self._level -= 1
        if event.anchor is not None:
            self._anchored[node] = _Size(
                self._values - before.values,
                self._characters - before.characters,
                self._deepest - self._level,
            )
        self._deepest = max(self._deepest, before.depth)
        return node

    def _add(self, size: _Size, line: int, how: str = "") -> None:
        self._values += size.values
        self._characters += size.characters
        self._deepest = max(self._deepest, self._level + size.depth)
        if self._deepest > DEEPEST:
            raise PastLimit(line, f"the file is nested more than {DEEPEST} deep{how}")
        if self._values > MOST_VALUES:
            raise PastLimit(line, f"the file holds more than {MOST_VALUES:,} values{how}")
        if self._characters > LARGEST_FILE:
            raise PastLimit(line, f"the file is larger than {LARGEST_FILE // 10**6} MB{how}")
