"""Reports that the site file lists, and the tasks that follow from each."""

from collections.abc import Iterator, Mapping

from bakter.v1.events_pb2 import ElementState
from bakter.v1.matters_pb2 import Matter
from bakter_procedures.desk import LATE_TASK, Desk, kept, step, texts_of
from bakter_procedures.records import Task
from bakter_procedures.texts import as_text, both, joined

_TRIGGERS = {"attendant-on": ("equipment", "attended"), "crossing-failed": ("crossing", "unusable")}
_MOST = 200


class Tasks:
    def __init__(self, desk: Desk) -> None:
        self._desk = desk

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

    def follow(self, element: ElementState) -> None:
        """Call it before the picture takes the element."""
        for kind, spec in self._desk.spec.reports.items():
            about, word = _TRIGGERS.get(spec.when or "", ("", ""))
            is_new = word in element.words and not self._desk.picture.shows(about, element.name, word)
            name = self._desk.texts.name(element.name).en if element.kind == about and is_new else ""
            if name and not any(
                t.rule == spec.rule and t.about[0].startswith(f"{name}:") for t in self._desk.tasks.values()
            ):
                self.report(kind, element.name, {})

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
        late = [task for task in desk.tasks.values() if 0 < task.due_by <= desk.now]
        for task in late:
            text = both(f"{task.id} is overdue: {task.title[0]}", f"{task.id} késik: {task.title[1]}")
            desk.alarms.raise_(desk.out, LATE_TASK, task.id, (task.rule,), text)
        desk.alarms.keep_only(desk.out, LATE_TASK, [task.id for task in late])

    def matters(self) -> Iterator[Matter]:
        for task in self._desk.tasks.values():
            by = [as_text(f"→ {self._desk.texts.clock(task.due_by)}")] if task.due_by else []
            yield Matter(
                kind="task",
                id=task.id,
                title=both(*task.title),
                words=["overdue" if 0 < task.due_by <= self._desk.now else "open", f"post={task.post}"],
                lines=[*texts_of([task.about]), *by],
                steps=[step(f"task done {task.id}", ("It is done", "Megtörtént"), task.post)],
                open=True,
            )
