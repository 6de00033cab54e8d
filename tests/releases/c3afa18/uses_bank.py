import trio

import bank
import datsrt


async def main():
    async with datsrt.open_runtime():
        end = await bank.open_account()
        await bank.deposit(end, 5)
        try:
            await end.choose("withdraw", k=6)
        except datsrt.ProtocolError:
            print("no overdraft")
        await end.choose("withdraw", k=5)
        await end.send(5)
        await end.choose("balance")
        print(await end.recv())
        await end.choose("close")
        await end.close()


trio.run(main)
print(bank.share(10**30, 7))
try:
    bank.share(1, 0)
except datsrt.Failure as failure:
    print(failure)
