"""What `bakter account` and `bakter token` share: a role, sites and a last day, given and printed."""

import argparse
import sys

from bakter.errors import UserError
from bakter_cli.client import Json, print_json
from bakter_cli.wording import in_columns


def add_access_options(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--role", help="viewer, operator, attendant, crew, maintainer, supervisor, instructor or admin")
    add("--sites", metavar="SITE,…", help="their ids, with commas between, or '*' for every site")
    add("--until", metavar="DATE", help="the last valid day, such as 2027-03-31")


def access_given(args: argparse.Namespace) -> Json:
    """The request's fields, for the options that were given."""
    for option in ("role", "sites", "until"):
        # A script's unset variable must not fall back on a default that allows more.
        if (value := getattr(args, option)) is not None and not value.strip():
            raise UserError(f"--{option} is empty")
    sites = args.sites and [site.strip() for site in args.sites.split(",")]
    fields = {"role": args.role, "sites": sites, "validUntil": args.until}
    return {name: value for name, value in fields.items() if value}


def print_answer(command: str, answer: Json | list[str]) -> None:
    if isinstance(answer, dict):
        print_json(answer)
    elif answer:
        print(*answer, sep="\n")
    else:
        advice = f"make one with `bakter {command} create NAME`"
        print(f"bakter: there are no {command}s; {advice}", file=sys.stderr)


def listed(accounts: list[Json]) -> list[str]:
    rows = [
        [
            each["name"],
            each["role"],
            ",".join(each["sites"]),
            each["validUntil"] and f"until {each['validUntil']}",
            " ".join(state for state in ("expired", "disabled") if each[state]),
        ]
        for each in accounts
    ]
    return in_columns(rows)
