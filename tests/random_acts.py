"""Well-formed acts in no sensible order, drawn from the grammar, so a new act is tried unasked."""

import random

from bakter.acts.grammar import FORMS, RUNNER, parts_of
from bakter.errors import UserError
from bakter_interlocking.table.cache import route_table

_OFTEN = ("route set", "train add", "field train", "field repair", "field clear", "signal release")


class RandomActs:
    def __init__(self, bench, seed, leave_out=()):
        self._bench, self._site, self._random = bench, bench.site, random.Random(seed)
        self._routes = list(route_table(bench.site))
        verbs = [verb for verb, form in FORMS.items() if form.service != RUNNER] + [*_OFTEN] * 3
        self._verbs = [verb for verb in verbs if verb not in leave_out]
        self.done = []

    def pause(self):
        self._bench.wait(self._random.choice((0, 0, 0.3, 2, 5, 15, 40)))

    def act(self):
        """Gives the reply, or None for an act that the site has no names for."""
        line = self._line(self._random.choice(self._verbs))
        self.done.append(f"{self._bench.system.now - self._bench.start:.1f} {line}")
        try:
            return self._bench.ask(line)
        except UserError:
            return None

    def _line(self, verb):
        words, draw = [verb], self._random
        route = draw.choice(self._routes)
        for part in parts_of(verb):
            name, kind = part.name, part.kind
            if not part.required and draw.random() < 0.7:
                continue
            if part.is_option:
                words.append(name)
            if verb == "route set" and name in ("entry", "to"):
                words.append(route.entry if name == "entry" else route.to[0])
            elif kind:
                words.append(draw.choice(self._values(verb, name, kind, words[-1]) or ["none"]))
        return " ".join(words + ["--confirm"] * (draw.random() < 0.7))

    def _values(self, verb, name, kind, before):
        site, view = self._site, self._bench.system.view
        if kind == "fault":
            kind = {"track": "section", "blades": "point"}.get(before, before)
            if kind.startswith("detector"):
                return [*site.detectors]
        if name in ("--from", "--to", "to") and self._random.random() < 0.9:
            ways = ("in", "both") if name == "--from" else ("out", "both")
            return [track for track, spec in site.tracks.items() if spec.end in ways]
        if kind == "train" and (name == "number" or verb in ("train add", "field train", "train identify")):
            return [str(self._random.randrange(100))]
        platforms = [track for track, spec in site.tracks.items() if spec.platform]
        trains = [event.train for event in view.of_kind("train")]
        return {
            "signal": [*site.signals],
            "post": [*site.signals, *site.boards],
            "point": [*site.points],
            "piece": [*site.points],
            "crossing": [*site.crossings],
            "section": [*site.sections],
            "track": [*site.tracks, *platforms * 5],
            "tracks": [*site.tracks, *platforms * 5],
            "equipment": [*site.equipped_places],
            "keys": [*site.key_places],
            "position": site.graph.pieces[before].positions if before in site.points else [],
            "train": [t.number for t in trains for _ in range(10 if t.section else 1)],
            "word": view.names("alarm") or ["interlocking:none:none"],
            "text": ["testing"],
            "time": ["9:50", "10:05", "10:30"],
            "delay": ["0", "2", "30s"],
            "axle": ["0", "1", "8", "40"],
            "degrees": ["-300", "41", "85", "130"],
            "warming": ["0", "2"],
            "count": ["0", "1", "2"],
            "metres": ["1", "14", "27", "40", "54", "120"],
        }.get(kind, kind.split("|"))
