"""A program around the library built from divider.dats, which is in the current folder."""

import signal
import sys
import threading
from importlib import import_module

import datsrt

sys.path.insert(0, ".")
divider = import_module("divider")
loop = import_module(sys.argv[2] if sys.argv[2:] else "trio")


def run(main):
    loop.run(main if loop.__name__ == "trio" else main())


async def in_thread(function):
    if loop.__name__ == "trio":
        await loop.to_thread.run_sync(function)
    else:
        await import_module("asyncio").to_thread(function)


async def serve():
    async with datsrt.open_runtime():
        await divider.offer()
        print("ready")
        await in_thread(input)
    print("left")


async def divide(ch, divisor):
    try:
        await ch.send(divisor)
        print(await ch.recv())
    except datsrt.SessionFailed:
        print("failed")


async def ask():
    for divisor in (2, 0):  # each in a runtime of its own
        async with datsrt.open_runtime(), await divider.connect() as ch:
            await divide(ch, divisor)


async def give_up():
    async with datsrt.open_runtime():
        ch = await divider.connect()
        print("open")
        await in_thread(input)
        await ch.cancel()


async def linger():
    async with datsrt.open_runtime(), await divider.connect() as ch:
        print("open")
        await in_thread(input)
        await divide(ch, 2)


async def overlap():
    """A runtime in another system thread comes and goes while this one has a session open."""
    async with datsrt.open_runtime(), await divider.connect() as ch:
        for _ in range(2):
            thread = threading.Thread(target=run, args=(once,))
            thread.start()
            await in_thread(thread.join)
        await divide(ch, 2)


async def once():
    async with datsrt.open_runtime(), await divider.connect() as ch:
        await divide(ch, 4)


async def guest():
    """Prints whether the process's handlers and timers are as they were."""

    def settings():
        timers = (signal.ITIMER_REAL, signal.ITIMER_VIRTUAL, signal.ITIMER_PROF)
        return [*map(signal.getsignal, signal.valid_signals()), *map(signal.getitimer, timers)]

    before = settings()
    async with datsrt.open_runtime():
        await divider.offer()
        print(settings() == before)


run(globals()[sys.argv[1]])
