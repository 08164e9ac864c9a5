"""Makes a drill in a process of its own, since playing it in the gateway's would slow the interlocking.

The program's input is a line of JSON, then a `Stretch`. Its output is a `MakeDrillResponse`.
"""

import asyncio
import json
import os
import sys
from asyncio.subprocess import PIPE
from contextlib import suppress

from bakter.drill.recorded.rehearsal import make_drill
from bakter.errors import UserError
from bakter.runtime.errors import Unavailable
from bakter.site.loading import load_site
from bakter.site.model import Site
from bakter.v1.history_pb2 import MakeDrillRequest, MakeDrillResponse, Stretch
from bakter_cli.wiring import SERVICES

_PATIENCE = 240.0


async def rehearse(site: Site, request: MakeDrillRequest, stretch: Stretch) -> MakeDrillResponse:
    head = json.dumps([str(site.path.resolve()), request.start, request.title]).encode()
    process = await asyncio.create_subprocess_exec(
        sys.executable, "-P", "-m", __name__, stdin=PIPE, stdout=PIPE, stderr=PIPE
    )
    try:
        async with asyncio.timeout(_PATIENCE):
            answer, errors = await process.communicate(head + b"\n" + stretch.SerializeToString())
    except TimeoutError:
        raise Unavailable(
            "the drill took too long to play; choose a shorter stretch",
            "a gyakorlat lejátszása túl sokáig tartott; válasszon rövidebb szakaszt",
        ) from None
    finally:
        with suppress(ProcessLookupError):
            process.kill()
        await process.wait()
    if process.returncode:
        cause = errors.decode(errors="replace").strip().rpartition("\n")[2]
        raise Unavailable(f"the drill could not be played: {cause}", f"a gyakorlat nem játszható le: {cause}")
    return MakeDrillResponse.FromString(answer)


def main() -> None:
    os.nice(5)
    path, start, title = json.loads(sys.stdin.buffer.readline())
    stretch = Stretch.FromString(sys.stdin.buffer.read())
    try:
        drill = make_drill(load_site(path), SERVICES, stretch, start, title)
    except UserError as error:
        sys.exit(str(error))
    sys.stdout.buffer.write(drill.SerializeToString())


if __name__ == "__main__":
    main()
