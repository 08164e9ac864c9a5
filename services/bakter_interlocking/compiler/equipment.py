"""A place's equipment: on, off, de-energised or in fault. Leaving `on` never frees a lock."""

from bakter_interlocking import bits, triggers
from bakter_interlocking.compiler.writer import Writer, aspects
from bakter_interlocking.rules import expired


def write(w: Writer) -> None:
    for place in w.site.equipped_places:
        powered, working, faulty = bits.powered(place), bits.working(place), bits.faulty(place)
        dead = bits.de_energised(place)
        w.at_rest.update((powered, working))
        points = [point for point in w.site.remote_points if w.site.equipment_of(point) == place]
        routes = [route for route in w.table if working in w.working(route.entry, *route.driven)]
        halted = [working, *aspects(routes), *map(bits.missing, points)]
        halted += [drive for point in points for drive in w.drives(point)]

        w.rule("G-14", f"{place} off", when=triggers.switch(place, "off"), clears=[powered, dead, *halted])
        w.rule(
            "G-14",
            f"{place} de-energised",
            when=triggers.switch(place, "de-energised"),
            sets=[dead],
            clears=[powered, *halted],
        )
        on = triggers.switch(place, "on")
        w.rule("G-14", f"{place} on", when=on, off=[powered], sets=[powered], clears=[dead])
        w.rule("G-14", f"{place} works", when=on, on=[powered], off=[faulty], sets=[working])
        w.rule(
            "G-14",
            f"{place} is out of fault",
            when=on,
            on=[powered, faulty, *map(bits.sound, points)],
            sets=[working],
            clears=[faulty],
        )
        for point in points:
            _faults(w, place, point, halted)


def _faults(w: Writer, place: str, point: str, halted: list[str]) -> None:
    spec, working = w.site.points[point], bits.working(place)
    causes = {}
    if spec.fault_when_thrown_by_hand:
        causes["fault_when_thrown_by_hand"] = triggers.thrown_by_hand(point)
    if spec.fault_when_lost_for:
        missing = w.timer(bits.missing(point), spec.fault_when_lost_for)
        w.rule(
            "G-14",
            f"time the loss of {point}",
            on=[working],
            off=[*w.positions(point), missing],
            sets=[missing],
        )
        causes["fault_when_lost_for"] = expired(missing)
    for setting, when in causes.items():
        w.rule(
            spec.cites.get(setting, "G-14"),
            f"{point} puts {place} in fault",
            when=when,
            on=[working],
            sets=[bits.faulty(place)],
            clears=halted,
            alarm=("equipment-fault", place, point),
        )
