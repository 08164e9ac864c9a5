"""What every part of the procedures shares: the site, the records, and the ways of saying and refusing."""

from collections.abc import Iterable
from functools import lru_cache

from bakter.names import find, place_of
from bakter.runtime.alarms import Alarms
from bakter.runtime.core import PROCEDURES, Decision, Refused, reason, unknown_name
from bakter.site.model import Site
from bakter.v1.acts_pb2 import Reason
from bakter.v1.events_pb2 import Event, Notice, TrainState
from bakter.v1.matters_pb2 import Step
from bakter.v1.text_pb2 import Text
from bakter_procedures.picture import Picture
from bakter_procedures.records import Item, Order, Permit, Register, Run, Said, Shift, Task, Vehicle
from bakter_procedures.texts import Texts, both

CREW = "crew"
OVERDUE, LATE_TASK, MAIL_DELAYED = "permit-overdue", "task-overdue", "mail-delayed"


class Desk:
    def __init__(self, site: Site) -> None:
        self.site, self.spec, self.texts, self.picture = (
            site,
            site.spec.procedures,
            Texts(site),
            Picture(site),
        )
        self.alarms = Alarms(PROCEDURES, lasting=(OVERDUE, LATE_TASK, MAIL_DELAYED))
        self.runs = Register("run", "vonat", Run)
        self.permits = Register("permit", "engedély", Permit, "P")
        self.orders = Register("order", "rendelkezés", Order, "R")
        self.items = Register("item", "kulcs vagy eszköz", Item)
        self.vehicles = Register("vehicle", "visszahagyott jármű", Vehicle)
        self.tasks = Register("task", "teendő", Task, "T")
        self.shifts = Register("shift", "szolgálat", Shift)
        self.recorder_works = True
        self.out = Decision(0, 0)

    @property
    def now(self) -> float:
        return self.out.now

    @property
    def controller(self) -> str:
        return next(iter(self.spec.posts))

    def forget_what_the_site_lacks(self) -> None:
        """After its file has been changed."""
        spec = self.spec
        for run in self.runs.values():
            run.legs = [leg for leg in run.legs if leg.section in spec.sections]
        for key in [key for key, permit in self.permits.items() if permit.kind not in spec.permits]:
            del self.permits[key]
        for key in [key for key, task in self.tasks.items() if task.post not in spec.posts]:
            self.tasks[key].post = next(iter(spec.posts), "")
        for key in self.shifts.keys() - spec.posts.keys():
            del self.shifts[key]

    def train(self, run: Run) -> TrainState | None:
        return self.picture.trains.get(run.id)

    def run_of(self, number: str) -> Run | None:
        """A train that is due later than its messages are wanted is taken up when it is named."""
        if run := next((run for run in self.runs.values() if run.number == number), None):
            return run
        trains = [train for train in self.picture.trains.values() if train.number == number]
        return Run(min(trains, key=lambda train: train.enters).id, number) if trains else None

    def run_numbered(self, number: str) -> Run:
        if run := self.run_of(number):
            return run
        known = sorted({train.number for train in self.picture.trains.values()})
        en, hu = (
            f"There is no train {number} in the next hour's plan",
            f"Nincs {number} számú vonat a tervben",
        )
        raise Refused(unknown_name(number, known, en, hu))

    def keeper_name(self, keeper: str) -> Text:
        run = self.runs.get(keeper)
        return both(f"the crew of {run.number}", f"{run.number} személyzete") if run else both(keeper, keeper)

    def track(self, given: str) -> str:
        return find("track", given, self.site.tracks)

    def place_for(self, element: str) -> str:
        return element if element in self.site.places else place_of(element)

    def enter(
        self, text: Text, places: Iterable[str], train: str = "", books: Iterable[str] = ("train",)
    ) -> None:
        notice = Notice(kind="procedure", train=train, text=text, books=books, places=places)
        self.out.events.append(Event(notice=notice))
        self.out.remark = text


@lru_cache(maxsize=1024)
def lacking(rule: str, element: str, en: str, hu: str) -> Reason:
    """Every review finds the same few. They are shared, so nobody may change one."""
    return reason((rule or "G-15",), element, en, hu)


def refuse(reasons: Iterable[Reason]) -> None:
    if found := list(reasons):
        raise Refused(*found)


def step(
    act: str,
    title: tuple[str, str],
    post: str,
    missing: Iterable[Reason] = (),
    due: bool = True,
    asks: str = "",
) -> Step:
    """Equal steps are one object, which nobody may change."""
    return _step(act, title, post, tuple([(why.text.en, why.text.hu) for why in missing]), due, asks)


@lru_cache(maxsize=1024)
def _step(
    act: str, title: tuple[str, str], post: str, missing: tuple[tuple[str, str], ...], due: bool, asks: str
) -> Step:
    waits_for = [both(*why) for why in missing]
    return Step(act=act, title=both(*title), post=post, waits_for=waits_for, due=due, asks=asks)


def kept(text: Text) -> Said:
    return [text.en, text.hu]


def texts_of(said: Iterable[Said]) -> list[Text]:
    return [both(*each) for each in said]
