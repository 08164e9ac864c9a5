"""Puts together the gateway's API, which is the same in one process and in a cluster."""

from bakter.runtime.auth import Logins
from bakter.runtime.clock import Clock
from bakter.site.model import Site
from bakter.v1.events_pb2 import Event
from bakter.v1.readings_pb2 import HotboxSheet
from bakter_gateway.accounts import Accounts
from bakter_gateway.api import Api
from bakter_gateway.books import Books, Shelf
from bakter_gateway.hotbox import Hotbox
from bakter_gateway.operations import Operations
from bakter_gateway.overview import Overview
from bakter_gateway.panel import Panel
from bakter_gateway.passengers import Passengers
from bakter_gateway.peers import Peers
from bakter_gateway.procedures import Procedures
from bakter_gateway.tracking import Tracking
from bakter_passenger_info.speech import speech


def whole_api(logins: Logins, peers: Peers, operations: Operations, shelf: Shelf, clock: Clock) -> Api:
    api = Api(logins, peers.sites)
    api.add(operations)
    api.add(Accounts(api, peers.services))
    api.add(Books(shelf, peers.sites))
    api.add(Hotbox(peers, _print_sheet))
    api.add(Panel(peers))
    api.add(Overview(peers, operations.silent_at))
    api.add(Passengers(peers, speech))
    api.add(Procedures(peers, _print_order))
    api.add(Tracking(peers, clock))
    return api


def _print_sheet(site: Site, sheet: HotboxSheet, field: str, language: str) -> bytes:
    # Imported late, as the PDF library is slow to load and seldom needed.
    from bakter_hotbox.sheet_pdf import sheet_pdf

    return sheet_pdf(site, sheet, field, language)


def _print_order(site: Site, event: Event, language: str) -> bytes:
    from bakter_procedures.order_pdf import order_pdf

    return order_pdf(site, event, language)
