"""A real cluster under traffic, with a clerk who keeps sending acts, and an audit of what came of them.

Trams run at the two bundled termini. Tests work QUIET, a copy of Határ út with no trains, which
shares its partition and so its owners with the original.
"""

import json
import threading
import time
import uuid
from collections import defaultdict
from contextlib import contextmanager, suppress

import httpx
from prometheus_client.parser import text_string_to_metric_families

from bakter.errors import UserError
from bakter_cli.client import Client
from bakter_cli.status import NoAnswer
from bench import bundled
from running import bakter, wait_for

QUIET = "quiet-5"
_TRAIN_TIMES = ("entered", "arrived", "departed", "passed", "left")
_CLERKS_ACT = "signal stop ferde-utca/S"


def quiet_site(folder, change=lambda text: text):
    text = bundled("hatar-ut").path.read_text("utf-8").replace("id: hatar-ut", f"id: {QUIET}")
    folder.mkdir(exist_ok=True)
    (folder / "site.yaml").write_text(change(text), "utf-8")
    (folder / "timetable.yaml").write_text("version: 1\ntrains: []\n", "utf-8")
    return folder / "site.yaml"


class ClusterBench:
    def __init__(self, cluster, site=QUIET, place="ferde-utca"):
        self.cluster, self.client = cluster, Client(cluster.folder.path)
        self._site, self._place, self._listed = site, place, {}
        # Made once, as each new client loads the system's certificates.
        self._http = httpx.Client(trust_env=False, limits=httpx.Limits(max_keepalive_connections=0))

    def ask(self, act, key=""):
        """One try. Gives the outcome, which is `unspecified` if there is no sure one."""
        with suppress(NoAnswer):
            reply = self.client.call("Do", site=self._site, place=self._place, act=act, id=key)["reply"]
            return reply["outcome"].removeprefix("OUTCOME_").lower()
        return "unspecified"

    def do(self, act):
        """Until it is done. On a busy machine a link may be down for a moment at any time."""
        key = uuid.uuid4().hex
        wait_for(lambda: self.ask(act, key) == "done", f"'{act}' to be done")

    def words(self, kind, name):
        with suppress(NoAnswer, UserError):
            return self.client.words(kind, name, self._site, self._place)
        return []

    def expect(self, subject, words):
        wait_for(lambda: set(words.split()) <= set(self.words(*subject.split())), f"{subject}: {words}")

    def clear(self, route):
        def cleared():
            self.ask(f"route set {route}")
            time.sleep(0.2)
            return "proceed" in self.words("signal", route.split()[0])

        wait_for(cleared, f"{route} to clear")

    def locked(self):
        shown = self.client.show(site=self._site)
        return {
            (each["kind"], each["name"])
            for each in shown
            if each["kind"] != "route" and "locked" in each["words"]
        }

    def metric(self, member, name, **labels):
        with suppress(httpx.HTTPError):
            lines = self._http.get(member.metrics_url).text.splitlines(keepends=True)
            text = "".join(line for line in lines if line.startswith(name))
            samples = (sample for family in text_string_to_metric_families(text) for sample in family.samples)
            return sum(s.value for s in samples if s.name == name and labels.items() <= s.labels.items())
        return None

    def label_names(self):
        for member in self.cluster.members.values():
            for family in text_string_to_metric_families(self._http.get(member.metrics_url).text):
                yield from (set(s.labels) for s in family.samples if s.name.startswith("bakter_"))

    def owner(self, service, but=None):
        copies = [m for m in self.cluster.members.values() if m.service == service and m is not but]
        return wait_for(
            lambda: next(
                (m for m in copies if m.running and self.metric(m, "bakter_owner", site=self._site)), None
            ),
            f"an owner among the copies of {service}",
        )

    def events(self, site=""):
        """Asks only for what is new, as tests poll it."""
        found, after = self._listed.get(site, ([], "0"))
        while (page := self.client.call("ListEvents", site=site, after=after, limit=5000))["events"]:
            found, after = found + page["events"], page["next"]
        self._listed[site] = found, after
        return found

    def times_done(self, act):
        return sum(event.get("act", {}).get("line") == act for event in self.events(self._site))

    def book(self, *words):
        return bakter("book", *words, "--data", str(self.cluster.folder.path))

    def train_log(self, site):
        done = self.book("export", "train", "--site", site, "--format", "json")
        return json.loads(done.stdout)["entries"] if done.returncode == 0 else []

    def train_times(self, site):
        times = (event["trainTime"] for event in self.events(site) if "trainTime" in event)
        return [(time["number"], time["kind"]) for time in times]

    def check_train_log(self, site):
        """It has each train's time once, in order, and its chain is whole. Gives its entries."""
        happened = self.train_times(site)

        def caught_up():
            entries = self.train_log(site)
            times = [(e["subject"], e["kind"]) for e in entries if e["kind"] in _TRAIN_TIMES]
            return len(times) >= len(happened) and (entries, times)

        entries, times = wait_for(caught_up, f"the train log of {site} to catch up")
        assert times == self.train_times(site)[: len(times)]
        assert [entry["position"] for entry in entries] == list(range(1, len(entries) + 1))
        verified = self.book("verify", "--site", site)
        assert verified.returncode == 0, verified.stdout + verified.stderr
        return entries

    def reset(self):
        def done():
            with suppress(NoAnswer):
                return self.client.control(reset=True)

        self.cluster.wait_until_ready()
        wait_for(done, "a reset")

    @contextmanager
    def audited(self):
        """No hazard, no gap in the events, and each of the clerk's acts in the log exactly once."""
        before, ending, done = self.times_done(_CLERKS_ACT), threading.Event(), []

        def clerk():
            while not ending.wait(0.1):
                key = f"clerk-{before + len(done)}"
                wait_for(lambda key=key: self.ask(_CLERKS_ACT, key) == "done" or time.sleep(0.2), key, 180)
                done.append(key)

        thread = threading.Thread(target=clerk, daemon=True)
        thread.start()
        try:
            wait_for(lambda: done, "the clerk's first act")
            yield
            self.cluster.wait_until_ready()
            so_far = len(done)
            wait_for(lambda: len(done) > so_far, "the clerk to be served again")
        finally:
            ending.set()
        thread.join()
        self.do(last := f"signal hold T audit-{uuid.uuid4().hex[:8]}")
        self.do("signal release T")
        wait_for(lambda: self.times_done(last), "the events to be listed")
        # The audit reads everything afresh.
        self._listed.clear()
        assert self.times_done(_CLERKS_ACT) == before + len(done)
        self.check_events()

    def check_events(self):
        self._listed.pop("", None)
        numbers = defaultdict(list)
        for event in self.events():
            assert "hazard" not in event, event
            numbers[event["site"], event["service"]].append(int(event["number"]))
        assert all(seen == list(range(1, len(seen) + 1)) for seen in numbers.values())
