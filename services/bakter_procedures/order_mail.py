"""SM-24: the mail that takes a written order to its driver, with the timetable and speed restrictions."""

import re
from datetime import datetime
from typing import Any

from bakter.runtime.core import Refused
from bakter_procedures.desk import Desk, lacking, texts_of
from bakter_procedures.records import Order
from bakter_procedures.texts import joined

_ADDRESS = re.compile(r"[\w.+-]+@[\w-]+(\.[\w-]+)*", re.ASCII)


def compose_mail(desk: Desk, order: Order, given: str) -> dict[str, Any]:
    """The fields of a `Mail`. Without a `given` address, it goes to the one that traffic knows."""
    train = desk.picture.trains.get(order.run)
    address = given or (train.driver_address if train else "")
    if not _ADDRESS.fullmatch(address):
        en = (
            f"'{address}' is not a mail address"
            if address
            else "No address is known for its driver: give one"
        )
        raise Refused(lacking("SM-24", order.id, en, "A mozdonyvezető címe hiányzik vagy hibás"))
    day, clock = datetime.fromtimestamp(desk.now, desk.site.zone), desk.texts.clock
    calls = [
        f"{desk.texts.name(call.track).en}  {clock(call.arrival)}–{clock(call.departure)}"
        for call in (train.calls if train else ())
    ]
    slow = [
        f"{p.id}  {desk.texts.name(p.element).hu}  {p.speed} km/h" for p in desk.permits.values() if p.speed
    ]
    ids = {"timetable": f"{order.train}/{day:%Y%m%d}/{order.id}", "list": f"LM/{day:%Y%m%d}/{order.id}"}
    lists = {"calls": "\n".join(calls) or "–", "restrictions": "\n".join(slow) or "–"}
    clause_lines = joined(texts_of(order.clauses), "\n")
    body = desk.texts.say("mail", train=order.train, order=order.id, clauses=clause_lines, **ids, **lists)
    return {
        "to": address,
        "subject": f"RND_{day:%Y.%m.%d}_{order.train}",
        "body": f"{body.hu}\n\n---\n\n{body.en}",
        "message_id": f"{desk.site.id}.{order.id}.{desk.out.epoch}.{desk.now:.0f}",
        "sent": False,
        "trouble": "",
    }
