"""A stretch saved as a drill plays, checks what happened, and names what it cannot do again."""

from bakter.drill.loading import DrillReader
from bakter.drill.runner import VirtualStage, play
from bakter_cli.wiring import SERVICES
from history_bench import Recorded


def played(system, text):
    """The drill, and its failure."""
    path = system.folder / "saved.yaml"
    path.write_text(text, "utf-8")
    (drill,) = DrillReader([service.name for service in SERVICES]).find(str(path))
    return drill, play(drill, VirtualStage(drill, SERVICES))


def test_acts_faults_and_a_restart_among_timetabled_trams_come_out_the_same(tmp_path):
    system = Recorded(tmp_path, "hatar-ut", traffic=True)
    system.wait(600)
    reason = 'a "crack": #2 \\ {x}\u2028\x7f'
    system.act(f"track close alighting '{reason}'", by="night: shift", place="ulloi-ut")
    system.act("train add 9 --from from-ady-endre --to ady-endre --track I --at 10:14", place="ferde-utca")
    system.wait(30)
    system.act("field fail point V5")
    system.wait(60)
    system.kill("interlocking")
    system.start("interlocking")
    system.wait(200)
    made = system.call("make_drill", start=system.began + 590, until=system.now, title="A: bad\nmorning")
    drill, failure = played(system, made.text)
    assert (failure, list(made.not_reproduced), drill.spec.title) == (None, [], "A: bad\nmorning")
    acts = [step for step in drill.steps if step.act]
    verbs = ["track close", "train add", "field fail", "service kill", "service start"]
    assert [step.act.verb for step in acts] == verbs
    assert (acts[0].by, dict(acts[0].act.args)) == (
        "night: shift",
        {"track": "ulloi-ut/alighting", "reason": reason},
    )
    without_the_fault = played(system, made.text.replace("field fail", "field repair"))[1]
    assert without_the_fault.what == "point ferde-utca/V5"


def test_hours_into_a_period_the_drill_first_puts_the_site_as_it_was(tmp_path):
    system = Recorded(tmp_path, "mester-utca")
    for act in ("field fail signal C", "signal hold A cleaning", "field train 7 --at A"):
        system.act(act, by="early")
    system.wait(6 * 3600)
    start = system.now
    system.act("signal release A", by="early")
    system.wait(10)
    system.act("field repair signal C")
    system.act("route set A I")
    system.wait(120)
    made = system.call("make_drill", start=start - 1, until=system.now)
    drill, failure = played(system, made.text)
    assert (failure, [note.en for note in made.not_reproduced]) == (None, [])
    assert drill.start > system.began + 3600
    assert "train 7: standing empty at=mester-utca/I" in made.text and "A cleaning" in made.text


def test_what_comes_out_otherwise_is_named_and_the_rest_still_plays(tmp_path):
    system = Recorded(tmp_path, "mester-utca")
    system.act("point clamp V3 straight the fitter --confirm")
    system.wait(6 * 3600)
    system.act("point unclamp V3 --confirm")
    system.act("signal hold B")
    system.wait(10)
    made = system.call("make_drill", start=system.now - 200, until=system.now)
    state, act = (note.en for note in made.not_reproduced)
    assert state.startswith("15:56:50 point mester-utca/V3 was 'straight") and "clamped" in state
    assert act.startswith("16:00:00 'point unclamp V3 --confirm' is left out: ")
    assert "# Not reproduced:\n# - 15:56:50 point" in made.text
    assert (made.acts, played(system, made.text)[1]) == (1, None)


def test_the_same_things_a_little_later_are_told_as_a_shift(tmp_path):
    # With another seed the trams came at other moments, as real ones would.
    system = Recorded(tmp_path, "mester-utca", traffic=True, seed=5)
    system.wait(600)
    made = system.call("make_drill", start=system.began, until=system.now)
    assert "s sooner or later" in made.not_reproduced[0].en
    assert made.checks and played(system, made.text)[1] is None
