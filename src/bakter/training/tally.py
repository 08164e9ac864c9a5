"""What a training comes to, and how much of that its trainee is told."""

from collections import Counter

from bakter.v1.training_pb2 import Training, TrainingTally

BRIEFING, RUNNING, ENDED = "briefing", "running", "ended"
OPEN = ("waiting", "due")


def count(training: Training) -> None:
    found = [(task.result, set(task.rules)) for task in training.tasks]
    for note in training.log:
        if note.kind in ("refused", "needless", "hazard"):
            found.append((note.kind, {rule for why in note.reasons for rule in why.rules}))
    del training.rules[:]
    for rule in sorted({rule for _, rules in found for rule in rules}):
        training.rules.append(_tally(rule, Counter(kind for kind, rules in found if rule in rules)))
    training.total.CopyFrom(_tally("", Counter(kind for kind, _ in found)))
    training.clean = training.stage == ENDED and all(kind == "done" for kind, _ in found)


def close(training: Training, ending: str, now: float) -> None:
    training.stage, training.ending, training.ended = ENDED, ending, now
    for task in training.tasks:
        if task.result in OPEN:
            task.result = "missed"
    count(training)


def for_trainee(training: Training) -> Training:
    """Without the answers, while they could still be used."""
    if training.stage == ENDED:
        return training
    told = summary(training)
    told.ClearField("total")
    told.tasks.extend(
        task
        for task in training.tasks
        if task.result == "missed" or (training.hints and task.result == "due")
    )
    told.log.extend(note for note in training.log if note.kind in ("message", "stand-in"))
    return told


def summary(training: Training) -> Training:
    short = Training()
    short.CopyFrom(training)
    del short.tasks[:], short.log[:], short.rules[:]
    return short


def _tally(rule: str, kinds: Counter[str]) -> TrainingTally:
    return TrainingTally(
        rule=rule,
        done=kinds["done"],
        late=kinds["late"],
        missed=kinds["missed"],
        refused=kinds["refused"],
        needless=kinds["needless"],
        hazards=kinds["hazard"],
    )
