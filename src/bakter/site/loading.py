"""Finds a site, reads its file, and spells out and checks every name in it."""

import dataclasses
import hashlib
import json
from collections.abc import Collection, Iterator
from pathlib import Path
from typing import Any, TypeVar
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

from bakter.document import Document, Where, read_document
from bakter.errors import BadFile
from bakter.names import find, nearest_hint, place_of, qualified
from bakter.site.checks import check_site
from bakter.site.geography import check_geography
from bakter.site.graph import DIAMOND_WAYS, TRACK_WAYS, Graph, Piece
from bakter.site.layout import LayoutBuilder, resolve
from bakter.site.lines import Line, trace_line
from bakter.site.model import USUAL_PRACTICE, Site
from bakter.site.passengers import check_passengers
from bakter.site.point_shapes import Shape, shape_of
from bakter.site.procedure_checks import check_procedures
from bakter.site.settings import Settings
from bakter.site.spec import (
    Area,
    DiamondSpec,
    IndicatorSpec,
    PieceSpec,
    PlaceSpec,
    PointSpec,
    SignalSpec,
    SiteSpec,
    TrackSpec,
)

BUNDLED = Path(__file__).parent.parent / "sites"
S = TypeVar("S", bound=Settings)


def bundled_sites() -> list[str]:
    return sorted(path.parent.name for path in BUNDLED.glob("*/site.yaml"))


def locate_site(given: str, beside: Path = Path()) -> Path:
    """The file of a bundled site's id, or of a path to a site file or its folder."""
    if given not in bundled_sites():
        path = beside / given
        if path.exists():
            return path / "site.yaml" if path.is_dir() else path
        if path.suffix or len(Path(given).parts) > 1:
            raise BadFile(path, None, "no such file")
    return BUNDLED / find("site", given, bundled_sites()) / "site.yaml"


def load_site(given: str | Path) -> Site:
    return _Loader(read_document(locate_site(str(given)))).load()


def _layout_digest(data: dict[str, Any]) -> str:
    said = {key: value for key, value in data.items() if key not in ("id", "name", "timetable")}
    return hashlib.sha256(json.dumps(said).encode()).hexdigest()


class _Loader:
    def __init__(self, document: Document) -> None:
        self._document = document
        self._spec = spec = document.read_as(SiteSpec)
        given = spec.practice.model_dump(exclude_none=True, exclude={"assumed", "cites"})
        self._practice = dataclasses.replace(USUAL_PRACTICE[spec.kind], **given)
        self._declared: dict[tuple[str, str], Where] = {}
        self._tracks: dict[str, TrackSpec] = self._gather("tracks", "piece")
        self._points: dict[str, PointSpec] = self._gather("points", "piece")
        self._diamonds: dict[str, DiamondSpec] = self._gather("diamonds", "piece")
        self._posts: dict[str, SignalSpec] = self._gather("signals", "signal")
        self._crossings = self._gather("crossings", "crossing")
        self._indicators = self._gather("indicators", "indicator")
        self._single_lines = self._gather("single_lines", "single line")
        self._lines = self._gather("lines", "line")
        self._circuits = self._gather("circuits", "circuit")
        self._detectors = self._gather("detectors", "detector")
        self._pieces = {piece.name: piece for piece in self._make_pieces()}

    def load(self) -> Site:
        try:
            ZoneInfo(self._spec.timezone)
        except (ZoneInfoNotFoundError, ValueError, OSError):
            raise self._document.error(("timezone",), f"unknown time zone '{self._spec.timezone}'") from None
        throw, timeout = self._practice.point_throw, self._practice.point_timeout
        if throw >= timeout:
            key = "point_timeout" if self._spec.practice.point_throw is None else "point_throw"
            cause = f"point_throw ({throw:g} s) must be shorter than point_timeout ({timeout:g} s)"
            raise self._document.error(("practice", key), f"{cause}, or no point arrives in time")
        if not self._pieces:
            raise self._document.error((), "the site has no tracks")
        layout = LayoutBuilder(self._document, self._pieces, set(self._posts))
        for place, area, where in self._areas():
            for index, run in enumerate(area.layout):
                layout.add_run(place, run, (*where, "layout", index))
        posts = {name: self._signal(name, signal) for name, signal in self._posts.items()}
        graph = layout.finish(self._declared, {name for name, track in self._tracks.items() if track.end})
        site = Site(
            spec=self._spec,
            path=self._document.path,
            digest=hashlib.sha256(self._document.text.encode()).hexdigest(),
            layout_digest=_layout_digest(self._document.data),
            practice=self._practice,
            graph=graph,
            tracks=self._linked("piece", self._tracks, reverse_behind=self._points),
            points=self._linked(
                "piece",
                self._points,
                look_when_occupied=self._pieces,
                works_with=self._points,
                depends_on=self._points,
            ),
            diamonds=self._diamonds,
            signals={name: post for name, post in posts.items() if post.kind != "board"},
            boards={name: post for name, post in posts.items() if post.kind == "board"},
            crossings=self._linked("crossing", self._crossings, over=self._pieces),
            indicators={name: self._indicator(name, spec) for name, spec in self._indicators.items()},
            single_lines=self._linked("single line", self._single_lines, tracks=self._pieces),
            lines={name: self._line(graph, name) for name in self._lines},
            circuits=self._linked("circuit", self._circuits, tracks=self._tracks),
            detectors=self._linked("detector", self._detectors, track=self._tracks),
            places={name: self._place(name, place) for name, place in self._spec.places.items()},
        )
        for kind, name, cause in check_site(site):
            raise self._document.error(self._declared[kind, name], cause)
        for where, cause in (*check_geography(site), *check_passengers(site), *check_procedures(site)):
            raise self._document.error(where, cause)
        return site

    def _areas(self) -> Iterator[tuple[str, Area, Where]]:
        yield "", self._spec, ()
        for name, place in self._spec.places.items():
            yield name, place, ("places", name)

    def _gather(self, table: str, kind: str) -> dict[str, Any]:
        gathered = {}
        for place, area, where in self._areas():
            for name, spec in getattr(area, table).items():
                full, here = qualified(place, name), (*where, table, name)
                if (kind, full) in self._declared:
                    first = self._document.lines[self._declared[kind, full]]
                    raise self._document.error(here, f"the name {full} is already used on line {first}")
                self._declared[kind, full] = here
                gathered[full] = spec
        return gathered

    def _make_pieces(self) -> Iterator[Piece]:
        def piece(name: str, kind: str, spec: PieceSpec, length: float | None, shape: Shape) -> Piece:
            section = spec.section or name
            on_the_open_line = (
                section in self._spec.tracks and qualified(place_of(name), section) not in self._tracks
            )
            if "/" not in section and not on_the_open_line:
                section = qualified(place_of(name), section)
            return Piece(name, kind, section, length or self._practice.point_length, *shape)

        for name, track in self._tracks.items():
            yield piece(name, "track", track, track.length, Shape(TRACK_WAYS))
        for name, point in self._points.items():
            try:
                shape = shape_of(point)
            except ValueError as cause:
                raise self._document.error(self._declared["piece", name], f"{name} {cause}") from None
            yield piece(name, point.kind, point, point.length, shape)
        for name, diamond in self._diamonds.items():
            yield piece(name, "diamond", diamond, diamond.length, Shape(DIAMOND_WAYS))

    def _full(self, given: str, place: str, known: Collection[str], where: Where) -> str:
        full = resolve(given, place, known)
        if full is None:
            cause = f"{where[-1]}: '{given}' names nothing that fits{nearest_hint(given, known)}"
            raise self._document.error(where, cause)
        return full

    def _link(self, kind: str, name: str, spec: S, **targets: Collection[str]) -> S:
        """Spells out the names under each given key, which must be among its targets."""
        update: dict[str, object] = {}
        place = place_of(name)
        for key, known in targets.items():
            value, where = getattr(spec, key), (*self._declared[kind, name], key)
            if isinstance(value, str):
                update[key] = self._full(value, place, known, where)
            elif isinstance(value, dict):
                update[key] = {self._full(item, place, known, where): value[item] for item in value}
            elif value:
                update[key] = [self._full(item, place, known, where) for item in value]
        return spec.model_copy(update=update) if update else spec

    def _linked(self, kind: str, specs: dict[str, S], **targets: Collection[str]) -> dict[str, S]:
        return {name: self._link(kind, name, spec, **targets) for name, spec in specs.items()}

    def _signal(self, name: str, signal: SignalSpec) -> SignalSpec:
        if wait := signal.long_trains_wait:
            where = (*self._declared["signal", name], "long_trains_wait")
            indicator = self._full(wait.indicator, place_of(name), self._indicators, where)
            wait = wait.model_copy(update={"indicator": indicator})
        return self._link(
            "signal",
            name,
            signal.model_copy(update={"long_trains_wait": wait}),
            flank=self._points,
            excludes=self._posts,
            releases_behind=self._pieces,
            waits_for=self._crossings,
            closes=self._crossings,
            halt_before=self._points,
        )

    def _indicator(self, name: str, indicator: IndicatorSpec) -> IndicatorSpec:
        known: dict[str, Collection[str]] = {
            "occupied": self._tracks,
            "proceed": self._posts,
            "position": self._points,
        }
        return self._link("indicator", name, indicator, of=known[indicator.shows])

    def _line(self, graph: Graph, name: str) -> Line:
        spec = self._link("line", name, self._lines[name], between=self._tracks, beside=self._lines)
        line = trace_line(graph, name, spec)
        if line is None:
            cause = "no plain track leads from {} to {}".format(*spec.between)
            raise self._document.error(self._declared["line", name], cause)
        return line

    def _place(self, name: str, place: PlaceSpec) -> PlaceSpec:
        if by_hand := place.by_hand:
            where = ("places", name, "by_hand", "times")
            times = {
                self._full(signal, name, self._posts, where): {
                    self._full(track, name, self._tracks, where): time for track, time in row.items()
                }
                for signal, row in by_hand.times.items()
            }
            place = place.model_copy(update={"by_hand": by_hand.model_copy(update={"times": times})})
        if not place.stabling:
            return place
        prefer = self._full(place.stabling.prefer, name, self._tracks, ("places", name, "stabling", "prefer"))
        return place.model_copy(update={"stabling": place.stabling.model_copy(update={"prefer": prefer})})
