"""Typed states at run time. `test_state_types.py` has what type checkers make of them."""

import pytest

import datsrt
from datsrt import ProtocolError
from support import loops


@pytest.fixture(scope="module")
def shop(library):
    return library("states")


def methods(state):
    return {name for name in dir(state) if not name.startswith("_")}


async def refused(step):
    with pytest.raises(ProtocolError) as caught:
        await step
    return str(caught.value)


async def test_a_whole_session(mod, runtime):
    async with runtime():
        end = await mod.open_account()
        account = end.typed()
        assert isinstance(end, datsrt.End) and type(account) is mod.Account
        assert methods(account) == {"deposit", "withdraw", "balance", "close"}
        account = await account.deposit(30)
        held, account = await account.balance()
        assert (held, repr(account)) == (30, "<Account chneg(account(30))>")
        account = await account.withdraw(held)
        assert await account.close() is None
        assert await refused(account.close()) == "cannot close: the end is closed"


async def test_a_refused_step_sends_nothing_and_keeps_its_state(mod, runtime):
    async with runtime():
        account = await (await mod.open_account()).typed().deposit(30)
        place = "on chneg(account(30))"
        assert await refused(account.withdraw(31)) == (
            f"cannot withdraw {place}: k: needs k <= n, but n = 30, k = 31"
        )
        assert await refused(account.deposit("1")) == (
            f"cannot deposit {place}: k: expected an int, found '1'"
        )
        assert await refused(account.close()) == f"cannot close {place}: it needs account(0)"
        assert await mod.empty(account) == 30


async def test_a_spent_state_is_refused(mod, runtime):
    async with runtime():
        end = await mod.open_account()
        first = end.typed()
        _, second = await first.balance()
        assert "this Account is spent" in await refused(first.deposit(1))
        assert "is spent" in await refused(mod.empty(first))
        assert "cannot be lent" in await refused(mod.deposit(second, 5))
        await mod.deposit(end, 5)
        assert "is spent" in await refused(second.balance())
        assert await mod.empty(end.typed()) == 5
        with pytest.raises(ProtocolError, match="was given away"):
            end.typed()


async def test_a_state_stays_spent_when_its_type_comes_back(shop, runtime):
    async with runtime():
        end = await shop.halver()
        await shop.take(end)
        first = end.typed()
        assert (await first.int(8))[0] == 4
        await shop.take(end)
        assert "is spent" in await refused(first.int(8))
        assert ": value: expected 2 * k" in await refused(end.typed().int(7))
        await end.typed().init__()


async def test_a_fault_in_a_later_payload_is_found_first(shop, runtime):
    async with runtime():
        order, spare = (await shop.open_order()).typed(), await shop.finished()
        assert (await refused(order.range(5, 3))).endswith(": b: needs a < b, but a = 5, b = 3")
        lines = [{"sku": "a", "count": 1}, {"sku": "b", "count": 0}]
        assert ": value[1].count: needs k > 0" in await refused(order.add(lines))
        assert ": value: needs k > 0" in await refused(order.batch([]))
        assert ": value_2: this chneg(nil) is given twice" in await refused(
            order.pass_(spare, spare)
        )
        width, word, order = await order.range(3, 5)
        assert (width, word) == (2, "wide")
        order = await order.pass_(spare, (await shop.finished()).typed())
        assert "given away" in repr(spare)
        await (await (await order.add(lines[:1])).pay()).offer()


async def test_indices_come_from_payloads_or_keywords(shop, runtime):
    async with runtime():
        order = (await shop.open_order()).typed()
        assert "needs k > 0, but k = 0" in await refused(order.reserve(k=0))
        assert ": k: expected an int" in await refused(order.reserve(k=1.5))
        order = await (await order.reserve(k=2)).batch([7, 8, 9])
        assert repr(order) == "<Order chneg(order(5))>"
        again = await (await order.pay()).offer()
        assert type(again) is shop.VerdictAgain
        order = await again.state.add([{"sku": "a", "count": 1}])
        assert await (await order.pay()).offer() == shop.VerdictPaid(1, "ok")


async def test_serving(mod, runtime, capsys):
    async with runtime():
        bank, held = (await mod.customer()).typed(), 0
        while True:
            match await bank.offer():
                case mod.AccountServerDeposit(k, bank):
                    held += k
                case mod.AccountServerWithdraw(k, bank):
                    held -= k
                case mod.AccountServerBalance(asked):
                    assert f"n: expected {held}" in await refused(asked.send(held + 1))
                    bank = await asked.send(held)
                case mod.AccountServerClose():
                    break
    assert capsys.readouterr().out == "took 7\n"


async def test_bare_messages_and_ends_inside_them(mod, runtime):
    async with runtime():
        broker = (await mod.open_broker()).typed()
        assert methods(broker) == {"send"}
        asking = await (await broker.send([])).send(mod.divider())
        (total, account), asking = await asking.recv()
        await account.typed().close()
        division = (await (await asking.recv()).request()).typed()
        word, division = await (await division.send(12)).recv()
        assert (total, word, await division.recv()) == (0, "working", 5)


async def test_typed_gives_the_present_state(mod, shop, runtime):
    async with runtime():
        end = await mod.divider().request()
        await end.send(6)
        assert await (await end.typed().recv())[1].recv() == 10
        await (await shop.finished()).typed().close()
        end = await mod.open_account()
        await end.choose("deposit", k=1)
        with pytest.raises(ProtocolError, match="no class for the state"):
            end.typed()
        await end.send(1)
        await mod.empty(end)


async def test_protocols_with_parameters(shop, runtime):
    async with runtime():
        one, vector = await (await shop.squares()).typed().offer()
        four, vector = await vector.offer()
        assert (one, four, type(await vector.offer())) == (1, 4, shop.SsvecIntNil)
        item = await (await (await shop.anything(object)).typed().next()).offer()
        assert type(item) is shop.SspullAnswerItem and item.value is object
        await item.state.stop()
        state = (await shop.brackets()).typed()
        for _ in range(4):
            state = await state.open()
        assert isinstance(state, datsrt.End)
        await state.choose("shut")
        state = state.typed()
        for _ in range(4):
            state = await state.shut()
        assert state is None


async def test_a_step_that_is_cancelled_at_once_has_not_happened(mod, runtime):
    async with runtime():
        numbers = (await mod.count_to(1, 10.0)).typed()
        async with loops.within(5) as scope:
            await numbers.offer()
        assert scope.expired
        n, numbers = await numbers.offer()
        assert (n, type(await numbers.offer())) == (1, mod.NumbersDone)


async def test_a_step_that_is_cancelled_halfway_cancels_the_session(shop, runtime, capsys):
    async with runtime():
        order = (await shop.watched_order()).typed()
        async with loops.within(1):
            await order.slow()
        assert await refused(order.list()) == "cannot list: the end was cancelled"
    assert capsys.readouterr().out == "Python cancelled a step halfway\n"


async def test_one_task_at_a_time(shop, runtime):
    results = []

    async def ask(order):
        try:
            results.append(await order.slow())
        except ProtocolError as error:
            results.append(error)

    async with runtime():
        order = await (await shop.open_order()).typed().add([{"sku": "a", "count": 1}])
        async with loops.tasks() as start:
            start(ask, order)
            start(ask, order)
        error, (_, order) = results
        assert isinstance(error, ProtocolError)
        await (await order.pay()).offer()
