"""What a crew says of each step, by the kind of its notice. No name in them needs a suffix."""

TEXTS = {
    "passed-on-order": (
        "{train} passes {name} at stop, on its written order",
        "{train} írásbeli rendelkezésre elhalad a Megállj! állású {name} jelző mellett",
    ),
    "route-halt": (
        "{train} halts before point {name}, and its crew checks the route",
        "{train} megállt a(z) {name}. váltó előtt; a személyzet ellenőrzi a vágányutat",
    ),
    "route-wrong": (
        "{train} waits before point {name}. Not set and locked for it: {what}",
        "{train} vár a(z) {name}. váltó előtt. Nincs helyes állásban lezárva: {what}",
    ),
    "route-checked": (
        "The route is checked, and {train} is called in to {what}",
        "A vágányút ellenőrizve; {train} behaladhat, vágány: {what}",
    ),
    "crossing-stop": (
        "{train} stops before the crossing at {name}",
        "{train} megállt az útátjáró előtt ({name})",
    ),
    "crossing-flagged": (
        "The crossing at {name} is flagged, and {train} draws over it",
        "Az útátjárót ({name}) jelzőőr fedezi; {train} áthalad",
    ),
    "crossing-passed": (
        "{train} stops again beyond the crossing at {name}",
        "{train} ismét megállt az útátjáró után ({name})",
    ),
    "crossing-released": (
        "The flag at {name} is taken in, and {train} goes on",
        "Az útátjáró ({name}) fedezése megszűnt; {train} továbbhalad",
    ),
    "barrier-unlocked": (
        "The crew of {train} unlocks the barrier at {name}",
        "{train} személyzete kinyitotta a sorompó lakatját ({name})",
    ),
    "barrier-lowered": (
        "The barrier at {name} is lowered, and {train} draws over the road",
        "A sorompó ({name}) le van zárva; {train} áthalad",
    ),
    "barrier-failed": (
        "The barrier at {name} will not close, so the crew of {train} flags the crossing",
        "A sorompó ({name}) nem zárható le, ezért {train} személyzete jelzőőrrel fedezi az útátjárót",
    ),
    "barrier-raised": (
        "The crew of {train} raises the barrier at {name}",
        "{train} személyzete felnyitotta a sorompót ({name})",
    ),
    "barrier-relocked": (
        "The barrier at {name} is locked open, and {train} goes on",
        "A sorompó ({name}) nyitott állásban le van lakatolva; {train} továbbhalad",
    ),
}
