"""atssrc/bench/turns.dats, with an asyncio task behind queues: CLIENTS TURNS."""

import asyncio
import sys
from time import process_time


async def client(requests, turns):
    inbox, outbox = asyncio.Queue(), asyncio.Queue()
    for _ in range(turns):
        requests.put_nowait((inbox, outbox))
        outbox.put_nowait(await inbox.get() + 1)


async def main(clients, turns):
    requests, count = asyncio.Queue(), 0
    tasks = [asyncio.create_task(client(requests, turns // clients)) for _ in range(clients)]
    while count < turns // clients * clients:
        inbox, outbox = await requests.get()
        if count == turns // 2:
            start = process_time()
        inbox.put_nowait(count)
        count = await outbox.get()
    await asyncio.gather(*tasks)
    print(1e9 * (process_time() - start) / (count - turns // 2))


if __name__ == "__main__":
    import uvloop

    uvloop.run(main(*map(int, sys.argv[1:])))
