"""Disturbs a virtual run, all from one seed: operators, the field, links, the log and the services."""

import itertools
import random
from collections import deque
from functools import partial

from bakter.acts.parsing import parse_act
from bakter.drill.mender import Mender
from bakter.drill.mischief import Mischief
from bakter.drill.unreliable import LEASES, UnreliableSystem
from bakter.drill.virtual import LOG
from bakter.errors import UserError
from bakter.runtime.core import FIELD, INTERLOCKING, LEASE_SECONDS

USUAL_PACE = 90.0
_OPERATOR = "random operator"
_SHARE_OF_SHELL_FAULTS = 0.2
_SECONDS_BETWEEN_SHELL_FAULTS = 20.0
"""At the least, on average. Many drop every signal, and a site that stands at stop shows no hazard."""
_LONGEST_DELAY = 1.2
"""On one link. The shell closes a link that is silent for longer than a lease lasts."""
_RETRY_SECONDS = 3.0
_SHARE_OF_LOST_ANSWERS = 0.1
_SHELL_FAULTS = ("delay", "delay", "repeat", "cut", "lapse", "slow log", "failed log", "crash", "old owner")


class Chaos:
    def __init__(self, system: UnreliableSystem, seed: int, pace: float = USUAL_PACE) -> None:
        """`pace` is the mean number of seconds from one step to the next."""
        self._system, self._pace = system, pace
        self._draw = random.Random(f"chaos {seed}")
        self._mischief, self._keys = Mischief(system, self._draw), itertools.count()
        self._mender = Mender(system, self._draw, self._send)
        self.steps = self.faults = 0
        self.running = True
        self.diary: deque[tuple[float, str]] = deque(maxlen=100)
        """The last steps, for whoever has to find out what went wrong."""
        system.after(0, self._step)

    def _step(self) -> None:
        if not self.running:
            return
        self._system.after(self._draw.expovariate(1 / self._pace), self._step)
        if self._draw.random() < min(_SHARE_OF_SHELL_FAULTS, self._pace / _SECONDS_BETWEEN_SHELL_FAULTS):
            self._note(self._upset_the_shell(), is_fault=True)
        elif deed := self._mischief.next_deed():
            self._note(deed.act, deed.is_fault)
            self._send(deed.act)
            if deed.undo:
                self._system.after(self._lasting(), partial(self._send, deed.undo, insist=True))

    def _note(self, text: str, is_fault: bool) -> None:
        self.steps += 1
        self.faults += is_fault
        self.diary.append((self._system.now, text))

    def _lasting(self) -> float:
        """Faults that come faster are over sooner, or the site would simply stand still."""
        return self._draw.choice((0.02, 0.3, 1, 2)) * min(self._pace * 4, 120) * self._draw.random()

    def _send(self, line: str, insist: bool = False, key: str = "") -> None:
        """Sends an act again until it has a sure answer. One that insists also waits for the log."""
        system = self._system
        try:
            act = parse_act(system.site, line)
        except UserError:
            return
        if (
            insist
            and not key
            and not all(n in system.hosts and system.hosts[n].log_healthy for n in system.services)
        ):
            system.after(_RETRY_SECONDS, partial(self._send, line, insist))
            return
        key = key or f"random-{next(self._keys)}"
        system.command(key, act, _OPERATOR)
        if key not in system.promises.answered:
            system.after(_RETRY_SECONDS, partial(self._retry, line, key))
        elif key in system.promises.done and self._draw.random() < _SHARE_OF_LOST_ANSWERS:
            system.after(_RETRY_SECONDS, partial(system.command, key, act, _OPERATOR))

    def _retry(self, line: str, key: str) -> None:
        if key not in self._system.promises.answered:
            self._send(line, key=key)

    def _upset_the_shell(self) -> str:
        system, draw = self._system, self._draw
        service = draw.choice(list(system.services))
        peer = draw.choice(system.peers(service) or [service])
        seconds = self._lasting() / 4
        # The simulator stands for the world itself, which waits for no log.
        logger = INTERLOCKING if service == FIELD else service
        match draw.choice(_SHELL_FAULTS):
            case "delay":
                system.stall((service, peer), seconds := draw.uniform(0, _LONGEST_DELAY))
                return f"{service} to {peer} is delayed {seconds:.1f} s"
            case "repeat":
                system.repeat((service, peer), seconds)
                return f"{service} to {peer} repeats itself for {seconds:.1f} s"
            case "cut":
                system.cut(service, peer, draw.uniform(0, LEASE_SECONDS), seconds)
                return f"the link from {service} to {peer} is cut for {seconds:.1f} s"
            case "lapse":
                grantor, holder = draw.choice(LEASES)
                system.lapse(grantor, holder)
                return f"the lease of {holder} lapses"
            case "old owner":
                system.haunt(service)
                return f"orders arrive from an earlier owner of {service}"
            case "slow log":
                system.stall((logger, LOG), seconds := draw.uniform(0, 5))
                return f"the log of {logger} is {seconds:.1f} s slow"
            case "failed log":
                system.fail_log(logger, seconds)
                return f"the log of {logger} fails for {seconds:.1f} s"
        if service in system.hosts:
            system.crash(service, draw.randrange(3))
            system.after(seconds, partial(system.start, service))
        return f"{service} crashes, and is back in {seconds:.1f} s"
