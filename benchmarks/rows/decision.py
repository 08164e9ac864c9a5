"""Whether a route can be set, and the whole decision to set it, at Tiszatenyő and among 1,000 routes."""

import statistics
import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path
from time import perf_counter
from typing import Any

from generated_line import write_railway

from bakter.site.loading import load_site
from bakter_interlocking import bits, triggers
from bakter_interlocking.frame import compiled
from bakter_interlocking.table.route import Route
from bakter_interlocking.table.search import paths_from
from rows import Row
from rows.lone_interlocking import LoneInterlocking

TURNS, STATIONS = 15, 12


def searched(station: LoneInterlocking, route: Route) -> bool:
    """The least that a search must do. It finds no flank or overlap, and looks at no lock."""
    paths = paths_from(station.site, route.entry, route.kind == "shunt")[route.steps[-1]]
    section_of = station.site.graph.section_of
    return all(bits.clear(section_of(step.piece)) in station.machine.state for step in paths[0])


def seconds_each(check: Callable[[Any], bool], cases: list[Any]) -> float:
    began = perf_counter()
    allowed = sum(map(check, cases))
    seconds = perf_counter() - began
    if allowed != len(cases):
        raise RuntimeError("a route cannot be set, though the site is at rest")
    return seconds / len(cases)


def check_rows(station: LoneInterlocking) -> Iterator[Row]:
    # A refusal would be quicker, so the routes against a line's direction are left out.
    routes = [route for route in station.routes if station.machine.can(triggers.reserve(route.id))]
    asked = [triggers.reserve(route.id) for route in routes] * 100
    turns = [
        (
            seconds_each(station.machine.can, asked),
            seconds_each(lambda route: not station.against(route), routes * 5),
            seconds_each(lambda route: searched(station, route), station.routes),
        )
        for _ in range(TURNS)
    ]
    guard, whole, search = map(statistics.median, zip(*turns, strict=True))
    for what, seconds, rate in (
        ("Can this route be set, at Tiszatenyő: its compiled rule", guard, f"{1e-6 / guard:.1f} million"),
        ("The same, with every other ground for refusal", whole, f"{1 / whole:,.0f}"),
    ):
        yield Row(
            what,
            f"{rate} a second, {search / seconds:.0f} times",
            f"Searching the graph: {1 / search:,.0f} a second",
            "20 times, and about 2 million",
            search >= 20 * seconds and seconds <= 0.55e-6,
        )


def measure() -> Iterator[Row]:
    station = LoneInterlocking(load_site("szajol-mezotur"), "tiszatenyo")
    yield from check_rows(station)
    with tempfile.TemporaryDirectory() as folder:
        write_railway(path := Path(folder, "site.yaml"), STATIONS)
        large = LoneInterlocking(load_site(str(path)), f"S{STATIONS // 2}")
    turns = [(station.set_each_route(), large.set_each_route()) for _ in range(TURNS)]
    small_cost, large_cost = (statistics.median(turn[side].seconds for turn in turns) for side in (0, 1))
    last, large_last = turns[-1]
    copying = statistics.median(last.seconds_to_copy() for _ in range(TURNS))
    yield Row(
        f"The whole decision to set it, with its {last.events_each:.0f} events",
        f"{1 / small_cost:,.0f} a second",
        f"Only copying its events and orders: {1 / copying:,.0f} a second",
        "60,000",
        small_cost <= 1 / 60_000,
    )
    routes = len(compiled(large.site)[0].routes)
    yield Row(
        f"The same among {routes:,} routes, with {large_last.events_each:.0f} events",
        f"{large_cost * 1e6:.0f} µs, {large_cost / small_cost:.1f} times",
        f"At Tiszatenyő: {small_cost * 1e6:.0f} µs",
        "At most twice",
        large_cost <= 2 * small_cost,
    )
