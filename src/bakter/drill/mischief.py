"""What random operators and a random field do. Each deed comes with the acts that undo it.

The operators are careless but truthful: none vouches for what only a look on the spot can show. So
none overrides a point, or sends a driver past a signal at stop.
"""

import random
from collections.abc import Callable, Sequence
from shlex import quote
from typing import NamedTuple

from bakter.acts.grammar import LAMPS
from bakter.drill.virtual import VirtualSystem


class Deed(NamedTuple):
    act: str
    undo: str = ""

    @property
    def is_fault(self) -> bool:
        return self.act.startswith("field") and not self.act.startswith("field train")


# How often, the kind of element that `{}` stands for, the act, and what undoes it.
_TABLE = (
    (6, "entry", "route cancel {}", "setter on --signal {}"),
    (2, "entry", "route release {} --confirm", "setter on --signal {}"),
    (3, "entry", "signal call-on {} --confirm", ""),
    (3, "entry", "signal stop {}", "setter on --signal {}"),
    (1, "signal", "signal hold {}", "signal release {}"),
    (1, "automatic", "signal auto {} on", "signal auto {} off"),
    (4, "point", "point throw {} straight", ""),
    (4, "point", "point throw {} diverging", ""),
    (1, "point", "point lock {}", "point unlock {}"),
    (1, "section", "track close {}", "track open {} --confirm"),
    (1, "line", "line close {}", "line open {} --confirm"),
    (1, "line", "block stop {}", "block release {} --confirm"),
    (1, "line", "line turn {} even", ""),
    (1, "line", "line turn {} odd", ""),
    (1, "barrier", "crossing close {}", "crossing open {} --confirm"),
    (0.3, "barrier", "crossing isolate {} --confirm", "crossing reset {}"),
    (0.3, "circuit", "circuit isolate {}", "circuit energise {} --confirm"),
    (0.3, "place", "equipment {} off", "equipment {} on --confirm"),
    (1, "keys", "keys insert {}", "keys remove {}"),
    (2, "key", "key unlock {}", "key lock {}"),
    (1, "train", "train hold {}", "train release {}"),
    (1, "train", "train delay {} 1", ""),
    (4, "section", "field occupy {}", "field clear {}"),
    (2, "section", "field fail track {}", "field repair track {}"),
    (2, "point", "field fail point {}", "field repair point {}"),
    (0.5, "point", "field trail {}", "field repair point {}"),
    (2, "signal", "field fail signal {}", "field repair signal {}"),
    *((0.3, "signal", f"field fail {lamp}-lamp {{}}", "field repair signal {}") for lamp in LAMPS),
    (1.5, "crossing", "field fail crossing {}", "field repair crossing {}"),
    (0.5, "line", "field fail block {}", "field repair block {}"),
    (1, "train", "field fail train {}", "field repair train {}"),
    *(
        (0.7, "detector", f"field fail {kind} {{}}", f"field repair {kind} {{}}")
        for kind in ("detector", "detector-link", "detector-sensor")
    ),
)
_HOT_BOXES = ("85", "105 --right", "125 --both", "350 --brake", "410 --brake")
_ROUTES, _TRAINS = 20.0, 0.5
_MOST_EXTRA_TRAINS = 2
"""At a time. More would fill every station track, and trains that cannot move meet no hazard."""


class Mischief:
    def __init__(self, system: VirtualSystem, draw: random.Random) -> None:
        self._system, self._site, self._draw = system, system.site, draw
        site = system.site
        self._names: dict[str, Sequence[str]] = {
            "entry": [name for name, spec in site.route_signals.items() if spec.kind != "block"],
            "signal": list(site.route_signals),
            "automatic": [name for name, spec in site.signals.items() if spec.automatic],
            "point": list(site.remote_points),
            "section": list(site.sections),
            "line": list(site.lines),
            "barrier": [name for name, spec in site.crossings.items() if spec.kind != "road-signal"],
            "crossing": list(site.crossings),
            "circuit": list(site.circuits),
            "detector": list(site.detectors),
            "keys": list(site.key_places),
            "key": list(site.key_points),
            "place": site.equipped_places,
        }
        rows = [row for row in _TABLE if self._names.get(row[1], True)]
        rows += [(0.4, "train", f"field hotbox {{}} 3 {heat}", "") for heat in _HOT_BOXES if site.detectors]
        self._makers: list[Callable[[], Deed | None]] = [
            self._route,
            self._extra_train,
            *map(self._maker, rows),
        ]
        self._weights = [_ROUTES, _TRAINS, *(row[0] for row in rows)]
        self._added = 0

    def next_deed(self) -> Deed | None:
        return self._draw.choices(self._makers, self._weights)[0]()

    def _maker(self, row: tuple[float, str, str, str]) -> Callable[[], Deed | None]:
        _, kind, act, undo = row

        def make() -> Deed | None:
            trains = (
                event.train.number for event in self._system.view.of_kind("train") if event.train.section
            )
            names = list(trains) if kind == "train" else self._names[kind]
            name = quote(self._draw.choice(names)) if names else ""
            return Deed(act.format(name), undo.format(name)) if name else None

        return make

    def _route(self) -> Deed | None:
        routes = [route for route in self._system.routes.routes if route.kind != "block"]
        if not routes:
            return None
        route = self._draw.choice(routes)
        entry = quote(route.entry)
        option = (
            "--shunt" if route.kind == "shunt" else self._draw.choice(("", "", "", "--store", "--call-on"))
        )
        return Deed(f"route set {entry} {quote(route.to[0])} {option}".strip(), f"route cancel {entry}")

    def _extra_train(self) -> Deed | None:
        tracks = self._site.tracks.items()
        ends = [[name for name, track in tracks if track.end in (way, "both")] for way in ("in", "out")]
        extras = sum(number.startswith("X") for number in self._system.view.names("train"))
        if not all(ends) or extras >= _MOST_EXTRA_TRAINS:
            return None
        self._added += 1
        origin, destination = (quote(self._draw.choice(names)) for names in ends)
        length = self._draw.choice((100, 300, 650) if self._site.is_railway else (14, 27, 35))
        return Deed(f"train add X{self._added} --from {origin} --to {destination} --length {length}")
