"""Key locks (PP-04): the master keys free a place's points, and each point frees its derailer."""

from bakter_interlocking import bits, triggers
from bakter_interlocking.compiler.writer import Writer


def write(w: Writer) -> None:
    for place, points in w.site.key_places.items():
        keys_in = [bits.keys_in(place)]
        w.rule("PP-04", f"put in the keys of {place}", when=triggers.insert_keys(place), sets=keys_in)
        w.rule(
            "PP-04",
            f"take out the keys of {place}",
            when=triggers.remove_keys(place),
            on=[bits.at(point, w.site.rest_of(point)) for point in points],
            off=map(bits.unlocked, points),
            clears=keys_in,
        )
        for point in points:
            if not w.site.points[point].barred:
                _unlock(w, point, keys_in)
            w.rule(
                "PP-04",
                f"lock {point}",
                when=triggers.key_lock(point),
                on=[bits.at(point, w.site.rest_of(point))],
                off=map(bits.unlocked, w.site.dependents_of(point)),
                clears=[bits.unlocked(point)],
            )


def _unlock(w: Writer, point: str, keys_in: list[str]) -> None:
    section, first = w.site.graph.section_of(point), w.site.points[point].depends_on
    w.rule(
        "PP-04",
        f"unlock {point}",
        when=triggers.key_unlock(point),
        on=[*keys_in, bits.clear(section), *([bits.unlocked(first)] if first else [])],
        off=w.table.locks_on("section", section),
        sets=[bits.unlocked(point)],
    )
