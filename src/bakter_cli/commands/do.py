"""`bakter do`: sends one act to the running system."""

import argparse
import shlex

from bakter.acts.grammar import FORMS, PROSE_AT, RUNNER, usage
from bakter.errors import UserError
from bakter_cli import status
from bakter_cli.client import APPLIED, REFUSED, Client, Json, add_client_options, print_json


def configure(parser: argparse.ArgumentParser) -> None:
    parser.usage = "%(prog)s [--data DIR] [--site S] [--place P] [--id ID] [--json] ACT..."
    parser.formatter_class = argparse.RawDescriptionHelpFormatter
    acts = (f"  {usage(verb)}\n      {form.does}" for verb, form in FORMS.items() if form.service != RUNNER)
    parser.epilog = "acts (each also takes --confirm):\n" + "\n".join(acts)
    add_client_options(parser)
    parser.add_argument("--site", default="", metavar="S", help="needed where more than one site fits")
    parser.add_argument("--place", default="", metavar="P", help="the place of the act's elements")
    parser.add_argument("--id", default="", help="an act sent again with the same id is done once")
    parser.set_defaults(act=[])


def run(args: argparse.Namespace) -> int:
    words = [word for word in args.act if word != "--"]
    if not words:
        raise UserError("say what to do, as in `bakter do route set ENTRY TO`; --help lists the acts")
    if (before := PROSE_AT.get(" ".join(words[:2]).lower(), len(words))) < len(words):
        words[before:] = [" ".join(word for word in words[before:] if word != "--confirm")]
    # Where the act came as one quoted argument, its words are still to be split.
    line = " ".join([words[0], *map(_quoted, words[1:])])
    reply = Client(args.data).do(line, args.site, args.place, args.id)
    if args.json:
        print_json(reply)
    else:
        print(_in_words(reply))
    return status.FAILED if reply["outcome"] == REFUSED else status.DONE


def _quoted(word: str) -> str:
    """The line is kept in the log as typed, so only what would be split differently is quoted."""
    return word if word and not any(c.isspace() or c in "'\"\\" for c in word) else shlex.quote(word)


def _in_words(reply: Json) -> str:
    if reply["outcome"] == REFUSED:
        return "\n".join(_refusal(reason) for reason in reply["reasons"])
    outcome = "applied, not yet recorded" if reply["outcome"] == APPLIED else "done"
    remark = reply.get("remark", {}).get("en")
    return f"{outcome}: {remark}" if remark else outcome


def _refusal(reason: Json) -> str:
    rules = f" [{', '.join(reason['rules'])}]" if reason["rules"] else ""
    text = reason["text"]["en"]
    advice = (
        " (then repeat with --confirm)" if reason["needsConfirmation"] and "--confirm" not in text else ""
    )
    return f"refused{rules}: {text}{advice}"
