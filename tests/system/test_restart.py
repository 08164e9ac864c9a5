"""A real process, killed and frozen."""

import json
import signal
import time

from bakter.runtime.core import LEASE_SECONDS
from bakter_cli.client import DONE, REFUSED, Client
from running import Running, wait_for


def locks(client):
    return {(it["site"], it["kind"], it["name"]) for it in client.show() if "locked" in it["words"]}


def aspects(client):
    return {signal["words"][0] for signal in client.show("signal")}


def test_after_kill_9_every_acknowledged_lock_is_back_and_every_signal_at_stop(tmp_path):
    with Running(tmp_path / "data", "hatar-ut", "mester-utca", "--no-traffic", "--speed", "10") as up:
        client, link = Client(up.data), up.link
        assert client.do("route set K II")["outcome"] == DONE
        wait_for(lambda: "proceed" in client.words("signal", "K"))
        before, clock = locks(client), client.control()
        assert ("hatar-ut", "point", "ferde-utca/V5") in before
        assert client.do("route set A II", "mester-utca", command_id="last")["outcome"] == DONE
        up.kill()
        assert up.bakter("show").returncode == 3

        up.start()
        assert up.link == link
        assert locks(client) >= before | {("mester-utca", "point", "mester-utca/V3")}
        assert client.control()["time"] > clock["time"] - 5
        assert client.do("route set A II", "mester-utca", command_id="last")["outcome"] == DONE
        assert client.do("point throw V5 straight", "hatar-ut")["outcome"] == REFUSED
        # Long enough for any point and road signal to follow, had something asked again.
        wait_for(lambda: client.control()["time"] > clock["time"] + 20)
        assert aspects(client) == {"stop"}
        assert client.do("route set K II")["outcome"] == DONE
        wait_for(lambda: "proceed" in client.words("signal", "K"))

        numbers = {}
        for event in map(json.loads, up.bakter("events").stdout.splitlines()):
            numbers.setdefault((event["site"], event["service"]), []).append(int(event["number"]))
        assert numbers and all(found == list(range(1, len(found) + 1)) for found in numbers.values())


def test_a_frozen_process_wakes_with_its_time_and_signals_as_they_were(tmp_path):
    frozen = 2 * LEASE_SECONDS
    with Running(tmp_path / "data", "hatar-ut", "--no-traffic", "--speed", "10") as up:
        client = Client(up.data)
        client.do("route set K II")
        wait_for(lambda: "proceed" in client.words("signal", "K"))
        began, before = time.monotonic(), client.control(speed=1)["time"]
        up.process.send_signal(signal.SIGSTOP)
        time.sleep(frozen)
        up.process.send_signal(signal.SIGCONT)
        after = client.control()["time"]
        assert after - before < time.monotonic() - began - frozen + 1
        wait_for(lambda: client.control()["time"] > after + 1)
        assert "proceed" in client.words("signal", "K")
        assert client.show("alarm") == []
