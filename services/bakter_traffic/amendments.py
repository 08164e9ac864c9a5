"""G-16: what a person can change in one train's plan. Every check comes before the first change."""

from collections.abc import Callable, Mapping
from itertools import takewhile

from bakter.names import place_of, short
from bakter.runtime.alarms import Alarms
from bakter.runtime.core import Decision, Refused, reason
from bakter.site.model import Site
from bakter.site.paths import serves
from bakter.v1.text_pb2 import Text
from bakter_traffic.additions import Additions, refusal
from bakter_traffic.authority import against_authority, against_train
from bakter_traffic.dispatch import Dispatch
from bakter_traffic.journeys import Journeys, stabling_track
from bakter_traffic.picture import Picture
from bakter_traffic.plan import Plan
from bakter_traffic.turning_back import calls_to_turn_back
from bakter_traffic.working import Call, Working

Args = Mapping[str, str]


class Amendments:
    def __init__(
        self, site: Site, plan: Plan, picture: Picture, journeys: Journeys, dispatch: Dispatch, alarms: Alarms
    ) -> None:
        self._site, self._plan, self._picture = site, plan, picture
        self._journeys, self._dispatch, self._alarms = journeys, dispatch, alarms
        self._additions = additions = Additions(site, plan, picture, journeys)
        self._adding = {"add": additions.add, "identify": additions.identify}
        self._amending: dict[str, Callable[[Working, Args, Decision], None]] = {
            "cancel": self._cancel,
            "delay": self._delay,
            "hold": self._hold,
            "release": self._release,
            "rename": self._rename,
            "track": self._track,
            "turn": self._turn,
            "stable": self._stable,
            "authorise": self._authorise,
        }

    def do(self, verb: str, args: Args, out: Decision) -> None:
        if verb in self._adding:
            self._adding[verb](args, out)
            return
        working = self._plan.numbered(args["train"])
        self._amending[verb](working, args, out)
        # A train that is in no plan gets a duty once a person has something to tell its driver.
        working.dispatched |= working.sighted
        self._plan.add(working)
        if verb in ("stable", "release", "track", "cancel"):
            for other in self._plan.workings.values():
                self._plan.touch(other)

    def _cancel(self, working: Working, args: Args, out: Decision) -> None:
        if working.sighted:
            number = working.number
            raise refusal(number, f"{number} has come: turn or stable it", f"{number} már megérkezett")
        working.cancelled, working.single_lines, working.section = True, [], ""

    def _delay(self, working: Working, args: Args, out: Decision) -> None:
        working.put_back += float(args["delay"])

    def _hold(self, working: Working, args: Args, out: Decision) -> None:
        self._stop_at_next_station(working, "", out.now)
        working.held = True

    def _release(self, working: Working, args: Args, out: Decision) -> None:
        if not (working.held or working.stabled):
            number = working.number
            raise refusal(number, f"{number} is neither held nor stabled", f"{number} nincs visszatartva")
        self._take_single_lines(working, [call.track for call in working.calls_ahead], working.destination)
        working.held = working.stabled = False

    def _rename(self, working: Working, args: Args, out: Decision) -> None:
        self._additions.check_unused(args["number"])
        working.number = args["number"]

    def _track(self, working: Working, args: Args, out: Decision) -> None:
        track = args["track"]
        self._check_open(track)
        calls_there = any(place_of(call.track) == place_of(track) for call in working.calls_ahead)
        if calls_there or not (self._site.lines and track in self._site.station_tracks):
            self._move_call(working, track, stabling=working.stabled)
            return
        if reasons := self._journeys.barring(working, [track]):
            raise Refused(*reasons)
        if not self._journeys.over(working, [track, working.destination or track]):
            en, hu = (
                f"{working.number} cannot run through {short(track)}",
                f"{working.number} erre nem haladhat át",
            )
            raise refusal(track, en, hu)
        working.via = [*(via for via in working.via if place_of(via) != place_of(track)), track]

    def _turn(self, working: Working, args: Args, out: Decision) -> None:
        kept = [] if working.at_call else working.calls_ahead[:1] or self._next_station(working, out.now)
        if (back := calls_to_turn_back(self._site, self._journeys, working, out.now)) is not None:
            kept = back
        elif self._site.lines and not (working.at_call and working.piece in self._site.station_tracks):
            kept = self._as_far_as_a_station(working, out.now)
        tracks = [call.track for call in kept]
        exits = self._journeys.exits(working, tracks)
        to = args.get("to") or self._way_back(working, exits)
        if to not in exits:
            known, number = ", ".join(map(short, exits)) or "-", working.number
            en = f"{number} cannot leave by {short(to)}" if to else f"Say by which track {number} leaves"
            raise refusal(to, f"{en}; it can reach: {known}", f"{number} csak erre haladhat ki: {known}")
        track = self._site.tracks[to]
        if track.no_passengers and working.in_service and "confirm" not in args:
            en = f"No passengers ride to {short(to)}: confirm that all have been told to leave the train"
            hu = f"{short(to)} felé utas nem utazhat: erősítse meg, hogy mindenkit leszállítanak"
            raise Refused(reason(("G-16", *track.rules_for("no_passengers")), to, en, hu, confirmable=True))
        if reasons := self._journeys.against_line_ends(working, to):
            raise Refused(*reasons)
        self._take_single_lines(working, tracks, to)
        working.calls[working.calls_reached :] = kept
        working.destination, working.in_service = to, working.in_service and not track.no_passengers

    def _stable(self, working: Working, args: Args, out: Decision) -> None:
        self._check_open(args.get("track", ""))
        calls = working.calls
        try:
            working.calls = list(calls)
            self._leave_out_halts(working, out.now)
            self._put_away(working, args, out)
        except Refused:
            working.calls = calls
            raise

    def _leave_out_halts(self, working: Working, now: float) -> None:
        """A train stabled at a halt would block the open line."""
        if working.at_call and working.piece in self._site.line_of:
            number = working.number
            en = f"{number} stands at a halt on the open line: stable it once it has left"
            raise refusal(number, en, f"{number} nyílt vonali megállóhelyen áll: indulása után állítsa félre")
        if not working.at_call and any(call.track in self._site.line_of for call in working.calls_ahead[:1]):
            *halts, station = self._as_far_as_a_station(working, now)
            later = (call for call in working.calls_ahead[len(halts) :] if call is not station)
            working.calls[working.calls_reached :] = [station, *later]

    def _put_away(self, working: Working, args: Args, out: Decision) -> None:
        self._stop_at_next_station(working, args.get("track", ""), out.now)
        here = stabling_track(working)
        stabling = self._site.places[place_of(here)].stabling if place_of(here) else None
        if working.calls_ahead and not working.at_call:
            # At a station with no rule for it, whichever track is free when the train comes will do.
            if stabling or "track" in args or not self._site.lines:
                preferred = stabling.prefer if stabling else here
                track = args.get("track") or self._best_for_stabling(working, preferred)
                self._move_call(working, track, stabling=True)
        elif not (working.standing and here in self._site.tracks and args.get("track", here) == here):
            number = working.number
            en = f"{number} has no call ahead, so it can be stabled only where it stands"
            raise refusal(number, en, f"{number} csak ott állítható félre, ahol áll")
        working.stabled = True
        if stabling and (whom := stabling.report_to):
            name = short(stabling_track(working))
            en = f"Report to {whom.en} that {working.number} is stabled on {name}"
            hu = f"Jelentendő ({whom.hu}): {working.number} félreáll, {name} vágány"
            rules = stabling.rules_for("report_to")
            self._alarms.raise_(
                out, "report-stabling", working.number, rules, Text(en=en, hu=hu), request=True
            )

    def _authorise(self, working: Working, args: Args, out: Decision) -> None:
        signal, number = working.next_signal, working.number
        if not (signal and working.standing and self._site.graph.approach(signal) == working.section):
            raise refusal(number, f"{number} does not stand before a signal", f"{number} nem áll jelző előtt")
        spec, name = self._site.signals[signal], short(signal)
        rules, check = spec.rules_for("authority_when"), spec.authority_check
        tracks = {route.destination for route in self._picture.routes_from[signal]}
        choice = len(tracks) > 1 and all(
            t in self._site.tracks and self._site.tracks[t].platform for t in tracks
        )
        if choice and spec.authority_when and "track" not in args:
            raise refusal(
                signal, f"At {name} the permit names the track", f"{name}: nevezze meg a vágányt", *rules
            )
        barred = against_train(self._site, self._picture, self._journeys, working)
        if reasons := [*against_authority(self._site, self._picture, signal), *barred]:
            raise Refused(*reasons)
        rules += ("SM-14",) * self._site.is_railway
        if "confirm" not in args and (
            check or self._site.is_railway or self._picture.equipment_at(signal) == "on"
        ):
            en = check.en if check else f"{name} cannot be cleared, and the way beyond it is set and clear"
            hu = check.hu if check else f"{name} nem állítható szabadra, és mögötte a vágányút áll és szabad"
            raise Refused(
                reason(("G-02", *rules), signal, f"Confirm that {en}", f"Erősítse meg, hogy {hu}", True)
            )
        if args.get("track") in tracks and not working.destination:
            if reasons := list(self._journeys.against(working, args["track"], stabling=False)):
                raise Refused(*reasons)
            working.calls[working.calls_reached :] = [Call(args["track"], out.now, out.now, fixed=True)]
        elif "track" in args:
            self._move_call(working, args["track"], stabling=working.stabled)
        working.authority = signal

    def _next_station(self, working: Working, now: float) -> list[Call]:
        """A call at the next station on a line, for a train that was to run through it."""
        steps = self._journeys.ahead(working) or [] if self._site.lines else []
        tracks = [step.piece for step in steps if step.piece in self._site.station_tracks]
        return [working.call_instead_of_passing(track, now) for track in tracks[:1]]

    def _as_far_as_a_station(self, working: Working, now: float) -> list[Call]:
        """Its calls up to one at the next station. On the open line a train cannot turn or stay."""
        steps, number = self._journeys.ahead(working) or [], working.number
        pieces = list(takewhile(lambda p: p not in self._site.station_tracks, (s.piece for s in steps)))
        if len(pieces) == len(steps):
            if not working.destination:
                return []
            en = f"{number} has no station ahead on this site"
            raise refusal(number, en, f"{number} előtt már nincs állomás ezen a vonalon")
        halts = list(takewhile(lambda call: call.track in pieces, working.calls_ahead))
        station = steps[len(pieces)].piece
        booked = [c for c in working.calls_ahead[len(halts) :][:1] if serves(self._site, c.track, station)]
        return [*halts, *(booked or [working.call_instead_of_passing(station, now)])]

    def _stop_at_next_station(self, working: Working, track: str, now: float) -> None:
        for call in self._next_station(working, now) if not (working.at_call or working.calls_ahead) else ():
            if reasons := list(self._journeys.against(working, track or call.track, stabling=False)):
                raise Refused(*reasons)
            if serves(self._site, call.track, track or call.track):
                working.calls.append(call)

    def _check_open(self, track: str) -> None:
        """On a line, a train that waits for a closed track stops all those behind it."""
        if self._site.lines and self._picture.shows("track", track, "closed"):
            raise refusal(track, f"Track {short(track)} is closed", f"{short(track)} vágány ki van zárva")

    def _way_back(self, working: Working, exits: list[str]) -> str:
        only_way = bool(self._site.lines) and exits == [working.origin]
        if working.origin in exits and (working.origin != working.destination or only_way):
            return working.origin
        others = [end for end in exits if end != working.destination]
        return others[0] if len(others) == 1 else ""

    def _best_for_stabling(self, working: Working, preferred: str) -> str:
        booked = working.calls_ahead[0].track
        fits = serves(self._site, booked, preferred) and not any(
            self._journeys.against(working, preferred, True)
        )
        return (
            preferred
            if fits and self._journeys.can_call(working, working.calls_reached, preferred)
            else booked
        )

    def _move_call(self, working: Working, track: str, stabling: bool) -> None:
        number, name = working.number, short(track)
        same_place = (i for i, call in enumerate(working.calls) if place_of(call.track) == place_of(track))
        index = next((i for i in same_place if i >= working.calls_reached), None)
        if index is None:
            raise refusal(track, f"{number} has no call ahead there", f"{number} ott már nem áll meg")
        if reasons := list(self._journeys.against(working, track, stabling)):
            raise Refused(*reasons)
        if not self._journeys.can_call(working, index, track):
            en = f"{number} cannot reach {name} and go on to {short(working.destination)}"
            raise refusal(track, en, f"{number} ezen át nem éri el a célját: {name}")
        working.calls[index].track, working.calls[index].fixed = track, True

    def _take_single_lines(self, working: Working, tracks: list[str], destination: str) -> None:
        """A train that has not been sent in yet simply waits for its turn."""
        if destination and (working.dispatched or working.section):
            lines = self._journeys.single_lines(self._journeys.over(working, [*tracks, destination]))
            if reasons := list(self._dispatch.against(working, lines)):
                raise Refused(*reasons)
            working.single_lines = sorted({*working.single_lines, *lines})
