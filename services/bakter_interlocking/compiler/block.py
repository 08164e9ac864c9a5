"""The open line: its direction, the neighbour's trains, and block signals that clear by themselves."""

from bakter.site.lines import WAYS, Line, opposite
from bakter_interlocking import bits, triggers
from bakter_interlocking.compiler.conditions import conditions
from bakter_interlocking.compiler.warning import ready_crossings
from bakter_interlocking.compiler.writer import Writer, proceeds
from bakter_interlocking.table.route import Route


def write(w: Writer) -> None:
    for name, line in w.site.lines.items():
        w.at_rest.add(bits.direction(name, line.spec.rests))
        blocking = bits.blocking(name)
        w.rule("G-02", f"the block of {name} works", when=triggers.block_working(name), sets=[blocking])
        w.rule(
            "SM-21",
            f"the block of {name} has failed, or is silent",
            when=triggers.block_failed(name),
            clears=[blocking, *proceeds(w.table.on_line(name))],
        )
        for way in WAYS:
            _turn(w, line, way, triggers.turn(name, way), [], [])
            _turn_for_the_way_back(w, line, way)
        if line.inward:
            _neighbour(w, line)
    for route in w.table:
        if route.kind == "block":
            _block_signal(w, route)


def _turn(w: Writer, line: Line, way: str, when: str, on: list[str], off: list[str]) -> None:
    """SM-03: only with the line empty, and no train bound for it."""
    name, before = line.name, opposite(way)
    against = [route for route in w.table.on_line(name) if route.way == before]
    bound = [bits.lock("line", name, before, route.id) for route in against if route.kind != "block"]
    w.rule(
        "SM-03",
        f"turn {name} {way}",
        when=when,
        on=[*on, bits.direction(name, before), *map(bits.clear, w.site.held_by_direction(line, before))],
        off=[*off, *bound, bits.accepted(name), *(bits.held("unproven", s) for s in line.sections)],
        sets=[bits.direction(name, way)],
        clears=[bits.direction(name, before), *proceeds(route for route in against if route.kind == "block")],
    )


def _turn_for_the_way_back(w: Writer, line: Line, way: str) -> None:
    """No route starts beyond a fixed signal, so the train that comes out of that station turns the line."""
    last = line.steps(way)[-1]
    if w.site.ends_routes(last) in w.site.fixed_signals:
        neck = w.site.graph.section_of(w.site.graph.after(last)[0].piece)
        _turn(w, line, opposite(way), triggers.section_occupied(neck), [], [])


def _neighbour(w: Writer, line: Line) -> None:
    """SM-04: the neighbour offers each train, and the direction stays until it is on the line."""
    name = line.name
    offered, accepted = bits.offered(name), bits.accepted(name)
    w.rule("SM-04", f"a train is offered on {name}", when=triggers.offer(name), sets=[offered])
    w.rule("SM-04", f"the offer on {name} ends", when=triggers.offer_ended(name), clears=[offered, accepted])
    held = [bits.held("barred", name), bits.held("block", name)]
    held += [bits.held(kind, section) for section in line.sections for kind in ("closed", "unproven")]
    _turn(w, line, line.inward, "", [offered], held)
    # Without working block signals, one train at a time.
    ways_in = [list(map(bits.clear, line.sections))]
    steps = line.steps(line.inward)
    if first_block := next((i for i, step in enumerate(steps[:-1], 1) if w.site.ends_routes(step)), 0):
        sections = (w.site.graph.section_of(step.piece) for step in steps[:first_block])
        ways_in.append([bits.blocking(name), *map(bits.clear, sections)])
    for room in ways_in:
        w.rule(
            "SM-04",
            f"accept a train on {name}",
            on=[offered, bits.direction(name, line.inward), *room],
            off=[accepted, *held],
            sets=[accepted],
        )


def _block_signal(w: Writer, route: Route) -> None:
    signal, put_back = route.entry, bits.put_back(route.entry)
    on, off = conditions(w, route)
    for ready in ready_crossings(w, route):
        w.rule("SM-03", f"clear {route.id}", on=on + ready, off=[*off, route.proceed], sets=[route.proceed])
    w.rule(
        "SM-17",
        f"{signal} is put back",
        when=triggers.put_back(signal),
        sets=[put_back],
        clears=[route.proceed],
    )
    w.rule("SM-17", f"{signal} works by itself again", when=triggers.restore(signal), clears=[put_back])
