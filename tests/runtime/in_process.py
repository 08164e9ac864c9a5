"""The whole system on the test's own event loop, over a toy field, so that a test can reach inside it."""

import asyncio
from contextlib import asynccontextmanager
from dataclasses import replace

from bakter.names import short
from bakter.runtime.addresses import LOOPBACK, Address
from bakter.runtime.core import FIELD, TRAFFIC, Core, Options
from bakter.runtime.data_folder import DataFolder
from bakter.runtime.simulation import Plan
from bakter.site.loading import load_site
from bakter_cli.client import Client
from bakter_cli.system import Doors, System
from bakter_cli.wiring import SERVICES
from running import wait_for
from runtime.toy_field import ToyField


class Inside:
    def __init__(self, system, client):
        self.system, self.client = system, client

    async def do(self, act):
        """One try, where `bakter do` would ask again."""
        answer = await asyncio.to_thread(self.client.call, "Do", act=act)
        return answer["reply"]["outcome"].removeprefix("OUTCOME_").lower()

    async def words(self, kind, name):
        return await asyncio.to_thread(self.client.words, kind, name)

    async def until(self, condition):
        await asyncio.to_thread(wait_for, condition)

    async def shows(self, kind, name, word):
        def found():
            # Listed, not asked for by name: a route has no name until it is set.
            return any(short(it["name"]) == name and word in it["words"] for it in self.client.show(kind))

        await self.until(found)


@asynccontextmanager
async def in_process(path, field=ToyField):
    cores = {FIELD: field, TRAFFIC: lambda site, options: Core()}
    services = [replace(each, make_core=cores.get(each.name, each.make_core)) for each in SERVICES]
    plan = Plan(services, [load_site("hatar-ut")], Options(), lambda: 1e9)
    folder = DataFolder(path)
    with folder.held(), Address(LOOPBACK, 0).bind() as listener:
        system = System(plan, folder, Doors(listener))
        try:
            await system.start()
            yield Inside(system, Client(path))
        finally:
            await system.stop()
