import echo
import trio

import datsrt


async def main():
    async with datsrt.open_runtime():
        print(await echo.talk("hello"))


if __name__ == "__main__":
    trio.run(main)
