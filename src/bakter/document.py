"""Reads the YAML and JSON files that people write: sites, timetables and drills.

Every scalar is read as text and converted only where the model asks for a number or a flag, so
`NO`, `07` and `58+33` stay names. Only an unquoted `null` or `~` after a key means no value.
Every value keeps its line, so any later check can point to it.
"""

import difflib
import re
import unicodedata
import warnings
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any, TypeVar, get_args

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, ValidationError, WithJsonSchema
from ruamel.yaml.error import MarkedYAMLError, ReusedAnchorWarning, YAMLError
from ruamel.yaml.nodes import MappingNode, Node, ScalarNode

from bakter.errors import BadFile
from bakter.text_files import decode_text, read_bytes
from bakter.yaml_limits import LARGEST_FILE, PastLimit, compose

Where = tuple[str | int, ...]
M = TypeVar("M", bound=BaseModel)

MOST_DAYS = 366
_UNITS = {"ms": 0.001, "s": 1.0, "m": 60.0, "min": 60.0, "h": 3600.0}
_SPAN = re.compile(r"(\d+(?:\.\d+)?)\s*(ms|min|s|m|h)\s*")


def parse_duration(value: object) -> float:
    """Seconds from `90`, `15s`, `2m` or `1h30m`."""
    text = str(value).strip()
    if re.fullmatch(r"\d+(\.\d+)?([eE][+-]?\d+)?", text):
        seconds = float(text)
    elif re.fullmatch(f"(?:{_SPAN.pattern})+", text):
        seconds = sum(float(amount) * _UNITS[unit] for amount, unit in _SPAN.findall(text))
    else:
        raise ValueError(f"'{text}' is not a duration such as 15s, 2m or 1h30m")
    if seconds > MOST_DAYS * 86400:
        raise ValueError(f"'{text}' is more than {MOST_DAYS} days")
    return seconds


def parse_time_of_day(value: object) -> float:
    """Seconds since midnight from `4:40` or `04:40:30`. Hours past 24 belong to the day before."""
    match = re.fullmatch(r"([0-3]?\d):([0-5]\d)(?::([0-5]\d))?", str(value).strip())
    if not match:
        raise ValueError(f"'{value}' is not a time such as 04:40")
    return int(match[1]) * 3600 + int(match[2]) * 60 + int(match[3] or 0)


# An editor's YAML reader takes `14` for a number, so the schema lets a name look like one.
Name = Annotated[str, Field(min_length=1), WithJsonSchema({"type": ["string", "number", "boolean"]})]
Duration = Annotated[float, BeforeValidator(parse_duration), WithJsonSchema({"type": ["string", "number"]})]
TimeOfDay = Annotated[
    float, BeforeValidator(parse_time_of_day), WithJsonSchema({"type": ["string", "integer"]})
]


class Model(BaseModel):
    model_config = ConfigDict(
        extra="forbid", frozen=True, allow_inf_nan=False, use_attribute_docstrings=True, defer_build=True
    )


@dataclass(frozen=True)
class Document:
    path: Path
    text: str
    data: Any
    lines: dict[Where, int]

    def error(self, where: Where, cause: str) -> BadFile:
        while where and where not in self.lines:
            where = where[:-1]
        return BadFile(self.path, self.lines.get(where, 1), cause)

    def read_as(self, model: type[M]) -> M:
        try:
            return model.model_validate(self.data)
        except ValidationError as invalid:
            # A misspelt key also shows as a missing one; the misspelling is the cause.
            first = min(invalid.errors(), key=lambda error: error["type"] != "extra_forbidden")
        where = tuple(part for part in first["loc"] if part != "[key]")
        key = next((part for part in reversed(where) if isinstance(part, str)), "the file")
        if first["loc"][-1:] == ("[key]",):
            key = str(where[-2])
        if first["type"] == "extra_forbidden":
            raise self.error(where, f"unknown key '{key}'{_hint(key, _keys_at(model, where[:-1]))}")
        if first["type"] == "missing" and isinstance(where[-1], str):
            raise self.error(where, f"the key '{key}' is missing")
        if first["type"] in ("model_type", "dict_type"):
            hint = "" if first["input"] else "; write {} for none"
            raise self.error(where, f"{key}: expected keys and values{hint}")
        if first["input"] is None:
            raise self.error(where, f'{key}: a value is needed; as a name, write "null" in quotes')
        cause = first["msg"].removeprefix("Value error, ")
        if first["type"] != "value_error" and isinstance(first["input"], str):
            cause += f", not '{first['input']}'"
        raise self.error(where, f"{key}: {cause[0].lower()}{cause[1:]}")


def _keys_at(kind: Any, where: Where) -> list[str]:
    """The keys that a value of this type takes at a place within it."""
    if isinstance(kind, type) and issubclass(kind, BaseModel):
        fields = kind.model_fields
        return _keys_at(fields[str(where[0])].annotation, where[1:]) if where else list(fields)
    inside = where[1:] if getattr(kind, "__origin__", None) in (list, dict) else where
    return [key for part in get_args(kind) for key in _keys_at(part, inside)]


def _hint(key: str, known: list[str]) -> str:
    if key.isdecimal():
        # Between braces, YAML splits `length: 40,5` at the comma.
        return "; a decimal number takes a point, not a comma"
    return "".join(f"; did you mean '{near}'?" for near in difflib.get_close_matches(key, known, 1, 0.75))


def read_document(path: Path) -> Document:
    text = decode_text(path, read_bytes(path, LARGEST_FILE))
    if text.lstrip().startswith("{"):
        # JSON may be indented with tabs, which YAML forbids. Inside a JSON string a tab is escaped.
        text = text.replace("\t", " ")
    lines: dict[Where, int] = {}
    try:
        # YAML lets an anchor be defined again: an alias means the latest one before it.
        with warnings.catch_warnings(action="ignore", category=ReusedAnchorWarning):
            root = compose(text)
        if root is None:
            raise BadFile(path, 1, "the file is empty")
        return Document(path, text, _plain(path, root, (), lines), lines)
    except PastLimit as error:
        raise BadFile(path, error.line, error.cause) from None
    except MarkedYAMLError as error:
        mark = error.problem_mark or error.context_mark
        raise BadFile(path, mark.line + 1 if mark else 1, _syntax_cause(error)) from None
    except YAMLError as error:
        line = text.count("\n", 0, getattr(error, "position", 0)) + 1
        raise BadFile(path, line, f"not YAML: {str(error).splitlines()[0]}") from None
    except (AssertionError, OverflowError, ValueError):
        # How the parser reports an unknown `%YAML` version, and an escape beyond Unicode.
        odd = re.search(r"\\U(?!000|0010)", text) or re.search(r"(?m)^%YAML", text)
        line = text.count("\n", 0, odd.start() if odd else 0) + 1
        raise BadFile(path, line, "not YAML: an unknown version or escape") from None


def _syntax_cause(error: MarkedYAMLError) -> str:
    if "'\\t'" in str(error.problem):
        return "not YAML: a tab is used where YAML needs spaces"
    begun = f" ({error.context} from line {error.context_mark.line + 1})" if error.context_mark else ""
    return f"not YAML: {error.problem}{begun}"


def _plain(path: Path, node: Node, where: Where, lines: dict[Where, int]) -> Any:
    lines.setdefault(where, node.start_mark.line + 1)
    if isinstance(node, ScalarNode):
        return _text(path, node)
    if not isinstance(node, MappingNode):
        return [_plain(path, item, (*where, index), lines) for index, item in enumerate(node.value)]
    mapping: dict[str, Any] = {}
    for key, value in node.value:
        line = key.start_mark.line + 1
        if not isinstance(key, ScalarNode):
            raise BadFile(path, line, "a key must be a name")
        name = _text(path, key)
        if name in mapping:
            raise BadFile(path, line, f"the key '{name}' is repeated from line {lines[(*where, name)]}")
        lines[(*where, name)] = line
        is_null = isinstance(value, ScalarNode) and not value.style and value.value in ("null", "~")
        mapping[name] = None if is_null else _plain(path, value, (*where, name), lines)
    return mapping


def _text(path: Path, node: ScalarNode) -> str:
    text = str(node.value)
    if node.style != '"':
        return text
    # JSON escapes a character beyond U+FFFF in two halves, which the parser leaves apart.
    text = text.encode("utf-16", "surrogatepass").decode("utf-16", "replace")
    if "\0" in text or text.count("\ufffd") > node.value.count("\ufffd"):
        raise BadFile(path, node.start_mark.line + 1, "an escape here stands for no character")
    return unicodedata.normalize("NFC", text)
