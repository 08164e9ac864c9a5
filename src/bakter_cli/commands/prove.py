"""`bakter prove`: proves a site's locking rules safe."""

import argparse
import gc
import json
import time
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from bakter.document import read_document
from bakter.errors import UserError
from bakter.site.loading import BUNDLED, load_site
from bakter.site.model import Site
from bakter_cli import status
from bakter_cli.client import print_json
from bakter_cli.proving import remember_proved
from bakter_interlocking.proof.prover import Counterexample, Proof, prove
from bakter_interlocking.proof.witness import DrillStep
from bakter_interlocking.rules import RuleSet


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("site", metavar="SITE", help="a bundled site's id, or a path")
    parser.add_argument("--json", action="store_true", help="print one JSON value")


def run(args: argparse.Namespace) -> int:
    began = time.perf_counter()
    site = load_site(args.site)
    proof = _prove(site)
    seconds, broken = round(time.perf_counter() - began, 3), proof.counterexample
    if not broken:
        remember_proved(site)
    if args.json:
        counts = {"invariants": sum(proof.invariants.values()), "rules": proof.rules, "lemmas": proof.lemmas}
        found = {"counterexample": broken and _as_json(site, broken), "digest": site.digest}
        print_json({"safe": not broken, **counts, "seconds": seconds, **found})
    elif broken:
        print(f"{site.id} is NOT proved safe.\n  invariant: {broken.invariant}\n  but: {broken.text}")
        drill = as_drill(site, broken)
        print(
            f"Played with `bakter drill --unproved`, this drill shows it:\n\n{_as_yaml(drill)}"
            if drill
            else "No run from rest that shows it was found."
        )
    else:
        print(f"{site.id} is safe: proved over {proof.rules} rules in {seconds:g} s.")
        for invariant, count in sorted(proof.invariants.items(), key=lambda item: "exception" in item[0]):
            print(f"{count:8}  {invariant}")
    return status.FAILED if broken else status.DONE


def _prove(site: Site) -> Proof:
    """The rules are millions of lasting objects with no cycles, which the collector would search in vain."""
    gc.disable()
    try:
        return prove(site, shows=partial(fails_at_its_end, site))
    finally:
        gc.enable()


def fails_at_its_end(site: Site, steps: list[DrillStep], rules: RuleSet | None = None) -> bool:
    """The search knows only the rules, so its run is tried on the services and the simulated field."""
    # Imported late: a site that is safe needs none of them.
    from bakter.drill.loading import DrillReader
    from bakter.drill.runner import VirtualStage, play
    from bakter_cli.wiring import services_with

    services = services_with(rules)
    with TemporaryDirectory() as folder:
        file = Path(folder, "drill.json")
        file.write_text(json.dumps({"site": str(site.path.resolve()), "steps": steps}))
        try:
            drill = DrillReader([]).read(read_document(file), site)
        except UserError:
            return False
    failure = play(drill, VirtualStage(drill, services))
    return failure is not None and failure.step == len(steps)


def as_drill(site: Site, broken: Counterexample) -> dict[str, Any] | None:
    named = site.id if site.path.is_relative_to(BUNDLED) else str(site.path.resolve())
    return (
        {"version": 1, "title": broken.text, "site": named, "steps": broken.steps} if broken.steps else None
    )


def _as_json(site: Site, broken: Counterexample) -> dict[str, Any]:
    words = {"invariant": broken.invariant, "text": broken.text, "elements": broken.elements}
    return words | {"drill": as_drill(site, broken)}


def _as_yaml(drill: dict[str, Any]) -> str:
    def written(mapping: dict[str, Any]) -> list[str]:
        return [
            f"{key}: {json.dumps(value, ensure_ascii=False)}"
            for key, value in mapping.items()
            if key != "steps"
        ]

    return "\n".join([*written(drill), "steps:", *(f"  - {written(step)[0]}" for step in drill["steps"])])
