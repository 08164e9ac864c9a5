"""The signals service's end of a lease, with the test playing the interlocking."""

import pytest

from bakter.runtime.core import INTERLOCKING, LEASE_SECONDS, SIGNALS, Core
from bakter.runtime.host import Host
from bakter.runtime.leases import Leases
from bakter.runtime.log import Recovered
from bakter.v1.field_pb2 import ASPECT_PROCEED, ASPECT_STOP, Order, SignalOrder
from bakter.v1.link_pb2 import Frame, LeaseRenewal


class Receiver(Core):
    def __init__(self):
        self.time, self.sent, self.proceeding, self.orders = 0.0, [], set(), 0
        host = Host("site", SIGNALS, self, self, Recovered(epoch=1), ())
        self.leases = Leases(host, self.send, self.now)
        host.connected(INTERLOCKING)

    def append(self, record):
        pass

    def now(self):
        return self.time

    def send(self, frame):
        self.sent.append(frame)

    def on_order(self, sender, order, out):
        self.orders += 1
        if order.signal.aspect == ASPECT_PROCEED:
            self.proceeding.add(order.element)

    def on_lease_lapsed(self, signals, out):
        self.proceeding -= set(signals)

    def token(self, after=0.0):
        self.time += after
        self.leases.tick()
        return self.sent[-1].lease_token.token

    def renew(self, token, *signals, epoch=2):
        renewal = LeaseRenewal(token=token, signals=signals)
        self.leases.receive(Frame(sender=INTERLOCKING, epoch=epoch, lease_renewal=renewal))

    def clear(self, signal, serial=1):
        self.order(signal, ASPECT_PROCEED, serial)

    def order(self, signal, aspect, serial):
        order = Order(element=signal, serial=serial, signal=SignalOrder(aspect=aspect))
        self.leases.receive(Frame(sender=INTERLOCKING, epoch=2, order=order))


@pytest.fixture
def receiver():
    receiver = Receiver()
    receiver.renew(receiver.token())
    receiver.clear("A")
    assert receiver.proceeding == {"A"}
    return receiver


def test_a_proceed_stands_while_it_is_renewed(receiver):
    for _ in range(20):
        receiver.renew(receiver.token(after=1), "A")
    assert receiver.proceeding == {"A"}


def test_a_renewal_lasts_from_when_its_token_was_issued(receiver):
    token = receiver.token()
    receiver.time += LEASE_SECONDS - 0.1
    receiver.renew(token, "A")
    assert receiver.proceeding == {"A"}
    receiver.token(after=0.2)
    assert receiver.proceeding == set()


def test_a_signal_left_out_of_a_renewal_drops(receiver):
    receiver.clear("B")
    receiver.renew(receiver.token(), "B")
    assert receiver.proceeding == {"B"}


def test_a_lapse_latches_until_a_new_order(receiver):
    token = receiver.token(after=LEASE_SECONDS - 0.1)
    receiver.time += 0.2
    receiver.renew(token, "A")
    receiver.clear("A", serial=1)
    assert receiver.proceeding == set()
    receiver.clear("A", serial=2)
    assert receiver.proceeding == {"A"}


def test_a_proceed_with_no_lease_ends_at_once():
    receiver = Receiver()
    receiver.clear("A")
    assert receiver.proceeding == set()


def test_an_earlier_owner_renews_nothing(receiver):
    for _ in range(3):
        receiver.renew(receiver.token(after=1), "A", epoch=1)
    assert receiver.proceeding == set()


def test_a_token_goes_ahead_of_whatever_a_new_link_restates():
    receiver = Receiver()
    receiver.sent.clear()
    receiver.leases.connected(INTERLOCKING)
    assert [frame.WhichOneof("body") for frame in receiver.sent] == ["lease_token", "hello", "synced"]


@pytest.fixture
def ordered_again():
    """An automatic signal is ordered again after each lapse, here with no lease both times."""
    receiver = Receiver()
    receiver.clear("A")
    receiver.orders = 0
    receiver.clear("A", serial=2)
    return receiver


def test_a_proceed_that_would_only_lapse_again_waits_for_a_renewal(ordered_again):
    assert ordered_again.orders == 0
    ordered_again.renew(ordered_again.token(), "A")
    assert ordered_again.proceeding == {"A"}


@pytest.mark.parametrize("outdated_by", ["a stop", "a new link", "a renewal without it"])
def test_a_waiting_proceed_is_dropped_once_it_is_outdated(ordered_again, outdated_by):
    if outdated_by == "a stop":
        ordered_again.order("A", ASPECT_STOP, serial=0)
    elif outdated_by == "a new link":
        ordered_again.leases.connected(INTERLOCKING)
    else:
        ordered_again.renew(ordered_again.token())
    ordered_again.renew(ordered_again.token(), "A")
    assert (ordered_again.proceeding, ordered_again.orders) == (set(), int(outdated_by == "a stop"))


@pytest.mark.parametrize("delay", [LEASE_SECONDS * 0.75, LEASE_SECONDS])
def test_a_slow_renewal_lets_no_waiting_proceed_through(ordered_again, delay):
    token = ordered_again.token()
    ordered_again.time += delay
    ordered_again.renew(token, "A")
    assert ordered_again.orders == 0


def test_a_signal_that_shows_proceed_gets_its_next_aspect_however_slow_the_renewals(ordered_again):
    token = ordered_again.token()
    ordered_again.time += LEASE_SECONDS * 0.75
    ordered_again.renew(token, "A")
    ordered_again.clear("B")
    ordered_again.clear("B", serial=2)
    assert (ordered_again.proceeding, ordered_again.orders) == ({"B"}, 2)
