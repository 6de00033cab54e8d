import asyncio

import bank

import datsrt


async def main():
    async with datsrt.open_runtime():
        account = await (await bank.open_account()).typed().deposit(30)
        held, account = await account.balance()
        try:
            await account.withdraw(held + 1)
        except datsrt.ProtocolError:
            print("no overdraft of", held)
        account = await account.withdraw(held)
        await account.close()


asyncio.run(main())
print(bank.share(10**30, 7))
