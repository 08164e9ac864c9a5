"""Reads the YAML and JSON files that people write: sites, timetables and drills.

Every scalar is read as text and converted only where the model asks for a number or a flag, so
`NO`, `07` and `58+33` stay names. Every value keeps its line, so any later check can point to it.
"""

import codecs
import re
import unicodedata
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any, TypeVar

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, ValidationError, WithJsonSchema
from ruamel.yaml import YAML
from ruamel.yaml.error import MarkedYAMLError, YAMLError
from ruamel.yaml.nodes import MappingNode, Node, ScalarNode

from bakter.errors import BadFile

Where = tuple[str | int, ...]
M = TypeVar("M", bound=BaseModel)

_MOST_VALUES = 1_000_000
_UNITS = {"ms": 0.001, "s": 1.0, "m": 60.0, "min": 60.0, "h": 3600.0}
_SPAN = re.compile(r"(\d+(?:\.\d+)?)\s*(ms|min|s|m|h)\s*")


def parse_duration(value: object) -> float:
    """Seconds from `90`, `15s`, `2m` or `1h30m`."""
    text = str(value).strip()
    if re.fullmatch(r"\d+(\.\d+)?", text):
        return float(text)
    if not text or _SPAN.sub("", text):
        raise ValueError(f"'{text}' is not a duration such as 15s, 2m or 1h30m")
    return sum(float(amount) * _UNITS[unit] for amount, unit in _SPAN.findall(text))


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
        where = tuple(first["loc"])
        key = next((part for part in reversed(where) if isinstance(part, str)), "the file")
        if first["type"] == "extra_forbidden":
            raise self.error(where, f"unknown key '{key}'")
        if first["type"] == "missing" and isinstance(where[-1], str):
            raise self.error(where, f"the key '{key}' is missing")
        if first["type"] in ("model_type", "dict_type"):
            raise self.error(where, f"{key}: expected keys and values")
        cause = first["msg"].removeprefix("Value error, ")
        if first["type"] != "value_error" and isinstance(first["input"], str):
            cause += f", not '{first['input']}'"
        raise self.error(where, f"{key}: {cause[0].lower()}{cause[1:]}")


def read_document(path: Path) -> Document:
    try:
        text = _decode(path, path.read_bytes())
    except OSError as error:
        raise BadFile(path, None, f"cannot be read: {error.strerror}") from None
    if text.lstrip().startswith("{"):
        # JSON may be indented with tabs, which YAML forbids. Inside a JSON string a tab is escaped.
        text = text.replace("\t", " ")
    lines: dict[Where, int] = {}
    try:
        root = YAML(typ="base", pure=True).compose(text)
        if root is None:
            raise BadFile(path, 1, "the file is empty")
        return Document(path, text, _plain(path, root, (), lines), lines)
    except MarkedYAMLError as error:
        mark = error.problem_mark or error.context_mark
        raise BadFile(path, mark.line + 1 if mark else 1, _syntax_cause(error)) from None
    except YAMLError as error:
        line = text.count("\n", 0, getattr(error, "position", 0)) + 1
        raise BadFile(path, line, f"not YAML: {str(error).splitlines()[0]}") from None
    except RecursionError:
        raise BadFile(path, 1, "the file is nested too deeply, or an alias contains itself") from None


def _syntax_cause(error: MarkedYAMLError) -> str:
    if "'\\t'" in str(error.problem):
        return "not YAML: a tab is used where YAML needs spaces"
    begun = f" ({error.context} from line {error.context_mark.line + 1})" if error.context_mark else ""
    return f"not YAML: {error.problem}{begun}"


def _decode(path: Path, raw: bytes) -> str:
    utf16 = raw.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    # Windows-1250 is what a Hungarian Notepad calls ANSI.
    for encoding in ("utf-16",) if utf16 else ("utf-8-sig", "cp1250"):
        try:
            text = raw.decode(encoding)
        except UnicodeDecodeError:
            continue
        return unicodedata.normalize("NFC", text).replace("\r\n", "\n").replace("\r", "\n")
    raise BadFile(path, 1, "not a text file in UTF-8, UTF-16 or Windows-1250")


def _plain(path: Path, node: Node, where: Where, lines: dict[Where, int]) -> Any:
    lines.setdefault(where, node.start_mark.line + 1)
    if len(lines) > _MOST_VALUES:
        raise BadFile(path, lines[where], f"the file holds more than {_MOST_VALUES:,} values")
    if isinstance(node, ScalarNode):
        return str(node.value)
    if not isinstance(node, MappingNode):
        return [_plain(path, item, (*where, index), lines) for index, item in enumerate(node.value)]
    mapping: dict[str, Any] = {}
    for key, value in node.value:
        line = key.start_mark.line + 1
        if not isinstance(key, ScalarNode):
            raise BadFile(path, line, "a key must be a name")
        name = str(key.value)
        if name in mapping:
            raise BadFile(path, line, f"the key '{name}' is repeated from line {lines[(*where, name)]}")
        lines[(*where, name)] = line
        mapping[name] = _plain(path, value, (*where, name), lines)
    return mapping
