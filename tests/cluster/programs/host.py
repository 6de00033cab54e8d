"""A trio program around the library built from divider.dats, which is in the current folder."""

import sys
from importlib import import_module

import trio

import datsrt

sys.path.insert(0, ".")
divider = import_module("divider")


async def serve():
    async with datsrt.open_runtime():
        await divider.offer()
        print("ready")
        await trio.to_thread.run_sync(input)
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


async def linger():
    async with datsrt.open_runtime(), await divider.connect() as ch:
        print("open")
        await trio.to_thread.run_sync(input)
        await divide(ch, 2)


trio.run({"serve": serve, "ask": ask, "linger": linger}[sys.argv[1]])
