"""The process that holds the training copies. A gateway runs it for as long as it has any."""

import asyncio
import logging
import os

from bakter.runtime.json_logs import log_as_json
from bakter_cli.apis import copy_api
from bakter_cli.wiring import SERVICES
from bakter_gateway.training.copies import Copies
from bakter_gateway.training.line import answer

if __name__ == "__main__":
    os.nice(10)
    log_as_json()
    # What is done in a copy must not read as done on the live site.
    logging.getLogger("bakter").setLevel(logging.WARNING)
    asyncio.run(answer(Copies(SERVICES, copy_api)))
