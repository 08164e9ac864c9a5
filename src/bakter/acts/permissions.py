"""G-17: which role may do which act. The gateway and drills both ask here.

A verb that is not listed is refused to every role.
"""

from dataclasses import dataclass
from datetime import date

from bakter.acts.grammar import STOP_VERBS
from bakter.names import fold
from bakter.v1.acts_pb2 import OUTCOME_REFUSED, Reason, Reply
from bakter.v1.text_pb2 import Text

ROLES = ("viewer", "operator", "attendant", "crew", "maintainer", "supervisor", "instructor", "admin")
OWNER = "owner"
"""The role of the first-run secret, which may do everything. No account can be given it."""
EVERY_SITE = "*"

_INSTRUCTOR = frozenset({"instructor"})
_CENTRE = _INSTRUCTOR | {"operator", "supervisor"}
_PANEL = _CENTRE | {"attendant"}
_STAFF = _PANEL | {"crew", "maintainer"}

# Only its owner lifts a hold, so whoever may place one must be able to lift it.
_LIFTS = (
    *("signal release", "block release", "point unlock"),
    *("track open", "line open", "crossing open", "circuit energise"),
)
_GROUPS = (
    (_STAFF | {"admin"}, ("book write", "book correct", "book report", "book repair")),
    (_STAFF, (*STOP_VERBS, *_LIFTS, "field throw")),
    (_STAFF, ("keys insert", "keys remove", "key unlock", "key lock")),
    (_PANEL | {"crew"}, ("train complete", "track complete", "crossing request")),
    (_PANEL | {"maintainer"}, ("point clamp", "point unclamp", "equipment", "alarm acknowledge")),
    (_PANEL | {"maintainer"}, ("crossing isolate", "crossing reset")),
    (_PANEL, ("route set", "route cancel", "route release", "point throw", "line turn")),
    (_PANEL, ("signal call-on", "signal auto", "attendant", "control", "visibility")),
    (_PANEL, ("train hold", "train release", "train identify", "train authorise")),
    (_PANEL | {"crew"}, ("arrow",)),
    (_PANEL, ("passengers tell", "passengers advertise", "passengers withdraw")),
    (_PANEL | {"maintainer"}, ("loudspeakers",)),
    (_PANEL, ("hotbox identify", "hotbox told")),
    (_PANEL | {"crew"}, ("hotbox inspect", "hotbox ready")),
    (_CENTRE, ("hotbox release", "hotbox close", "possession book", "possession end")),
    (_CENTRE | {"maintainer"}, ("detector remove", "detector refit")),
    (_INSTRUCTOR | {"supervisor"}, ("hold lift", "hotbox lift")),
    (_PANEL | {"crew"}, ("message sign-in", "message offer", "message depart", "message arrive")),
    (_PANEL | {"crew"}, ("message ready", "order readback", "vehicle leave", "vehicle take")),
    (_PANEL, ("message accept", "message withdraw", "message flagmen", "custody return")),
    (_PANEL, ("order compose", "order hand", "order halt", "order dictate", "order mail", "order withdraw")),
    (_PANEL, ("permit grant", "permit refuse", "permit warn")),
    (_STAFF, ("permit ask", "permit acknowledge", "permit move", "permit end", "report", "task done")),
    (_STAFF, ("custody give", "custody place", "custody lift", "custody lost", "custody fault", "recorder")),
    (_STAFF, ("shift on", "shift off", "shift handover", "shift accept")),
    (_CENTRE, ("setter", "train add", "train cancel", "train delay", "train track")),
    (_CENTRE, ("train turn", "train stable", "train rename")),
    (_INSTRUCTOR | {"crew"}, ("field press", "field couple")),
    (_INSTRUCTOR, ("field occupy", "field clear", "field fail", "field repair", "field trail")),
    (_INSTRUCTOR, ("field train", "field hotbox", "feed departure", "service kill", "service start")),
)
ROLES_BY_VERB = {verb: roles for roles, verbs in _GROUPS for verb in verbs}


@dataclass(frozen=True)
class Caller:
    name: str
    role: str
    sites: frozenset[str]
    """Their ids, or EVERY_SITE."""
    valid_until: date | None = None

    @property
    def has_every_site(self) -> bool:
        return EVERY_SITE in self.sites

    def has_site(self, site: str) -> bool:
        """By its exact id."""
        return self.has_every_site or site in self.sites

    def may_name(self, typed: str) -> bool:
        """Whether a site, as a person types it, can be one of the caller's."""
        return self.has_every_site or fold(typed) in map(fold, self.sites)

    def may_do(self, verb: str) -> bool:
        return self.role == OWNER or self.role in ROLES_BY_VERB.get(verb, ())

    def has_expired(self, today: date) -> bool:
        return self.valid_until is not None and today > self.valid_until


def expired(caller: Caller) -> Text:
    return Text(
        en=f"The account of {caller.name} expired after {caller.valid_until}; an admin can extend it",
        hu=f"{caller.name} fiókja lejárt (utolsó nap: {caller.valid_until}); a rendszergazda hosszabbíthatja",
    )


def other_site(caller: Caller) -> Text:
    own = ", ".join(sorted(caller.sites))
    return Text(
        en=f"{caller.name} has access only to {own}",
        hu=f"{caller.name} csak ezekhez a helyszínekhez fér hozzá: {own}",
    )


def refusal(caller: Caller, verb: str, at_own_site: bool, today: date) -> Reply | None:
    """The answer to an act that the caller may not do."""
    causes = [expired(caller)] if caller.has_expired(today) else []
    if not at_own_site:
        causes.append(other_site(caller))
    if not caller.may_do(verb):
        roles = ", ".join(role for role in ROLES if role in ROLES_BY_VERB.get(verb, ())) or OWNER
        causes.append(
            Text(
                en=f"{caller.name} has the role {caller.role}, and '{verb}' needs one of: {roles}",
                hu=f"{caller.name} szerepköre {caller.role}; a(z) „{verb}” ezek egyikét igényli: {roles}",
            )
        )
    reasons = [Reason(rules=["G-17"], text=cause) for cause in causes]
    return Reply(outcome=OUTCOME_REFUSED, reasons=reasons) if reasons else None
