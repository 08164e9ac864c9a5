"""A recorded drill's YAML, with the comments that a dumper would not keep."""

import re
import textwrap
from collections.abc import Mapping, Sequence
from datetime import datetime

from bakter.drill.loading import OPERATOR
from bakter.site.calendar import clock_face, parse_start
from bakter.site.loading import bundled_sites, locate_site
from bakter.site.model import Site
from bakter.v1.text_pb2 import Text


class DrillText:
    def __init__(self, site: Site, start: float, timetable: bool) -> None:
        self._site, self._timetable = site, timetable
        local = datetime.fromtimestamp(start, site.zone)
        # The offset is needed only in the hour that autumn repeats.
        self._start = (local if local.fold else local.replace(tzinfo=None)).isoformat(" ")
        self.start = parse_start(self._start, site.zone)
        self._steps: list[str] = []
        self.acts = self.checks = 0

    def wait(self, seconds: float) -> str:
        """Gives the wait as it is written, which is nothing for less than a millisecond."""
        minutes, rest = divmod(round(max(seconds, 0) * 1000), 60_000)
        text = f"{minutes}m" * bool(minutes) + f"{rest / 1000:g}s" * bool(rest)
        if text:
            self._steps.append(f"  - wait: {text}")
        return text

    def do(self, line: str, by: str, time: float) -> None:
        self.acts += 1
        self._steps.append(f"  - do: {_scalar(line)}  # {clock_face(self._site.zone, time)}")
        if by not in ("", OPERATOR):
            self._steps.append(f"    by: {_scalar(by)}")

    def expect(self, states: Mapping[str, str], time: float, is_first: bool) -> None:
        face = clock_face(self._site.zone, time)
        if is_first and self._steps:
            self._steps.append(f"  # The stretch begins at {face}. All above leads up to it.")
        if states:
            self.checks += len(states)
            self._steps.append(f"  - expect:  # {face}")
            self._steps += [
                f"      {_scalar(subject)}: {_scalar(words)}" for subject, words in states.items()
            ]

    def whole(self, title: str, span: str, not_reproduced: Sequence[Text]) -> str:
        site, path = self._site, self._site.path.resolve()
        is_bundled = site.id in bundled_sites() and path == locate_site(site.id).resolve()
        lines = _comment(
            f"From the log of {site.id}, {span}. Refused acts are never logged, so none is here."
        )
        if not_reproduced:
            lines += [
                "# Not reproduced:",
                *(line for note in not_reproduced for line in _comment(note.en, "- ")),
            ]
        else:
            lines += _comment("When it was played, all that was compared came out as in the log.")
        lines += [
            "version: 1",
            f"title: {_scalar(title)}",
            f"site: {_scalar(site.id if is_bundled else str(path))}",
        ]
        lines += [f"start: {_scalar(self._start)}", *["timetable: true"] * self._timetable, "steps:"]
        has_step = any(step.startswith("  - ") for step in self._steps)
        return "\n".join([*lines, *self._steps, *["  - wait: 0s"] * (not has_step), ""])


def _comment(text: str, bullet: str = "") -> list[str]:
    plain = "".join(c if c.isprintable() else " " for c in text)
    return textwrap.wrap(plain, 110, initial_indent=f"# {bullet}", subsequent_indent="# " + " " * len(bullet))


def _scalar(text: str) -> str:
    """What a person typed stays text, whatever is in it."""
    if re.fullmatch(r"\w([\w /=.>-]*\w)?", text):
        return text
    escaped = ("\\" + c if c in '"\\' else c if c.isprintable() else f"\\U{ord(c):08x}" for c in text)
    return f'"{"".join(escaped)}"'
