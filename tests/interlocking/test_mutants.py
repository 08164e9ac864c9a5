"""A slice of `make mutants`: the rules that release a route by cancelling."""

import re
import subprocess
import sys
from pathlib import Path


def test_each_mutant_of_a_release_is_caught_or_explained():
    script = Path(__file__).parents[2] / "benchmarks" / "mutants.py"
    command = [sys.executable, script, "mester-utca", "--rule", "cancel *: release at once"]
    ran = subprocess.run(command, capture_output=True, text=True, timeout=240)
    assert ran.returncode == 0, ran.stdout + ran.stderr
    assert int(re.search(r"(\d+) caught by the proof", ran.stdout)[1]) >= 8
