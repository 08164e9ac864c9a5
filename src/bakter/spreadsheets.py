"""Keeps a CSV cell as it is written, when a spreadsheet opens the file."""

import re

_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r", "\n", "＝", "＋", "－", "＠")
_FIGURES = re.compile(r"[\s(]*\d[\d\s.,:/%()+eE-]*")


def as_text(cell: str, typed: bool = False) -> str:
    """Without an apostrophe first, a spreadsheet runs a formula, and drops a telephone number's zero."""
    is_formula = cell.startswith(_FORMULA_STARTS) or cell.lstrip().startswith(_FORMULA_STARTS)
    return f"'{cell}" if is_formula or (typed and _FIGURES.fullmatch(cell)) else cell
