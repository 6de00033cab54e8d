"""The concurrent programs of atssrc/bench, as a trio programmer would write them: NAME N."""

import sys

import trio

BUFFER = 128


class End:
    def __init__(self, outgoing, incoming):
        self.send, self.receive = outgoing.send, incoming.receive


def start(nursery, server, *arguments):
    requests, replies = (trio.open_memory_channel(BUFFER) for _ in range(2))
    nursery.start_soon(server, End(replies[0], requests[1]), *arguments)
    return End(requests[0], replies[1])


async def count(out, n):
    while await out.receive() == "more":
        await out.send(n)
        n += 1


async def next_from(source):
    await source.send("more")
    return await source.receive()


async def pingpong(nursery, n):
    async def bank(client, balance):
        while await client.receive() == "deposit":
            balance += await client.receive()
            await client.send(balance)

    account, balance = start(nursery, bank, 0), 0
    for _ in range(n):
        await account.send("deposit")
        await account.send(2)
        balance = await account.receive()
    await account.send("leave")
    return balance


async def stream(nursery, n):
    async def sensor(out):
        for i in range(n):
            await out.send("next")
            await out.send(i % 7)
        await out.send("end")

    readings, total = start(nursery, sensor), 0
    while await readings.receive() == "next":
        total += await readings.receive()
    return total


async def stages(nursery, n):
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

    source, total = start(nursery, even, start(nursery, tripled, start(nursery, numbers))), 0
    while (x := await source.receive()) is not None:
        total += x
    return total


async def spawn(nursery, n):
    async def add(out, low, high):
        if high - low <= 1:
            await out.send(low)
            return
        middle = (low + high) // 2
        left, right = start(nursery, add, low, middle), start(nursery, add, middle, high)
        await out.send(await left.receive() + await right.receive())

    return await start(nursery, add, 0, n).receive()


async def primes(nursery, n):
    async def without_multiples(out, source, prime):
        while await out.receive() == "more":
            candidate = await next_from(source)
            while candidate % prime == 0:
                candidate = await next_from(source)
            await out.send(candidate)
        await source.send("enough")

    source = start(nursery, count, 2)
    for _ in range(n - 1):
        source = start(nursery, without_multiples, source, await next_from(source))
    last = await next_from(source)
    await source.send("enough")
    return last


async def relay(nursery, n):
    """trio cannot splice channels, so this gets the links free: its tasks just start and end."""

    async def leave(_):
        pass

    source, total = start(nursery, count, 0), 0
    for _ in range(n):
        start(nursery, leave)
    for _ in range(n):
        total += await next_from(source)
    await source.send("enough")
    return total


async def main(name, n):
    async with trio.open_nursery() as nursery:
        print(await globals()[name](nursery, int(n)))


if __name__ == "__main__":
    trio.run(main, *sys.argv[1:])
