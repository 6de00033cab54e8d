"""Plays Ann, who offers a third of each price. Start seller.dats and bob.dats, and then:

datsc build --library market.dats
DATSC_CLUSTER=valkey://localhost python ann.py "Proofs and Types"
"""

import sys

import market
import trio

import datsrt


async def buy(title: str) -> None:
    ann = (await market.open_sale()).typed()
    asking = await ann.send_title(title)
    price, sharing = await asking.recv_quote()
    waiting = await sharing.send_share(price // 3)
    match await waiting.offer():
        case market.SaleAnnAgreed(paying):
            await paying.send_pay(price // 3)
            print(f"{title}: paid {price // 3} of {price}")
        case market.SaleAnnTooMuch():
            print(f"{title}: {price} is too much for Bob")


async def main() -> None:
    async with datsrt.open_runtime():
        for title in sys.argv[1:]:
            await buy(title)


trio.run(main)
