"""Acts on a single point: throwing it, also by override (SM-16), and clamping it (SM-18)."""

from bakter.names import short
from bakter.runtime.core import Decision, Refused, reason
from bakter_interlocking import triggers
from bakter_interlocking.confirming import Args, confirm, confirmable, refuse
from bakter_interlocking.frame import Frame
from bakter_interlocking.holds import Holds
from bakter_interlocking.obstacles import Obstacles


class PointActs:
    def __init__(self, frame: Frame, holds: Holds, obstacles: Obstacles) -> None:
        self._frame, self._site, self._holds, self._obstacles = frame, frame.site, holds, obstacles

    def throw(self, args: Args, out: Decision) -> None:
        frame, override = self._frame, "override" in args
        asked = (self._remote(args["point"]), args["position"])
        throws = [asked, *filter(None, [self._site.coupled.get(asked)])]
        reasons = []
        for point, position in throws:
            against = self._obstacles.of_throw(point, position, locks=True, override=override)
            # Where nothing has to move, only dead equipment can refuse.
            stays = frame.lies(point, position)
            reasons += [r for r in against if not stays or r.element == self._site.equipment_of(point)]
        if override:
            name = short(asked[0])
            en = f"{name} and the track that leads to it are clear, and the last train over it was complete"
            hu = f"{name} és a ráfutási szakaszai szabadok, és az utolsó vonat épségben haladt át rajta"
            reasons.append(confirmable(("SM-16",), asked[0], en, hu))
        refuse(args, reasons)
        for point, position in throws:
            # On its own, so that what a forced release has left is free before the throw.
            frame.machine.fire(*[triggers.override(point)] * override)
            frame.machine.fire(
                *[triggers.look(point)] * ("confirm" in args),
                triggers.throw(point, position),
                triggers.override_ends(point),
                triggers.look_away(point),
            )

    def clamp(self, args: Args, out: Decision) -> None:
        point = self._remote(args["point"])
        clamp = triggers.clamp(point, args["position"])
        refuse(args, self._obstacles.of(clamp))
        en = f"{short(point)} has been inspected on the spot, by the attendant or by two workers"
        hu = f"a jelenlétes vagy két dolgozó a helyszínen megvizsgálta ezt: {short(point)}"
        confirm(args, ("SM-18",), point, en, hu)
        self._holds.place("clamp", point, args["keeper"], args["position"], out, clamp)

    def unclamp(self, args: Args, out: Decision) -> None:
        point = args["point"]
        self._holds.check_held("clamp", point)
        for route, claim in self._frame.table.claims_on("point", point):
            if route.lock(claim) in self._frame.state:
                raise Refused(*self._obstacles.explain([route.lock(claim)]))
        confirm(
            args, ("SM-18",), point, "the clamp is opened for the repair", "a betétet javításhoz nyitják fel"
        )
        self._holds.lift("clamp", point, self._holds.on("clamp", point)[0].owner, out)

    def _remote(self, point: str) -> str:
        if point not in self._site.remote_points:
            spec, name = self._site.points[point], short(point)
            en = f"{name} is a {spec.worked} point, never thrown from here"
            raise Refused(
                reason(("G-02", *spec.rules_for("worked")), point, en, f"{name} nem központi állítású")
            )
        return point
