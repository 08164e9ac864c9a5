"""How long a generated layout of 100 points takes to import and to prove, with nothing cached."""

import argparse
import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from generated_yard import count_paths, crossovers, railjson
from proof import BAKTER, cold

from bakter.site.loading import load_site

# How many parallel lines, and how many crossovers lie between each row of signals and the next.
LAYOUTS = {"double-line": (2, [12, 13, 12, 13]), "ten-lines": (10, [25, 25]), "one-throat": (14, [50])}


def write_layout(path: Path, lines: int, sizes: list[int]) -> int:
    throats = [crossovers(lines, size) for size in sizes]
    path.write_text(json.dumps(railjson(lines, throats)), encoding="utf-8")
    return count_paths(lines, throats)


def measure(folder: Path, name: str) -> None:
    file, site = folder / f"{name}.json", str(folder / f"{name}.yaml")
    paths = write_layout(file, *LAYOUTS[name])
    imported, proved = cold("import", str(file), "-o", site, "--json"), cold("prove", site, "--json")
    report, proof = json.loads(imported.out), json.loads(proved.out)
    kept = load_site(site).spec.paths_kept
    sizes = f"{report['points']:7}{paths:8}{kept:6}{report['routes']:8}{proof['rules']:8}"
    print(
        f"{name:12}{sizes}{imported.processor:8.1f}{proved.processor:7.1f}{proved.megabytes:9.0f}", flush=True
    )


def measure_refusal(folder: Path) -> None:
    file = folder / "too-wide.json"
    write_layout(file, 26, [50])
    began = time.perf_counter()
    command = [*BAKTER, "import", str(file), "-o", str(folder / "too-wide.yaml")]
    ended = subprocess.run(command, capture_output=True, encoding="utf-8", check=False)
    cause = ended.stderr.partition(".json: ")[2].strip()
    print(
        f"26 lines: status {ended.returncode} after {time.perf_counter() - began:.1f} s of wall time: {cause}"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--layouts", nargs="*", choices=list(LAYOUTS), default=list(LAYOUTS))
    args = parser.parse_args()
    print(f"Python {sys.version.split()[0]}, {os.cpu_count()} cores, load {os.getloadavg()[0]:.1f}")
    print("Seconds of processor time. The proof's include deriving and compiling the routes.")
    print(f"{'':12} points   paths  kept  routes   rules  import  prove  peak MB")
    with tempfile.TemporaryDirectory() as folder:
        for name in args.layouts:
            measure(Path(folder), name)
        measure_refusal(Path(folder))


if __name__ == "__main__":
    main()
