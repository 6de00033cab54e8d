"""A trio program around the library built from divider.dats."""

import sys

import divider
import trio

import datsrt


async def serve():
    async with datsrt.open_runtime():
        await divider.offer()
        print("ready")
        await trio.to_thread.run_sync(input)


async def ask():
    for divisor in (2, 0):  # each in a runtime of its own
        async with datsrt.open_runtime(), await divider.connect() as ch:
            await ch.send(divisor)
            try:
                print(await ch.recv())
            except datsrt.SessionFailed:
                print("failed")


trio.run(serve if sys.argv[1] == "serve" else ask)
