"""Who holds each post, and the handover of all that is open."""

from collections.abc import Callable, Iterator

from bakter.acts import hungarian
from bakter.names import short
from bakter.runtime.core import INTERLOCKING, PROCEDURES, Refused, reason
from bakter.v1.acts_pb2 import Act, Command
from bakter.v1.matters_pb2 import Matter
from bakter.v1.text_pb2 import Text
from bakter_procedures.desk import Desk, lacking, step
from bakter_procedures.records import Shift
from bakter_procedures.texts import as_text, both, joined

_RULE = "SM-31"


class Shifts:
    def __init__(self, desk: Desk, others: Callable[[], list[Matter]]) -> None:
        self._desk, self._others = desk, others

    def do(self, word: str, post: str, confirmed: bool) -> None:
        desk, actor = self._desk, self._desk.out.actor
        shift, title = desk.shifts.get(post), desk.spec.posts[post].title
        self._check(word, shift, post)
        if word == "on":
            desk.shifts[post] = Shift(post, actor)
            desk.enter(desk.texts.say("shift-on", name=actor, post=title), [])
        elif shift and word == "handover":
            shift.offered = True
            desk.out.remark = joined(
                self._open(self._others()) or [both("Nothing is open", "Nincs nyitott ügy")], "; "
            )
        elif shift and word == "accept":
            listed = joined(self._open(self._others()) or [as_text("–")], "; ")
            desk.enter(
                desk.texts.say("handover", post=title, name=shift.holder, successor=actor, open=listed), []
            )
            act = Act(
                verb="hold pass",
                args={"owner": shift.holder, "to": actor},
                line=f"hold pass {shift.holder} {actor}",
            )
            desk.out.commands.append(
                (INTERLOCKING, Command(id=f"handover {desk.now}", actor=PROCEDURES, act=act))
            )
            desk.shifts[post] = Shift(post, actor)
        else:
            if desk.spec.posts[post].ours and not confirmed and (still := self._open(self._others())):
                en = f"Confirm that you leave with no handover, though this is open: {joined(still, '; ').en}"
                hu = f"Erősítse meg, hogy átadás nélkül távozik. Folyamatban: {joined(still, '; ').hu}"
                raise Refused(reason((_RULE,), post, en, hu, confirmable=True))
            del desk.shifts[post]
            desk.enter(desk.texts.say("shift-off", name=actor, post=title), [])

    def matters(self, others: list[Matter]) -> Iterator[Matter]:
        for post, spec in self._desk.spec.posts.items():
            shift = self._desk.shifts.get(post)
            matter = Matter(kind="shift", id=post, title=as_text(spec.title))
            if shift is None:
                matter.words.append("free")
                matter.steps.append(
                    step(f"shift on {post}", ("Sign on", "Szolgálatba lépés"), post, due=False)
                )
            elif shift.offered:
                matter.words.extend(
                    ["offered", f"holder={shift.holder}", f"open={len(listed := self._open(others))}"]
                )
                matter.lines.extend(listed)
                matter.steps.append(step(f"shift accept {post}", ("Take over", "Átvétel"), post))
            else:
                matter.words.extend(["held", f"holder={shift.holder}"])
                matter.steps.append(step(f"shift handover {post}", ("Hand over", "Átadás"), post, due=False))
            if shift:
                matter.steps.append(step(f"shift off {post}", ("Sign off", "Kilépés"), post, due=False))
            yield matter

    def _check(self, word: str, shift: Shift | None, post: str) -> None:
        """Anyone who may end a shift may end another's, or a post whose holder has gone would stay held."""
        actor = self._desk.out.actor
        if word == "on" and shift:
            en, hu = (
                f"{shift.holder} holds this post: take it over from them",
                f"Szolgálatban: {shift.holder}",
            )
        elif word != "on" and not shift:
            en, hu = "Nobody holds this post", "Nincs szolgálatban senki"
        elif shift and word == "handover" and shift.holder != actor:
            en, hu = f"Only {shift.holder} hands it over", f"Csak {shift.holder} adhatja át"
        elif shift and word == "accept" and not (shift.offered and shift.holder != actor):
            en, hu = (
                "It is taken over by a successor, once it is handed over",
                "Átadás után a váltótárs veszi át",
            )
        elif word in ("handover", "accept") and not self._desk.picture.is_whole:
            en, hu = "What is open is not known while a service is silent", "Egy szolgáltatás nem válaszol"
        else:
            return
        raise Refused(lacking(_RULE, post, en, hu))

    def _open(self, others: list[Matter]) -> list[Text]:
        picture = self._desk.picture
        found = [
            joined([matter.title, *(matter.lines if matter.kind == "custody" else ())], ": ")
            for matter in others
            if matter.open
        ]
        for (_, name), holds in picture.holds.items():
            for hold in (hold for hold in holds if hold.owner != PROCEDURES):
                whose = hold.owner + f" ({hold.reason})" * bool(hold.reason)
                hu = hungarian.HELD.get(hold.kind, hold.kind)
                found.append(both(f"{short(name)}: {hold.kind}, {whose}", f"{short(name)}: {hu}, {whose}"))
        for kind, word, hu in (
            ("line", "failed", "hibás térköz"),
            ("crossing", "unusable", "használhatatlan"),
            ("point", "unsecured", "nincs végállás"),
        ):
            names = getattr(self._desk.site, f"{kind}s")
            found += [
                both(f"{short(n)}: {word}", f"{short(n)}: {hu}")
                for n in names
                if picture.shows(kind, n, word)
            ]
        return found + [alarm.text for alarm in picture.alarms.values()]
