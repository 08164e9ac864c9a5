"""Every alarm that a service can raise has a priority and a next step."""

import ast
import importlib
from pathlib import Path

import bakter_gateway
from bakter.runtime.alarm_kinds import DANGER, KINDS
from bakter_crossings.texts import _TEXTS as CROSSINGS
from bakter_hotbox.detectors import _TROUBLES
from bakter_points.core import _ALARMS as POINTS
from bakter_traffic import requests
from bench import Bench

SERVICES = Path(bakter_gateway.__file__).parent.parent
# Where a kind is raised from a variable, the table that it comes from. The compiler's are found by `alarm=`.
FROM_TABLES = {
    "bakter_crossings.core": CROSSINGS,
    "bakter_hotbox.detectors": _TROUBLES,
    "bakter_interlocking.core": (),
    "bakter_points.core": [kind for kind, _, _ in POINTS.values()],
    "bakter_traffic.requests": requests.KINDS,
}


def kinds_raised():
    for path in SERVICES.glob("bakter_*/**/*.py"):
        source = path.read_text("utf-8")
        module = ".".join(path.relative_to(SERVICES).with_suffix("").parts)
        for node in ast.walk(ast.parse(source)) if "raise_(" in source or "alarm=(" in source else ():
            match node:
                case ast.keyword(arg="alarm", value=ast.Tuple(elts=[ast.Constant(value=kind), *_])):
                    yield kind
                case ast.Call(func=ast.Attribute(attr="raise_"), args=[_, ast.Constant(value=kind), _, *_]):
                    yield kind
                case ast.Call(func=ast.Attribute(attr="raise_"), args=[_, ast.Name(id=name), _, *_]) if (
                    name.isupper()
                ):
                    yield getattr(importlib.import_module(module), name)
                case ast.Call(func=ast.Attribute(attr="raise_"), args=[_, _, _, *_]):
                    yield from FROM_TABLES[module]


def test_the_table_has_just_the_kinds_that_are_raised():
    assert set(kinds_raised()) == set(KINDS)


def test_an_alarm_carries_the_next_step_of_its_kind_of_site_through_a_restart():
    def trailed(site, point):
        bench = Bench(site)
        bench.do(f"field trail {point}")
        bench.restart("points")
        return [event.alarm for event in bench.events if event.alarm.kind == "point-trailed"][-1]

    tramway, railway = trailed("hatar-ut", "V8"), trailed("szajol-mezotur", "ketpo/1")
    assert (railway.priority, railway.element_kind) == (DANGER, "point")
    assert "clamped" in railway.next_step.en
    assert tramway.next_step.hu == KINDS["point-trailed"].hu
