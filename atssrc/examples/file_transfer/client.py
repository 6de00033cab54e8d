"""A trio client of the ATS service, with the commands of main.dats.

datsc build --library service.dats
python client.py ROOT (list | get NAME PATH | put PATH NAME)
"""

import os
import sys
from contextlib import closing

import storage
import trio

import datsrt


async def log_in(service: datsrt.Service, user: str, password: str) -> datsrt.End:
    ch = await service.request()
    await ch.send(user)
    await ch.send(password)
    if await ch.offer() == "denied":
        await ch.close()
        raise storage.Refused("wrong user or password")
    return ch


async def show_files(ch: datsrt.End) -> None:
    await ch.choose("list")
    for entry in await ch.recv():
        print(f"{entry['size']}\t{entry['name']}")


async def get_file(ch: datsrt.End, name: str, path: str) -> None:
    with closing(storage.Draft(*os.path.split(os.path.realpath(path)))) as draft:
        await ch.choose("get")
        await ch.send(name)
        if await ch.offer() == "refused":
            raise storage.Refused(await ch.recv())
        await ch.recv()  # the number of chunks
        while await ch.offer() == "chunk":
            await draft.write(await ch.recv())
        print(f"received {await draft.commit()} bytes")


async def put_file(ch: datsrt.End, path: str, name: str) -> None:
    source, count = storage.open_source(*os.path.split(os.path.realpath(path)))
    with closing(source):
        await ch.choose("put", n=count)
        await ch.send(name)
        await ch.send(count)
        if await ch.offer() == "refused":
            raise storage.Refused(await ch.recv())
        for _ in range(count):
            await ch.choose("chunk")
            await ch.send(await source.read())
    await ch.choose("done")
    print(f"stored {await ch.recv()} bytes")


async def main(root: str, command: str, *arguments: str) -> None:
    from service import file_service  # the module that datsc builds

    async with datsrt.open_runtime():
        service = file_service(root, "demo", "secret")
        async with await log_in(service, "demo", "secret") as ch:
            if command == "list":
                await show_files(ch)
            else:
                await (get_file if command == "get" else put_file)(ch, *arguments)
            await ch.choose("quit")


if __name__ == "__main__":
    if (*sys.argv[2:3], len(sys.argv)) not in (("list", 3), ("get", 5), ("put", 5)):
        print("usage: client.py ROOT (list | get NAME PATH | put PATH NAME)", file=sys.stderr)
        sys.exit(2)
    try:
        trio.run(main, *sys.argv[1:])
    except storage.Refused as refusal:
        sys.exit(f"refused: {refusal}")
