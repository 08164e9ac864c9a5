"""Written orders. One counts once it is handed over, or dictated and read back correctly.

From the start of a dictation to a correct read-back, the train stays where it is.
"""

from collections.abc import Iterator, Mapping
from functools import partial

from bakter.names import short
from bakter.runtime.core import TRAFFIC, Refused
from bakter.v1.acts_pb2 import Reason
from bakter.v1.matters_pb2 import Mail, MailReport, Matter, Step
from bakter.v1.text_pb2 import Text
from bakter.view import stands
from bakter_procedures.clauses import CROSSING, Clause, clauses
from bakter_procedures.conditions import COUNTS, Subject, unmet
from bakter_procedures.custody import title_of
from bakter_procedures.desk import CREW, MAIL_DELAYED, Desk, kept, lacking, refuse, step, texts_of
from bakter_procedures.drafts import Drafts
from bakter_procedures.itinerary import Itineraries
from bakter_procedures.order_mail import compose_mail
from bakter_procedures.records import Leg, Order, Run
from bakter_procedures.texts import as_text, both, joined

RESTRAINING = ("halted", "dictated", "mailed")
_UNDELIVERED = ("draft", *RESTRAINING)
_PAST_KEPT = 20


class Orders:
    def __init__(self, desk: Desk, ways: Itineraries) -> None:
        self._desk, self._ways, self._texts = desk, ways, desk.texts
        self._drafts = Drafts()

    def do(self, word: str, args: Mapping[str, str]) -> None:
        if word == "compose":
            self._compose(self._desk.run_numbered(args["train"]), args.get("way", ""), args.get("text", ""))
            return
        order = self._desk.orders.named(args["order"])
        refuse(self._against(word, order))
        match word:
            case "halt":
                order.stage = "halted"
            case "dictate":
                self._note(order, "dictated", "order-dictated", giver=order.giver)
            case "readback" if args["result"] == "wrong":
                self._note(order, "halted", "order-wrong")
            case "readback":
                self._note(order, COUNTS, "order-confirmed" if order.stage == "mailed" else "order-read-back")
            case "hand":
                self._note(order, COUNTS, "order-handed")
            case "mail":
                order.mail = compose_mail(self._desk, order, args.get("address", ""))
                self._note(order, "mailed", "order-mailed", address=order.mail["to"])
            case _:
                self._note(order, "withdrawn", "order-withdrawn")

    def tell_flagmen(self, number: str) -> None:
        """SM-06."""
        run = self._desk.run_numbered(number)
        legs, train = self._ways.still_to_run(run), self._desk.train(run)
        if not (crossings := self._failed_crossings(self._clauses(run, legs))):
            raise Refused(
                lacking("SM-06", number, "No crossing on its way has failed", "Útján nincs hibás sorompó")
            )
        speed = train.speed if train and train.speed else self._desk.site.practice.speed
        fields = {"time": self._texts.clock(self._ways.leaves_at(run, legs[0])), "speed": f"{speed:g}"}
        text = self._texts.say("flagmen", crossings=", ".join(map(short, crossings)), train=number, **fields)
        run.flagmen, self._desk.runs[run.id] = crossings, run
        self._desk.enter(text, [], number)

    def mail_reported(self, key: str, report: MailReport) -> None:
        order = self._desk.orders.get(key)
        if order and order.mail.get("message_id") == report.message_id and not order.mail["sent"]:
            order.mail |= {"sent": not report.trouble, "trouble": report.trouble[:200]}

    def review(self) -> None:
        desk = self._desk
        past = [
            order for order in desk.orders.values() if order.run not in desk.runs and not _is_unsent(order)
        ]
        for order in past[:-_PAST_KEPT]:
            del desk.orders[order.id]
        delayed = {
            o.id: o.mail["trouble"] for o in desk.orders.values() if _is_unsent(o) and o.mail["trouble"]
        }
        for key, cause in delayed.items():
            text = both(f"The mail of order {key} is delayed: {cause}", f"{key} levele késik: {cause}")
            desk.alarms.raise_(desk.out, MAIL_DELAYED, key, ("SM-24",), text)
        desk.alarms.keep_only(desk.out, MAIL_DELAYED, delayed)

    def steps_for(self, run: Run, wanted: set[str]) -> Iterator[Step]:
        """`wanted` are the ways for which the site demands an order."""
        legs, own = self._ways.still_to_run(run), self._of(run)
        train, restricted = self._desk.train(run), any(p.speed for p in self._desk.permits.values())
        # Composing is the costly part of a review, and on most days nothing is wrong.
        may_be_wrong = self._desk.picture.failed or restricted or (train and train.light)
        covered = {wrong for order in own for wrong in order.covers}
        for way in dict.fromkeys(leg.way for leg in legs):
            found = self._clauses(run, [leg for leg in legs if leg.way == way]) if may_be_wrong else []
            is_due = any(clause.wrong and clause.wrong not in covered for clause in found)
            is_due |= way in wanted and not any(order.way == way for order in own)
            end = self._texts.name([leg.end for leg in legs if leg.way == way][-1]).en
            title = (
                f"Compose its order for the way to {end}",
                f"Írásbeli rendelkezés kiállítása: {end} felé",
            )
            act, missing = f"order compose {run.number} --way {way}", self._against_composing(run, way)
            yield step(act, title, self._desk.controller, missing, is_due)
            if way == legs[0].way and set(self._failed_crossings(found)) - set(run.flagmen):
                title = ("Tell the flagmen of it", "A jelzőőrök értesítése")
                yield step(f"message flagmen {run.number}", title, self._desk.controller)

    def matters(self) -> Iterator[Matter]:
        self._drafts.begin()
        for order in self._desk.orders.values():
            # Its train may have been renumbered, or have left its number to another day's.
            run = self._desk.runs.get(order.run)
            number = run.number if run else ""
            if run and order.stage in _UNDELIVERED:
                yield self._matter(order, number, list(self._steps(order)))
            else:
                made_from = number, order.stage, *order.said, *order.mail.values()
                yield self._drafts.of(order.id, made_from, partial(self._matter, order, number, []))

    def _matter(self, order: Order, train: str, steps: list[Step]) -> Matter:
        words = [order.stage, order.way, f"train={order.train}", f"giver={order.giver}"]
        words += [f"covers={wrong.split()[-1].rpartition('/')[2]}" for wrong in order.covers]
        words += ["unsent" if _is_unsent(order) else "sent"] * bool(order.mail)
        return Matter(
            kind="order",
            id=order.id,
            title=self._title(order),
            words=words,
            lines=texts_of([*order.clauses, *order.said]),
            steps=steps,
            train=train,
            open=bool(steps) or _is_unsent(order),
            mail=Mail(**order.mail) if order.mail and order.stage != "withdrawn" else None,
        )

    def _steps(self, order: Order) -> Iterator[Step]:
        giver, in_reach = self._desk.controller, not any(self._against("hand", order))
        can_dictate = not any(self._against("dictate", order))
        listed = [
            ("hand", ("Hand it over", "Kézbesítés"), giver, in_reach),
            ("halt", ("Stop the train for it", "A vonat megállítása"), giver, not (in_reach or can_dictate)),
            ("dictate", ("Dictate it", "Lediktálás"), giver, not in_reach),
            ("readback", ("Read back correctly", "Helyesen visszaolvasva"), CREW, True),
            ("mail", ("Mail it to the driver", "Elküldés a mozdonyvezetőnek"), giver, False),
            ("withdraw", ("Withdraw it", "Visszavonás"), giver, False),
        ]
        for word, title, post, due in listed:
            if order.stage in _FROM[word]:
                act = f"order {word} {order.id}" + " correct" * (word == "readback")
                yield step(act, title, post, self._against(word, order), due)
        if order.stage in _FROM["readback"]:
            yield step(
                f"order readback {order.id} wrong",
                ("Read back wrongly", "Hibás visszaolvasás"),
                CREW,
                due=False,
            )

    def _against(self, word: str, order: Order) -> Iterator[Reason]:
        train = self._desk.picture.trains.get(order.run)
        on_site = bool(train and train.section)
        if order.stage not in _FROM[word]:
            en = "It has not been dictated" if word == "readback" else f"It is {order.stage} already"
            yield lacking("SM-23", order.id, en, "A rendelkezés nincs ebben az állapotban")
        elif word == "hand" and TRAFFIC not in self._desk.picture.linked:
            en = f"Where {order.train} is, is not known while traffic is silent"
            yield lacking("SM-23", order.id, en, f"{order.train} helye nem ismert")
        elif word in ("dictate", "hand") and train and on_site and not stands(train):
            en = f"{order.train} is moving: stop it first, with `order halt {order.id}`"
            yield lacking("SM-23", order.id, en, f"{order.train} mozog: előbb meg kell állítani")
        elif word == "dictate" and not on_site:
            yield lacking(
                "SM-23",
                order.id,
                f"{order.train} is not seen on the site",
                f"{order.train} nincs a körzetben",
            )
        elif word == "hand" and on_site and not self._is_within_reach(order):
            en = f"Nobody is at {order.train} to hand it over: dictate it"
            yield lacking("SM-23", order.id, en, f"{order.train} vonatnál nincs, aki kézbesítse: diktálja le")
        elif word == "readback" and _is_unsent(order) and order.stage == "mailed":
            yield lacking("SM-24", order.id, "Its mail has not gone yet", "A levél még nem ment el")

    def _is_within_reach(self, order: Order) -> bool:
        """At a station that keeps a train log, while that is staffed."""
        run = self._desk.runs.get(order.run)
        place = self._ways.place_of(run) if run else ""
        books = self._desk.site.places[place].books if place else None
        if not (books and "train" in books.keeps):
            return False
        return not books.while_attended or self._desk.picture.shows("equipment", place, "attended")

    def _against_composing(self, run: Run, way: str) -> Iterator[Reason]:
        """What is handed over is listed in the order, so it comes first."""
        if not self._desk.picture.is_whole:
            en = "Its path, and what is wrong on it, is not known while a service is silent"
            yield lacking("G-14", run.number, en, "Egy szolgáltatás nem válaszol: az útvonal nem ismert")
        needs: dict[str, str] = {}
        for leg in self._ways.still_to_run(run):
            spec = self._ways.spec_of(leg)[1]
            needs = {
                c: rule for c, rule in (spec.needs | spec.leaves_with).items() if c.startswith("has ")
            } | needs
        yield from unmet(self._desk, needs, Subject(run, way))

    def _compose(self, run: Run, way: str, typed: str) -> None:
        desk, legs = self._desk, self._ways.still_to_run(run)
        way = way or (legs[0].way if legs else "")
        refuse(self._against_composing(run, way))
        found = self._clauses(run, [leg for leg in legs if leg.way == way] or self._ways.unplanned(run, way))
        texts = list({clause.text.en: clause.text for clause in found}.values()) + [as_text(typed)] * bool(
            typed
        )
        if items := [title_of(desk, item) for item in desk.items.values() if item.keeper == run.id]:
            texts.append(self._texts.say("items", items=joined(items, ", ")))
        said = list(map(kept, texts or [self._texts.say("nothing-special")]))
        covers = list(dict.fromkeys(clause.wrong for clause in found if clause.wrong))
        order = Order(
            desk.orders.next_id(desk.out), run.id, run.number, way, desk.out.actor, desk.now, said, covers
        )
        desk.orders[order.id], desk.runs[run.id] = order, run
        desk.out.remark = self._whole(order)

    def _note(self, order: Order, stage: str, key: str, **fields: str) -> None:
        line = self._texts.say(key, time=self._texts.clock(self._desk.now), **fields)
        order.stage, order.said = stage, [*order.said, kept(line)][-10:]
        title = self._title(order)
        text = joined([self._whole(order), line]) if stage == COUNTS else joined([title, line], ": ")
        self._desk.enter(text, self._where_logged(order), order.train)

    def _where_logged(self, order: Order) -> list[str]:
        """At both ends of the train's section. Before it has come, where the site's orders are issued."""
        run, train = self._desk.runs.get(order.run), self._desk.picture.trains.get(order.run)
        if not (run and train and train.section):
            return []
        ends = [end for leg in self._ways.still_to_run(run)[:1] for end in (leg.start, leg.end)]
        return ends or [self._ways.place_of(run)]

    def _title(self, order: Order) -> Text:
        return self._texts.say("order", order=order.id, train=order.train)

    def _whole(self, order: Order) -> Text:
        return joined([self._title(order), joined(texts_of(order.clauses))], ": ")

    def _of(self, run: Run) -> list[Order]:
        return [o for o in self._desk.orders.values() if o.run == run.id and o.stage != "withdrawn"]

    def _clauses(self, run: Run, legs: list[Leg]) -> list[Clause]:
        return list(clauses(self._desk, self._ways, run, legs))

    def _failed_crossings(self, found: list[Clause]) -> list[str]:
        named = (clause.wrong.removeprefix(CROSSING) for clause in found if clause.wrong.startswith(CROSSING))
        return [
            name for name in dict.fromkeys(named) if self._desk.picture.shows("crossing", name, "unusable")
        ]


_FROM = {
    "hand": ("draft", "halted"),
    "halt": ("draft",),
    "dictate": ("draft", "halted"),
    "readback": ("dictated", "mailed"),
    "mail": ("draft", "halted"),
    "withdraw": _UNDELIVERED,
}
"""The stages in which each act can be done."""


def _is_unsent(order: Order) -> bool:
    return bool(order.mail) and not order.mail["sent"] and order.stage != "withdrawn"
