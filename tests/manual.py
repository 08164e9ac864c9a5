"""Runs the commands of docs/integrations.md as they stand there."""

import os
import re
import signal
import subprocess
from contextlib import contextmanager, suppress
from pathlib import Path

from running import environment, wait_for

ROOT = Path(__file__).parent.parent


def commands_by_heading():
    sections = re.split(r"^#+ (.*)\n", (ROOT / "docs/integrations.md").read_text("utf-8"), flags=re.M)
    blocks = ("".join(re.findall(r"^```sh\n(.*?)^```", text, re.M | re.S)) for text in sections[2::2])
    return {heading: block for heading, block in zip(sections[1::2], blocks, strict=True) if block}


class Terminal:
    def __init__(self, process, output):
        self.process, self._output = process, output

    def text(self):
        return self._output.read_text("utf-8")

    def shows(self, words):
        wait_for(lambda: words in self.text() or self.process.poll() is not None, words)
        assert words in self.text()

    def ends_well(self):
        assert self.process.wait() == 0, self.text()
        return self.text()


@contextmanager
def terminal(commands, output, folder=ROOT, **variables):
    with output.open("w") as out:
        process = subprocess.Popen(
            ["bash", "-ec", commands],
            cwd=folder,
            env=environment(no_proxy="127.0.0.1", **variables),
            stdout=out,
            stderr=out,
            start_new_session=True,
        )
    try:
        yield Terminal(process, output)
    finally:
        if process.poll() is None:
            with suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL)
        process.wait()
