"""What the deployment files must agree with, and the means to read them."""

import subprocess
from pathlib import Path
from typing import Any

from ruamel.yaml import YAML

from bakter.runtime.core import GATEWAY
from bakter_cli.wiring import SERVICES
from prometheus_server import program
from running import PATIENCE, environment

ROOT = Path(__file__).parent.parent
ROLES = {service.name for service in SERVICES} | {GATEWAY}
LINKS = {(s.name, peer) for s in SERVICES for peer in s.dials} | {(GATEWAY, s.name) for s in SERVICES}


def own_files(role: str) -> set[str]:
    return {"ca.pem", f"{role}.pem", f"{role}-key.pem"} | ({"secret"} if role == GATEWAY else set())


def documents(text: str) -> list[Any]:
    return list(YAML(typ="safe").load_all(text))


def read_yaml(path: Path) -> Any:
    return documents(path.read_text("utf-8"))[0]


def attempt(name: str, *words: str, given: str = "", **variables: str) -> subprocess.CompletedProcess[str]:
    return subprocess.run(
        [program(name), *words],
        cwd=ROOT,
        env=environment(**variables),
        input=given,
        capture_output=True,
        text=True,
        timeout=2 * PATIENCE,
        check=False,
    )


def output(name: str, *words: str, given: str = "", **variables: str) -> str:
    done = attempt(name, *words, given=given, **variables)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout
