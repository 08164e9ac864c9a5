"""`bakter prove`: proves a site's locking rules safe."""

import argparse
import dataclasses
import time

from bakter.site.loading import load_site
from bakter_cli import status
from bakter_cli.client import print_json
from bakter_interlocking.proof.prover import prove


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("site", metavar="SITE", help="a bundled site's id, or a path")
    parser.add_argument("--json", action="store_true", help="print one JSON value")


def run(args: argparse.Namespace) -> int:
    began = time.perf_counter()
    site = load_site(args.site)
    proof = prove(site)
    seconds, broken = round(time.perf_counter() - began, 3), proof.counterexample
    if args.json:
        counts = {"invariants": sum(proof.invariants.values()), "rules": proof.rules, "lemmas": proof.lemmas}
        counterexample = dataclasses.asdict(broken) if broken else None
        print_json({"safe": not broken, **counts, "seconds": seconds, "counterexample": counterexample})
    elif broken:
        print(f"{site.id} is NOT proved safe.\n  invariant: {broken.invariant}\n  but: {broken.text}")
    else:
        print(f"{site.id} is safe: proved over {proof.rules} rules in {seconds:g} s.")
        for invariant, count in proof.invariants.items():
            print(f"{count:8}  {invariant}")
    return status.FAILED if broken else status.DONE
