"""Python holds an end: each step is checked, and a refused one changes nothing."""

import copy

import pytest

import datsrt
from datsrt import ProtocolError
from support import loops


async def funded(mod, amount):
    ch = await mod.open_account()
    await mod.deposit(ch, amount)
    return ch


async def test_a_session_step_by_step(mod, runtime):
    async with runtime():
        ch = await mod.open_account()
        await ch.choose("deposit", k=30)
        await ch.send(30)
        await ch.choose("balance")
        assert await ch.recv() == 30
        with pytest.raises(ProtocolError, match=r"chneg\(account\(30\)\): it needs account\(0\)"):
            await ch.choose("close")
        await ch.choose("withdraw", k=30)
        await ch.send(30)
        await ch.choose("close")
        await ch.close()
        assert repr(ch) == "<datsrt.End chneg(nil), which is closed>"


WRONG_CHOICES = {
    "the next step is choose": lambda ch: ch.send(1),
    "cannot recv": lambda ch: ch.recv(),
    "cannot offer": lambda ch: ch.offer(),
    "cannot close": lambda ch: ch.close(),
    "the labels are deposit, withdraw, balance, close": lambda ch: ch.choose("rob"),
    "give its quantifier, as in k=": lambda ch: ch.choose("deposit"),
    "it has no quantifier j": lambda ch: ch.choose("deposit", k=1, j=1),
    "needs k > 0, but k = 0": lambda ch: ch.choose("deposit", k=0),
    "needs k <= n, but n = 5, k = 6": lambda ch: ch.choose("withdraw", k=6),
    "expected an int, found '1'": lambda ch: ch.choose("deposit", k="1"),
    "expected 9, found 5": lambda ch: ch.choose("withdraw", n=9, k=6),
}


async def test_a_wrong_step_or_guard_leaves_the_channel_as_it_was(mod, runtime):
    async with runtime():
        ch = await funded(mod, 5)
        for message, step in WRONG_CHOICES.items():
            with pytest.raises(ProtocolError, match=message):
                await step(ch)
        assert await mod.empty(ch) == 5


async def test_a_wrong_payload_leaves_the_channel_as_it_was(mod, runtime):
    async with runtime():
        ch = await mod.open_account()
        await ch.choose("deposit", k=1)
        for payload in (2, True, 1.0, "1", None, [1], ch):
            with pytest.raises(ProtocolError, match="cannot send"):
                await ch.send(payload)
        await ch.send(1)
        assert await mod.empty(ch) == 1


async def test_an_end_is_lent_and_given_away(mod, runtime):
    async with runtime():
        ch = await funded(mod, 2)
        with pytest.raises(ProtocolError, match="needs k > 0"):
            await mod.deposit(ch, 0)
        with pytest.raises(ProtocolError, match=r"expected chpos\(account\(n\)\), found chneg"):
            await mod.bank(ch, 2)
        with pytest.raises(TypeError, match="cannot be copied"):
            copy.copy(ch)
        await mod.deposit(ch, 3)
        assert repr(ch) == "<datsrt.End chneg(account(5))>"
        assert await mod.empty(ch) == 5
        for step in (lambda: ch.choose("balance"), lambda: mod.empty(ch)):
            with pytest.raises(ProtocolError, match="was given away"):
                await step()


async def test_python_serves_on_the_positive_end(mod, runtime, capsys):
    labels, held = [], 0
    async with runtime(), await mod.customer() as ch:
        while (label := await ch.offer()) != "close":
            labels.append(label)
            if label == "balance":
                with pytest.raises(ProtocolError, match=f"expected {held}, found 99"):
                    await ch.send(99)
                await ch.send(held)
            else:
                held += await ch.recv() * (1 if label == "deposit" else -1)
    assert labels == ["deposit", "balance", "withdraw", "balance"]
    assert capsys.readouterr().out == "took 7\n"


async def test_python_hands_a_positive_end_on(mod, runtime, capsys):
    async with runtime():
        ch = await mod.customer()
        assert (await ch.offer(), await ch.recv()) == ("deposit", 7)
        with pytest.raises(ProtocolError, match="expected 7, found 8"):
            await mod.bank(ch, 8)
        await mod.bank(ch, 7)
        await mod.join(await mod.customer(), await mod.open_account())
    assert capsys.readouterr().out == "took 7\n" * 2


async def test_ends_and_services_are_payloads(mod, runtime):
    async with runtime(), await mod.open_broker() as broker:
        one, two = await funded(mod, 1), await funded(mod, 20)
        for wrong, why in [
            ([one, one], "given twice"),
            ([one, 2], "as ATS gave it"),
            ([one, broker], r"expected chneg\(account"),
        ]:
            with pytest.raises(ProtocolError, match=why):
                await broker.send(wrong)
        await broker.send([one, two])
        with pytest.raises(ProtocolError, match="was given away"):
            await one.choose("balance")
        await broker.send(mod.divider())
        total, fresh = await broker.recv()
        assert (total, await mod.empty(fresh)) == (21, 0)
        service = await broker.recv()
        assert await mod.divide_through(service, 4) == 15
        async with await service.request() as ch:
            await ch.send(6)
            assert [await ch.recv(), await ch.recv()] == ["working", 10]


async def test_one_task_at_a_time(mod, runtime):
    async with runtime(), loops.tasks() as start:
        numbers, account = await mod.count_to(0, 1.0), await mod.open_account()
        assert await numbers.offer() == "done"
        await numbers.close()
        numbers = await mod.count_to(1, 1.0)
        start(numbers.offer)
        start(mod.deposit_late, account)
        await loops.sleep(0.5)
        with pytest.raises(ProtocolError, match="in use by another task"):
            await numbers.offer()
        with pytest.raises(ProtocolError, match="is lent to deposit_late"):
            await account.choose("balance")
        await loops.sleep(20)
        numbers.cancel()
        assert await mod.empty(account) == 1


async def test_the_peer_hears_why_python_gave_up(mod, runtime, capsys):
    async with runtime():
        ch = await mod.watcher()
        ch.cancel()
        await ch.cancel()
        with pytest.raises(ProtocolError, match="was cancelled"):
            await ch.send(1)
        with pytest.raises(KeyError):
            async with await mod.watcher():
                raise KeyError
        with pytest.raises(ProtocolError, match="the next step is send"):
            async with await mod.watcher():
                pass
    assert capsys.readouterr().out.splitlines() == [
        "Python cancelled its end",
        "Python left its end with KeyError",
        "Python left its end unfinished",
    ]


async def test_a_failed_request_spares_the_service_and_its_other_clients(mod, runtime, capsys):
    async with runtime():
        service = mod.divider()
        waiting, ch = await service.request(), await service.request()
        await ch.send(0)
        assert await ch.recv() == "working"  # sent before the failure
        for step in (ch.recv, ch.close):
            with pytest.raises(datsrt.SessionFailed, match=r"sessions.dats:85: division by zero"):
                await step()
        with pytest.raises(datsrt.SessionFailed, match="division by zero"):
            await mod.divide_through(service, 0)
        async with waiting:
            await waiting.send(2)
            assert [await waiting.recv(), await waiting.recv()] == ["working", 30]
    assert capsys.readouterr().err == ""


async def test_an_end_inside_a_handle(mod, runtime, capsys):
    async with runtime():
        wallet = await mod.wallet_new()
        assert mod.wallet_test(wallet, 1) == 1
        await mod.wallet_spend(wallet, 3)
        with pytest.raises(ProtocolError, match="was given away"):
            await mod.wallet_spend(wallet, 3)
        wallet = await mod.wallet_new()
        with pytest.raises(datsrt.Failure, match="division by zero"):
            mod.wallet_test(wallet, 0)
    assert capsys.readouterr().out == "got 3\nsessions.dats:128: division by zero\n"
