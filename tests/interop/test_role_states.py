"""Typed states of roles."""

import pytest

from datsrt import ProtocolError, SessionFailed


@pytest.fixture(scope="module")
def roles(library):
    return library("roles")


async def refused(step, reason):
    with pytest.raises(ProtocolError, match=reason):
        await step


async def test_a_refused_step_spends_nothing_and_the_last_one_closes(roles, runtime):
    async with runtime():
        end = await roles.shop()
        start = end.typed()
        assert [name for name in dir(start) if name[0] != "_"] == ["send_title"]
        await refused(start.send_title(1), "value: expected a str")
        asking = await start.send_title("tea")
        await refused(start.send_title("tea"), "is spent")
        price, title, deciding = await asking.recv_quote()
        assert (price, title) == (42, "tea")
        await refused(deciding.send_pay(41), "p: expected 42, found 41")
        assert await deciding.send_pay(42) is None
        await refused(end.close(), "the end is closed")


@pytest.mark.parametrize("pays", [True, False])
async def test_offer(roles, runtime, pays):
    async with runtime():
        match await (await roles.teller(pays)).typed().offer():
            case roles.PurchaseBankPay(price, bank):
                assert pays and price == 42
                await bank.send_paid(price)
            case roles.PurchaseBankNeverMind(bank):
                assert not pays
                await bank.send_unsold()
            case other:
                pytest.fail(repr(other))


async def test_keywords_guards_and_fields(roles, runtime):
    async with runtime():
        start = (await roles.count()).typed()
        await refused(start.send_begins(most=-1), "needs most >= 0")
        counter = await start.send_begins(most=1)
        await refused(counter.send_item([1, "2"]), r"value\[1\]: expected an int")
        counter = await counter.send_item([1, 2])
        await refused(counter.send_item([]), r"\): needs n < most, but n = 1, most = 1")
        await counter.send_total(1)


async def test_a_state_is_an_argument_and_a_payload(roles, runtime):
    async with runtime():
        job = await (await roles.apply()).typed().recv_job()
        assert await roles.buy(job.typed()) == 42
        buyer = (await roles.shop()).typed()
        clerk = await (await roles.hire()).typed().send_back(buyer)
        await refused(buyer.send_title("tea"), "given away")
        assert await clerk.recv_spent() == 42


async def test_a_failed_role(roles, runtime):
    async with runtime():
        asking = await (await roles.shop()).typed().send_title("fail")
        for _ in range(2):
            with pytest.raises(SessionFailed, match="assertion failed"):
                await asking.recv_quote()
