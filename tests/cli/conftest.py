from dataclasses import dataclass
from pathlib import Path

import pytest

SITE = """\
version: 1
id: halt
name: Kőér
kind: tramway
timetable: timetable.yaml
layout:
  - [west, A>, V1.toe]
  - [V1.straight, I, B>, east]
  - [V1.diverging, siding]
tracks:
  west: {length: 70, end: in}
  I: {length: 60, platform: true, max_length: 50}
  east: {length: 70, end: out}
  siding: {length: 40, end: buffer}
points:
  V1: {}
signals:
  A: {}
  B: {}
"""
TIMETABLE = """\
version: 1
trains:
  - line: 07
    first_number: 100
    length: 27
    origin: west
    destination: east
    calls: [{track: I, arrives: 1m, leaves: 2m}]
    enters:
      - {first: 10:05, last: 10:45, every: 20m}
"""
DRILL = """\
title: Kőér felé
site: site.yaml
rules: [G-02]
steps:
  - do: route set A I
  - wait: 5s
  - expect: {signal A: proceed}
  - do: route set A siding
    refused: true
"""


@dataclass
class Files:
    site: Path
    timetable: Path
    drill: Path

    def edit(self, which, old, new):
        path = getattr(self, which)
        text = path.read_text("utf-8")
        assert old in text
        path.write_text(text.replace(old, new, 1), "utf-8")


@pytest.fixture
def halt(tmp_path):
    """A sound site with its timetable and a drill, for a test to alter."""
    texts = {"site": SITE, "timetable": TIMETABLE, "drill": DRILL}
    for name, text in texts.items():
        (tmp_path / f"{name}.yaml").write_text(text, "utf-8")
    return Files(*(tmp_path / f"{name}.yaml" for name in texts))
