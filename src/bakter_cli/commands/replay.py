"""`bakter replay`: the state and the events at any past time, whether or not the system runs."""

import argparse
import itertools
import json
import math
import sys
from collections.abc import Callable, Iterator
from datetime import datetime, timedelta
from pathlib import Path
from zoneinfo import ZoneInfo

from bakter.errors import UserError
from bakter.site.calendar import parse_start
from bakter_cli.client import Client, Json, add_client_options, print_json
from bakter_cli.event_lines import happening, in_words
from bakter_cli.output import writer
from bakter_cli.status import DONE
from bakter_cli.wording import counted, in_columns

Call = Callable[..., Json]
_RECENT = 10


def configure(parser: argparse.ArgumentParser) -> None:
    parser.epilog = "A TIME is 10:15, 10:15:30 or '2026-03-04 10:15'. With none, it lists what the log holds."
    add_client_options(parser)
    parser.add_argument("--site", default="", metavar="S", help="needed where the log has more than one")
    parser.add_argument(
        "--period", type=int, default=0, metavar="N", help="default: the latest with that time"
    )
    parser.add_argument("--at", metavar="TIME", help="print the state then, and what had just happened")
    parser.add_argument("--place", default="", metavar="P", help="with --at: only this place")
    parser.add_argument("kind", nargs="?", default="", metavar="KIND", help="with --at: as for `bakter show`")
    parser.add_argument("name", nargs="?", default="", metavar="NAME")
    parser.add_argument("--from", dest="start", metavar="TIME", help="print what happened from then")
    parser.add_argument("--to", dest="until", metavar="TIME", help="and until then")
    parser.add_argument("--all", action="store_true", help="print every change of state too")
    parser.add_argument("--drill", type=Path, metavar="FILE", help="save that stretch as a drill instead")
    parser.add_argument("--title", default="", help="the drill's title")


def run(args: argparse.Namespace) -> int:
    if args.at and (args.start or args.until or args.drill):
        raise UserError("--at is one moment, so it does not go with --from, --to or --drill")
    if (args.kind or args.place) and not args.at:
        raise UserError("say when, as in: bakter replay --at 10:15 signal A")
    if not 0 <= args.period < 2**32:
        raise UserError("--period takes a number that `bakter replay` lists")
    client = Client(args.data)
    if folder := client.stopped_folder:
        from bakter_cli.histories import stopped_history

        with stopped_history(folder, args.site) as call:
            _Replay(call, args).answer()
    else:
        _Replay(client.call, args).answer()
    return DONE


class _Replay:
    def __init__(self, call: Call, args: argparse.Namespace) -> None:
        self._call, self._args = call, args
        self._held = call("ListPeriods", site=args.site)
        self._site, self._zone = self._held["site"], ZoneInfo(self._held["timezone"])
        self._periods = [period for period in self._held["periods"] if args.period in (0, period["number"])]
        if not self._periods:
            raise UserError(
                f"the log of {self._site} holds no {f'period {args.period}' if args.period else 'events'}"
            )

    def answer(self) -> None:
        args = self._args
        if args.at:
            self._show(*self._moment(args.at))
        elif args.start or args.until or args.drill or args.all:
            (self._save if args.drill else self._list)(*self._stretch())
        elif args.json:
            print_json(self._held | {"periods": self._periods})
        else:
            for period in self._periods:
                began = f"reset by {period['resetBy']}" if period["resetBy"] else "first start"
                if not period["whole"]:
                    began = "earlier events are gone"
                span = f"{self._face(period['start'])} to {self._face(period['until'])}"
                print(f"period {period['number']}  {span}  {began}")

    def _moment(self, text: str) -> tuple[Json, float]:
        """A time of day is the latest such that is held. If none is, the history will say why."""
        tried = []
        for period in reversed(self._periods):
            last_day = datetime.fromtimestamp(period["until"], self._zone).date()
            for day in (last_day, last_day - timedelta(days=1)):
                tried.append(time := parse_start(text, self._zone, day))
                # Times are printed to the second, and what is printed must work.
                if math.floor(period["start"]) <= time <= period["until"]:
                    return period, max(time, period["start"])
        return {"number": self._args.period, "start": tried[0], "until": tried[0]}, tried[0]

    def _stretch(self) -> tuple[Json, float, float]:
        args = self._args
        if not args.start:
            period, until = self._moment(args.until) if args.until else (self._periods[-1], math.inf)
            return period, period["start"], min(until, period["until"])
        period, start = self._moment(args.start)
        if not args.until:
            return period, start, period["until"]
        day = datetime.fromtimestamp(start, self._zone).date()
        until = parse_start(args.until, self._zone, day)
        if until < start - 12 * 3600:
            until = parse_start(args.until, self._zone, day + timedelta(days=1))
        return period, start, until

    def _show(self, period: Json, time: float) -> None:
        args, when = self._args, {"site": self._site, "period": period["number"], "time": time}
        shown = self._call("ShowPast", **when, place=args.place, kind=args.kind, name=args.name)
        for service in shown["silentServices"]:
            print(f"bakter: {service} did not answer then, so what it would say is unknown", file=sys.stderr)
        if partial := ", ".join(shown["partialServices"]):
            print(
                f"bakter: earlier events of {partial} are gone, so the state is incomplete", file=sys.stderr
            )
        elements, recent = shown["elements"], []
        if not args.kind:
            events = _with_breaks(self._call("GetPast", **when)["stretch"])
            recent = [e for e in events if e["time"] <= time and (args.all or happening(e))][-_RECENT:]
        if args.json:
            print_json(elements[0] if args.name else when | shown | {"events": recent})
        elif args.name:
            print(*elements[0]["words"])
        else:
            for line in in_columns([[e["kind"], e["name"], " ".join(e["words"])] for e in elements]):
                print(line)
            if recent:
                print(f"\nUp to {self._face(time)}, in period {period['number']}:")
                print(*(in_words(event, self._zone) for event in recent), sep="\n")

    def _list(self, period: Json, start: float, until: float) -> None:
        """JSON too is printed as it comes, since a stretch may be days long."""
        events = (e for e in self._events(period, start, until) if self._args.all or happening(e))
        first = next(events, None)
        if self._args.json:
            print('{"events": [')
        for count, event in enumerate(itertools.chain([first] if first else [], events)):
            if self._args.json:
                print("," * bool(count) + json.dumps(event, ensure_ascii=False))
            else:
                print(in_words(event, self._zone))
        if self._args.json:
            print("]}")

    def _events(self, period: Json, start: float, until: float) -> Iterator[Json]:
        while True:
            stretch = self._call(
                "GetPast", site=self._site, period=period["number"], time=start, until=until
            )["stretch"]
            yield from _with_breaks(stretch)
            if stretch["until"] >= min(until, period["until"]):
                return
            start = math.nextafter(stretch["until"], math.inf)

    def _save(self, period: Json, start: float, until: float) -> None:
        args = self._args
        drill = self._call(
            "MakeDrill", site=self._site, period=period["number"], start=start, until=until, title=args.title
        )
        with writer(args.drill) as write:
            write(drill["text"].encode())
        notes = [note["en"] for note in drill["notReproduced"]]
        if args.json:
            counts = {"acts": drill["acts"], "checks": drill["checks"]}
            print_json({"file": str(args.drill), **counts, "notReproduced": notes})
        else:
            acts, states = counted(drill["acts"], "act"), counted(drill["checks"], "state")
            print(f"{args.drill}: {acts}, {states} expected")
            print(
                "\n  ".join(["Not reproduced:", *notes])
                if notes
                else "All that was compared came out as in the log."
            )

    def _face(self, time: float) -> str:
        return datetime.fromtimestamp(time, self._zone).strftime("%Y-%m-%d %H:%M:%S")


def _with_breaks(stretch: Json) -> list[Json]:
    events: list[Json] = list(stretch["events"])
    for each in reversed(stretch["breaks"]):
        events.insert(
            each["index"], {"time": each["time"], "service": each["service"], "break": {"lost": each["lost"]}}
        )
    return events
