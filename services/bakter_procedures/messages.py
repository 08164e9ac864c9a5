"""Train messages: sign-in, offer, accept, depart, arrive and ready, each only in its turn."""

from collections.abc import Iterator, Mapping

from bakter.names import fold, place_of
from bakter.runtime.core import Refused, unknown_name
from bakter.v1.acts_pb2 import Reason
from bakter.v1.matters_pb2 import Step
from bakter.view import stands
from bakter_procedures.conditions import Subject, unmet
from bakter_procedures.desk import CREW, Desk, kept, lacking, refuse, step
from bakter_procedures.itinerary import Itineraries
from bakter_procedures.records import Leg, Run
from bakter_procedures.texts import Words, joined

GIVEN = ("accepted", "departed")
"""The stages in which a section is a train's."""
_SAID_KEPT = 30


class Messages:
    def __init__(self, desk: Desk, ways: Itineraries) -> None:
        self._desk, self._ways = desk, ways

    def do(self, word: str, args: Mapping[str, str]) -> None:
        run = self._desk.run_numbered(args["train"])
        match word:
            case "sign-in":
                run.phone = args["phone"]
                self._say(run, "sign-in", self._ways.still_to_run(run)[:1], phone=run.phone)
            case "ready":
                refuse(self._against_ready(run))
                run.ready_at = self._ways.place_of(run)
                self._say(run, "ready", self._ways.still_to_run(run)[:1])
            case "offer":
                self._offer(run, args)
            case _:
                self._advance(run, word)
        self._desk.runs[run.id] = run

    def owner_of(self, section: str) -> tuple[Run, Leg] | None:
        legs = ((run, leg) for run in self._desk.runs.values() for leg in run.legs)
        return next(((run, leg) for run, leg in legs if leg.section == section and leg.stage in GIVEN), None)

    def steps(self, run: Run) -> Iterator[Step]:
        number, ahead = run.number, self._ways.ahead(run)
        if not run.phone and (ahead or not run.legs):
            yield step(
                f"message sign-in {number}", ("Sign in", "Bejelentkezés"), CREW, due=bool(ahead), asks="phone"
            )
        for leg in run.legs:
            way, end = self._ways.spec_of(leg)[1], self._desk.texts.name(leg.end).en
            word, title, post = {
                "offered": ("accept", (f"Accept it for {end}", f"Engedélyadás: {end}"), way.accepted_by),
                "accepted": ("depart", ("Report its departure", "Indulás jelentése"), way.offered_by),
                "departed": (
                    "arrive",
                    (f"Report its arrival at {end}", f"Visszajelentés: {end}"),
                    way.reported_by,
                ),
            }.get(leg.stage, ("", ("", ""), ""))
            if word:
                yield step(
                    f"message {word} {number}", title, post or way.accepted_by, self._against(word, run, leg)
                )
            if leg.stage in ("offered", "accepted") and not run.has_entered(leg):
                yield step(
                    f"message withdraw {number}", ("Withdraw", "Visszavonás"), way.accepted_by, due=False
                )
        for leg in ahead[:1]:
            way, end = self._ways.spec_of(leg)[1], self._desk.texts.name(leg.end).en
            title = (f"Offer it to {end}", f"Engedélykérés: {end}")
            title = title if way.offered_by else (f"Send it to {end}", f"Útba indítás: {end}")
            missing, asks = self._against_offer(run, leg), "witness" * self._needs_witness(leg, False)
            yield step(
                f"message offer {number} {leg.end}",
                title,
                way.offered_by or way.accepted_by,
                missing,
                asks=asks,
            )

    def ready_step(self, run: Run) -> Step:
        return step(
            f"message ready {run.number}",
            ("Report it ready", "Készre jelentés"),
            CREW,
            self._against_ready(run),
        )

    def _offer(self, run: Run, args: Mapping[str, str]) -> None:
        leg = self._ways.towards(run, fold(args.get("to", "")))
        if leg is None:
            ends = self._ways.ends_beyond(run.legs[-1].end if run.legs else self._ways.place_of(run))
            en, hu = (
                f"Say where {run.number} goes next, from where it is",
                f"Adja meg, hová megy {run.number}",
            )
            raise Refused(unknown_name(args.get("to", ""), ends, en, hu))
        section, way = self._ways.spec_of(leg)
        load, witness = float(args.get("axle-load", run.axle_load)), args.get("witness", "")
        missing = list(self._against_offer(run, leg, load))
        if self._needs_witness(leg, "other-phone" in args) and not witness:
            en = "Without the voice recorder, name the driver as a witness, with --witness"
            missing.append(
                lacking(section.witness_rule, run.number, en, "Hangrögzítő nélkül tanú kell (--witness)")
            )
        refuse(missing)
        train, time = self._desk.train(run), self._desk.texts.clock(self._ways.leaves_at(run, leg))
        run.axle_load, leg.stage = load, "offered" if way.offered_by else "accepted"
        run.legs.append(leg)
        length = f"{train.length:g}" if train else "?"
        key = "offer" if way.offered_by else "accept"
        self._say(run, key, [leg], witness, time=time, length=length, phone=run.phone or "–")

    def _advance(self, run: Run, word: str) -> None:
        stages = {"accept": ("offered",), "depart": ("accepted",), "arrive": GIVEN}.get(
            word, ("offered", "accepted")
        )
        fitting = [leg for leg in run.legs if leg.stage in stages]
        if not fitting:
            en, hu = _NOT_YET[stages[-1] if word != "arrive" else "accepted"]
            rule = next((self._ways.spec_of(leg)[0].rule for leg in (*self._ways.ahead(run), *run.legs)), "")
            raise Refused(lacking(rule, run.number, f"{run.number} {en}", f"{run.number} {hu}"))
        leg = fitting[-1 if word == "withdraw" else 0]
        refuse(self._against(word, run, leg))
        if word == "withdraw":
            del run.legs[run.legs.index(leg) :]
        else:
            leg.stage = {"accept": "accepted", "depart": "departed", "arrive": "arrived"}[word]
        # A work train may have turned back.
        turned = (
            word == "arrive"
            and self._ways.place_of(run) == leg.start
            and leg.passage == len(run.passages) - 1
        )
        if turned:
            leg.start, leg.end = leg.end, leg.start
        self._say(run, word, [leg])

    def _against_offer(self, run: Run, leg: Leg, load: float = 0.0) -> Iterator[Reason]:
        (section, way), train, number = self._ways.spec_of(leg), self._desk.train(run), run.number
        before = ("arrived",) if section.one_train else ("departed", "arrived")
        if run.legs and run.legs[-1].stage not in before:
            en = f"{number} has not been reported {before[0]} from the section before"
            yield lacking(section.rule, number, en, f"{number}: az előző állomásköz jelentése hiányzik")
        if train and section.max_length and train.length > section.max_length:
            en = f"{number} is {train.length:g} m long, and the limit is {section.max_length:g} m"
            yield lacking(
                section.limits_rule, number, en, f"{number} hosszabb, mint {section.max_length:g} m"
            )
        if section.max_axle_load and (load or run.axle_load) > section.max_axle_load:
            limit = f"{section.max_axle_load:g} t"
            en, hu = f"Its axle load is over {limit}", f"Tengelyterhelése nagyobb, mint {limit}"
            yield lacking(section.limits_rule, number, en, hu)
        yield from unmet(self._desk, way.needs, Subject(run, leg.way, leg.start))
        if not way.offered_by:
            yield from self._against("accept", run, leg)

    def _against(self, word: str, run: Run, leg: Leg) -> Iterator[Reason]:
        section, way = self._ways.spec_of(leg)
        picture, number = self._desk.picture, run.number
        is_clear = not section.one_train or all(
            picture.shows("line", line, "clear") for line in section.lines
        )
        if word == "accept" and section.one_train:
            if owner := self.owner_of(leg.section):
                en = f"The section is given to {owner[0].number} until its arrival is reported"
                yield lacking(
                    section.rule, number, en, f"Az állomásköz foglalt: {owner[0].number} nincs visszajelentve"
                )
            elif not is_clear and not run.has_entered(leg):
                yield lacking(
                    section.rule, number, "The section is not known to be clear", "Az állomásköz nem szabad"
                )
            if way.offered_by:
                yield from unmet(self._desk, way.needs, Subject(run, leg.way, leg.start))
        elif word == "depart" and not run.has_entered(leg):
            yield lacking(section.rule, number, f"{number} has not left yet", f"{number} még nem indult el")
        elif word == "arrive" and not (run.has_come_out(leg) and is_clear and self._is_in(run, leg)):
            yield lacking(
                section.rule, number, f"{number} has not wholly arrived", f"{number} még nem érkezett meg"
            )
        elif word == "withdraw" and run.has_entered(leg):
            yield lacking(section.rule, number, f"{number} has left already", f"{number} már elindult")
        elif word == "withdraw" and section.one_train and leg.stage in GIVEN and self._may_be_leaving(run):
            en = f"{number} may be on its way out: it must stand on a station track first"
            yield lacking(section.rule, number, en, f"{number} elindulhatott: előbb álljon állomási vágányon")

    def _may_be_leaving(self, run: Run) -> bool:
        """Between its signal and the line, a train is not yet seen in the section."""
        train, site = self._desk.train(run), self._desk.site
        if not (train and train.section):
            return not self._desk.picture.is_whole
        return not (stands(train) and train.section in map(site.graph.section_of, site.station_tracks))

    def _is_in(self, run: Run, leg: Leg) -> bool:
        """Where a section hangs on the report, a train is not in until it has reached its track."""
        train, place = self._desk.train(run), self._ways.place_of(run)
        if not (train and place and self._ways.spec_of(leg)[0].one_train):
            return True
        ahead = next((call for call in train.calls if not (call.departed or call.skipped)), None)
        return ahead is None or ahead.arrived or place_of(ahead.track) != place

    def _against_ready(self, run: Run) -> Iterator[Reason]:
        train = self._desk.train(run)
        if not (train and stands(train) and self._ways.place_of(run)):
            yield lacking(
                "", run.number, f"{run.number} does not stand in a station", f"{run.number} nem áll állomáson"
            )

    def _needs_witness(self, leg: Leg, other_phone: bool) -> bool:
        section, way = self._ways.spec_of(leg)
        return bool(section.witness_rule and way.offered_by) and (
            other_phone or not self._desk.recorder_works
        )

    def _say(self, run: Run, key: str, legs: list[Leg], witness: str = "", **fields: Words) -> None:
        texts, places = self._desk.texts, [end for leg in legs for end in (leg.start, leg.end)]
        ends = dict(zip(("start", "end"), map(texts.name, places), strict=False))
        text = texts.say(key, train=run.number, **ends, **fields)
        text = joined([text, texts.say("witness", witness=witness)]) if witness else text
        run.said = [*run.said, kept(joined([texts.name(texts.clock(self._desk.now)), text]))][-_SAID_KEPT:]
        self._desk.enter(text, places, run.number, [self._desk.spec.messages_in])


_NOT_YET = {
    "offered": ("has not been offered", "részére nem kértek engedélyt"),
    "accepted": ("has no permission that is still open", "nem kapott engedélyt"),
}
