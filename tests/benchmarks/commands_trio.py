"""atssrc/bench/commands.dats, as a line server that is written by hand on trio."""

import trio


async def serve(stream):
    name, total, unread = "nobody", 0, b""
    async for piece in stream:
        *lines, unread = (unread + piece).split(b"\n")
        for line in lines:
            word, *fields = line.removesuffix(b"\r").decode().split(" ")
            try:
                match word.lower(), *fields:
                    case "set", key, number:
                        total, name, reply = int(number), key, "+OK"
                    case "add", number if int(number) > 0:
                        total += int(number)
                        reply = f"+OK {total}"
                    case ("name",):
                        reply = f"+OK {name}"
                    case ("quit",):
                        await stream.send_all(b"+OK\r\n")
                        return
                    case _:
                        reply = "-ERR"
            except ValueError:
                reply = "-ERR"
            await stream.send_all(f"{reply}\r\n".encode())


async def main():
    (listener,) = await trio.open_tcp_listeners(0, host="127.0.0.1")
    print(listener.socket.getsockname()[1], flush=True)
    async with listener, await listener.accept() as stream:
        await serve(stream)


trio.run(main)
