"""What people do about an alarm, in order: whom they tell, what they say, and what must come first."""

from collections.abc import Iterator
from typing import NamedTuple

from bakter.site.model import Site
from bakter.v1.readings_pb2 import Task
from bakter.v1.text_pb2 import Text
from bakter_hotbox.case import Case
from bakter_hotbox.defect_texts import LEVELS_HU, listed

_MOST_DEFECTS_SAID = 4
SIGNALS = "signals"
_ADVICE = {
    "block": ("Put to stop the block signals of {}", "Állítsa Megállj! állásba a térközjelzőket: {}"),
    "stop": ("Put to stop, and keep at stop: {}", "Állítsa és tartsa Megállj! állásban: {}"),
    "closed": ("Set no route into {}", "Ne állítson vágányutat ide: {}"),
}
_OWN_ACTS = {
    "confirm": "",
    "identify": "text",
    "inspect": "text",
    "ready": "text",
    "release": "",
    "close": "",
}
_HOW_FAR = {
    "confirming": ("Its stop is yet to be confirmed", "A megállítás jóváhagyásra vár"),
    "stopping": ("It is being stopped at {}", "Megállítás folyamatban: {}"),
    "entering": ("It is entering {}, and is held there", "Bejár, és ott marad: {}"),
    "advised": ("It must be stopped at {}", "Megállítandó: {}"),
    "gone": ("It must be stopped at {}", "Megállítandó: {}"),
}


class Step(NamedTuple):
    id: str
    rule: str
    title: tuple[str, str]
    message: tuple[str, str] = ("", "")
    after: tuple[str, ...] = ()
    """Of these, those that the alarm has."""


def summary(case: Case) -> Text:
    sheet = case.sheet
    defects = sheet.defects[:_MOST_DEFECTS_SAID]
    en, hu = listed(defects)
    if more := len(sheet.defects) - len(defects):
        en, hu = f"{en}; and {more} more", f"{hu}; és még {more}"
    return Text(
        en=f"Hot box, {sheet.level}, {f'train {sheet.train}' if sheet.train else 'unknown train'}: {en}",
        hu=f"Hőnfutás, {LEVELS_HU[sheet.level]} riasztás, {sheet.train or 'ismeretlen'} számú vonat: {hu}",
    )


def steps(site: Site, case: Case) -> list[Step]:
    found = [*_by_hand(site, case), *_at_once(site, case), *_upwards(site, case), *_going_on(site, case)]
    close = Step("close", "HB-09", ("Close the sheet", "Adatlap lezárása"), after=tuple(s.id for s in found))
    return [*found, close]


def missing_before(case: Case, step: Step, may_inspect: bool) -> list[Text]:
    waiting = [task.title for key in step.after if (task := case.task(key)) and not task.done_by]
    if step.id == "inspect" and not may_inspect:
        waiting.append(Text(en="Wait until the train stands", hu="Várja meg, amíg a vonat megáll"))
    return waiting


def update(site: Site, case: Case, may_inspect: bool) -> None:
    """A task that is done keeps the words that it had then."""
    sheet, its_steps, tasks = case.sheet, steps(site, case), []
    for step in its_steps:
        task = Task()
        if (earlier := case.task(step.id)) and earlier.done_by:
            task.CopyFrom(earlier)
        else:
            told = step.id not in _OWN_ACTS
            task.act = f"hotbox told {sheet.id} {step.id}" if told else f"hotbox {step.id} {sheet.id}"
            task.id, task.needs_text, task.takes_note = step.id, bool(_OWN_ACTS.get(step.id)), told
            task.title.en, task.title.hu = step.title
            task.message.en, task.message.hu = step.message
        tasks.append(task)
    del sheet.tasks[:]
    sheet.tasks.extend(tasks)
    for step, task in zip(its_steps, sheet.tasks, strict=True):
        task.due = not (task.done_by or missing_before(case, step, may_inspect))


def _by_hand(site: Site, case: Case) -> Iterator[Step]:
    """At an observed site, what the holds would have done."""
    if not (case.advisory and (case.holds or case.has_done(SIGNALS))):
        return
    said = []
    for kind, words in _ADVICE.items():
        if names := ", ".join(site.full_name(element) for of, element in case.holds if of == kind):
            said.append([text.format(names) for text in words])
    en, hu = (". ".join(each[language] for each in said) for language in (0, 1))
    yield Step(SIGNALS, "HB-05" if case.is_red else "HB-03", (en, hu))


def _at_once(site: Site, case: Case) -> Iterator[Step]:
    what, stop, others = summary(case), case.sheet.stop, ", ".join(case.others)
    known = ("confirm", "identify")
    straight, diverging = site.spec.hotbox.entry_speeds
    order = ("You will be held", "Megállítás")
    if case.is_red:
        order = ("Stop at once, at the latest", "Azonnal álljon meg, legkésőbb itt")
    optional = [
        Step("confirm", "HB-03", ("Confirm the stop", "Megállítás jóváhagyása")),
        Step("identify", "HB-09", ("Find out the train's number", "A vonat számának megállapítása")),
        Step(
            "staff",
            "HB-05" if case.is_red else "HB-03",
            ("Tell the station's staff", "Az állomás szolgálattevőjének értesítése"),
            (
                f"{what.en}. Stop it at {stop.en}, by hand signal too, and enter this in your train log.",
                f"{what.hu}. Állítsa meg kézijelzéssel is ({stop.hu}), és jegyezze elő a naplójában.",
            ),
            ("confirm",),
        ),
        Step(
            "neighbour",
            "HB-04",
            ("Have the next station stop it", "Megállíttatás a következő állomással"),
            (
                f"{what.en}. It is coming to you. Stop it at your entry signal, and have it inspected.",
                f"{what.hu}. Önök felé halad. Állítsák meg a bejárati jelzőnél, és vizsgáltassák meg.",
            ),
        ),
        Step(
            "driver",
            "HB-05" if case.is_red else "HB-03",
            ("Tell the driver", "A mozdonyvezető értesítése"),
            (
                f"{what.en}. {order[0]} at {stop.en}."
                " Have the vehicle inspected, and do not go on until you are told to.",
                f"{what.hu}. {order[1]}: {stop.hu}."
                " Vizsgáltassa meg a járművet, és csak engedélyre induljon tovább.",
            ),
            known,
        ),
        Step(
            "other-crews",
            "HB-06",
            (f"Tell the crew of {others}", f"{others} személyzetének értesítése"),
            (
                "The signals were put to stop for a hot box in the train behind you, which stays where it is."
                " Go on to the next station when they clear.",
                "A jelzők a követő vonat hőnfutása miatt állnak Megállj! állásban; az a vonat állva marad."
                " Szabad jelzésre haladjon tovább a következő állomásig.",
            ),
            (SIGNALS,),
        ),
        Step(
            "entry",
            "HB-04",
            ("Give the driver the entry speeds", "A bejárati sebesség közlése a mozdonyvezetővel"),
            (
                f"Enter at no more than {straight:g} km/h straight, or {diverging:g} km/h diverging.",
                f"Bejárás: egyenes irányban legfeljebb {straight:g}, kitérőben {diverging:g} km/h.",
            ),
            ("driver",),
        ),
    ]
    return (step for step in optional if step.id in ("driver", *case.needs))


def _upwards(site: Site, case: Case) -> Iterator[Step]:
    what, stop, teller = summary(case), case.sheet.stop, None
    en, hu = _HOW_FAR.get(case.sheet.stage, ("It has been stopped at {}", "Megállítva: {}"))
    message = (f"{what.en}. {en.format(stop.en)}.", f"{what.hu}. {hu.format(stop.hu)}.")
    after: tuple[str, ...] = ("confirm",)
    for key, whom in site.spec.hotbox.tell.items():
        title = (f"Tell {whom.en}", f"Értesítendő: {whom.hu}")
        if teller:
            title = (f"Have {teller.en} tell {whom.en}", f"Értesítendő: {whom.hu} (értesíti: {teller.hu})")
        yield Step(key, "HB-08", title, message, after)
        teller, after = whom, (key,)


def _going_on(site: Site, case: Case) -> Iterator[Step]:
    train, ready = case.sheet.train, case.task("ready")
    terms = ready.note if ready and ready.note else "…"
    message = (
        f"Train {train} may go on. Conditions: {terms}",
        f"{train} továbbközlekedhet. Feltételek: {terms}",
    )
    findings = ("Record the inspection's findings", "A vizsgálat megállapításainak rögzítése")
    yield Step("inspect", "HB-07", findings, after=("confirm", "identify"))
    conditions = (
        "Record the ready report, with its conditions",
        "A készre jelentés és feltételeinek rögzítése",
    )
    yield Step("ready", "HB-07", conditions, after=("inspect",))
    ahead = ("Give the conditions to the stations ahead", "A feltételek közlése a következő állomásokkal")
    yield Step("stations-ahead", "HB-07", ahead, message, ("ready",))
    for whom in list(site.spec.hotbox.tell.values())[:1]:
        title = (f"Give the conditions to {whom.en}", f"A feltételek közlése: {whom.hu}")
        yield Step("conditions", "HB-07", title, message, ("ready",))
    before = ("driver", "other-crews", "inspect", "ready", "stations-ahead", "conditions")
    yield Step("release", "HB-07", ("Let the train go on", "A vonat továbbengedése"), after=before)
