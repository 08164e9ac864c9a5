"""Whatever people and services ask for, an observed site orders nothing, and says so."""

import pytest

from bakter.acts.grammar import FORMS, PASSAGE
from bakter.runtime.core import CROSSINGS, FIELD, HOTBOX, INTERLOCKING
from bakter.runtime.facts import to_fact
from bakter.v1 import field_pb2 as field
from bakter.v1.acts_pb2 import OUTCOME_REFUSED, Act, Command
from bakter.v1.link_pb2 import Frame
from bakter.v1.readings_pb2 import Axle, Passage
from bakter_simulator.external.elements import Nonsense, elements_of
from bakter_simulator.external.positions import check_position
from bench import bundled
from observed_bench import Observed, Railway


def beside(site):
    return Observed(site).hears(Railway(site))


def test_no_order_of_any_kind_passes_the_bridge():
    observed = beside("szajol-mezotur")
    host, names = observed.system.hosts[FIELD], {name for _, name in elements_of(observed.site)}
    epoch = observed.system.hosts[INTERLOCKING].epoch
    for wanted in field.Order.DESCRIPTOR.oneofs_by_name["wanted"].fields:
        for name in names:
            order = field.Order(element=name)
            getattr(order, wanted.name).SetInParent()
            host.receive(Frame(sender=INTERLOCKING, epoch=epoch, order=order))
    for service in list(observed.system.hosts):
        observed.restart(service)
    assert not observed.to_adapter


def test_every_act_that_would_work_the_equipment_is_refused_with_the_reason():
    observed = beside("szajol-mezotur")
    verbs = {verb for verb, form in FORMS.items() if form.service in (INTERLOCKING, CROSSINGS, FIELD)}
    for verb in verbs - {"attendant", "visibility"} | {"setter", "train authorise"}:
        reply = observed.system.do(Act(verb=verb), "operator")
        assert reply.outcome == OUTCOME_REFUSED, verb
        assert "another interlocking works it" in reply.reasons[0].text.en
    observed.do("visibility poor")


def test_a_lost_service_raises_no_alarm_about_crossings_that_bakter_never_closed():
    observed = beside("szajol-mezotur")
    observed.restart(INTERLOCKING, after=900)
    assert not observed.alarms()


def test_a_silent_adapter_leaves_everything_unknown():
    observed = beside("szajol-mezotur")
    observed.expect("track III", "clear")
    observed.system.kill("adapter")
    observed.expect("track III", "unknown")
    assert observed.alarms() == {"no-adapter"}


def hot_train(degrees, answered):
    """The railway's controller never stops it. The passage comes as from a detector of its own."""
    site = "kiskoros-kiskunhalas"
    railway = Railway(site)
    railway.do("field train 4522 --at soltvadkert/V1 --length 300")
    railway.do("route set soltvadkert/V1 1090", "route set pirto/A I", "route set pirto/V1 1220")
    detector = railway.site.detectors["HJ"].track
    railway.until("train 4522", f"at={railway.site.graph.section_of(detector)}", step=1)
    passes = railway.system.now + 10
    railway.wait(600)
    observed = Observed(site).hears(railway, positions=True)
    observed.wait(passes - observed.start)
    passage = Passage(id="a", direction="even", axles=[Axle(left=degrees, right=degrees)])
    passage.axles.extend([Axle(left=30, right=31)] * 7)
    act = Act(verb=PASSAGE, args={"detector": "HJ", "passage": to_fact(passage)})
    observed.system.hosts[HOTBOX].receive(Frame(sender="gateway", command=Command(id="x", act=act)))
    observed.system.settle()
    if answered:
        observed.do("hotbox told H1 signals", "hotbox told H1 driver")
    return observed


def sheets(observed):
    return [event.hotbox for event in observed.events if event.hotbox.id]


@pytest.mark.parametrize(("degrees", "advice"), [(120, "Put to stop the block signals of"), (85, "Pirtó V1")])
def test_a_hot_box_names_the_signals_first_and_claims_no_stop(degrees, advice):
    observed = hot_train(degrees, answered=False)
    sheet = sheets(observed)[-1]
    assert (sheet.train, sheet.stage) == ("4522", "advised")
    assert (sheet.tasks[0].id, sheet.tasks[0].due) == ("signals", True)
    assert advice in sheet.tasks[0].title.en
    observed.wait(600)
    assert not [event for event in observed.events if event.element.holds]
    for sheet in sheets(observed):
        assert sheet.stage in ("advised", "gone")
        assert not any(claim in str(sheet) for claim in ("Signals held", "been stopped", "being stopped"))


def test_a_train_that_runs_past_its_stop_makes_the_signals_a_task_again():
    observed = hot_train(120, answered=True)
    first = sheets(observed)[-1]
    assert first.tasks[0].done_by
    assert not first.sounding
    observed.until("hotbox H1", "due=signals", step=1)
    again = sheets(observed)[-1]
    assert again.sounding
    assert again.tasks[0].title != first.tasks[0].title


def test_a_sheet_that_is_closed_without_its_signals_task_is_never_escalated():
    observed = hot_train(85, answered=False)
    observed.do("hotbox told H1 driver", "hotbox inspect H1 sound", "hotbox ready H1 none")
    observed.do("hotbox told H1 stations-ahead", "hotbox told H1 conditions", "hotbox release H1 --confirm")
    while due := [task.act for task in sheets(observed)[-1].tasks if task.due]:
        observed.do(due[0])
    observed.wait(observed.site.spec.hotbox.tell_within + 1)
    last = sheets(observed)[-1]
    assert (last.stage, last.escalations) == ("closed", 0)


@pytest.mark.parametrize(
    ("wrong", "told"),
    [
        ({"number": "a b"}, "letters, digits"),
        ({"piece": "I"}, "nearest: mester-utca/I"),
        ({"heading": "toe"}, "must be a or b"),
        ({"vehicle": {"length": float("nan")}}, "its length"),
    ],
)
def test_a_position_that_makes_no_sense_is_explained(wrong, told):
    sighting = {"number": "1", "piece": "mester-utca/I", "heading": "a"} | wrong
    with pytest.raises(Nonsense, match=told):
        check_position(bundled("mester-utca").graph, field.Report(element="x", sighting=sighting))
