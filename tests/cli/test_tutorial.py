"""Plays docs/tutorial.md as it stands: its files, its commands, and what it says that they print."""

import re
import shlex
import shutil
from contextlib import ExitStack
from pathlib import Path

from bench import command
from manual import ROOT
from running import Running, wait_for

BLOCK = re.compile(r"^```(\w+) ?(.*)\n((?s:.*?))^```", re.M)


def shows(printed, expected):
    """An ellipsis stands for anything, and the page may leave out the end."""
    pattern = ".*".join(re.escape(part.strip("\n")) for part in expected.split("…"))
    return re.match(pattern, printed, re.S)


def test_the_tutorial_does_what_it_says(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    played = []
    with ExitStack() as stack:
        for language, file, text in BLOCK.findall((ROOT / "docs/tutorial.md").read_text("utf-8")):
            if language == "yaml":
                with Path(file.removesuffix(" +")).open(
                    "a" if file.endswith("+") else "w", encoding="utf-8"
                ) as out:
                    out.write(text)
                continue
            assert language == "console"
            for line, expected in re.findall(r"^\$ (.*)\n((?:[^$].*\n)*)", text, re.M):
                program, *words = shlex.split(line)
                played.append(words[0])
                if program == "cp":
                    shutil.copy(*words)
                elif words[0] == "up":
                    system = stack.enter_context(Running(tmp_path / ".bakter", *words[1:]))
                    assert shows(system.stdout.read_text(), expected)
                elif words[0] == "show":
                    wait_for(lambda: shows(command(*words).out, expected), expected)  # noqa: B023
                else:
                    ran = command(*words)
                    assert ran.status == ("in the way" in expected), (line, ran)
                    assert shows(ran.out or ran.err, expected), (line, ran.out, ran.err)
    assert {"check", "routes", "prove", "run", "diff", "up", "do"} <= set(played)
    assert all("almas/V2" in Path(name).read_text("utf-8") for name in ("almas.svg", "almas.html"))
