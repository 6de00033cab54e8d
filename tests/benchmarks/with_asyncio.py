"""The concurrent programs of atssrc/bench, on asyncio's queues and uvloop: NAME N.

They do without labels, as a Python programmer would: None ends a conversation.
"""

import asyncio
import sys

import uvloop

BUFFER = 256
running = set()  # the loop holds a task only weakly


class End:
    def __init__(self, outgoing, incoming):
        self.send, self.receive = outgoing.put, incoming.get


def start(server, *arguments):
    requests, replies = asyncio.Queue(BUFFER), asyncio.Queue(BUFFER)
    task = asyncio.create_task(server(End(replies, requests), *arguments))
    running.add(task)
    task.add_done_callback(running.discard)
    return End(requests, replies)


async def count(out, n):
    while await out.receive():
        await out.send(n)
        n += 1


async def next_from(source):
    await source.send(True)
    return await source.receive()


async def add_up(source):
    total = 0
    while (x := await source.receive()) is not None:
        total += x
    return total


async def pingpong(n):
    async def bank(client, balance):
        while (amount := await client.receive()) is not None:
            balance += amount
            await client.send(balance)

    account, balance = start(bank, 0), 0
    for _ in range(n):
        await account.send(2)
        balance = await account.receive()
    await account.send(None)
    return balance


async def stream(n):
    async def sensor(out):
        for i in range(n):
            await out.send(i % 7)
        await out.send(None)

    return await add_up(start(sensor))


async def stages(n):
    async def numbers(out):
        for i in range(n):
            await out.send(i)
        await out.send(None)

    async def tripled(out, source):
        while (x := await source.receive()) is not None:
            await out.send(3 * x)
        await out.send(None)

    async def even(out, source):
        while (x := await source.receive()) is not None:
            if x % 2 == 0:
                await out.send(x)
        await out.send(None)

    return await add_up(start(even, start(tripled, start(numbers))))


async def spawn(n):
    """A task's result needs no queue."""

    async def add(low, high):
        if high - low <= 1:
            return low
        middle = (low + high) // 2
        left, right = asyncio.create_task(add(low, middle)), asyncio.create_task(add(middle, high))
        return await left + await right

    return await add(0, n)


async def primes(n):
    async def without_multiples(out, source, prime):
        while await out.receive():
            while (candidate := await next_from(source)) % prime == 0:
                pass
            await out.send(candidate)
        await source.send(None)

    source = start(count, 2)
    for _ in range(n - 1):
        source = start(without_multiples, source, await next_from(source))
    last = await next_from(source)
    await source.send(None)
    return last


async def relay(n):
    """asyncio cannot splice queues, so this gets the links free: its tasks just start and end."""

    async def leave(_):
        pass

    source, total = start(count, 0), 0
    for _ in range(n):
        start(leave)
    for _ in range(n):
        total += await next_from(source)
    await source.send(None)
    return total


if __name__ == "__main__":
    print(uvloop.run(globals()[sys.argv[1]](int(sys.argv[2]))))
