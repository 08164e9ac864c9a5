"""Which running site a request means, when it may not have said."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from typing import TypeVar

from bakter.acts.parsing import parse_act
from bakter.acts.permissions import Caller, other_site
from bakter.errors import Ambiguous, BadValue, UserError
from bakter.names import find, nearest
from bakter.runtime.errors import Forbidden, NotFound
from bakter.site.model import Site
from bakter.v1.acts_pb2 import Act
from bakter_gateway.live import LiveSite

T = TypeVar("T")
Sites = Mapping[str, LiveSite]


def own_sites(sites: Sites, caller: Caller) -> Sites:
    if caller.has_every_site:
        return sites
    if own := {site: live for site, live in sites.items() if caller.has_site(site)}:
        return own
    raise Forbidden.because(other_site(caller))


def named_site(sites: Sites, given: str) -> LiveSite:
    if not given:
        return sites[only(dict(sites))[0]]
    try:
        return sites[find("site", given, sites)]
    except UserError:
        running = ", ".join(sites)
        raise NotFound(
            f"no site '{given}' is running; these are: {running}",
            f"nem fut „{given}” nevű helyszín; ezek futnak: {running}",
        ) from None


def candidates(sites: Sites, site: str, place: str = "") -> Sites:
    """The site that was named, or else all that have the place."""
    if site:
        live = named_site(sites, site)
        sites = {live.site.id: live}
    if place:
        return {
            key: sites[key] for key in resolve(sites, lambda live: find("place", place, live.site.places))
        }
    return sites


def resolve(sites: Sites, attempt: Callable[[LiveSite], T]) -> dict[str, T]:
    """What the attempt gives at each site where it works. If it works nowhere, says why."""
    found: dict[str, T] = {}
    errors: dict[str, UserError] = {}
    for site, live in sites.items():
        try:
            found[site] = attempt(live)
        except BadValue:
            raise
        except UserError as error:
            errors[site] = error
    if unsure := [site for site, error in errors.items() if isinstance(error, Ambiguous)]:
        # Or a stop order meant for one of two stations would go to another site.
        only(dict.fromkeys([*found, *unsure]))
        raise errors[unsure[0]]
    if found:
        return found
    if len({str(error) for error in errors.values()}) == 1:
        raise next(iter(errors.values()))
    raise UserError(
        "\n".join(f"at {site}: {error}" for site, error in errors.items()),
        "\n".join(f"{site}: {error.hungarian}" for site, error in errors.items()),
    )


def only(found: dict[str, T]) -> tuple[str, T]:
    if len(found) > 1:
        choices = ", ".join(found)
        raise UserError(
            f"more than one site fits: add --site with one of {choices}",
            f"több helyszín is szóba jön, adja meg az egyiket (--site): {choices}",
        )
    return next(iter(found.items()))


def site_for_act(sites: Sites, line: str, place: str) -> tuple[str, Act]:
    acts = resolve(sites, lambda live: _parsed(live.site, line, place))
    having = {site: act for site, act in acts.items() if _has_subject(sites[site], act)}
    if len(acts) > 1 and not having:
        kind, name = _subject(next(iter(acts.values())))
        if name:
            known = sorted({other for site in acts for other in sites[site].view.names(kind)})
            near = ", ".join(nearest(name, known))
            raise UserError(
                f"no running site has the {kind} '{name}'; check it, or add --site"
                + (near and f"; nearest: {near}"),
                f"egyik futó helyszínen sincs ilyen: „{name}”; ellenőrizze, vagy adjon helyszínt (--site)"
                + (near and f"; hasonlók: {near}"),
            )
    return only(having or acts)


def _parsed(site: Site, line: str, place: str) -> Act:
    """An ambiguous name counts for the site only if the whole act fits one of its places."""
    try:
        return parse_act(site, line, place)
    except Ambiguous as error:
        for other in site.places:
            with suppress(UserError):
                parse_act(site, line, other)
                break
        else:
            raise UserError(str(error), error.hungarian) from None
        raise


def _subject(act: Act) -> tuple[str, str]:
    """The existing train or alarm that the act is about. No site file names these."""
    if "alarm" in act.args:
        return "alarm", act.args["alarm"]
    if act.verb in ("train add", "field train"):
        return "train", ""
    return "train", act.args.get("name" if act.args.get("kind") == "train" else "train", "")


def _has_subject(live: LiveSite, act: Act) -> bool:
    kind, name = _subject(act)
    return bool(name) and name in live.view.names(kind)
