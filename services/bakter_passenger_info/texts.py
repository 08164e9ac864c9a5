"""Words an announcement about a train, in both languages."""

from datetime import datetime
from functools import cache
from typing import TYPE_CHECKING

from bakter.document import read_document
from bakter.names import nearest
from bakter.site.model import Site
from bakter.v1.text_pb2 import Text
from bakter_passenger_info import hungarian
from bakter_passenger_info.naming import end_name, track_name
from bakter_passenger_info.stops import Stop
from bakter_passenger_info.templates import TEMPLATES

if TYPE_CHECKING:
    from jinja2 import Template

_LANGUAGES = ("en", "hu")
_KINDS = {"railway": {"en": "train", "hu": "vonat"}, "tramway": {"en": "tram", "hu": "villamos"}}
_SAMPLE = Stop("", "", "", "1", "2", "2", "", "", "I", "I", 600, 660, 0, 60, brings=True, takes=True)

Values = dict[str, str | int | bool]


class Texts:
    def __init__(self, site: Site) -> None:
        self._site, self._spec = site, site.spec.passengers

    def check(self) -> None:
        """Raises BadFile for a template of the site's own that cannot be filled in."""
        for kind, wording in self._spec.texts.items():
            where = ("passengers", "texts", kind)
            if kind not in TEMPLATES:
                cause = f"there is no text '{kind}'; nearest: {', '.join(nearest(kind, TEMPLATES))}"
                raise read_document(self._site.path).error(where, cause)
            for language in _LANGUAGES:
                values = self._values(_SAMPLE, _SAMPLE.track, language) | {"train": "1"}
                try:
                    _compiled(getattr(wording, language)).render(values)
                except Exception as error:
                    cause = f"the text '{kind}' cannot be filled in: {error}"
                    raise read_document(self._site.path).error((*where, language), cause) from None

    def about(self, kind: str, stop: Stop, old_track: str) -> tuple[Text, list[str]]:
        """Also gives why any of the site's templates failed, and was replaced by the built-in one."""
        failures: list[str] = []
        said = {}
        for language in _LANGUAGES:
            values = self._values(stop, old_track, language)
            values["train"] = self._fill("train", language, values, failures)
            said[language] = hungarian.as_sentence(self._fill(kind, language, values, failures))
        return Text(**said), failures

    def _fill(self, kind: str, language: str, values: Values, failures: list[str]) -> str:
        if own := self._spec.texts.get(kind):
            try:
                return " ".join(_compiled(getattr(own, language)).render(values).split())
            except Exception as error:
                failures.append(f"{kind}, {language}: {error}")
        return _compiled(getattr(TEMPLATES[kind], language)).render(values)

    def _values(self, stop: Stop, old_track: str, language: str) -> Values:
        site, late = self._site, stop.expected - stop.booked
        kind = self._spec.kinds.get(stop.line)
        return {
            "number": stop.arrives_as if stop.is_arriving else stop.leaves_as,
            "line": stop.line,
            "kind": getattr(kind, language) if kind else _KINDS[site.spec.kind][language],
            "tram": not site.is_railway,
            "from": self._way("from", stop.origin, stop.line, language),
            "to": self._way("to", stop.destination, stop.line, language, stop.headsign),
            "track": track_name(site, stop.track),
            "old_track": track_name(site, old_track),
            "booked": self._time(stop.booked, language),
            "expected": self._time(stop.booked + 60 * int(late / 60), language),
            "minutes": max(0, int(late / 60)),
            "late": late >= self._spec.late_from,
            "arriving": stop.is_arriving,
            "continues": stop.takes and not stop.starts,
        }

    def _way(self, way: str, track: str, line: str, language: str, headsign: str = "") -> str:
        name: str = getattr(end_name(self._site, track, line, headsign), language)
        if language == "en":
            return f"{way} {name}"
        # A town's ending cannot be told from its name: Martfűre, but Szajolba. A postposition always fits.
        end = self._spec.ends.get(track)
        given = end and name == end.name and (end.hu_to if way == "to" else end.hu_from)
        return given or f"{name} {'felé' if way == 'to' else 'felől'}"

    def _time(self, moment: float, language: str) -> str:
        time = datetime.fromtimestamp(moment, self._site.zone)
        if language == "en":
            return f"{time:%H:%M}"
        return f"{time.hour} óra {time.minute} perckor" if time.minute else f"{time.hour} órakor"


@cache
def _compiled(source: str) -> "Template":
    # Imported late, as most sites announce nothing and start-up time counts.
    from bakter_passenger_info.sandbox import compile_template

    return compile_template(source)
