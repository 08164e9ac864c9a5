"""A site is proved before it is run.

The proof runs in a process of its own, so the solver's memory never stays with a running system.
"""

import json
import os
import subprocess
import sys
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor

from bakter.cache import read_cached, write_cached
from bakter.errors import UserError
from bakter.site.model import Site
from bakter_cli.status import Unproved
from bakter_interlocking.version import cache_key


def remember_proved(site: Site) -> None:
    write_cached(cache_key("proof", site), "safe")


def require_proved(sites: Sequence[Site]) -> None:
    layouts = {cache_key("proof", site): site for site in sites}
    unproved = [site for key, site in layouts.items() if read_cached(key) != "safe"]
    with ThreadPoolExecutor(os.cpu_count()) as provers:
        ended = list(provers.map(_prove, unproved))
    for site, prover in zip(unproved, ended, strict=True):
        try:
            verdict = json.loads(prover.stdout)
        except ValueError:
            cause = prover.stderr.strip()[-300:]
            raise Unproved(f"{site.id} is not run, as its proof broke off: {cause}") from None
        if "error" in verdict:
            raise UserError(verdict["error"])
        if verdict["digest"] != site.digest:
            raise Unproved(f"{site.path} changed while it was being proved: try again")
        if broken := verdict["counterexample"]:
            raise Unproved(
                f"{site.id} is not run, as it fails its proof: {broken['text']}. See `bakter prove`"
            )


def _prove(site: Site) -> "subprocess.CompletedProcess[str]":
    # With -P, no module in the working folder can stand in for the prover.
    command = [sys.executable, "-P", "-m", "bakter_cli", "prove", "--json", str(site.path.resolve())]
    return subprocess.run(command, capture_output=True, encoding="utf-8")
