"""How a route's locks go: behind its train (G-07), by cancelling (G-08), by failing (G-10), or by force."""

from collections.abc import Iterable

from bakter_interlocking import bits, triggers
from bakter_interlocking.compiler.writer import Writer, aspects, countdowns, freed_by_override, progress
from bakter_interlocking.rules import expired
from bakter_interlocking.table.route import Claim, Route


def write(w: Writer) -> None:
    for route in w.table.locking:
        _follow_train(w, route)
        _arrive(w, route)
        _time_overlap(w, route)
        _doubt(w, route)
        _cancel(w, route)
        _fail(w, route)
        _force(w, route)
        _forget(w, route)


def _unlocked(route: Route, claims: Iterable[Claim]) -> list[str]:
    return [bits.whole(route.id), bits.setting(route.id), *aspects([route]), *map(route.lock, claims)]


def _sent_back(w: Writer, claims: Iterable[Claim]) -> list[str]:
    return [
        bits.due_back(claim.element)
        for claim in claims
        if claim.kind == "point" and w.site.points[claim.element].returns
        if claim.how != w.site.rest_of(claim.element)
    ]


def _section_lock(route: Route, index: int) -> str:
    return bits.lock("section", route.sections[index], "", route.id)


def _follow_train(w: Writer, route: Route) -> None:
    name, sections = route.id, route.sections
    reached = [bits.reached(section, name) for section in sections]
    passed = [bits.passed(section, name) for section in sections]
    w.rule(
        "G-07",
        f"a train enters {name}",
        on=[bits.whole(name), bits.occupied(sections[0])],
        off=[reached[0], passed[0]],
        sets=[bits.entered(name), reached[0]],
        clears=[bits.cancelling(name), bits.forcing(name)],
    )
    for index, section in enumerate(sections[1:], start=1):
        behind = [reached[index - 1], bits.occupied(sections[index - 1]), bits.occupied(section)]
        # Only a section that turns occupied counts, unless the train was called on into an occupied one.
        ways: list[tuple[str, list[str]]] = [(triggers.section_occupied(section), [])]
        if section not in route.needs_clear:
            ways.append(("", []))
        elif w.site.signals[route.entry].call_on and route.kind == "train":
            ways.append(("", [bits.by_call_on(name)]))
        for when, also in ways:
            w.rule(
                "G-07",
                f"the train on {name} reaches {section}",
                when=when,
                on=behind + also,
                off=[reached[index]],
                sets=[reached[index]],
                clears=[bits.forcing(name)],
            )
    for index, section in enumerate(sections):
        if index + 1 < len(sections):
            claims = [claim for claim in route.claims if claim.until == index]
            ahead = [reached[index + 1], bits.occupied(sections[index + 1])]
            w.rule(
                "G-07",
                f"the train on {name} has passed {section}",
                when=triggers.vacated(section),
                on=[reached[index], bits.clear(section), *ahead, *passed[:index][-1:]],
                off=[passed[index]],
                sets=[passed[index], *_sent_back(w, claims)],
                clears=_unlocked(route, claims),
            )
        w.rule(
            "G-07",
            f"{section} clears out of turn under {name}",
            when=triggers.vacated(section),
            on=[_section_lock(route, index), bits.clear(section)],
            off=[passed[index]],
            clears=[reached[index]],
            alarm=("out-of-turn", section),
        )


def _arrive(w: Writer, route: Route) -> None:
    """The last section is protected by the train that stands on it."""
    name, last = route.id, len(route.sections) - 1
    claims = [claim for claim in route.claims if claim.until == last]
    there = [_section_lock(route, last), bits.reached(route.sections[last], name)]
    approach = w.site.graph.approach(route.entry)
    w.rule(
        "G-07",
        f"the train on {name} has arrived",
        when="" if last else triggers.vacated(approach),
        on=[*there, bits.passed(route.sections[last - 1], name) if last else bits.clear(approach)],
        sets=_sent_back(w, claims),
        clears=_unlocked(route, claims),
    )


def _time_overlap(w: Writer, route: Route) -> None:
    last = len(route.sections) - 1
    claims = [claim for claim in route.claims if claim.until > last]
    if not claims:
        return
    running = w.timer(bits.overlap_running(route.id), w.site.practice.overlap_release)
    arrived = _section_lock(route, last)
    title = f"the overlap of {route.id}"
    w.rule("G-06", f"time {title}", on=[route.lock(claims[0])], off=[arrived, running], sets=[running])
    w.rule(
        "G-06",
        f"release {title}",
        when=expired(running),
        on=[running],
        off=[arrived],
        sets=_sent_back(w, claims),
        clears=[running, *_unlocked(route, claims)],
    )


def _doubt(w: Writer, route: Route) -> None:
    whole, doubted, first = bits.whole(route.id), bits.doubted(route.id), route.sections[0]
    title = f"a train may have entered {route.id} unseen"
    ended = [bits.cancelling(route.id), *aspects([route])]
    w.rule("G-14", title, when=triggers.LINK_LOST, on=[whole], sets=[doubted], clears=ended)
    unknown = [bits.clear(first), bits.occupied(first)]
    w.rule("G-14", title, on=[whole], off=[*unknown, doubted], sets=[doubted], clears=ended)


def _cancel(w: Writer, route: Route) -> None:
    name = route.id
    cancelling = w.timer(bits.cancelling(name), w.site.practice.release_delay)
    untouched = [bits.whole(name), bits.clear(route.sections[0])]
    unseen = bits.held("unproven", route.sections[0])
    in_use = [bits.entered(name), bits.doubted(name), unseen]
    approach = w.site.graph.approach(route.entry)
    # A light vehicle does not show, and a train that runs through has had this signal announced.
    before = [r for r in w.table.ending_at(route.entry) if r.kind == "train" and w.site.is_railway]
    coming = [bits.held("unproven", approach), *(bits.entered(r.id) for r in before)]
    cancel = triggers.cancel(name)
    w.rule(
        "G-08", f"cancel {name}: signal to stop", when=cancel, clears=[*aspects([route]), bits.setting(name)]
    )
    w.rule("SM-27", f"a light vehicle enters {name}", on=[cancelling, unseen], clears=[cancelling])
    for title, when, on, off in (
        ("at once", cancel, [*map(bits.clear, w.site.approach_sections(route.entry))], coming),
        ("after the delay", expired(cancelling), [cancelling], []),
    ):
        w.rule(
            "G-08",
            f"cancel {name}: release {title}",
            when=when,
            on=[*untouched, *on],
            off=in_use + off,
            sets=_sent_back(w, route.claims),
            clears=_unlocked(route, route.claims),
        )
    w.rule(
        "G-08",
        f"cancel {name}: start the delay",
        when=cancel,
        on=untouched,
        off=in_use,
        sets=[cancelling],
        clears=aspects([route]),
    )


def _fail(w: Writer, route: Route) -> None:
    name, setting = route.id, bits.setting(route.id)
    for point, position in route.detected.items():
        w.rule(
            "G-10",
            f"{name} fails, as {point} has not arrived",
            when=expired(setting),
            on=[setting, bits.whole(name)],
            off=[bits.at(point, position), bits.shown(name), bits.entered(name), bits.doubted(name)],
            sets=_sent_back(w, [claim for claim in route.claims if claim.element != point]),
            clears=_unlocked(route, route.claims),
            alarm=("route-failed", name, point),
        )
        w.rule(
            "G-10",
            f"{name} stays locked at stop, as {point} has not arrived",
            when=expired(setting),
            on=[setting],
            off=[bits.at(point, position)],
            clears=[bits.asked(name)],
            alarm=("route-failed", name, point),
        )
    w.rule("G-10", f"the points of {name} have had their time", when=expired(setting), clears=[setting])


def _force(w: Writer, route: Route) -> None:
    name, forced = route.id, bits.forced(route.id)
    forcing = w.timer(bits.forcing(name), w.site.practice.release_delay)
    for index, section in enumerate(route.sections):
        lock = _section_lock(route, index)
        w.rule(
            "SM-15",
            f"force {name}, which locks {section}: start the delay",
            when=triggers.force(name),
            on=[lock],
            off=[forcing, forced],
            sets=[forcing],
            clears=[*aspects([route]), bits.setting(name), bits.cancelling(name)],
        )
        claims = [claim for claim in route.claims if min(claim.until, len(route.sections) - 1) == index]
        under_train = [
            bits.clear(claim.element)
            for claim in claims
            if claim.kind == "section" and claim.role == "path"
            if any(piece in w.site.points for piece in w.site.sections[claim.element])
        ]
        if claims:
            w.rule(
                "SM-15",
                f"force {name}: release up to {section}, unless a train is on its points",
                on=[forced, lock, *under_train],
                sets=_sent_back(w, claims),
                clears=_unlocked(route, claims),
            )
        for point in freed_by_override(w.site, route, section):
            w.rule(
                "SM-16",
                f"force {name}: release up to {section}, as the occupation of {point} is false",
                on=[forced, lock, bits.overriding(point)],
                off=[bits.held("unproven", section)],
                sets=_sent_back(w, claims),
                clears=_unlocked(route, claims),
            )
    w.rule(
        "SM-15",
        f"force {name}: the delay ends",
        when=expired(forcing),
        on=[forcing],
        sets=[forced],
        clears=[forcing],
    )


def _forget(w: Writer, route: Route) -> None:
    name = route.id
    traces = [*progress(route), *countdowns(route), bits.shown(name), bits.doubted(name)]
    for trace in (bits.entered(name), bits.shown(name), bits.doubted(name), *countdowns(route)):
        w.rule("G-07", f"{name} is free again", on=[trace], off=route.locks, clears=traces)
