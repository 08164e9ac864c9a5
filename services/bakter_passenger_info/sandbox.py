"""Jinja, without whatever could make a short template run long or fill the memory."""

from typing import Any

from jinja2 import StrictUndefined, Template, TemplateError, nodes
from jinja2.runtime import Context
from jinja2.sandbox import ImmutableSandboxedEnvironment

from bakter_passenger_info import hungarian

_BUILT_IN_FILTERS = "abs capitalize default first int last length lower string title trim upper"
_BARRED = {
    "a loop": (nodes.For,),
    "a variable of its own": (nodes.Assign, nodes.AssignBlock, nodes.With),
    "a call": (nodes.Call, nodes.Macro),
    "a power": (nodes.Pow,),
}


class _Sandbox(ImmutableSandboxedEnvironment):
    intercepted_binops = frozenset("*%")

    def call_binop(self, context: Context, operator: str, left: Any, right: Any) -> Any:
        if not all(isinstance(side, int | float) for side in (left, right)):
            raise TemplateError(f"{operator} works only on numbers")
        return super().call_binop(context, operator, left, right)


def compile_template(source: str) -> Template:
    environment = _Sandbox(undefined=StrictUndefined)
    environment.filters = {name: environment.filters[name] for name in _BUILT_IN_FILTERS.split()} | {
        "article": hungarian.with_article,
        "ordinal": hungarian.ordinal,
        "numbered": hungarian.numbered,
        "sentence": hungarian.as_sentence,
    }
    tree = environment.parse(source)
    for what, kinds in _BARRED.items():
        if next(tree.find_all(kinds), None):
            raise TemplateError(f"a text may not have {what}")
    return environment.from_string(tree)
