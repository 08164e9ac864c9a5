"""Acts that need a person to make sure of something first."""

from collections.abc import Iterable, Mapping

from bakter.runtime.core import Refused, reason
from bakter.v1.acts_pb2 import Reason

Args = Mapping[str, str]


def confirm(args: Args, rules: tuple[str, ...], element: str, en: str, hu: str) -> None:
    """The words follow "Confirm that"."""
    refuse(args, [confirmable(rules, element, en, hu)])


def confirmable(rules: tuple[str, ...], element: str, en: str, hu: str) -> Reason:
    return reason(rules, element, f"Confirm that {en}", f"Erősítse meg, hogy {hu}", confirmable=True)


def refuse(args: Args, reasons: Iterable[Reason]) -> None:
    """Refuses the act if any reason is left once its --confirm has been counted."""
    if standing := [r for r in reasons if not (r.needs_confirmation and "confirm" in args)]:
        raise Refused(*standing)
