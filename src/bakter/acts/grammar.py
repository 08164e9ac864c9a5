"""Every act that a person can type, as a table. `bakter do`, drills and the console all read it.

In a form, `name:kind` is an argument, `[name:kind]` an optional one, `--flag` a flag and
`--name:kind` an option. A kind is a kind of element, a type of value, or choices joined by `|`.
`prose` is the rest of the line, exactly as it was typed.
"""

from dataclasses import dataclass
from functools import cache

# The same names as in `runtime/core.py`, which `bakter do` would be slow to import.
INTERLOCKING, TRAFFIC, CROSSINGS, FIELD = "interlocking", "traffic", "crossings", "simulator"
LOGBOOK, HOTBOX = "logbook", "hotbox"
PASSENGER_INFO = "passenger-info"
PROCEDURES = "procedures"
RUNNER = "runner"
"""Not a service: whatever runs the drill."""
ALARMS_OWNER = "owner"
"""Whichever service the alarm's id starts with."""


@dataclass(frozen=True)
class Form:
    service: str
    shape: str
    does: str


@dataclass(frozen=True)
class Part:
    """One argument, flag or option of a form."""

    name: str
    kind: str
    """Empty for a flag."""
    required: bool

    @property
    def is_option(self) -> bool:
        return self.name.startswith("--")


LAMPS = ("red", "yellow", "green", "speed")
BROKEN_BY = {
    "point": "point",
    "signal": "signal",
    "crossing": "crossing",
    "track": "section",
    "block": "line",
    "blades": "point",
    "train": "train",
    **dict.fromkeys(("detector", "detector-link", "detector-sensor"), "detector"),
    **{f"{lamp}-lamp": "signal" for lamp in LAMPS},
}
"""For each fault, the kind of argument that names what it breaks."""
_FAULTS = "|".join(BROKEN_BY)
_VEHICLE = "--length:metres --pantographs:count --speed:speed --load:word --light --rola"

FORMS = {
    "route set": Form(
        INTERLOCKING,
        "entry:signal to:end --via:piece --shunt --store --call-on",
        "Sets a route, or clears it again",
    ),
    "route cancel": Form(INTERLOCKING, "entry:signal", "Cancels a route, or withdraws a stored one"),
    "route release": Form(INTERLOCKING, "entry:signal", "Releases a route by force, after the site's delay"),
    "point throw": Form(
        INTERLOCKING,
        "point:point position:position --override",
        "Throws a free remote point; by override, one that falsely shows occupied",
    ),
    "point clamp": Form(
        INTERLOCKING, "point:point position:position keeper:text", "Records a clamp, and who keeps its key"
    ),
    "point unclamp": Form(INTERLOCKING, "point:point", "Permits a clamp to be opened"),
    "point lock": Form(INTERLOCKING, "point:point [reason:text]", "Locks a point where it lies"),
    "point unlock": Form(INTERLOCKING, "point:point", "Lifts your lock"),
    "keys insert": Form(INTERLOCKING, "place:keys", "Puts a place's master keys into its apparatus"),
    "keys remove": Form(INTERLOCKING, "place:keys", "Takes them out, with everything locked normal"),
    "key unlock": Form(INTERLOCKING, "point:point", "Opens the key lock of a point or derailer"),
    "key lock": Form(INTERLOCKING, "point:point", "Locks it in its normal position"),
    "signal stop": Form(INTERLOCKING, "signal:signal", "Puts a signal to stop, and leaves its route locked"),
    "signal call-on": Form(INTERLOCKING, "signal:signal", "Shows call-on over a locked route"),
    "signal auto": Form(INTERLOCKING, "signal:signal state:on|off", "Lets a signal set its own route"),
    "signal hold": Form(INTERLOCKING, "signal:signal [reason:text]", "Holds a signal at stop"),
    "signal release": Form(INTERLOCKING, "signal:signal", "Lifts your hold"),
    "track close": Form(INTERLOCKING, "track:section [reason:text]", "Closes a track to all routes"),
    "track open": Form(INTERLOCKING, "track:section", "Lifts your closure"),
    "track complete": Form(INTERLOCKING, "track:section", "Reports that the train that left it is complete"),
    "train complete": Form(INTERLOCKING, "train:train", "Reports a train's complete arrival"),
    "line turn": Form(INTERLOCKING, "line:line way:even|odd", "Turns an empty line's direction"),
    "line close": Form(INTERLOCKING, "line:line [reason:text]", "Lets no further train onto a line"),
    "line open": Form(INTERLOCKING, "line:line", "Lifts your closure"),
    "block stop": Form(INTERLOCKING, "line:line [reason:text]", "Puts a line's block signals to stop"),
    "block release": Form(INTERLOCKING, "line:line", "Lets them work again"),
    "circuit isolate": Form(INTERLOCKING, "circuit:circuit [reason:text]", "Bars it to electric trains"),
    "circuit energise": Form(INTERLOCKING, "circuit:circuit", "Lifts your bar"),
    "attendant": Form(
        INTERLOCKING, "place:equipment state:on|off [name:text]", "Signs an attendant on or off"
    ),
    "control": Form(INTERLOCKING, "place:equipment mode:local|remote", "Hands a station over, or back"),
    "visibility": Form(INTERLOCKING, "state:good|poor", "Records how far one can see"),
    "crossing close": Form(INTERLOCKING, "crossing:crossing [reason:text]", "Keeps a crossing closed"),
    "crossing open": Form(INTERLOCKING, "crossing:crossing", "Gives it back to routes and trains"),
    "crossing isolate": Form(CROSSINGS, "crossing:crossing", "Switches a crossing's lights off"),
    "crossing reset": Form(CROSSINGS, "crossing:crossing", "Puts a dark crossing back to work"),
    "equipment": Form(
        INTERLOCKING, "place:equipment state:on|off|de-energised", "Switches a place's equipment"
    ),
    "crossing request": Form(CROSSINGS, "crossing:crossing", "Asks the road lights for a tram's turn"),
    "alarm acknowledge": Form(ALARMS_OWNER, "alarm:word", "Acknowledges an alarm by its id"),
    "setter": Form(TRAFFIC, "state:on|off --signal:signal --train:train", "Switches the route setter"),
    "train add": Form(
        TRAFFIC,
        f"train:train --from:track --to:track --track:tracks --at:time --leaves:time {_VEHICLE} --line:word"
        " --no-passengers",
        "Adds a train to today's plan",
    ),
    "train cancel": Form(TRAFFIC, "train:train", "Cancels a train that has not come yet"),
    "train delay": Form(TRAFFIC, "train:train delay:delay", "Puts a train's times back"),
    "train hold": Form(TRAFFIC, "train:train", "Keeps a train at its next call"),
    "train release": Form(TRAFFIC, "train:train", "Lets a held or stabled train go on"),
    "train track": Form(
        TRAFFIC, "train:train track:track [reason:text]", "Changes the track of a train's next call"
    ),
    "train turn": Form(TRAFFIC, "train:train [to:track]", "Sends a train back, or out another way"),
    "train stable": Form(TRAFFIC, "train:train [track:track]", "Leaves a train standing out of service"),
    "train rename": Form(TRAFFIC, "train:train number:train", "Gives a train a new number"),
    "train identify": Form(
        TRAFFIC, "train:train section:section --length:metres", "Puts a number on an unknown occupation"
    ),
    "train authorise": Form(
        TRAFFIC, "train:train [track:track]", "Tells a driver to pass an unusable signal"
    ),
    "hold lift": Form(INTERLOCKING, "owner:text", "Lifts every hold of an owner who cannot"),
    "hotbox confirm": Form(HOTBOX, "sheet:sheet", "Confirms the stop for a lemon or orange alarm"),
    "hotbox identify": Form(HOTBOX, "sheet:sheet number:train", "Says which train an alarm is about"),
    "hotbox told": Form(HOTBOX, "sheet:sheet whom:word [text:prose]", "Records that someone has been told"),
    "hotbox inspect": Form(HOTBOX, "sheet:sheet text:prose", "Records what the inspection found"),
    "hotbox ready": Form(HOTBOX, "sheet:sheet text:prose", "Records the ready report, and its conditions"),
    "hotbox release": Form(HOTBOX, "sheet:sheet", "Lets the train go on"),
    "hotbox close": Form(HOTBOX, "sheet:sheet", "Closes the alarm's sheet"),
    "hotbox lift": Form(HOTBOX, "", "Lifts the holds of an alarm that has been lost"),
    "detector remove": Form(HOTBOX, "detector:detector", "Records a detector's removal for a possession"),
    "detector refit": Form(HOTBOX, "detector:detector", "Records that it is back in service"),
    "possession book": Form(
        HOTBOX, "track:section from:moment to:moment", "Closes a track between two times"
    ),
    "possession end": Form(HOTBOX, "track:section", "Ends a track's possession, or cancels its next one"),
    "arrow": Form(PASSENGER_INFO, "place:arrow setting:left|right|clear|auto", "Sets a departure arrow"),
    "passengers tell": Form(PASSENGER_INFO, "where:audience text:prose", "Announces and posts a message"),
    "passengers advertise": Form(
        PASSENGER_INFO, "where:audience text:prose", "Fills a silence with an advert"
    ),
    "passengers withdraw": Form(
        PASSENGER_INFO, "id:word", "Stops an announcement, and takes it off the board"
    ),
    "loudspeakers": Form(TRAFFIC, "place:loudspeakers state:working|out", "Records whether they can be used"),
    "message sign-in": Form(
        PROCEDURES, "train:train phone:phone", "Signs a driver in, with their mobile number"
    ),
    "message offer": Form(
        PROCEDURES,
        "train:train [to:word] --axle-load:tonnes --witness:word --other-phone",
        "Offers a train to the next station",
    ),
    "message accept": Form(PROCEDURES, "train:train", "Accepts a train that has been offered"),
    "message depart": Form(PROCEDURES, "train:train", "Reports a train's departure"),
    "message arrive": Form(
        PROCEDURES, "train:train", "Reports its complete arrival, which frees the section"
    ),
    "message withdraw": Form(PROCEDURES, "train:train", "Takes back an offer or a permission"),
    "message ready": Form(PROCEDURES, "train:train", "Reports a train ready to leave"),
    "message flagmen": Form(PROCEDURES, "train:train", "Tells the flagmen at failed crossings of a train"),
    "order compose": Form(
        PROCEDURES, "train:train [text:text] --way:even|odd", "Composes a written order, and adds your text"
    ),
    "order hand": Form(PROCEDURES, "order:word", "Records that it was handed over"),
    "order halt": Form(PROCEDURES, "order:word", "Stops its train, so that it can be dictated"),
    "order dictate": Form(PROCEDURES, "order:word", "Records that it was dictated"),
    "order readback": Form(PROCEDURES, "order:word result:correct|wrong", "Records how it was read back"),
    "order mail": Form(
        PROCEDURES, "order:word [address:word]", "Mails it, with the timetable and speed restrictions"
    ),
    "order withdraw": Form(PROCEDURES, "order:word", "Withdraws one that does not count yet"),
    "permit ask": Form(
        PROCEDURES,
        "kind:permit element:permitted from:moment to:moment --train:train --for:word --speed:speed --phone",
        "Asks for a permit",
    ),
    "permit grant": Form(PROCEDURES, "permit:word [post:office]", "Grants it"),
    "permit refuse": Form(PROCEDURES, "permit:word", "Turns it down"),
    "permit warn": Form(PROCEDURES, "permit:word train:train", "Warns its holder of a train"),
    "permit acknowledge": Form(PROCEDURES, "permit:word train:train", "Acknowledges that warning"),
    "permit move": Form(PROCEDURES, "permit:word", "Lets its point be thrown, for a minute"),
    "permit end": Form(PROCEDURES, "permit:word", "Reports it ended"),
    "custody give": Form(
        PROCEDURES,
        "item:word keeper:text --from:word",
        "Hands a key or scotch to a person, or a train's crew",
    ),
    "custody return": Form(PROCEDURES, "item:word", "Takes it back"),
    "custody place": Form(PROCEDURES, "item:word vehicle:word", "Locks a scotch under a vehicle"),
    "custody lift": Form(PROCEDURES, "item:word keeper:text", "Takes it out again"),
    "custody lost": Form(PROCEDURES, "item:word", "Reports it lost"),
    "custody fault": Form(PROCEDURES, "item:word text:prose", "Reports it faulty"),
    "vehicle leave": Form(PROCEDURES, "track:track vehicle:train", "Records a vehicle that is left behind"),
    "vehicle take": Form(PROCEDURES, "vehicle:word", "Records that it is taken away"),
    "shift on": Form(PROCEDURES, "post:office", "Signs you on at a post"),
    "shift off": Form(PROCEDURES, "post:office", "Signs its holder off"),
    "shift handover": Form(PROCEDURES, "post:office", "Lists all that is open, for your successor"),
    "shift accept": Form(PROCEDURES, "post:office", "Takes the post over"),
    "report": Form(
        PROCEDURES,
        "kind:report place:place [text:text] --by:word --takes:delay",
        "Makes one of the site's reports",
    ),
    "task done": Form(PROCEDURES, "task:word [text:prose]", "Records that a task is done"),
    "recorder": Form(PROCEDURES, "state:on|off", "Records whether the voice recorder works"),
    "book write": Form(LOGBOOK, "book:book text:prose", "Adds an entry to a book"),
    "book correct": Form(
        LOGBOOK, "book:book number:entry text:prose", "Strikes an entry, and says what is right"
    ),
    "book report": Form(LOGBOOK, "book:book number:entry text:prose", "Records to whom a fault was reported"),
    "book repair": Form(LOGBOOK, "book:book number:entry text:prose", "Records how a fault was repaired"),
    "field occupy": Form(FIELD, "section:section", "Fakes an occupation"),
    "field clear": Form(FIELD, "section:section", "Ends a faked occupation"),
    "field fail": Form(FIELD, f"kind:{_FAULTS} name:fault", "Breaks something"),
    "field repair": Form(FIELD, f"kind:{_FAULTS} name:fault", "Mends it"),
    "field trail": Form(FIELD, "point:point", "Trails a point"),
    "field throw": Form(FIELD, "point:point position:position", "Throws a point by hand, on the spot"),
    "field press": Form(FIELD, "signal:signal", "Presses the drivers' button at a signal"),
    "field train": Form(FIELD, f"train:train --at:post {_VEHICLE}", "Puts a train before a signal"),
    "field hotbox": Form(
        FIELD,
        "train:train axle:axle temperature:degrees --right --both --brake --per-km:warming",
        "Makes an axle's left bearing read this hot",
    ),
    "field couple": Form(FIELD, "engine:train train:train", "Couples an engine to the failed train ahead"),
    "feed departure": Form(
        TRAFFIC, "train:train leaves:time --for:delay", "Plays FUTÁR's time for a train's next departure"
    ),
    "service kill": Form(RUNNER, "service:word", "Kills a service, in a drill"),
    "service start": Form(RUNNER, "service:word", "Starts it again"),
}

_REQUIRED_OPTIONS = {"field train": ("--at",), "train add": ("--from", "--to")}

PROSE_AT = {
    verb: len(f"{verb} {form.shape}".split()) - 1 for verb, form in FORMS.items() if ":prose" in form.shape
}
"""For each act that ends in prose, how many words come before it."""

STOP_VERBS = frozenset(
    {"signal stop", "signal hold", "block stop", "point lock"}
    | {"track close", "line close", "crossing close", "circuit isolate", "hotbox confirm"}
)
"""These only restrict, so they are taken even while the log is down."""

PASSAGE = "detector passage"
"""A detector's readings, which nobody types. They too are taken while the log is down."""

SPECIAL_ACTS = {
    "signal call-on": "call-on",
    "route release": "forced-release",
    "point throw --override": "override",
    "signal stop": "signal-stop",
    "block stop": "block-stop",
    "point lock": "point-lock",
    "point clamp": "clamp",
    "track close": "closure",
    "line close": "closure",
    "hold lift": "hold-lift",
}
"""The counter that each of them advances."""


@cache
def parts_of(verb: str) -> tuple[Part, ...]:
    parts = []
    for written in FORMS[verb].shape.split():
        name, _, kind = written.strip("[]").partition(":")
        required = not written.startswith(("[", "--")) or name in _REQUIRED_OPTIONS.get(verb, ())
        parts.append(Part(name, kind, required))
    return tuple(parts)


def usage(verb: str) -> str:
    words = [verb]
    for part in parts_of(verb):
        if part.is_option:
            word = f"{part.name} {part.kind.upper()}".strip()
        else:
            word = part.kind if "|" in part.kind else part.name.upper()
        words.append(word if part.required else f"[{word}]")
    return " ".join(words)
