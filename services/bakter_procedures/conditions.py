"""The conditions that a site file can put on a step. What is not known does not hold."""

from collections.abc import Iterator
from dataclasses import dataclass

from bakter.names import place_of
from bakter.site.procedures_spec import Conditions
from bakter.v1.acts_pb2 import Reason
from bakter.view import stands
from bakter_procedures.desk import Desk, lacking
from bakter_procedures.records import Run

COUNTS = "valid"
"""The stage of an order that has been handed over, or read back correctly."""


@dataclass(frozen=True)
class Subject:
    run: Run | None = None
    way: str = ""
    element: str = ""
    """The place from which the train is to leave, or what a permit is for."""
    person: str = ""


def unmet(desk: Desk, conditions: Conditions, subject: Subject) -> Iterator[Reason]:
    for condition, rule in conditions.items():
        word, _, name = condition.partition(" ")
        if lack := _lack(desk, word, name, subject):
            yield lacking(rule, subject.run.number if subject.run else subject.element, *lack)


def _lack(desk: Desk, word: str, name: str, subject: Subject) -> tuple[str, str] | None:
    run, picture, place = subject.run, desk.picture, desk.place_for(subject.element)
    train, who = run and desk.train(run), run.number if run else subject.person
    match word:
        case "signed-in" if not (run and run.phone):
            return f"The driver of {who} has not signed in", f"{who} mozdonyvezetője nem jelentkezett be"
        case "ready" if not (run and run.ready_at == place):
            return f"{who} has not been reported ready", f"{who} nincs készre jelentve"
        case "order":
            own = (order for order in desk.orders.values() if run and order.run == run.id)
            if not any(order.stage == COUNTS and subject.way in ("", order.way) for order in own):
                return f"{who} has no written order for this", f"{who} nem kapott erre írásbeli rendelkezést"
        case "has":
            keepers, title = {subject.person, run and run.id} - {""}, desk.spec.items[name].title
            if not any(i.kind == name and i.keeper in keepers and not i.lost for i in desk.items.values()):
                return f"{who} has not been given: {title.en}", f"{who} nem kapta meg: {title.hu}"
        case "permit" | "no-permit":
            return _permit_lack(desk, name, subject, wanted=word == "permit")
        case "secured":
            under = {item.under for item in desk.items.values() if not item.lost}
            loose = [v.id for v in desk.vehicles.values() if place_of(v.track) == place and v.id not in under]
            if names := ", ".join(loose):
                return (
                    f"Left behind, and not secured: {names}",
                    f"Megfutamodás ellen nincs biztosítva: {names}",
                )
        case "stands-on" if not (train and stands(train) and train.section == _section(desk, name)):
            track = desk.texts.name(desk.track(name))
            return f"{who} does not stand on {track.en}", f"{who} nem áll itt: {track.hu}"
        case "keys-out" if not picture.shows("keys", name, "out", "normal"):
            said = desk.texts.name(name).en
            en = f"{said} is not locked normal with its master keys out"
            return en, f"{said} nincs szabványos állásban lezárva, vagy a főkulcsok bent vannak"
        case "recorder" if not desk.recorder_works:
            return "The voice recorder does not work", "A hangrögzítő nem működik"
        case "listed" if subject.person not in desk.spec.foremen:
            return f"{subject.person} is not a listed foreman", f"{subject.person} nincs a névjegyzékben"
        case "no-train" if not picture.shows("line", subject.element, "clear", "free"):
            line = desk.texts.name(subject.element)
            return f"A train is on {line.en}, or bound for it", f"{line.hu}: vonat van útban"
    return None


def _permit_lack(desk: Desk, kind: str, subject: Subject, wanted: bool) -> tuple[str, str] | None:
    title, place = desk.spec.permits[kind].title, desk.place_for(subject.element)
    given = [permit for permit in desk.permits.values() if permit.kind == kind and permit.stage != "asked"]
    if wanted:
        own = (p for p in given if p.holder == subject.person or (subject.run and p.train == subject.run.id))
        if not any(permit.stage == "in-force" for permit in own):
            return f"This needs a permit: {title.en}", f"Ehhez engedély kell: {title.hu}"
    elif ids := ", ".join(permit.id for permit in given if desk.place_for(permit.element) == place):
        return (
            f"{ids} has not been reported ended: {title.en}",
            f"{ids} befejezését nem jelentették: {title.hu}",
        )
    return None


def _section(desk: Desk, track: str) -> str:
    return desk.site.graph.section_of(desk.track(track))
