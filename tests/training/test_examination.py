"""Exercises on the virtual clock: what a trainee does, and the report that comes of it."""

from functools import cache

import pytest

from bakter.acts.parsing import parse_act
from bakter.document import read_document
from bakter.drill.loading import DrillReader
from bakter.drill.runner import VirtualStage, play
from bakter.errors import BadFile
from bakter.site.loading import bundled_sites, load_site
from bakter.training.catalogue import exercise_files, read_catalogue
from bakter.training.examination import Examination
from bakter.training.tally import for_trainee
from bakter.v1.acts_pb2 import OUTCOME_DONE
from bakter.v1.training_pb2 import Training
from bakter_cli.wiring import SERVICES

READER = DrillReader([service.name for service in SERVICES])
site_of = cache(load_site)
FILES = [(site, file) for site in bundled_sites() for file in exercise_files(site_of(site))]
every_exercise = pytest.mark.parametrize(("site", "file"), FILES, ids=[file.stem for _, file in FILES])
EXERCISE = """
site: mester-utca
exercise:
  title: {en: Two trams, hu: Két villamos}
  brief: {en: Receive them., hu: Fogadja őket.}
  time_allowed: 10m
  grace: 30s
  allowed: [arrow, signal stop B]
steps:
  - do: field train 1 --at A
  - do: route set A I
    task: {en: Receive it, hu: Fogadás, rules: [MU-01], within: 20s}
  - wait: 1m
  - say: {en: Ready, hu: Kész}
  - do: route set B haller
    task: {en: Send it out, hu: Indítás, rules: [MU-01, MU-02], within: 20s, on_cue: true}
  - do: track close II
    task: {en: Close II, hu: Lezárás, rules: [G-04], within: 40s, alternatives: [signal hold C]}
  - wait: 5s
"""


@cache
def bundled(site, file):
    return READER.read(read_document(file), site_of(site))


class Sitting:
    def __init__(self, drill):
        self.drill, self.system = drill, VirtualStage(drill, SERVICES).system
        self.report = Training(trainee="anna")
        self.examination = Examination(drill, self.system, self.report)
        self.system.wait(drill.spec.exercise.lead_in)
        self.examination.begin()

    def do(self, act, by="anna"):
        act = parse_act(self.drill.site, act, self.drill.spec.place or "") if isinstance(act, str) else act
        self.examination.acted(by, act, reply := self.system.do(act, by))
        return reply.outcome == OUTCOME_DONE

    def finish(self):
        while self.report.stage != "ended":
            self.system.wait(10)
        return self.report

    def kinds(self):
        return [note.kind for note in self.report.log if note.kind not in ("script", "message")]

    def results(self):
        return [task.result for task in self.report.tasks]


@pytest.fixture
def written(tmp_path):
    def written(old="", new=""):
        assert old in EXERCISE
        (file := tmp_path / "two-trams.yaml").write_text(EXERCISE.replace(old, new, 1), "utf-8")
        return READER.read(read_document(file), site_of("mester-utca"))

    return written


@pytest.fixture
def sitting(written):
    return Sitting(written())


@pytest.mark.parametrize("site", bundled_sites())
def test_each_site_has_two_exercises(site):
    catalogue = read_catalogue(site_of(site), READER)
    assert len(catalogue.drills) >= 2
    assert catalogue.problems == []


@every_exercise
def test_an_exercise_plays_as_a_drill(site, file):
    drill = bundled(site, file)
    assert play(drill, VirtualStage(drill, SERVICES)) is None


@every_exercise
def test_a_model_trainee_who_takes_a_while_over_each_act_gets_a_clean_report(site, file):
    sitting = Sitting(drill := bundled(site, file))
    for step, task in zip((step for step in drill.steps if step.task), sitting.report.tasks, strict=True):
        while task.result == "waiting":
            sitting.system.wait(1)
        sitting.system.wait(20)
        assert sitting.do(step.act), step.act.line
    report = sitting.finish()
    assert (report.ending, set(sitting.results()), set(sitting.kinds())) == ("completed", {"done"}, {"task"})
    assert report.clean
    assert [note.act for note in report.log if note.reasons] == []


@every_exercise
def test_an_idle_trainee_misses_every_task_and_the_script_can_do_each_of_them(site, file):
    sitting = Sitting(drill := bundled(site, file))
    report = sitting.finish()
    assert (report.ending, report.clean) == ("completed", False)
    assert report.total.missed == len(report.tasks) == sitting.kinds().count("stand-in")
    assert {tally.rule for tally in report.rules if tally.missed} == set(drill.rules)
    assert [note.act for note in report.log if note.reasons] == []


def test_done_late_and_missed_are_counted_by_rule(sitting):
    sitting.system.wait(19)
    sitting.do("route set A I")
    sitting.system.wait(61 + 25)
    sitting.do("route set B haller")
    report = sitting.finish()
    assert sitting.results() == ["done", "late", "missed"]
    by_rule = {tally.rule: (tally.done, tally.late, tally.missed) for tally in report.rules}
    assert by_rule == {"G-04": (0, 0, 1), "MU-01": (1, 1, 0), "MU-02": (0, 1, 0)}
    assert "closed" in sitting.system.view.words("track", "mester-utca/II")


def test_tasks_count_in_any_order_by_any_name_and_ahead_of_time(sitting):
    assert sitting.do("signal hold C to be safe")
    assert sitting.do("route set A D")
    sitting.system.wait(62)
    assert sitting.do("route set B haller --store")
    assert sitting.finish().clean


def test_a_task_on_cue_does_not_count_before_its_cue(sitting):
    sitting.do("route set A I")
    sitting.system.wait(50)
    assert sitting.do("route set B haller")
    sitting.finish()
    assert sitting.results()[1] == "missed"
    assert sitting.report.total.needless == 1


def test_a_train_let_go_before_its_driver_knows_of_the_failed_crossing_is_no_clean_report():
    sitting = Sitting(bundled(*next(each for each in FILES if each[1].stem == "failed-crossing")))
    *tellings, departure = (step.act for step in sitting.drill.steps if step.task)
    assert all(sitting.do(act) for act in (departure, *tellings))
    assert not sitting.finish().clean
    assert sitting.results() == ["done"] * len(tellings) + ["missed"]


def test_another_route_is_no_answer(sitting):
    assert sitting.do("route set A II")
    assert (sitting.results()[0], sitting.kinds()) == ("due", ["needless"])


@pytest.mark.parametrize(
    ("act", "by", "kinds", "clean"),
    [
        ("point throw V3 diverging", "anna", ["refused"], False),
        ("signal hold H1", "anna", ["needless"], False),
        ("signal stop B", "anna", ["allowed"], True),
        ("arrow mester-utca left", "anna", ["allowed"], True),
        ("train hold 99", "anna", [], True),
        ("signal hold H1", "teacher", ["instructor"], True),
        ("field fail signal H1", "anna", ["instructor"], True),
    ],
)
def test_what_else_is_done(sitting, act, by, kinds, clean):
    sitting.do("route set A I")
    sitting.do(act, by)
    assert sitting.kinds()[1:] == kinds
    sitting.system.wait(62)
    assert sitting.do("route set B haller") and sitting.do("track close II")
    report = sitting.finish()
    assert report.clean == clean
    assert any(tally.refused for tally in report.rules if tally.rule == "G-04") == (kinds == ["refused"])


def test_an_instructors_act_does_no_task(sitting):
    assert sitting.do("route set A I", by="teacher")
    assert sitting.results()[0] == "due"


def test_a_hazard_is_reported(sitting):
    for act in ("field fail blades V5", "field train 2 --at D", "route set D korut"):
        assert sitting.do(act, by="teacher")
    report = sitting.finish()
    assert report.total.hazards == 1
    assert ["V5" in note.text.hu for note in report.log if note.kind == "hazard"] == [True]


def test_when_the_time_is_up_all_that_is_left_is_missed(written):
    sitting = Sitting(written("time_allowed: 10m", "time_allowed: 70s"))
    sitting.do("route set A I")
    report = sitting.finish()
    assert (report.ending, report.ended - report.begins) == ("time-up", 70)
    assert sitting.results() == ["done", "missed", "missed"]


def test_a_trainee_is_told_no_answer_before_the_end(sitting):
    assert "route set" not in str(for_trainee(sitting.report))
    sitting.report.hints = True
    assert [task.title.en for task in for_trainee(sitting.report).tasks] == ["Receive it"]
    assert len(for_trainee(sitting.finish()).tasks) == 3


@pytest.mark.parametrize(
    ("old", "new", "line", "cause"),
    [
        ("[signal hold C]", "[signal hold X]", 18, "X"),
        ("[arrow, ", "[arow, ", 8, "there is no act"),
        ("grace: 30s", "role: king", 7, "king"),
        ("grace: 30s", "lead_in: 1m", 7, "before the lead-in ends"),
        ("time_allowed: 10m", "time_allowed: 1m", 6, "all the time allowed"),
        ("field train 1 --at A", "service kill points", 10, "does not work in an exercise"),
        (", hu: Fogadás", "", 12, "'hu' is missing"),
        (EXERCISE[EXERCISE.index("exercise:") : EXERCISE.index("steps:")], "", 6, "needs the key 'exercise'"),
    ],
)
def test_a_mistake_in_an_exercise_is_named_with_its_line(written, old, new, line, cause):
    with pytest.raises(BadFile, match=cause) as raised:
        written(old, new)
    assert raised.value.line == line


def test_as_a_drill_it_fails_if_the_trainees_role_may_not_do_a_task(written):
    drill = written("grace: 30s", "role: crew")
    assert "G-17" in play(drill, VirtualStage(drill, SERVICES)).found
