"""Route tables, kept by the hash of the site's layout and of the code that derives them."""

import dataclasses
import json
from typing import Any

from bakter.cache import read_cached, write_cached
from bakter.site.graph import Step
from bakter.site.model import Site
from bakter_interlocking.table.derive import derive_routes
from bakter_interlocking.table.route import Claim, Route
from bakter_interlocking.table.table import RouteTable
from bakter_interlocking.version import cache_key


def route_table(site: Site) -> RouteTable:
    key = cache_key("routes", site)
    if (text := read_cached(key)) is not None:
        return RouteTable(_route(row) for row in json.loads(text))
    routes = derive_routes(site)
    fields = [field.name for field in dataclasses.fields(Route)]
    write_cached(key, json.dumps([{name: getattr(route, name) for name in fields} for route in routes]))
    return RouteTable(routes)


def _route(row: dict[str, Any]) -> Route:
    row |= {name: tuple(row[name]) for name in ("to", "sections", "passes")}
    row["steps"] = tuple(Step(*step) for step in row["steps"])
    row["claims"] = tuple(Claim._make((*claim[:-1], tuple(claim[-1]))) for claim in row["claims"])
    return Route(**row)
