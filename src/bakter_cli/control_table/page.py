"""The diagram and the control table as one HTML file, for A4 paper on its side."""

import math
import re
from collections.abc import Iterable, Iterator
from html import escape
from itertools import chain, groupby

from bakter.names import place_of
from bakter.site.drawing import draw_svg
from bakter.site.model import Site
from bakter_cli.control_table.rows import Row, phrases
from bakter_cli.wording import counted
from bakter_interlocking.table.limits import note_on_lost_paths

_KINDS = {"train": "Train routes", "shunt": "Shunting routes", "block": "Block routes"}
_HEADINGS = {
    "to": "To",
    "points": "Points",
    "flank": "Flank points",
    "flank_signals": "Flank signals",
    "excludes": "Excludes",
    "sections": "Sections",
    "overlap_sections": "Overlap",
    "overlap": "Overlap points",
    "crossings": "Crossings",
    "line": "Line",
}
_WIDEST_STRIP, _SHARED = 2000, 200
"""In the drawing's pixels. A wider strip would print its names under 5 points high."""
_STYLE = """
@page { size: A4 landscape; margin: 10mm }
@page { @bottom-right { content: counter(page) " / " counter(pages); font: 8pt Arial, sans-serif } }
body { font: 8pt/1.3 Arial, 'Liberation Sans', Helvetica, sans-serif; color: #1f2933; background: #fff }
@media screen { body { margin: 2em; font-size: 10.5pt } }
h1 { font-size: 1.6em; margin: 0 }
h2 { font-size: 1.2em; margin: 0.8em 0 0.3em; break-after: avoid }
p { margin: 0.3em 0 }
figure { margin: 1em 0; break-inside: avoid }
figcaption, small { color: #616e7c; font-weight: normal }
figure svg { display: block; max-width: 100%; height: auto; max-height: 155mm }
table { border-collapse: collapse; width: 100% }
tr { break-inside: avoid }
th, td { border: 0.5pt solid #9aa5b1; padding: 2pt 4pt; text-align: left; vertical-align: top }
thead th { border-bottom: 1.5pt solid #1f2933 }
td span { display: inline-block }
tbody th { overflow-wrap: anywhere; min-width: 11em }
"""


def printable_page(site: Site, rows: list[Row], unlisted: int) -> str:
    title = escape(f"{site.spec.name}: control table")
    note = (
        f"{counted(len(rows), 'route')}, derived by Bakter from {site.path.name} "
        f"(SHA-256 of its text: {site.digest[:12]}…). Bakter holds no safety certificate."
    )
    if unlisted:
        note += f" Routes that are not defaults are not listed: `--all` adds {unlisted}."
    note = f"{note} {note_on_lost_paths(site)}".strip().replace("`", "")
    lines = [
        '<!doctype html>\n<html lang="en">\n<meta charset="utf-8">',
        f"<title>{title}</title>\n<style>{_STYLE}</style>\n<h1>{title}</h1>\n<p>{escape(note)}</p>",
        *_figures(draw_svg(site)),
        *_tables(rows),
        "<p>Sections are in running order. Each row leaves out the place of its own entry signal.</p>",
        "</html>\n",
    ]
    return "\n".join(lines)


def _figures(svg: str) -> Iterator[str]:
    """A long diagram is cut into strips that overlap a little."""
    start = svg[: svg.index(">")]
    left, top, width, height = map(float, re.findall(r'viewBox="([^"]*)"', start)[0].split())
    count = math.ceil((width - _SHARED) / (_WIDEST_STRIP - _SHARED))
    if count <= 1:
        yield f"<figure>{svg}</figure>"
        return
    placed = svg.replace("<svg", f'<svg id="diagram" x="{left}" y="{top}"', 1)
    yield f'<svg width="0" height="0" style="position: absolute"><defs>{placed}</defs></svg>'
    step = (width - _SHARED) / count
    for index in range(count):
        size = f'width="{step + _SHARED:.0f}" height="{height:.0f}"'
        view = f'viewBox="{left + index * step:.0f} {top} {step + _SHARED:.0f} {height}"'
        caption = f"<figcaption>Part {index + 1} of {count}, from left to right</figcaption>"
        clipped = f'<svg {size} x="{left + index * step:.0f}" y="{top}" {view}><use href="#diagram"/></svg>'
        yield f"<figure>{caption}<svg {size} {view}>{clipped}</svg></figure>"


def _tables(rows: list[Row]) -> Iterator[str]:
    groups = {title: [row for row in rows if row["kind"] == kind] for kind, title in _KINDS.items()}
    numbers = {row["id"]: number for number, row in enumerate(chain(*groups.values()), 1)}
    for title, group in groups.items():
        if group:
            yield f"<h2>{title}</h2>"
            yield from _table(group, numbers)


def _table(rows: list[Row], numbers: dict[str, int]) -> Iterator[str]:
    columns = [column for column in _HEADINGS if any(row[column] for row in rows)]
    headings = ("No.", "Route", *(_HEADINGS[column] for column in columns), "Conflicts, by No.")
    yield f"<table>\n<thead><tr>{''.join(f'<th>{text}</th>' for text in headings)}</tr></thead>\n<tbody>"
    for row in rows:
        cells = [phrases(row[column], place_of(row["entry"])) for column in columns]
        cells.append(list(_ranges(numbers[other] for other in row["conflicts"])))
        name = escape(row["id"]) + ("" if row["default"] else "<br><small>not the default</small>")
        yield f"<tr><td>{numbers[row['id']]}</td><th>{name}</th>{''.join(map(_cell, cells))}</tr>"
    yield "</tbody>\n</table>"


def _cell(parts: list[str]) -> str:
    """A line breaks between a cell's parts, so that a point stays with its position."""
    return f"<td><span>{',</span> <span>'.join(map(escape, parts))}</span></td>"


def _ranges(numbers: Iterable[int]) -> Iterator[str]:
    for _, group in groupby(enumerate(sorted(numbers)), key=lambda entry: entry[1] - entry[0]):
        run = [str(number) for _, number in group]
        yield from [f"{run[0]}\N{EN DASH}{run[-1]}"] if len(run) > 2 else run
