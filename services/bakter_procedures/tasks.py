"""Reports that the site file lists, and the tasks that follow from each."""

from collections.abc import Iterator, Mapping
from functools import partial

from bakter.runtime.facts import with_prefix
from bakter.v1.matters_pb2 import Matter
from bakter_procedures.desk import LATE_TASK, Desk, kept, step, texts_of
from bakter_procedures.drafts import Drafts
from bakter_procedures.records import Task
from bakter_procedures.texts import as_text, both, joined

_TRIGGERS = {"attendant-on": ("equipment", "attended"), "crossing-failed": ("crossing", "unusable")}
_MOST, _FACT = 200, "reported "
_LASTS = 10.0
"""A crossing is unusable for a moment whenever its service starts."""


class Tasks:
    def __init__(self, desk: Desk) -> None:
        self._desk, self._drafts = desk, Drafts()
        self._since: dict[str, float] = {}
        """When each cause of a report began to show. Zero once it is reported."""

    def restore(self, facts: Mapping[str, str]) -> None:
        self._since = {key: 0.0 for key, _ in with_prefix(facts, _FACT)}

    def moments(self) -> list[float]:
        lasting = [since + _LASTS for since in self._since.values() if since]
        return [*lasting, *(task.due_by for task in self._desk.tasks.values())]

    def report(self, kind: str, element: str, args: Mapping[str, str]) -> None:
        desk, spec = self._desk, self._desk.spec.reports[kind]
        about = joined([desk.texts.name(element), as_text(spec.title)], ": ")
        added = [as_text(args["text"])] if "text" in args else []
        added += [as_text(f"({float(args['takes']) / 60:g} min)")] if "takes" in args else []
        added += [desk.texts.say("reported-by", name=args["by"])] if "by" in args else []
        about, places = (
            joined([about, joined(added)], ". ") if added else about,
            [desk.place_for(element), *spec.logged_at],
        )
        if not spec.when:
            desk.enter(about, places, element, spec.books)
        for task in spec.then if float(args.get("takes", "inf")) > spec.over else ():
            key, due_by = desk.tasks.next_id(desk.out), task.within and desk.now + task.within
            title = kept(as_text(task.title))
            desk.tasks[key] = Task(key, title, kept(about), task.by, spec.rule, places, ["train"], due_by)
        for old in list(desk.tasks)[:-_MOST]:
            del desk.tasks[old]

    def finish(self, args: Mapping[str, str]) -> None:
        desk = self._desk
        task = desk.tasks.pop(desk.tasks.named(args["task"]).id)
        done = desk.texts.say("task-done", task=both(*task.title))
        text = joined(
            [both(*task.about), joined([done, *([as_text(args["text"])] if "text" in args else [])])], " – "
        )
        desk.enter(text, task.places, task.id, task.books)

    def review(self) -> None:
        desk = self._desk
        if desk.picture.is_whole:
            self._report_unasked()
        late = [task for task in desk.tasks.values() if 0 < task.due_by <= desk.now]
        for task in late:
            text = both(f"{task.id} is overdue: {task.title[0]}", f"{task.id} késik: {task.title[1]}")
            desk.alarms.raise_(desk.out, LATE_TASK, task.id, (task.rule,), text)
        desk.alarms.keep_only(desk.out, LATE_TASK, [task.id for task in late])

    def _report_unasked(self) -> None:
        desk, showing = self._desk, dict[str, tuple[str, str]]()
        for kind, spec in desk.spec.reports.items():
            about, word = _TRIGGERS.get(spec.when or "", ("", ""))
            names = desk.site.crossings if about == "crossing" else desk.site.places
            showing |= {f"{kind} {n}": (kind, n) for n in names if desk.picture.shows(about, n, word)}
        for key in sorted(self._since.keys() - showing.keys()):
            if not self._since.pop(key):
                desk.out.facts[_FACT + key] = None
        for key, (kind, name) in showing.items():
            if (since := self._since.setdefault(key, desk.now)) and since + _LASTS <= desk.now:
                self._since[key], desk.out.facts[_FACT + key] = 0.0, "yes"
                self.report(kind, name, {})

    def matters(self) -> Iterator[Matter]:
        self._drafts.begin()
        for task in self._desk.tasks.values():
            state = "overdue" if 0 < task.due_by <= self._desk.now else "open"
            yield self._drafts.of(task.id, state, partial(self._matter, task, state))

    def _matter(self, task: Task, state: str) -> Matter:
        by = [as_text(f"→ {self._desk.texts.clock(task.due_by)}")] if task.due_by else []
        return Matter(
            kind="task",
            id=task.id,
            title=both(*task.title),
            words=[state, f"post={task.post}"],
            lines=[*texts_of([task.about]), *by],
            steps=[step(f"task done {task.id}", ("It is done", "Megtörtént"), task.post)],
            open=True,
        )
