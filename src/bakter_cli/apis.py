"""Puts together the gateway's API, which is the same in one process and in a cluster."""

from collections.abc import Awaitable, Callable
from pathlib import Path

from bakter.runtime.auth import Logins
from bakter.runtime.clock import Clock
from bakter.runtime.data_folder import DataFolder
from bakter.runtime.feed import Feed
from bakter.site.model import Site
from bakter.v1.events_pb2 import Event
from bakter.v1.training_pb2 import Training
from bakter_cli.shelves import live_shelf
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
from bakter_gateway.training.reports import Reports
from bakter_gateway.training.roster import Limits, Roster
from bakter_gateway.training.service import Trainings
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


def add_training(api: Api, peers: Peers, folder: DataFolder) -> Roster:
    """The caller runs the roster, and closes it."""
    roster = Roster("bakter_cli.training", Reports(folder.training), Limits())
    api.add(Trainings(api, peers, roster, _print_report))
    return roster


def copy_api(
    logins: Logins, peers: Peers, operations: Operations, books: Feed, index: Path
) -> tuple[Api, Callable[[], Awaitable[None]]]:
    """The methods of a training copy: those that work one site, and none for accounts or outside systems."""
    api, shelf = Api(logins, peers.sites), live_shelf(index, peers, books)
    api.add(operations)
    api.add(Books(shelf, peers.sites))
    api.add(Hotbox(peers, _print_sheet))
    api.add(Passengers(peers, speech))
    api.add(Procedures(peers, _print_order))
    api.add(Panel(peers))
    return api, shelf.run


def _print_report(training: Training, language: str) -> bytes:
    # Imported late, here and below: the PDF library is slow to load and seldom needed.
    from bakter.training.report_pdf import report_pdf

    return report_pdf(training, language)


def _print_sheet(site: Site, event: Event, language: str) -> bytes:
    from bakter_hotbox.sheet_pdf import sheet_pdf

    return sheet_pdf(site, event.hotbox, event.field, language)


def _print_order(site: Site, event: Event, language: str) -> bytes:
    from bakter_procedures.order_pdf import order_pdf

    return order_pdf(site, event, language)
