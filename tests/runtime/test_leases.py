"""The signals service's end of a lease, with the test playing the interlocking."""

import pytest

from bakter.runtime.core import INTERLOCKING, LEASE_SECONDS, SIGNALS, Core
from bakter.runtime.host import Host
from bakter.runtime.leases import Leases
from bakter.runtime.log import Recovered
from bakter.v1.field_pb2 import ASPECT_PROCEED, Order, SignalOrder
from bakter.v1.link_pb2 import Frame, LeaseRenewal


class Receiver(Core):
    def __init__(self):
        self.time, self.sent, self.proceeding = 0.0, [], set()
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
        order = Order(element=signal, serial=serial, signal=SignalOrder(aspect=ASPECT_PROCEED))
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
