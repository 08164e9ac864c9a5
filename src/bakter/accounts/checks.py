"""Reads what an admin, or a drill, gives for an account."""

import re
import unicodedata
from collections.abc import Collection
from contextlib import suppress
from datetime import date

from bakter.acts.permissions import ROLES
from bakter.errors import UserError
from bakter.names import fold

LONGEST_NAME = 40
_NAME = re.compile(r"\w+([.@ -]+\w+)*")


def checked_name(given: str, reserved: Collection[str]) -> str:
    name = unicodedata.normalize("NFC", given[: 4 * LONGEST_NAME])
    # Latin letters only, or a Cyrillic "о" would spell the operator's name. A page shows two spaces as one.
    if len(name) > LONGEST_NAME or "  " in name or not (_NAME.fullmatch(name) and fold(name).isascii()):
        raise UserError(
            f"a name is 1 to {LONGEST_NAME} Latin letters and digits, with a space or . @ - _ between them",
            f"a név 1–{LONGEST_NAME} latin betű és számjegy, köztük szóköz vagy . @ - _ állhat",
        )
    if fold(name) in reserved:
        raise UserError(f"the name '{name}' is reserved", f"„{name}” foglalt név")
    return name


def checked_role(given: str) -> str:
    if (role := given.lower()) not in ROLES:
        roles = ", ".join(ROLES)
        raise UserError(
            f"there is no role '{given:.40}'; these are: {roles}",
            f"nincs „{given:.40}” szerepkör; ezek vannak: {roles}",
        )
    return role


def checked_day(given: str) -> date:
    with suppress(ValueError):
        if re.fullmatch(r"\d{4}-\d\d-\d\d", given):
            return date.fromisoformat(given)
    raise UserError(
        f"the last valid day must be a date such as 2027-03-31, not '{given:.40}'",
        f"az érvényesség utolsó napja dátum legyen (például 2027-03-31), nem „{given:.40}”",
    )
