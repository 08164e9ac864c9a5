"""The protos' comments. Descriptors lose them, but the generated stubs keep them as docstrings."""

import ast
import inspect
from collections.abc import Iterator
from functools import cache
from importlib.resources import files
from itertools import pairwise
from typing import Any

_NONE_GIVEN = "Missing associated documentation"


def comment_on(described: Any, member: str = "") -> str:
    """Takes the descriptor of a message or a service, and perhaps the name of a field or a method."""
    name = described.full_name.removeprefix(f"{described.file.package}.")
    stem = described.file.name.removesuffix(".proto")
    if hasattr(described, "methods"):
        name, path = f"{name}Servicer", f"{stem}_pb2_grpc.py"
    else:
        path = f"{stem}_pb2.pyi"
    text = _docstrings(path).get(f"{name}.{member}" if member else name, "")
    return "" if text.startswith(_NONE_GIVEN) else text


@cache
def _docstrings(path: str) -> dict[str, str]:
    package, _, rest = path.partition("/")
    stub = files(package) / rest
    return dict(_within(ast.parse(stub.read_text("utf-8")).body, "")) if stub.is_file() else {}


def _within(body: list[ast.stmt], prefix: str) -> Iterator[tuple[str, str]]:
    for node, following in pairwise([*body, ast.Pass()]):
        match node, following:
            case ((ast.ClassDef() | ast.FunctionDef()) as defined, _):
                yield prefix + defined.name, ast.get_docstring(defined) or ""
                yield from _within(defined.body, f"{prefix}{defined.name}.")
            case ast.AnnAssign(target=ast.Name(id=name)), ast.Expr(value=ast.Constant(value=str(text))):
                yield prefix + name, inspect.cleandoc(text)
