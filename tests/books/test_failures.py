"""The books of `bakter up`, when it is killed, is reset, or runs out of disk."""

import json
import resource

from bakter_cli.client import Client
from bench import command
from running import Running, wait_for


def book(up, tmp_path, name):
    assert command("book", "export", name, "--data", up.data, "-o", tmp_path / "book.json").status == 0
    return json.loads((tmp_path / "book.json").read_text())["entries"]


def count(up):
    return int(Client(up.data).words("book", "train")[0].removeprefix("entries="))


def test_kill_9_and_a_reset_mid_traffic_leave_no_gap_and_no_double_entry(tmp_path):
    with Running(tmp_path / "data", "hatar-ut", "--speed", "200") as up:
        for goal in (6, 12):
            wait_for(lambda goal=goal: count(up) >= goal)
            up.kill()
            up.start()
        Client(up.data).control(reset=True)
        reached = count(up)
        wait_for(lambda: count(up) > reached + 3)
        Client(up.data).control(paused=True)

        def agree():
            events = command("events", "--data", up.data, "--json").json["events"]
            times = [(e["trainTime"]["number"], e["trainTime"]["kind"]) for e in events if "trainTime" in e]
            return times == [
                (e["subject"], e["kind"]) for e in book(up, tmp_path, "train") if e["kind"] != "act"
            ]

        wait_for(agree, "the train log to have each time once")
        assert command("book", "verify", "--data", up.data).status == 0


def test_a_full_disk_refuses_the_write_and_damages_nothing(tmp_path):
    with Running(tmp_path / "data", "mester-utca", "--no-traffic") as up:
        assert up.bakter("do", "book write incident before").returncode == 0
        limits = resource.prlimit(up.process.pid, resource.RLIMIT_FSIZE)
        resource.prlimit(up.process.pid, resource.RLIMIT_FSIZE, (0, limits[1]))
        at_once = Client(up.data).call("Do", act="book write incident just as it filled")["reply"]
        assert at_once["outcome"] == "OUTCOME_REFUSED"
        refused = up.bakter("do", "book write incident while full")
        assert (refused.returncode, "log is down" in refused.stdout) == (1, True)
        resource.prlimit(up.process.pid, resource.RLIMIT_FSIZE, limits)
        wait_for(lambda: up.bakter("do", "book write incident after").returncode == 0)
        assert [entry["text"]["en"] for entry in book(up, tmp_path, "incident")] == ["before", "after"]
        assert command("book", "verify", "--data", up.data).status == 0
