"""The `field` acts: what an instructor can do to the simulated world."""

from collections.abc import Mapping

from bakter.acts.vehicle import described_vehicle
from bakter.names import short
from bakter.runtime.core import Refused, reason
from bakter_simulator import detectors
from bakter_simulator.bearings import HotBox
from bakter_simulator.fleet import Fleet
from bakter_simulator.lineside import Lineside
from bakter_simulator.placing import Placing
from bakter_simulator.world import World

_PARTS = {"right": ("right",), "both": ("left", "right"), "brake": ("brake",)}


class FieldActs:
    def __init__(self, world: World, lineside: Lineside, fleet: Fleet) -> None:
        self._world, self._lineside, self._fleet = world, lineside, fleet
        self._placing = Placing(world, lineside, fleet)

    def do(self, verb: str, args: Mapping[str, str]) -> None:
        match verb.removeprefix("field "):
            case "occupy" | "clear" as which:
                self._lineside.detection.fake(args["section"], which == "occupy")
            case "fail" | "repair" as which:
                self._set_failed(args["kind"], args["name"], which == "fail")
            case "trail":
                self._trail(args["point"])
            case "throw":
                self._throw(args["point"], args["position"])
            case "press":
                self._press(args["signal"])
            case "train":
                self._placing.place(args["train"], args["at"], described_vehicle(self._world.site, args))
            case "hotbox":
                self._heat(args)
            case "couple":
                self._placing.couple(
                    self._fleet.numbered(args["engine"]), self._fleet.numbered(args["train"])
                )

    def _set_failed(self, kind: str, name: str, failed: bool) -> None:
        lineside = self._lineside
        match kind:
            case "point" | "blades" if failed:
                lineside.points.damage(name, kind)
            case "point" | "blades":
                lineside.points.repair(name)
            case "signal":
                lineside.signals.set_failed(name, failed)
            case "crossing":
                lineside.crossings.set_failed(name, failed)
            case "track":
                lineside.detection.set_failed(name, failed)
            case "train":
                train = self._fleet.numbered(name)
                train.broken = failed
                self._fleet.drive(train)
            case "block":
                lineside.lines.set_failed(name, failed)
            case _ if kind in detectors.FAULTS:
                lineside.detectors.set_failed(kind, name, failed)
            case _:
                lineside.signals.set_lamp_failed(name, kind.removesuffix("-lamp"), failed)

    def _heat(self, args: Mapping[str, str]) -> None:
        key, length, metres = self._fleet.here_or_due(args["train"])
        parts = [part for flag, named in _PARTS.items() if flag in args for part in named] or ["left"]
        axle, degrees, per_km = int(args["axle"]), float(args["temperature"]), float(args.get("per-km", 0))
        boxes = (HotBox(axle, part, degrees, per_km, metres) for part in parts)
        self._fleet.bearings.heat(key, args["train"], length, boxes)

    def _trail(self, point: str) -> None:
        """It harms only a point that is not built for it."""
        site, points = self._world.site, self._lineside.points
        if site.points[point].worked in ("remote", "driver", "key"):
            points.damage(point, "trailed")
        elif site.points[point].worked != "spring":
            self._throw(
                point, next(p for p in site.graph.pieces[point].positions if not points.lies(point, p))
            )

    def _throw(self, point: str, position: str) -> None:
        name = short(point)
        if self._world.others_on(point, None):
            raise Refused(reason(("G-04",), point, f"A train is on {name}", f"{name} váltón jármű áll"))
        if self._lineside.points.is_key_locked(point):
            rules = ("G-04", *self._world.site.points[point].rules_for("worked"))
            raise Refused(
                reason(rules, point, f"{name} is locked by its key", f"{name} kulccsal le van zárva")
            )
        self._lineside.points.put(point, position)
        self._lineside.points.run_off(point)

    def _press(self, signal: str) -> None:
        if not self._world.site.signals[signal].button:
            name = short(signal)
            raise Refused(
                reason(("G-15",), signal, f"{name} has no button", f"{name} jelzőn nincs nyomógomb")
            )
        self._lineside.signals.press(signal)
