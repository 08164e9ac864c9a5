"""Facts are text, so that the log can be read by a later version and by a person."""

import json
from collections.abc import Mapping
from typing import TypeVar

from google.protobuf import json_format
from google.protobuf.message import Message
from pydantic_core import to_json

M = TypeVar("M", bound=Message)


def as_fact(value: object) -> str:
    """Plain values and dataclasses. Most decisions write one, and `json.dumps` is much slower."""
    return to_json(value, inf_nan_mode="constants").decode()


def to_fact(message: Message) -> str:
    return json.dumps(json_format.MessageToDict(message), ensure_ascii=False, sort_keys=True)


def from_fact(fact: str, into: M) -> M:
    return json_format.Parse(fact, into, ignore_unknown_fields=True)


def with_prefix(facts: Mapping[str, str], prefix: str) -> list[tuple[str, str]]:
    """The facts whose keys start with the prefix, without it, in a fixed order."""
    return sorted((key.removeprefix(prefix), fact) for key, fact in facts.items() if key.startswith(prefix))
