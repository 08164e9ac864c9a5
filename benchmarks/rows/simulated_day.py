"""`bakter run` for a day of the Szajol–Mezőtúr line, beside libsumo on a plain double line like it."""

import json
import subprocess
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple
from xml.etree import ElementTree

import libsumo
import sumo

from bakter.site.calendar import parse_start
from bakter.site.graph import Step
from bakter.site.loading import load_site
from bakter.site.model import Site
from bakter.site.paths import Wayfinder
from bakter.site.timetable import load_timetable
from bakter.site.timetabling.spec import Pattern
from bakter_simulator.motion import PERFORMANCE
from rows import Row
from rows.processes import BAKTER

SITE, DAY = "szajol-mezotur", 86400
TRACKS = {"even": ("szajol-right", "mezotur-right"), "odd": ("mezotur-left", "szajol-left")}


class Block(NamedTuple):
    name: str
    start: float
    end: float


def metres(site: Site, steps: list[Step]) -> float:
    return sum(site.graph.pieces[step.piece].length for step in steps)


def blocks_of(site: Site, way: str) -> list[Block]:
    """From each signal that a through train passes to the next."""
    steps = Wayfinder(site).across(TRACKS[way][0], [], TRACKS[way][1]) or []
    signals = [metres(site, steps[: count + 1]) for count, step in enumerate(steps) if site.ends_routes(step)]
    marks = sorted({0, *signals, metres(site, steps)})
    return [Block(f"{way}{n}", marks[n], marks[n + 1]) for n in range(len(marks) - 1)]


def add(parent: ElementTree.Element, tag: str, **attributes: object) -> ElementTree.Element:
    return ElementTree.SubElement(
        parent, tag, {key.rstrip("_"): str(value) for key, value in attributes.items()}
    )


def write_network(site: Site, line: dict[str, list[Block]], folder: Path) -> Path:
    nodes, edges = ElementTree.Element("nodes"), ElementTree.Element("edges")
    for y, blocks in enumerate(line.values()):
        add(nodes, "node", id=f"before-{blocks[0].name}", x=0, y=y * 10)
        for before, block in zip(
            [f"before-{blocks[0].name}", *(b.name for b in blocks)], blocks, strict=False
        ):
            kind = "dead_end" if block is blocks[-1] else "rail_signal"
            add(nodes, "node", id=block.name, x=block.end, y=y * 10, type=kind)
            add(
                edges,
                "edge",
                id=block.name,
                from_=before,
                to=block.name,
                speed=site.practice.speed / 3.6,
                allow="rail",
            )
    ElementTree.ElementTree(nodes).write(folder / "nodes.xml")
    ElementTree.ElementTree(edges).write(folder / "edges.xml")
    convert = [
        Path(sumo.SUMO_HOME, "bin", "netconvert"),
        "-n",
        "nodes.xml",
        "-e",
        "edges.xml",
        "-o",
        "line.xml",
    ]
    subprocess.run(convert, cwd=folder, check=True, capture_output=True)
    return folder / "line.xml"


def add_train(
    site: Site, trains: ElementTree.Element, line: dict[str, list[Block]], enters: float, plan: Pattern
) -> None:
    """One that uses the branch runs as far as it would there. At its calls, others may pass it."""
    name, able = str(len(trains)), PERFORMANCE[site.spec.kind]
    steps = Wayfinder(site).across(plan.origin, [call.track for call in plan.calls], plan.destination) or []
    way = "even" if plan.origin == TRACKS["even"][0] else "odd"
    blocks = [block for block in line[way] if block.start < metres(site, steps)]
    top = (plan.speed or site.practice.speed) / 3.6
    add(
        trains,
        "vType",
        id=name,
        vClass="rail",
        length=plan.length,
        maxSpeed=top,
        accel=able.accelerating,
        decel=able.braking,
    )
    train = add(trains, "vehicle", id=name, type=name, depart=enters, departSpeed="max")
    add(train, "route", edges=" ".join(block.name for block in blocks))
    for call in plan.calls:
        at = metres(site, steps[: 1 + [step.piece for step in steps].index(call.track)])
        block = min(blocks, key=lambda block: abs(block.end - at))
        add(train, "stop", edge=block.name, until=enters + call.leaves, parking="true")


def sumo_day(site: Site, start: float) -> tuple[float, int]:
    """Its seconds, and the trains that arrived."""
    line, trains = {way: blocks_of(site, way) for way in TRACKS}, ElementTree.Element("routes")
    trips = load_timetable(site).between(site, start, start + DAY)
    for enters, _, trip in trips:
        add_train(site, trains, line, enters - start, trip.pattern)
    with tempfile.TemporaryDirectory() as name:
        network = write_network(site, line, folder := Path(name))
        ElementTree.ElementTree(trains).write(folder / "trains.xml")
        files = [
            "-n",
            str(network),
            "-r",
            str(folder / "trains.xml"),
            "--tripinfo-output",
            str(folder / "ran.xml"),
        ]
        began = time.perf_counter()
        libsumo.start(["sumo", *files, "--no-step-log", "--time-to-teleport", "-1"])
        libsumo.simulationStep(DAY + 3600)
        libsumo.close()
        seconds, arrived = time.perf_counter() - began, len(ElementTree.parse(folder / "ran.xml").getroot())
    if arrived != len(trips):
        raise RuntimeError(f"only {arrived} of libsumo's {len(trips)} trains arrived")
    return seconds, arrived


def bakter_run(hours: float) -> tuple[float, int]:
    began = time.perf_counter()
    words = ["run", SITE, "--start", "00:00", "--hours", str(hours), "--json"]
    outcome = json.loads(subprocess.run([*BAKTER, *words], check=True, capture_output=True).stdout)
    return time.perf_counter() - began, outcome["completed"]


def measure() -> Iterator[Row]:
    site = load_site(SITE)
    baseline, arrived = sorted(sumo_day(site, parse_start("00:00", site.zone)) for _ in range(3))[1]
    # This fills the caches of the route table and the proof.
    bakter_run(0.1)
    seconds, completed = bakter_run(24)
    yield Row(
        f"A simulated day of `{SITE}`",
        f"{seconds:.1f} s for {completed} trains, {seconds / baseline:.0f} times",
        f"libsumo: {baseline:.2f} s for {arrived}",
        "At most 10 times",
        seconds <= 10 * baseline,
    )
