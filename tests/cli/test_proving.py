"""A site is proved before it runs. The compiler is broken on purpose, in the command and in its prover."""

import json
import os
import subprocess
import sys

import pytest

from bench import bundled

_BROKEN_COMPILER = """
from bakter_interlocking.compiler import setting

sound = setting.conditions


def forgetful(writer, route):
    on, off = sound(writer, route)
    return [name for name in on if not name.startswith("protected")], off


setting.conditions = forgetful
"""


@pytest.fixture
def bakter(tmp_path):
    (tmp_path / "broken").mkdir()
    (tmp_path / "broken" / "sitecustomize.py").write_text(_BROKEN_COMPILER)

    def run(*words, broken=True):
        path = [str(tmp_path / "broken")] * broken + [os.environ.get("PYTHONPATH", "")]
        env = os.environ | {"PYTHONPATH": os.pathsep.join(path), "XDG_CACHE_HOME": str(tmp_path / "cache")}
        command = [sys.executable, "-m", "bakter_cli", *words]
        return subprocess.run(command, env=env, cwd=tmp_path, capture_output=True, text=True, timeout=120)

    return run


@pytest.mark.parametrize(
    "words",
    [("run", "--hours", "1"), ("up", "--port", "0", "--grpc-port", "0"), ("drill",)],
    ids=lambda w: w[0],
)
def test_a_site_that_fails_its_proof_is_not_run(bakter, tmp_path, words):
    ran = bakter(*words, "mester-utca")
    assert (ran.returncode, ran.stdout) == (1, "")
    assert "fails its proof" in ran.stderr and "angyal-utca is not closed" in ran.stderr
    assert {path.name for path in tmp_path.iterdir()} == {"broken", "cache"}


@pytest.mark.parametrize("service", ["interlocking", "gateway"])
def test_nor_is_it_served_live_or_to_trainees(bakter, monkeypatch, service):
    # The proof comes before any connection, so no server is needed.
    monkeypatch.setenv("BAKTER_KAFKA", "127.0.0.1:1")
    monkeypatch.setenv("BAKTER_REDIS", "redis://127.0.0.1:1")
    monkeypatch.setenv("BAKTER_SITES", "mester-utca")
    ran = bakter("serve", service)
    assert (ran.returncode, "fails its proof" in ran.stderr) == (1, True)


def test_a_failed_proof_is_worded_and_prints_a_drill_that_can_be_played(bakter, tmp_path):
    ran = bakter("prove", "mester-utca")
    assert ran.returncode == 1
    assert "only over closed crossings" in ran.stdout
    (tmp_path / "found.yaml").write_text(ran.stdout.partition("shows it:\n")[2])
    played = bakter("drill", "found.yaml", "--unproved")
    assert (played.returncode, "found:    proceed" in played.stdout) == (1, True)
    assert bakter("drill", "found.yaml", broken=False).returncode == 0
    verdict = json.loads(bakter("prove", "mester-utca", "--json").stdout)
    assert verdict["safe"] is False
    assert "mester-utca/angyal-utca" in verdict["counterexample"]["elements"]


def test_a_verdict_is_kept_for_that_very_layout(bakter, tmp_path):
    # The cache's key holds the compiler's files, so it cannot know of a mistake made in memory.
    assert bakter("prove", "mester-utca", broken=False).returncode == 0
    assert bakter("run", "mester-utca", "--hours", "0.01").returncode == 0
    text = bundled("mester-utca").path.read_text("utf-8").replace("timetable: timetable.yaml", "")
    (tmp_path / "site.yaml").write_text(text.replace("id: mester-utca", "id: its-twin"), "utf-8")
    assert bakter("run", "site.yaml", "--hours", "0.01").returncode == 0
    (tmp_path / "site.yaml").write_text(text.replace("{length: ", "{length: 1", 1), "utf-8")
    assert "fails its proof" in bakter("run", "site.yaml", "--hours", "0.01").stderr
