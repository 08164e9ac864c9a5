"""A site is proved before it is run.

The proof runs in a process of its own, so the solver's memory never stays with a running system.
"""

import json
import subprocess
import sys
from collections.abc import Sequence

from bakter.cache import read_cached, write_cached
from bakter.errors import UserError
from bakter.site.model import Site
from bakter_cli.status import Unproved
from bakter_interlocking.version import cache_key


def remember_proved(site: Site) -> None:
    write_cached(cache_key("proof", site), "safe")


def require_proved(sites: Sequence[Site]) -> None:
    provers = [(site, _start(site)) for site in sites if read_cached(cache_key("proof", site)) != "safe"]
    ended = [(site, *prover.communicate()) for site, prover in provers]
    for site, out, errors in ended:
        try:
            verdict = json.loads(out)
        except ValueError:
            raise Unproved(f"{site.id} is not run, as its proof broke off: {errors.strip()[-300:]}") from None
        if "error" in verdict:
            raise UserError(verdict["error"])
        if verdict["digest"] != site.digest:
            raise Unproved(f"{site.path} changed while it was being proved: try again")
        if broken := verdict["counterexample"]:
            raise Unproved(
                f"{site.id} is not run, as it fails its proof: {broken['text']}. See `bakter prove`"
            )


def _start(site: Site) -> "subprocess.Popen[str]":
    # With -P, no module in the working folder can stand in for the prover.
    command = [sys.executable, "-P", "-m", "bakter_cli", "prove", "--json", str(site.path.resolve())]
    return subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, encoding="utf-8")
