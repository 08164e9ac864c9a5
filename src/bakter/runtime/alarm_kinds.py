"""Every kind of alarm: how urgent it is, what it is about, and what the operator is to do next."""

from typing import NamedTuple

from bakter.v1.events_pb2 import Alarm

DANGER, FAULT, WAITING, NOTICE = 1, 2, 3, 4


class Kind(NamedTuple):
    priority: int
    about: str
    en: str
    hu: str


KINDS = {
    "hot-box": Kind(DANGER, "hotbox",
        "Work down the checklist of its sheet. The train goes on only once inspected and reported ready",
        "Haladjon végig a lap teendőin. A vonat csak vizsgálat és készre jelentés után mehet tovább"),
    "unanswered": Kind(DANGER, "hotbox",
        "Take the hot-box alarm over, and do the next task of its sheet",
        "Vegye át a hőnfutási riasztást, és végezze el a lap következő teendőjét"),
    "stray-hold": Kind(DANGER, "",
        "Find the train and have it inspected. A supervisor then lifts the holds",
        "Keresse meg és vizsgáltassa meg a vonatot. Ezután a felettes oldja fel a lezárásokat"),
    "passed-at-stop": Kind(DANGER, "signal",
        "Call the driver to stop at once, protect other moves, and write it in the incident book",
        "Azonnal állíttassa meg a járművet, fedezze a többi menetet, és írja be az eseménykönyvbe"),
    "point-trailed": Kind(DANGER, "point",
        "Stop all moves over it, report it, and have it inspected on the spot",
        "Ne engedjen rá menetet, jelentse, és vizsgáltassa meg a helyszínen"),
    "crossing-failed": Kind(DANGER, "crossing",
        "Warn the drivers that the road is not stopped, and report the fault",
        "Figyelmeztesse a járművezetőket, hogy a közút nincs tiltva, és jelentse a hibát"),
    "crossing-disturbed": Kind(DANGER, "crossing",
        "Tell each driver bound for it. Close it by hand, or put it back to work",
        "Értesítsen minden érintett vezetőt. Zárja le kézzel, vagy állítsa vissza üzembe"),
    "route-dropped": Kind(DANGER, "route",
        "Hold the signals beside it until you know that no train is on it or bound for it",
        "Tartsa megálljon a környező jelzőket, amíg nem tudja, hogy nincs rajta és nem tart felé jármű"),
    "no-adapter": Kind(DANGER, "",
        "Trust nothing on the diagram, reach the drivers by voice, and have the adapter reconnected",
        "Ne hagyatkozzon a vágányképre, beszéljen a vezetőkkel, és kérje az illesztő helyreállítását"),
    "left-occupied": Kind(DANGER, "track",
        "Have the train's tail signal checked, and then report the train complete",
        "Ellenőriztesse a vonat zárjelzőjét, majd jelentse a vonat épségét"),
    "point-lost": Kind(FAULT, "point",
        "Report the fault. Have the point inspected, and thrown on trial, before it is used again",
        "Jelentse a hibát. Újabb használat előtt helyszíni vizsgálat és próbaállítás kell"),
    "point-stuck": Kind(FAULT, "point",
        "Throw it back and try again. If it still sticks, report the fault",
        "Állítsa vissza, és próbálja újra. Ha így sem ér végállásba, jelentse a hibát"),
    "route-failed": Kind(FAULT, "route",
        "Try the point by itself, and set the route again or choose another",
        "Próbálja a váltót egyénileg állítani, majd állítsa be újra a vágányutat, vagy válasszon másikat"),
    "out-of-turn": Kind(FAULT, "track",
        "Find out where the train is. Release the route by force only once nothing can move on it",
        "Tisztázza, hol van a jármű. Kényszeroldás csak akkor, ha a vágányúton már semmi sem mozoghat"),
    "equipment-fault": Kind(FAULT, "equipment",
        "Report it, and let drivers in by your word. Switch the equipment on again once it is mended",
        "Jelentse, és szóbeli engedéllyel közlekedtessen. Javítás után kapcsolja be újra a berendezést"),
    "block-failed": Kind(FAULT, "line",
        "Tell the neighbour. Give each train a written order, call on one at a time, and await its arrival",
        "Értesítse a szomszédot. Írásbeli rendelkezéssel, egyenként indítson; várja a visszajelentést"),
    "lamp-failed": Kind(FAULT, "signal",
        "Report the fault. If the signal cannot clear, lock the route and authorise the driver to pass",
        "Jelentse a hibát. Ha a jelző nem állítható, zárja le a vágányutat, és hatalmazza fel a vezetőt"),
    "lease-lapsed": Kind(FAULT, "signal",
        "Once every service answers, check where the train is and set the route again",
        "Ha minden szolgáltatás válaszol, ellenőrizze a jármű helyét, és állítsa be újra a vágányutat"),
    "not-admitted": Kind(FAULT, "signal",
        "Cancel the route, and set one that takes this train",
        "Vonja vissza a vágányutat, és állítson olyat, amelyen ez a jármű közlekedhet"),
    "long-closure": Kind(FAULT, "crossing",
        "Let the train go, or cancel the route or closure that keeps the road shut",
        "Indítsa el a járművet, vagy vonja vissza a közutat tiltó vágányutat vagy lezárást"),
    "train-failed": Kind(FAULT, "train",
        "Keep other trams away from it, and send for help",
        "Tartsa távol tőle a többi villamost, és kérjen segítséget"),
    "walled-in": Kind(FAULT, "signal",
        "Open a closed line for one of the trains, or turn one back",
        "Nyisson meg egy lezárt vágányt az egyik vonatnak, vagy fordítsa vissza az egyiket"),
    "detector-silent": Kind(FAULT, "detector",
        "Report the fault, and have passing trains watched for hot boxes until it is mended",
        "Jelentse a hibát, és a javításig figyeltesse az elhaladó vonatokat"),
    "detector-implausible": Kind(FAULT, "detector",
        "Report the fault, and take no train as checked until it is mended",
        "Jelentse a hibát, és a javításig egy vonatot se tekintsen ellenőrzöttnek"),
    "passed-unchecked": Kind(FAULT, "train",
        "Tell the driver and the next station that its axles were not measured",
        "Közölje a mozdonyvezetővel és a következő állomással, hogy a vonatról nincs mérés"),
    "unreported": Kind(FAULT, "",
        "Treat these as failed, and have the adapter's list of elements checked",
        "Tekintse ezeket hibásnak, és ellenőriztesse az illesztő elemlistáját"),
    "events-lost": Kind(FAULT, "",
        "Tell your supervisor, and write into the books what is missing from them",
        "Jelentse felettesének, és pótolja a könyvekből hiányzó bejegyzéseket"),
    "request": Kind(WAITING, "signal",
        "Set the route from this signal once its track is free",
        "Állítsa be a vágányutat ettől a jelzőtől, amint szabad a vágány"),
    "look-wanted": Kind(WAITING, "route",
        "Make sure of this, then set the route again and confirm",
        "Győződjön meg erről, majd állítsa be újra a vágányutat, és erősítse meg"),
    "meet": Kind(WAITING, "signal",
        "Wait. If you see that the first train stands, say so in the signal's menu",
        "Várjon. Ha látja, hogy az első vonat áll, jelezze a jelző menüjében"),
    "long-train": Kind(WAITING, "track",
        "Set its route out of this track before you let it in",
        "Előbb a kijárati vágányútját állítsa be, és csak azután engedje be"),
    "authority-wanted": Kind(WAITING, "signal",
        "Make sure that its way is clear and set, then authorise the driver in the train's menu",
        "Győződjön meg a vágányútról, majd hatalmazza fel a vezetőt a jármű menüjében"),
    "route-wanted": Kind(WAITING, "signal",
        "Set its route, or give the signal back to the route setter",
        "Állítsa be a vágányútját, vagy adja vissza a jelzőt az önműködő állításnak"),
    "release-wanted": Kind(WAITING, "signal",
        "Make sure that the train has left the route complete, then release it by force",
        "Győződjön meg arról, hogy a jármű egészében elhagyta a vágányutat, majd oldja fel kényszeroldással"),
    "report-stabling": Kind(WAITING, "train",
        "Make the report, and then acknowledge this",
        "Tegye meg a jelentést, majd nyugtázza ezt"),
    "track-reason": Kind(WAITING, "book",
        "Write the reason in the train log, and have the passengers told in person",
        "Írja be az okot a naplóba, és gondoskodjon az utasok élőszavas tájékoztatásáról"),
    "possession-overrun": Kind(WAITING, "track",
        "Ask the foreman when the work will end. End the possession only once the track is reported fit",
        "Kérdezze meg a munkavezetőt, mikor végez. A vágányzár csak járható pályán szüntethető meg"),
    "refit-overdue": Kind(WAITING, "detector",
        "Call the maintainers, and record the refitting once it is done",
        "Hívja a karbantartókat, és jegyezze be a visszaszerelést, ha megtörtént"),
    "permit-overdue": Kind(WAITING, "permit",
        "Call its holder. The protection stays until they report the work ended",
        "Hívja az engedély birtokosát. A lezárás a munka befejezésének jelentéséig megmarad"),
    "task-overdue": Kind(WAITING, "task",
        "Do the task or chase it up, and record it as done",
        "Végezze el vagy sürgesse meg a feladatot, majd jegyezze be"),
    "mail-delayed": Kind(WAITING, "order",
        "Give the order to the driver another way: hand it over, or dictate it",
        "Juttassa el a rendelkezést másképp: adja át, vagy diktálja le"),
    "hot-box-advisory": Kind(NOTICE, "train",
        "No stop is required. Tell the driver, and have the train watched at the next station",
        "Megállítani nem kell. Szóljon a mozdonyvezetőnek, és figyeltesse a vonatot a következő állomáson"),
    "feed-failed": Kind(NOTICE, "",
        "Go by the timetable, and report the feed's failure",
        "Dolgozzon a menetrend szerint, és jelentse az adatforrás hibáját"),
    "bad-text": Kind(NOTICE, "",
        "Have the site's announcement text corrected",
        "Javíttassa ki a helyszín bemondásának szövegét"),
}  # fmt: skip

_ON_A_RAILWAY = {
    "point-lost": (
        "Report the fault. Have the point inspected and clamped before any move, and call trains on",
        "Jelentse a hibát. Menet csak vizsgálat és biztonsági betét után, hívójelzéssel haladhat át rajta",
    ),
    "point-trailed": (
        "Report it and have it inspected. It must be clamped for every move until it is repaired",
        "Jelentse és vizsgáltassa meg. A javításig minden menethez biztonsági betéttel kell lezárni",
    ),
    "crossing-failed": (
        "Tell the neighbours and each driver bound for it, report the fault, and have flagmen posted",
        "Értesítse a szomszédokat és az érintett mozdonyvezetőket, jelentse a hibát, és kérjen jelzőőrt",
    ),
    "train-failed": (
        "Protect the train, and send an assisting engine to it on a written order",
        "Gondoskodjon a vonat fedezéséről, és írásbeli rendelkezéssel küldjön érte segélygépet",
    ),
}

_UNLISTED = Kind(FAULT, "", "Tell your supervisor", "Jelentse felettesének")
"""For one that another version has left in the log."""


def advised(alarm: Alarm, railway: bool) -> Alarm:
    """A copy, with what its kind says. That is not among the facts, so a newer wording reaches it."""
    kind, copy = KINDS.get(alarm.kind, _UNLISTED), Alarm()
    copy.CopyFrom(alarm)
    copy.priority, copy.element_kind = kind.priority, kind.about
    copy.next_step.en, copy.next_step.hu = (railway and _ON_A_RAILWAY.get(alarm.kind)) or (kind.en, kind.hu)
    return copy
