"""Times a local cluster under traffic: commands, a stalled consumer, and the interlocking's takeover."""

import argparse
import os
import signal
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from urllib.request import ProxyHandler, build_opener

from bakter_cli.client import DONE, Client
from bakter_cli.local.cluster import Cluster, Member
from bakter_cli.local.jars import user_cache
from bakter_cli.local.servers import LocalKafka, LocalRedis
from bakter_cli.status import NoAnswer

_SITE = "hatar-ut"
_CONSUMER = Path(__file__).parent.parent / "examples" / "consumer.py"


def is_done(client: Client) -> bool:
    with suppress(NoAnswer):
        return bool(client.call("Do", site=_SITE, act="signal stop ferde-utca/N")["reply"]["outcome"] == DONE)
    return False


def milliseconds(call: Callable[[], object], count: int) -> str:
    taken = []
    for _ in range(count):
        began = time.perf_counter()
        call()
        taken.append((time.perf_counter() - began) * 1000)
    slow = statistics.quantiles(taken, n=100)[-1]
    return f"median {statistics.median(taken):.1f} ms, 99th percentile {slow:.1f}"


def owns(member: Member) -> bool:
    with build_opener(ProxyHandler({})).open(member.metrics_url) as page:
        return f'bakter_owner{{service="interlocking",site="{_SITE}"}} 1' in page.read().decode()


def takeover(cluster: Cluster, client: Client, how: signal.Signals) -> float:
    """From the signal to the first act that the other copy has done."""
    owner = next(m for m in cluster.members.values() if m.service == "interlocking" and owns(m))
    began = time.perf_counter()
    owner.signal(how)
    while how == signal.SIGTERM and is_done(client):
        pass
    while not is_done(client):
        time.sleep(0.02)
    seconds = time.perf_counter() - began
    owner.wait(0 if how == signal.SIGSTOP else 30)
    owner.kill()
    owner.start()
    cluster.wait_until_ready()
    time.sleep(2)
    return seconds


def measure(cluster: Cluster, runs: int, commands: int) -> None:
    client = Client(cluster.folder.path)
    milliseconds(lambda: is_done(client), commands)
    print("a call that touches no service:", milliseconds(lambda: client.call("ListSites"), commands))
    command = [sys.executable, str(_CONSUMER)]
    with subprocess.Popen(command, env=os.environ | cluster.variables, stdout=subprocess.DEVNULL) as consumer:
        try:
            time.sleep(5)
            print("an act, with a consumer reading:", milliseconds(lambda: is_done(client), commands))
            assert consumer.poll() is None, "the consumer has ended"
            consumer.send_signal(signal.SIGSTOP)
            print("an act, with that consumer frozen:", milliseconds(lambda: is_done(client), commands))
        finally:
            consumer.kill()
    for how in (signal.SIGKILL, signal.SIGSTOP, signal.SIGTERM):
        seconds = [takeover(cluster, client, how) for _ in range(runs)]
        print(f"after {how.name}: median {statistics.median(seconds):.1f} s, longest {max(seconds):.1f}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=3, help="of each takeover")
    parser.add_argument("--commands", type=int, default=500)
    args = parser.parse_args()
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        kafka, redis = LocalKafka(folder / "kafka", cache=user_cache()), LocalRedis(folder / "redis")
        try:
            print(f"{os.cpu_count()} cores, load {os.getloadavg()[0]:.1f}")
            began = time.perf_counter()
            with Cluster(folder / "data", kafka, redis) as cluster:
                print(f"ready after {time.perf_counter() - began:.0f} s")
                measure(cluster, args.runs, args.commands)
        finally:
            kafka.kill()
            redis.kill()


if __name__ == "__main__":
    main()
