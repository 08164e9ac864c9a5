"""A real Prometheus with the project's alert rules, for tests.

with Prometheus(tmp_path / "prometheus", ["127.0.0.1:8474"]) as prometheus:
    wait_for(lambda: not prometheus.check_dashboard().empty)
"""

import json
import shutil
import subprocess
from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Self

import httpx
import pytest

from bakter_cli.local.process import free_port
from running import PATIENCE, wait_for

MONITORING = Path(__file__).parent.parent / "deploy/monitoring"
_VARIABLES = {"$site": ".*", "$__rate_interval": "1m"}


def program(name: str) -> str:
    """Skips the test if it is missing."""
    if path := shutil.which(name):
        return path
    pytest.skip(f'{name} is not installed; PATH="$(.ci/deploy-tools):$PATH" provides it')


def dashboard_queries() -> dict[str, str]:
    """By panel title, with Grafana's variables filled in."""
    dashboard = json.loads((MONITORING / "grafana/dashboard.json").read_text("utf-8"))
    queries = {}
    for row in dashboard["panels"]:
        for panel in (row, *row.get("panels", ())):
            for target in panel.get("targets", ()):
                query = target["expr"]
                for variable, value in _VARIABLES.items():
                    query = query.replace(variable, value)
                queries[f"{panel['title']} ({target['refId']})"] = query
    return queries


class InvalidQuery(Exception):
    pass


@dataclass
class Findings:
    invalid: dict[str, str] = field(default_factory=dict)
    """Prometheus's error for each."""
    empty: list[str] = field(default_factory=list)
    """No series, or only NaN, as with a quantile of nothing."""


class Prometheus:
    """Once entered, it has scraped each target (`host:port`, plain HTTP) twice, so rates have values."""

    def __init__(self, folder: Path, targets: Iterable[str]) -> None:
        self._folder, self._targets = folder, sorted(set(targets))
        self._address = f"127.0.0.1:{free_port()}"
        # One for all queries, as each new client loads the system's certificates.
        self._http = httpx.Client(timeout=PATIENCE, trust_env=False)

    def __enter__(self) -> Self:
        command = [program("prometheus"), "--config.file=prometheus.yml", "--storage.tsdb.path=data"]
        command.append(f"--web.listen-address={self._address}")
        config = {
            "global": {"scrape_interval": "2s", "evaluation_interval": "2s"},
            "rule_files": [str(MONITORING / "alerts.yml")],
            "scrape_configs": [{"job_name": "bakter", "static_configs": [{"targets": self._targets}]}],
        }
        self._folder.mkdir(parents=True, exist_ok=True)
        (self._folder / "prometheus.yml").write_text(json.dumps(config))
        with (self._folder / "log").open("w") as log:
            self._process = subprocess.Popen(command, cwd=self._folder, stdout=log, stderr=log)
        try:
            wait_for(self._has_scraped, f"Prometheus to scrape {self._targets}")
        except BaseException:
            self.__exit__()
            raise
        return self

    def __exit__(self, *_: object) -> None:
        self._http.close()
        self._process.kill()
        self._process.wait(PATIENCE)

    def query(self, expression: str) -> list[dict[str, Any]]:
        url = f"http://{self._address}/api/v1/query"
        answer = self._http.post(url, data={"query": expression})
        if answer.status_code in (400, 422):
            raise InvalidQuery(answer.json()["error"])
        return answer.raise_for_status().json()["data"]["result"]

    def check_dashboard(self, queries: dict[str, str] | None = None) -> Findings:
        findings = Findings()
        for title, query in (queries or dashboard_queries()).items():
            try:
                if all(series["value"][1] == "NaN" for series in self.query(query)):
                    findings.empty.append(title)
            except InvalidQuery as error:
                findings.invalid[title] = str(error)
        return findings

    def _has_scraped(self) -> bool:
        assert self._process.poll() is None, f"Prometheus ended:\n{(self._folder / 'log').read_text()}"
        try:
            return len(self.query("sum_over_time(up[5m]) >= 2")) == len(self._targets)
        except httpx.HTTPError:
            return False
