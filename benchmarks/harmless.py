"""Why each kind of mutant that passes the proof is harmless. One that is not explained here fails the run."""

from fnmatch import fnmatchcase

from mutation import Kind

ANY = "?*"

# A reason, and the mutants that it covers: the rule's title, the part, and the kinds of bit that it lacks.
_REASONS: dict[str, list[tuple[str, str, str]]] = {
    "It withholds a permission, so less can happen": [
        (ANY, "sets", "asked, working, powered, sound, whole, driving, overriding, looked, calling"),
        (ANY, "sets", "cancelling, forcing, forced, overlap running, warning lapsing, call-on running"),
        (ANY, "sets", "accepted, direction, reached, passed, by call-on, keys in"),
    ],
    "A restriction outlasts its cause, so less can happen": [
        (ANY, "clears", "lock *, held *, entered, doubted, shown, faulty, due back, put back, awaiting"),
        (ANY, "clears", "demanded, warned, unlocked"),
    ],
    "A rule that only restricts, or only raises an alarm, fires more often": [
        (rule, part, "*")
        for part in ("on", "off")
        for rule in (
            "* is passed at stop",
            "* is lost",
            "* puts * in fault",
            "time the loss of *",
            "* has not arrived *",
            "* stays locked at stop, as * has not arrived",
            "* does not clear by itself when its signal is mended",
            "* clears out of turn under *",
            "* fails under a call-on whose driver has not been told",
            "a train may have entered * unseen",
            "a light vehicle enters *",
            "the train ends the call-on over *",
            "no call-on over * while * is neither detected nor clamped",
            "close *",
            "a train on * warns *",
            "a train on * may pass *, and warns *",
        )
    ],
    "The route locks where it should be refused, but the rule that clears its signal asks again": [
        (rule, part, "clear, sound, working, blocking, direction, held *, due back, unlocked")
        for part in ("on", "off")
        for rule in ("reserve *", "reserve * for a call-on", "ask again for *")
    ],
    "Two routes may lock one element each way. It then cannot move, and only one can clear": [
        (rule, "off", "lock point, lock crossing, lock line")
        for rule in ("reserve *", "reserve * for a call-on")
    ],
    "A route is set again before its own overlap has gone, which then stays. The proof bars another's": [
        (rule, "off", "lock section overlap") for rule in ("reserve *", "reserve * for a call-on")
    ],
    "The lock on the signal only doubles another conflict, which the proof has found to be enough": [
        ("reserve *", "sets", "lock signal"),
        ("reserve * for a call-on", "sets", "lock signal"),
        ("reserve *", "off", "lock signal"),
        ("reserve * for a call-on", "off", "lock signal"),
    ],
    "The signal may clear later than was meant, but only once all its conditions hold": [
        (ANY, "sets", "setting"),
        ("* stays locked at stop, as * has not arrived", "clears", "asked"),
        ("* does not clear by itself when its signal is mended", "clears", "asked"),
    ],
    "A timer or a mark is left over. The rules that act on it check afresh, and reserving wipes it": [
        (ANY, "clears", "setting, cancelling, by call-on"),
        ("* is free again", "clears", "forced, forcing, passed, reached"),
        ("ask again for *", "clears", "forced, forcing, passed, reached"),
        ("* clears out of turn under *", "clears", "reached"),
        ("force *: the delay ends", "clears", "forcing"),
        ("release the overlap of *", "clears", "overlap running"),
        ("restart", "clears", "overlap running, warning lapsing"),
        ("* holds the train that warns *, which has stopped", "clears", "warning lapsing"),
    ],
    "A timer starts with no need. The rule at its end checks all that a release needs": [
        (rule, part, "*")
        for part in ("on", "off")
        for rule in ("cancel *: start the delay", "force *, which locks *: start the delay")
    ]
    + [("time the overlap of *", "on", "lock *"), ("time the overlap of *", "off", "overlap running")],
    "A call-on ends by time where it would have ended with its train, and never later than that time": [
        (ANY, "clears", "call-on running"),
        ("time the call-on over *, as no train can be seen passing", "on", "calling"),
        ("time the call-on over *, as no train can be seen passing", "off", "clear"),
    ],
    "A call-on stays over a point or a section without detection, which its exception allows": [
        ("a train may have entered * unseen", "clears", "calling"),
        ("* is lost", "clears", "calling"),
    ],
    "The place shows the wrong state, or misses a fault. Signals still need each point's own detection": [
        (ANY, "sets", "de-energised, missing, faulty"),
        (ANY, "clears", "de-energised, missing, sound"),
        ("* on", "off", "powered"),
        ("* is out of fault", "on", "faulty, sound"),
    ],
    "A point moves, or stays, when it need not. It is still clear, unheld and wanted no other way": [
        *(
            (f"throw * {why}", part, names)
            for why in ("by the operator", "by override", "for *", "back to rest")
            for part, names in (
                ("on", "sound, whole, due back"),
                ("off", "at, driving, lock point, due back"),
            )
        ),
        (ANY, "sets", "due back"),
        ("* is back at rest", "on", "at, due back"),
        ("* has not arrived *", "clears", "driving"),
    ],
    "A point is clamped the way that it is clamped already, or ordered. The proof bars the other way": [
        ("clamp *", "off", "clamped, driving"),
    ],
    "With no route set, the rules never settle. The interlocking ends, and its signals drop": [
        ("a train enters *", "on", "whole"),
    ],
    "A line turns when it need not. It is still empty, with no train bound for it": [
        ("turn *", "on", "direction, offered"),
        ("turn *", "off", "held barred, held block, held closed"),
    ],
    "The rule also fires where it has nothing left to do, or where its other guards are cause enough": [
        ("* is free again", "on", "*"),
        ("* is free again", "off", "lock *"),
        ("* fails, as * has not arrived", "on", "setting, whole"),
        ("* fails, as * has not arrived", "off", "at"),
        ("cancel *: release at once", "on", "whole"),
        ("cancel *: release after the delay", "on", "whole"),
        ("force *: release up to *, unless a train is on its points", "on", "lock section"),
        ("force *: release up to *, as the occupation of * is false", "on", "lock section"),
        ("the train on * reaches *", "on", "by call-on"),
        ("the train on * reaches *", "off", "reached"),
        ("the train on * has passed *", "off", "passed"),
        ("the train on * has arrived", "on", "lock section"),
        ("clear *", "off", "forced, cleared"),
        ("clear *", "on", "demanded, warned"),
        ("accept a train on *", "off", "accepted"),
        ("call on over *", "off", "cleared, forced"),
        ("open *", "on", "demanded"),
        ("no train comes to * over *", "on", "warned"),
        ("no train before * warns *", "on", "warned"),
        ("* holds the train that warns *", "off", "warning lapsing"),
    ],
}


def why_harmless(kind: Kind) -> str | None:
    for reason, covered in _REASONS.items():
        for rule, part, names in covered:
            if part == kind.part and rule in (ANY, kind.rule) and _is_among(kind.bit, names):
                return reason
    if kind.role not in ("", "before") and (kind.bit == "calling" or kind.rule.startswith("call on")):
        return "A train that is called on goes on sight, and needs neither flank nor overlap"
    if kind.role == "flank" and kind.bit in ("at", "cleared", "shunting", "lock point"):
        return "The flank has another protection behind this point, which the proof has found"
    return None


def _is_among(bit: str, names: str) -> bool:
    return any(fnmatchcase(bit, name) for name in names.split(", "))
