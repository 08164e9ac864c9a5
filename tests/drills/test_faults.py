"""Runs with faults repeat exactly, and notice when the shell or the rules are broken on purpose."""

import json

import pytest

from bakter.drill.day import Day
from bakter.runtime.answers import Answers
from bakter.runtime.host import Host
from bakter.site.calendar import parse_start
from bakter.v1.link_pb2 import Frame
from bakter_cli.wiring import services_with
from bakter_interlocking import core
from bakter_interlocking.holds import Holds
from bench import bundled, command, weakened
from running import bakter

RUN = ("run", "mester-utca", "--faults", "--pace", "3", "--hours", "0.1", "--json")


def first_findings(site="mester-utca", rules=None, pace=4, minutes=240, seed=0):
    """Stops within a minute of the first hazard or broken promise."""
    site, services = bundled(site), services_with(rules)
    system, hazards = Day(site, services, parse_start("06:00", site.zone), seed, pace).system, []
    system.listeners.append(lambda event: event.HasField("hazard") and hazards.append(event.hazard.kind))
    for _ in range(minutes):
        system.wait(60)
        if hazards or system.promises.broken:
            break
    return hazards + system.promises.broken


def test_a_seed_repeats_in_any_process_and_another_seed_differs():
    here = command(*RUN)
    assert (here.status, here.json["hazards"], here.json["broken_promises"]) == (0, 0, 0)
    assert here.json["faults"] > 0
    assert command(*RUN, "--seed", 1).json["digest"] != here.json["digest"]
    for hashing in "12":
        there = bakter(*RUN, PYTHONHASHSEED=hashing)
        assert json.loads(there.stdout) == here.json


@pytest.mark.parametrize(
    ("options", "complaint"),
    [
        (["--pace", "5"], "goes with --faults"),
        *((["--faults", "--pace", pace], "--pace") for pace in ("0", "-1", "nan", "inf", "soon")),
        (["--do", "noon signal stop A"], "--do"),
        (["--do", "10:05"], "act"),
        (["--do", "10:05 signal stop Q9"], "Q9"),
        (["--do", "09:00 signal stop A"], "within this run"),
        (["--do", "10:05 service kill points"], "within this run"),
        (["--do", "10:00 signal release A"], "refused"),
        (["--do", "10:05 signal stop A", "--faults"], "do not go together"),
    ],
)
def test_bad_options_are_refused(options, complaint):
    ran = command("run", "mester-utca", "--hours", 0.2, *options)
    assert ran.status == 2
    assert complaint in ran.err


def test_a_timed_act_is_done():
    ran = command("run", "mester-utca", "--hours", 0.5, "--do", "10:00 setter off", "--json")
    assert ran.status == 1
    assert ran.json["unfinished"]


def test_nothing_is_found_while_nothing_is_broken():
    assert first_findings(minutes=15) == []


def orders_skip_the_log(finish, host, *args):
    finish(host, *args)
    for (peer, _, _), (_, order) in host._waiting_orders.items():
        host._send_order(peer, order)
    host._waiting_orders.clear()


def answers_skip_the_log(finish, host, out, answers=None, stop=False):
    finish(host, out, None, stop)
    for peer, reply in answers or ():
        host._send(peer, Frame(reply=reply))


def serials_are_forgotten(takes, host, *args):
    host._serials.clear()
    return takes(host, *args)


def an_old_owner_is_obeyed(receive, host, frame):
    if frame.epoch < host._peer_epochs.get(frame.sender, 0):
        host._peer_epochs.clear()
        host._serials.clear()
    receive(host, frame)


def events_are_numbered_afresh(start, host):
    host._event_number = 0
    start(host)


def locks_are_forgotten(recover, frame, facts, changes):
    return recover(frame, {key: fact for key, fact in facts.items() if "bit lock" not in key}, changes)


def nothing(*_):
    pass


@pytest.mark.parametrize(
    ("owner", "name", "mistake", "finding"),
    [
        (Host, "_finish", orders_skip_the_log, "did not wait for the log"),
        (Host, "_finish", answers_skip_the_log, "before it was in the log"),
        (Host, "_takes", serials_are_forgotten, "repeated or overtaken"),
        (Host, "receive", an_old_owner_is_obeyed, "earlier owner"),
        (Answers, "remember", nothing, "done twice"),
        (Host, "lease_lapsed", nothing, "at proceed"),
        (Host, "start", events_are_numbered_afresh, "follows"),
        (Holds, "restore", nothing, "before a restart"),
        (core, "recover", locks_are_forgotten, "was locked before a restart"),
    ],
)
def test_a_mistake_in_the_shell_breaks_a_promise(monkeypatch, owner, name, mistake, finding):
    sound = getattr(owner, name)
    monkeypatch.setattr(owner, name, lambda *args: mistake(sound, *args))
    # Which seed meets a mistake soonest shifts with every new act or service.
    assert any(finding in "\n".join(first_findings(minutes=30, seed=seed)) for seed in range(20))


@pytest.mark.parametrize(
    ("titles", "dropped", "hazards"),
    [
        ("throw", {"on": "clear ", "off": "lock"}, "moved-under-train run-through"),
        (("reserve", "clear"), {"on": "clear "}, "collision"),
        (("close", "clear"), {"sets": "demanded", "on": ("demanded", "protected")}, "unwarned-crossing"),
    ],
)
def test_a_mistake_in_the_rules_ends_in_a_hazard(titles, dropped, hazards):
    rules = weakened(bundled("mester-utca"), titles, **dropped)
    # Any change to the product deals each seed anew, and one seed may miss.
    runs = (first_findings(rules=rules, pace=5, seed=seed) for seed in range(3, 8))
    assert any(set(hazards.split()) & set(findings) for findings in runs)
