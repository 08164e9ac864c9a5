"""Which stream a site's frames take, and whose frames count."""

import asyncio
import time

import pytest

from bakter.runtime.core import GATEWAY, INTERLOCKING, POINTS, SETTER, SIGNALS, TRAFFIC
from bakter.runtime.credentials import ServiceCredentials
from bakter.runtime.links import Links
from bakter.runtime.streams import Stream
from bakter.runtime.supervisor import Supervisor
from bakter.v1.acts_pb2 import Act, Command
from bakter.v1.field_pb2 import Order, PointOrder, Report, SectionReport
from bakter.v1.link_pb2 import Frame, Owns, Resigns
from bakter_cli.wiring import SERVICES
from bench import bundled

SITE = bundled("mester-utca")


class Points:
    """The links of a points service that owns the site."""

    def __init__(self):
        self.heard = []
        self.links = Links(POINTS, [SITE], self, ServiceCredentials(), Supervisor(), time.monotonic)
        self.links.own(SITE.id, 1)

    def connected(self, site, peer):
        self.heard.append("up")

    def disconnected(self, site, peer):
        self.heard.append("down")

    def outdated(self, site, peer, theirs):
        self.heard.append("outdated")

    def receive(self, frame):
        self.heard.append(frame.order.element)

    def hears(self, stream, epoch=0, **body):
        self.links.received(stream, Frame(site=SITE.id, sender=stream.peer, epoch=epoch, **body))

    def owner(self, epoch, peer=INTERLOCKING, **owns):
        stream = Stream(peer, 0)
        self.hears(stream, epoch, owns=Owns(**{"site_digest": SITE.digest} | owns))
        return stream

    def reaches(self, *streams):
        before = [stream.sent for stream in streams]
        self.links.send(Frame(site=SITE.id, receiver=streams[0].peer))
        return [stream.sent > sent for stream, sent in zip(streams, before, strict=True)]


@pytest.fixture
def points():
    async def make():
        return Points()

    return asyncio.run(make())


def test_a_later_owner_replaces_one_whose_stream_is_still_open(points):
    old, new = points.owner(1), points.owner(2)
    points.hears(old, 1, order=Order(element="old"))
    points.hears(new, 2, order=Order(element="new"))
    assert points.heard == ["up", "down", "up", "new"]
    assert points.reaches(old, new) == [False, True]


def test_an_old_owner_does_not_come_back_when_its_successor_has_gone(points):
    points.links.closed(points.owner(2))
    woken = points.owner(1)
    points.hears(woken, 1, order=Order(element="old"))
    assert (points.heard, points.reaches(woken)) == (["up", "down"], [False])


def test_an_owner_that_resigns_is_heard_no_more(points):
    owner = points.owner(1)
    points.hears(owner, resigns=Resigns())
    points.hears(owner, 1, order=Order(element="late"))
    assert points.heard == ["up", "down"]


def test_an_owner_is_not_taken_back_onto_a_stream_that_it_has_replaced(points):
    first, second = points.owner(1), points.owner(1)
    points.hears(first, 1, owns=Owns(site_digest=SITE.digest))
    assert points.reaches(first, second) == [False, True]


def test_every_gateway_is_served_until_the_last_has_gone(points):
    one, other = points.owner(0, GATEWAY), points.owner(0, GATEWAY)
    assert points.reaches(one, other) == [True, True]
    points.links.closed(one)
    assert "down" not in points.heard
    points.links.closed(other)
    assert points.heard[-1] == "down"


@pytest.mark.parametrize(
    ("differs", "heard"), [({"site_digest": "other"}, []), ({"resets": 1}, ["outdated"])]
)
def test_owners_that_mean_different_things_by_the_site_do_not_link(points, differs, heard):
    owner = points.owner(1, **differs)
    points.hears(owner, 1, order=Order(element="V3"))
    assert (points.heard, points.reaches(owner)) == (heard, [False])


def _command(verb, actor=SETTER):
    return {"command": Command(actor=actor, act=Act(verb=verb))}


@pytest.mark.parametrize(
    ("sender", "receiver", "body", "permitted"),
    [
        (TRAFFIC, INTERLOCKING, _command("route set"), True),
        (TRAFFIC, INTERLOCKING, _command("route release"), False),
        (TRAFFIC, INTERLOCKING, _command("route set", "operator"), False),
        (TRAFFIC, INTERLOCKING, {"report": Report(section=SectionReport())}, False),
        (SIGNALS, INTERLOCKING, _command("route set"), False),
        (GATEWAY, INTERLOCKING, _command("route release", "operator"), True),
        (GATEWAY, POINTS, {"order": Order(point=PointOrder())}, False),
        (INTERLOCKING, POINTS, {"order": Order(point=PointOrder())}, True),
    ],
)
def test_a_service_takes_from_each_peer_only_what_that_peer_needs_to_send(sender, receiver, body, permitted):
    service = next(service for service in SERVICES if service.name == receiver)
    assert service.permits(Frame(sender=sender, **body)) == permitted
