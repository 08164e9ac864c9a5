"""The `procedures` part of a site file.

A condition is named in words, such as `signed-in` or `has bundle`, and maps to the rule that demands it.
"""

from typing import Annotated, Literal

from pydantic import Field

from bakter.document import Duration, Model, Name
from bakter.site.wording import Wording

Conditions = dict[str, str]
CONDITIONS = {
    **dict.fromkeys(("signed-in", "ready", "order", "secured", "recorder", "listed", "no-train"), ""),
    **{"has": "item", "permit": "permit", "no-permit": "permit", "stands-on": "track", "keys-out": "place"},
}
"""With the kind of name that each takes."""


class PostSpec(Model):
    title: Wording
    ours: bool = False
    """One of the site's own controllers. It is played for them only while the route setter is on."""


class NeighbourSpec(Model):
    name: str
    tracks: list[Name]
    """At the site's edge."""


class PermitSpec(Model):
    title: Wording
    rule: str
    on: Literal["point", "track", "line", "place", "train"]
    holds: bool = False
    """While it is in force the point is locked, or the track or line is closed."""
    asked_by: Name
    given_by: Annotated[list[Name], Field(min_length=1)]
    """Each of these posts must grant it."""
    needs: Conditions = {}
    by_phone: Conditions = {}
    """What it needs as well when it is asked for by telephone."""
    ends_with: Conditions = {}
    ending: Wording | None = None
    """What its holder reports on ending it."""
    warns: bool = False
    """Its holder is warned of each train, and acknowledges that."""
    logged_at: list[Name] = []


class ItemSpec(Model):
    title: Wording
    rule: str
    count: Annotated[int, Field(ge=1, le=99)] = 1
    kept_at: Name
    kept_by: Name
    """The post that hands it out."""
    secures: bool = False
    """It is put under a vehicle."""


class WaySpec(Model):
    offered_by: Name | None = None
    accepted_by: Name
    """With no `offered_by`, this post sends the train on its own authority."""
    reported_by: Name
    """Who reports its arrival."""
    signals: list[Name] = []
    """Those that lead into the section. They are held at stop for any train that may not go."""
    needs: Conditions = {}
    """For a train to be offered."""
    leaves_with: Conditions = {}
    starts_with: Conditions = {}
    """The same, only for a train that starts where this way does."""
    order: list[Wording] = []
    """What a written order always says for this way, after the crossings."""
    block_failed: list[Wording] = []
    """What it adds when the block has failed on some of the lines, but not on all."""


class SectionSpec(Model):
    between: tuple[Name, Name]
    """Places or neighbours, as an even train meets them."""
    lines: Annotated[list[Name], Field(min_length=1)]
    rule: str
    one_train: bool = False
    """It takes one train at a time, and is free again only on the arrival report."""
    max_length: float | None = None
    max_axle_load: float | None = None
    limits_rule: str = ""
    witness_rule: str = ""
    """If given, an offer needs a witness without the voice recorder, or on any other telephone."""
    even: WaySpec
    odd: WaySpec


class TaskSpec(Model):
    title: Wording
    by: Name
    within: Duration = 0


class ReportSpec(Model):
    title: Wording
    rule: str
    when: Literal["attendant-on", "crossing-failed"] | None = None
    """It is made by itself."""
    books: list[Literal["train", "telephone", "fault", "incident"]] = ["train"]
    logged_at: list[Name] = []
    over: Duration = 0
    """Its tasks arise only if what is reported takes longer than this."""
    then: list[TaskSpec] = []


class ProceduresSpec(Model):
    posts: dict[Name, PostSpec] = {}
    """Sections need one called `crew`. Written orders are given by the first."""
    neighbours: dict[Name, NeighbourSpec] = {}
    sections: dict[Name, SectionSpec] = {}
    messages_in: Literal["train", "telephone"] = "train"
    permits: dict[Name, PermitSpec] = {}
    items: dict[Name, ItemSpec] = {}
    reports: dict[Name, ReportSpec] = {}
    foremen: list[Name] = []
    """The accounts that count as `listed`."""
    vehicles_left_on: dict[Name, str] = {}
    """The only tracks of their places on which vehicles may be left, each with its rule."""
    texts: dict[str, Wording] = {}
    """In place of Bakter's own, by their keys."""
