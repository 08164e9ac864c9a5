"""What a full class of training copies costs, and how long a live act takes without them and beside them."""

import json
import os
import statistics
import subprocess
import sys
import tempfile
import threading
import time
from contextlib import suppress
from pathlib import Path
from typing import Any
from urllib.parse import parse_qs, urlsplit

import httpx
from rows.processes import processor_seconds

from bakter_gateway.training.roster import Limits
from bakter_gateway.training.stand_ins import FASTEST

SITE, EXERCISE, SECONDS = "szajol-mezotur", "point-without-detection", 8


def call(http: httpx.Client, method: str, **request: Any) -> Any:
    return http.post(method, json=request).raise_for_status().json()


def live_acts(http: httpx.Client) -> str:
    took, end = [], time.monotonic() + SECONDS
    while time.monotonic() < end:
        for verb in ("hold", "release"):
            began = time.perf_counter()
            reply = call(http, "Do", act=f"signal {verb} tiszatenyo/A")["reply"]
            took.append(1000 * (time.perf_counter() - began))
            assert reply["outcome"] == "OUTCOME_DONE", reply
            time.sleep(0.02)
    centiles = statistics.quantiles(took, n=100)
    return f"median {centiles[49]:.1f} ms, 99th percentile {centiles[98]:.1f} ms"


def watch(http: httpx.Client, key: str) -> None:
    with suppress(httpx.HTTPError), http.stream("GET", f"training/{key}/Watch") as stream:
        for _ in stream.iter_raw():
            pass


def start_class(http: httpx.Client) -> list[str]:
    keys, took = [], []
    for number in range(Limits().copies):
        access = {"role": "viewer", "sites": [SITE], "validUntil": "2099-12-31"}
        call(http, "CreateAccount", name=f"trainee {number}", password="a long password", **access)
        began = time.perf_counter()
        keys.append(
            call(http, "StartTraining", exercise=EXERCISE, trainee=f"trainee {number}")["training"]["id"]
        )
        took.append(time.perf_counter() - began)
    print(f"to make a copy: the first {took[0]:.1f} s, the others {statistics.median(took[1:]):.1f} s")
    return keys


def measure(http: httpx.Client, gateway: int) -> None:
    print("a live act, alone:", live_acts(http))
    keys = start_class(http)
    for key in keys:
        threading.Thread(target=watch, args=(http, key), daemon=True).start()
        call(http, "BeginTraining", id=key)
        call(http, f"training/{key}/ControlSimulation", speed=FASTEST)
    pid = int(subprocess.check_output(["pgrep", "-P", str(gateway), "-f", "bakter_cli.training"]))
    before = processor_seconds(pid)
    print(f"a live act, beside {len(keys)} watched copies at {FASTEST:g}x:", live_acts(http))
    megabytes = int(Path(f"/proc/{pid}/statm").read_text().split()[1]) * os.sysconf("SC_PAGE_SIZE") / 1e6
    print(f"their process: {(processor_seconds(pid) - before) / SECONDS:.0%} of a core, {megabytes:.0f} MB")


def main() -> None:
    with tempfile.TemporaryDirectory() as data:
        command = [sys.executable, "-m", "bakter_cli", "up", SITE, "--no-traffic", "--json", "--data", data]
        command += ["--port", "0", "--grpc-port", "0"]
        with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as process:
            try:
                assert process.stdout
                link = urlsplit(json.loads(process.stdout.readline())["ready"])
                headers = {"Authorization": f"Bearer {parse_qs(link.query)['token'][0]}"}
                url = f"http://{link.netloc}/api/v1"
                measure(
                    httpx.Client(base_url=url, headers=headers, trust_env=False, timeout=120), process.pid
                )
            finally:
                process.terminate()


if __name__ == "__main__":
    main()
