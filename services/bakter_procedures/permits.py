"""Permits: asked, granted from one time to another, and ended by a person. The clock alone ends none."""

from collections.abc import Iterator, Mapping

from bakter.heard import Hold
from bakter.names import find, place_of
from bakter.runtime.core import Refused, reason
from bakter.site.calendar import next_moment
from bakter.v1.acts_pb2 import Reason
from bakter.v1.matters_pb2 import Matter, Step
from bakter.v1.text_pb2 import Text
from bakter_procedures.conditions import Subject, unmet
from bakter_procedures.desk import OVERDUE, Desk, lacking, refuse, step
from bakter_procedures.records import Permit
from bakter_procedures.texts import Words, as_text, both, joined

_HOLD_KINDS = {"point": "lock", "track": "closed", "line": "barred"}
_FREE_FOR = 60.0
_MOST = 200


class Permits:
    def __init__(self, desk: Desk) -> None:
        self._desk, self._specs = desk, desk.spec.permits

    def do(self, word: str, args: Mapping[str, str]) -> None:
        if word == "ask":
            self._ask(args)
            return
        desk, permit = self._desk, self._desk.permits.named(args["permit"])
        spec, train = self._specs[permit.kind], args.get("train", "")
        post = args.get("post") or next(iter(self._to_grant(permit)), "")
        refuse(self._against(word, permit, post, train))
        if word == "end" and spec.ending and permit.stage == "in-force" and "confirm" not in args:
            en, hu = f"Confirm the report: {spec.ending.en}", f"Erősítse meg a jelentést: {spec.ending.hu}"
            raise Refused(reason((spec.rule,), permit.id, en, hu, confirmable=True))
        match word:
            case "grant":
                permit.granted_by.append(post)
                permit.stage = "asked" if self._to_grant(permit) else "granted"
                self._say(permit, "permit-granted", post=desk.spec.posts[post].title)
            case "warn" | "acknowledge":
                permit.warned[train] = word == "acknowledge"
                self._say(permit, "permit-warned" if word == "warn" else "permit-acknowledged", train=train)
            case "move":
                permit.free_until = desk.now + _FREE_FOR
                self._say(permit, "permit-move")
            case _:
                del desk.permits[permit.id]
                ending = spec.ending if permit.stage == "in-force" else None
                self._say(permit, "permit-refused" if permit.stage == "asked" else "permit-ended", ending)

    def holds(self) -> Iterator[tuple[Hold, str]]:
        for permit in self._desk.permits.values():
            if hold := self._hold_of(permit):
                yield hold, f"{permit.id}, {self._specs[permit.kind].title.en}"

    def review(self) -> None:
        """A permit is in force only once the interlocking has recorded its hold."""
        desk, recorded = self._desk, self._desk.picture.own_holds()
        for permit in desk.permits.values():
            if (
                permit.stage == "granted"
                and permit.start <= desk.now
                and self._hold_of(permit) in (None, *recorded)
            ):
                permit.stage = "in-force"
        for key in (overdue := [permit.id for permit in desk.permits.values() if self._is_overdue(permit)]):
            text = both(
                f"Permit {key} is overdue, and stays in force", f"{key} engedély lejárt, de érvényben marad"
            )
            desk.alarms.raise_(desk.out, OVERDUE, key, (self._specs[desk.permits[key].kind].rule,), text)
        desk.alarms.keep_only(desk.out, OVERDUE, overdue)

    def moments(self) -> Iterator[float]:
        return (each for p in self._desk.permits.values() for each in (p.start, p.end, p.free_until))

    def matters(self) -> Iterator[Matter]:
        for permit in self._desk.permits.values():
            run = self._desk.runs.get(permit.train)
            fields, steps = self._fields(permit), list(self._steps(permit))
            yield Matter(
                kind="permit",
                id=permit.id,
                title=joined([as_text(f"{permit.id}:"), as_text(fields["kind"]), as_text(fields["element"])]),
                words=[
                    *(permit.stage, *["overdue"] * self._is_overdue(permit), f"holder={permit.holder}"),
                    *(f"due={each.act.split()[1]}" for each in steps if each.due and not each.waits_for),
                ],
                lines=[self._desk.texts.say("permit-asked", **fields)],
                steps=steps,
                train=run.number if run else "",
                open=True,
            )

    def _ask(self, args: Mapping[str, str]) -> None:
        desk = self._desk
        start = next_moment(args["from"], desk.now - 60, desk.site.zone)
        end = next_moment(args["to"], start + 1, desk.site.zone)
        on_train = self._specs[args["kind"]].on == "train"
        run = (
            desk.run_numbered(number)
            if (number := args["element"] if on_train else args.get("train"))
            else None
        )
        permit = Permit("", args["kind"], args["element"], start, end, args.get("for", desk.out.actor))
        permit.train, permit.speed, permit.by_phone = (
            run.id if run else "",
            args.get("speed", ""),
            "phone" in args,
        )
        if end <= max(start, desk.now) or len(desk.permits) >= _MOST:
            en = f"It must end after it begins, and after now; and at most {_MOST} can be open"
            raise Refused(
                lacking(self._specs[permit.kind].rule, permit.element, en, "A vége a kezdete után legyen")
            )
        if permit.by_phone:
            refuse(
                unmet(
                    desk, self._specs[permit.kind].by_phone, Subject(run, "", permit.element, permit.holder)
                )
            )
        permit.id = desk.permits.next_id(desk.out)
        desk.permits[permit.id] = permit
        desk.runs.update({run.id: run} if run else {})
        self._say(permit, "permit-asked")

    def _steps(self, permit: Permit) -> Iterator[Step]:
        spec, key = self._specs[permit.kind], permit.id
        giver = spec.given_by[0]
        for post in self._to_grant(permit):
            yield step(
                f"permit grant {key} {post}",
                ("Grant it", "Engedélyezés"),
                post,
                self._against("grant", permit, post),
            )
        if permit.stage == "asked":
            yield step(f"permit refuse {key}", ("Refuse it", "Elutasítás"), giver, due=False)
            return
        for number in self._approaching(permit):
            if number not in permit.warned:
                yield step(
                    f"permit warn {key} {number}", (f"Warn of {number}", f"Értesítés: {number}"), giver
                )
        for number in (number for number, taken in permit.warned.items() if not taken):
            title = (f"Acknowledge the warning of {number}", f"Nyugtázás: {number}")
            yield step(f"permit acknowledge {key} {number}", title, spec.asked_by)
        if spec.on == "point" and spec.holds:
            yield step(f"permit move {key}", ("Ask for a throw", "Állítás kérése"), spec.asked_by, due=False)
        title = ("Report it ended", "Befejezés jelentése")
        yield step(f"permit end {key}", title, spec.asked_by, self._against("end", permit), due=False)

    def _against(self, word: str, permit: Permit, post: str = "", train: str = "") -> Iterator[Reason]:
        desk, spec = self._desk, self._specs[permit.kind]
        subject = Subject(desk.runs.get(permit.train), "", permit.element, permit.holder)
        if (word in ("grant", "refuse")) != (permit.stage == "asked"):
            en = "It has not been granted" if permit.stage == "asked" else "It is granted already"
            yield lacking(spec.rule, permit.id, en, "Az engedély nincs ebben az állapotban")
        elif word == "grant" and post not in (left := self._to_grant(permit)):
            yield lacking(
                spec.rule, permit.id, f"It waits for: {', '.join(left)}", f"Engedélyezi: {', '.join(left)}"
            )
        elif word == "grant":
            yield from unmet(desk, spec.needs, subject)
        elif word == "end" and permit.stage == "in-force":
            yield from unmet(desk, spec.ends_with, subject)
        elif word == "acknowledge" and permit.warned.get(train) is not False:
            yield lacking(
                spec.rule, permit.id, f"No warning of {train} is open", f"Nincs nyitott értesítés: {train}"
            )
        elif word == "move" and not (spec.on == "point" and permit.stage == "in-force"):
            yield lacking(spec.rule, permit.id, "It locks no point now", "Most nem zár le váltót")

    def _approaching(self, permit: Permit) -> list[str]:
        """Those whose next signal is at the permit's place, or that are on a line that ends there."""
        desk, place = self._desk, self._desk.place_for(permit.element)
        if not (self._specs[permit.kind].warns and permit.stage == "in-force"):
            return []
        ends = {
            line.name
            for line in desk.site.lines.values()
            for step_out in (line.even[-1], line.even[0].reversed())
            if any(place_of(beyond.piece) == place for beyond in desk.site.graph.after(step_out))
        }
        trains = (train for train in desk.picture.trains.values() if train.section)
        return [
            t.number for t in trains if place_of(t.next_signal) == place or desk.picture.line_under(t) in ends
        ]

    def _hold_of(self, permit: Permit) -> Hold | None:
        spec, now = self._specs[permit.kind], self._desk.now
        if not spec.holds or permit.stage == "asked" or now < permit.start:
            return None
        if now < permit.free_until:
            return "closed", self._desk.site.graph.section_of(permit.element)
        return _HOLD_KINDS[spec.on], permit.element

    def _to_grant(self, permit: Permit) -> list[str]:
        return [post for post in self._specs[permit.kind].given_by if post not in permit.granted_by]

    def _is_overdue(self, permit: Permit) -> bool:
        return permit.stage != "asked" and permit.end <= self._desk.now

    def _fields(self, permit: Permit) -> dict[str, Words]:
        texts = self._desk.texts
        element: Text = texts.name(permit.element)
        element = joined([element, as_text(f"({permit.speed} km/h)")]) if permit.speed else element
        named: dict[str, Words] = {
            "permit": permit.id,
            "holder": permit.holder,
            "kind": self._specs[permit.kind].title,
        }
        return {
            "element": element,
            "start": texts.clock(permit.start),
            "end": texts.clock(permit.end),
            **named,
        }

    def _say(self, permit: Permit, key: str, more: Words | None = None, **fields: Words) -> None:
        desk = self._desk
        text = desk.texts.say(key, **self._fields(permit), **fields)
        logged = [find("place", place, desk.site.places) for place in self._specs[permit.kind].logged_at]
        desk.enter(
            joined([text, as_text(more)]) if more else text,
            [desk.place_for(permit.element), *logged],
            permit.id,
        )
