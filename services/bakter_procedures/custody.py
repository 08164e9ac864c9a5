"""Keys, scotches and other things that have one keeper at a time, and the vehicles that scotches secure."""

import shlex
from collections.abc import Iterator, Mapping

from bakter.names import place_of, short
from bakter.runtime.core import Refused
from bakter.v1.matters_pb2 import Matter, Step
from bakter.v1.text_pb2 import Text
from bakter_procedures.desk import CREW, Desk, lacking, step
from bakter_procedures.records import Item, Run, Vehicle
from bakter_procedures.texts import Words, both, joined

CLAMP = "clamp"
"""The kind of a clamp's key, which exists for as long as its point is clamped."""


def title_of(desk: Desk, item: Item) -> Text:
    if (spec := desk.spec.items.get(item.kind)) is None:
        point = item.id.removeprefix(f"{CLAMP}-")
        return both(f"Key of the clamp at {point}", f"Biztonsági betét kulcsa: {point}")
    number = item.id.removeprefix(f"{item.kind}-") if spec.count > 1 else ""
    return both(
        *(
            (f"{spec.title.en} no. {number}", f"{spec.title.hu}, {number}. sz.")
            if number
            else (spec.title.en, spec.title.hu)
        )
    )


class Custody:
    def __init__(self, desk: Desk) -> None:
        self._desk = desk

    def stock(self) -> None:
        for kind, spec in self._desk.spec.items.items():
            for key in [f"{kind}-{n + 1}" for n in range(spec.count)] if spec.count > 1 else [kind]:
                self._desk.items.setdefault(key, Item(key, kind))

    def review(self) -> None:
        """SM-18: a clamp's key starts with the keeper that the interlocking has recorded."""
        desk = self._desk
        clamps = {f"{CLAMP}-{point}": hold.owner for point, hold in desk.picture.holds_of(CLAMP).items()}
        for key, keeper in clamps.items():
            desk.items.setdefault(key, Item(key, CLAMP, keeper))
        for key in [key for key, item in desk.items.items() if item.kind == CLAMP and key not in clamps]:
            del desk.items[key]

    def do(self, word: str, args: Mapping[str, str]) -> None:
        item = self._named(args["item"])
        match word:
            case "give":
                self._give(item, args["keeper"], args.get("from"))
            case "return":
                self._check(item, item.keeper or item.lost, "is where it is kept", "a helyén van")
                self._check(item, not item.under, f"is under {item.under}", f"jármű alatt van: {item.under}")
                self._check(item, item.kind != CLAMP, "always has a keeper", "őrző nélkül nem maradhat")
                self._say(item, "returned")
                item.keeper, item.lost = "", False
            case "place":
                self._place(item, self._desk.vehicles.named(args["vehicle"]))
            case "lift":
                self._check(item, item.under, "is under no vehicle", "nincs jármű alatt")
                keeper = self._keeper(args["keeper"])
                self._say(item, "lifted", vehicle=item.under)
                item.under, item.keeper = "", keeper
            case "lost":
                self._check(item, not item.lost, "is lost already", "már elveszett")
                self._say(item, "lost", ("incident",))
                item.lost = True
            case _:
                self._say(item, "item-fault", ("fault",), text=args["text"])

    def move_vehicle(self, word: str, args: Mapping[str, str]) -> None:
        desk = self._desk
        if word == "take":
            vehicle = desk.vehicles.named(args["vehicle"])
            for item in desk.items.values():
                self._check(
                    item, item.under != vehicle.id, f"is still under {vehicle.id}", "még a jármű alatt van"
                )
            del desk.vehicles[vehicle.id]
        else:
            vehicle = Vehicle(args["vehicle"], args["track"])
            allowed = {desk.track(track): rule for track, rule in desk.spec.vehicles_left_on.items()}
            own = [track for track in allowed if place_of(track) == place_of(vehicle.track)]
            if own and vehicle.track not in own:
                tracks = ", ".join(map(short, own))
                en, hu = f"Vehicles are left only on {tracks}", f"Jármű csak itt hagyható: {tracks}"
                raise Refused(lacking(allowed[own[0]], vehicle.track, en, hu))
            if vehicle.id in desk.vehicles:
                raise Refused(
                    lacking("", vehicle.id, f"{vehicle.id} is left already", f"{vehicle.id} már ott áll")
                )
            desk.vehicles[vehicle.id] = vehicle
        key, track = "vehicle-taken" if word == "take" else "vehicle-left", desk.texts.name(vehicle.track)
        desk.enter(desk.texts.say(key, vehicle=vehicle.id, track=track), [place_of(vehicle.track)])

    def steps_for(self, run: Run, wanted: list[str], is_back: bool) -> Iterator[Step]:
        """`wanted` are the kinds that it must have for the rest of its way."""
        desk = self._desk
        own = [item for item in desk.items.values() if item.keeper == run.id and item.kind in desk.spec.items]
        for kind in wanted:
            spec = desk.spec.items[kind]
            if not any(item.kind == kind and not item.lost for item in own):
                free = next((i for i in desk.items.values() if i.kind == kind and _is_in_stock(i)), None)
                missing = [] if free else [lacking(spec.rule, kind, "None is in stock", "Nincs készletben")]
                name = title_of(desk, free) if free else spec.title
                title = (f"Hand over: {name.en}", f"Átadás: {name.hu}")
                yield step(
                    f"custody give {free.id if free else kind} {run.number}", title, spec.kept_by, missing
                )
        for item in own if is_back else ():
            name = title_of(desk, item)
            title = (f"Take back: {name.en}", f"Visszavétel: {name.hu}")
            yield step(
                f"custody return {item.id}", title, desk.spec.items[item.kind].kept_by, due=not item.lost
            )

    def matters(self) -> Iterator[Matter]:
        desk = self._desk
        for item in desk.items.values():
            stage = "lost" if item.lost else "placed" if item.under else "out" if item.keeper else "in"
            run, keeper = desk.runs.get(item.keeper), desk.keeper_name(item.under or item.keeper)
            named = {"keeper": run.number if run else item.keeper, "under": item.under}
            yield Matter(
                kind="custody",
                id=item.id,
                title=title_of(desk, item),
                words=[stage, *(f"{key}={value}" for key, value in named.items() if value)],
                lines=[keeper] if keeper.en else [],
                steps=self._steps(item),
                train=run.number if run else "",
                open=stage != "in",
            )
        under = {item.under for item in desk.items.values() if not item.lost}
        for vehicle in desk.vehicles.values():
            scotches = (i for i in desk.items.values() if i.keeper and self._secures(i) and not i.lost)
            steps = [
                step(
                    f"custody place {i.id} {vehicle.id}",
                    (f"Secure it with {i.id}", f"Biztosítás: {i.id}"),
                    CREW,
                    due=False,
                )
                for i in scotches
            ]
            yield Matter(
                kind="vehicle",
                id=vehicle.id,
                title=joined([both(vehicle.id, vehicle.id), desk.texts.name(vehicle.track)], ", "),
                words=["secured" if vehicle.id in under else "unsecured", f"on={vehicle.track}"],
                steps=[
                    *steps,
                    step(f"vehicle take {vehicle.id}", ("Take it away", "Elszállítás"), CREW, due=False),
                ],
                open=True,
            )

    def _steps(self, item: Item) -> Iterator[Step]:
        spec = self._desk.spec.items.get(item.kind)
        post = spec.kept_by if spec else self._desk.controller
        if item.under:
            yield step(f"custody lift {item.id}", ("Take it out", "Kivétel"), CREW, due=False, asks="name")
        elif _is_in_stock(item):
            yield step(f"custody give {item.id}", ("Hand it to", "Átadás"), post, due=False, asks="name")
        elif spec:
            yield step(f"custody return {item.id}", ("Take it back", "Visszavétel"), post, due=False)
        elif not item.lost:
            run = self._desk.runs.get(item.keeper)
            act = f"custody give {item.id} --from {shlex.quote(run.number if run else item.keeper)}"
            yield step(act, ("Hand it on to", "Továbbadás"), post, due=False, asks="name")
        if not item.lost:
            yield step(f"custody lost {item.id}", ("Report it lost", "Elveszett"), post, due=False)
            yield step(
                f"custody fault {item.id}", ("Report a fault", "Hibajelentés"), post, due=False, asks="text"
            )

    def _give(self, item: Item, given: str, giver: str | None) -> None:
        self._check(item, not item.lost, "is lost", "elveszett")
        self._check(item, not item.under, f"is under {item.under}", f"jármű alatt van: {item.under}")
        present, keeper = self._desk.keeper_name(item.keeper), self._desk.run_of(giver or "")
        is_givers = item.keeper in ("", self._desk.out.actor, giver, keeper and keeper.id)
        self._check(item, is_givers, f"is in the keeping of {present.en}", f"őrzője: {present.hu}")
        item.keeper = self._keeper(given)
        self._say(item, "given")

    def _place(self, item: Item, vehicle: Vehicle) -> None:
        self._check(item, self._secures(item), "secures no vehicle", "nem kocsifogó alátét")
        self._check(item, item.keeper and not item.lost, "is in nobody's hands", "nincs kiadva")
        self._say(item, "placed", vehicle=vehicle.id, track=self._desk.texts.name(vehicle.track))
        item.under, item.keeper = vehicle.id, ""

    def _keeper(self, given: str) -> str:
        """A train's number stands for its crew."""
        if not given.strip():
            raise Refused(lacking("", "", "Name its keeper", "Adja meg az őrzőjét"))
        if run := self._desk.run_of(given):
            self._desk.runs[run.id] = run
            return run.id
        return self._desk.run_numbered(given).id if given.isdecimal() else given

    def _named(self, given: str) -> Item:
        clamps = (
            key for key in self._desk.items if key.startswith(CLAMP) and given == f"{CLAMP}-{short(key)}"
        )
        return self._desk.items.named(next(clamps, given))

    def _secures(self, item: Item) -> bool:
        return item.kind in self._desk.spec.items and self._desk.spec.items[item.kind].secures

    def _check(self, item: Item, holds: object, en: str, hu: str) -> None:
        if not holds:
            spec, title = self._desk.spec.items.get(item.kind), title_of(self._desk, item)
            raise Refused(
                lacking(spec.rule if spec else "SM-18", item.id, f"{title.en} {en}", f"{title.hu}: {hu}")
            )

    def _say(self, item: Item, key: str, books: tuple[str, ...] = ("train",), **fields: Words) -> None:
        desk, spec = self._desk, self._desk.spec.items.get(item.kind)
        keeper = desk.keeper_name(item.keeper or "–")
        text = desk.texts.say(key, item=title_of(desk, item), keeper=keeper, **fields)
        desk.enter(text, [spec.kept_at] if spec else [], item.id, books)


def _is_in_stock(item: Item) -> bool:
    return not (item.keeper or item.under or item.lost)
