"""The loop's own cancellation and timeouts reach every wait, and lose no message."""

import pytest
import trio

from datsrt import ProtocolError
from support import loops


async def retried(step, patience):
    """The result of a step that is cancelled until it succeeds, and how often that was."""
    for timeouts in range(1000):
        async with loops.within(patience):
            return await step(), timeouts
    raise AssertionError("the step never succeeds")


# With 1 and 0.5, the deadline and the peer's step fall on the same instant.
@pytest.mark.parametrize("patience", [0.3, 0.5, 1.0])
async def test_timeouts_of_offer_and_recv(mod, runtime, patience):
    got, timeouts = [], 0
    async with runtime(), await mod.count_to(40, 1.0) as ch:
        while (await retried(ch.offer, patience))[0] == "next":
            number, missed = await retried(ch.recv, patience)
            got.append(number)
            timeouts += missed
    assert got == list(range(1, 41))
    assert timeouts


@pytest.mark.parametrize("patience", [0.3, 0.5, 1.0])
async def test_timeouts_of_choose_and_send(mod, runtime, patience):
    numbers, timeouts = list(range(100)), 0  # more than a buffer holds
    async with runtime():
        ch = await mod.slow_sink()
        for number in numbers:
            timeouts += (await retried(lambda: ch.choose("put"), patience))[1]
            timeouts += (await retried(lambda n=number: ch.send(n), patience))[1]
        await retried(lambda: ch.choose("stop"), patience)
        assert (await retried(ch.recv, patience))[0] == numbers[::-1]
        await retried(ch.close, patience)
    assert timeouts


@pytest.mark.parametrize("loop", ["trio"])
async def test_a_cancelled_scope_stops_even_a_step_that_need_not_wait(mod, runtime):
    async with runtime():
        ch = await mod.open_account()
        for step in (lambda: ch.choose("deposit", k=1), lambda: mod.empty(ch), mod.open_account):
            with trio.CancelScope() as scope:
                scope.cancel()
                await step()
            assert scope.cancelled_caught
        assert await mod.empty(ch) == 0


async def test_an_end_in_a_withdrawn_message_stays_with_python(mod, runtime):
    async with runtime(channels="sync"):
        broker, account = await mod.open_broker(), await mod.open_account()
        async with loops.within(0.5) as scope:
            await broker.send([account])
        assert scope.expired
        await mod.deposit(account, 4)
        assert await mod.empty(account) == 4
        broker.cancel()


async def test_a_cancelled_call_cancels_what_it_has_borrowed(mod, runtime):
    async with runtime():
        ch = await mod.open_account()
        async with loops.within(1) as scope:
            await mod.deposit_late(ch)
        assert scope.expired
        with pytest.raises(ProtocolError, match="was cancelled"):
            await ch.choose("balance")


@pytest.mark.parametrize("loop", ["trio"])
async def test_a_call_that_never_waits_for_long_can_be_cancelled(mod, runtime):
    async def cancel_soon(scope):
        for _ in range(5):
            await trio.lowlevel.checkpoint()
        scope.cancel()

    async with runtime(), trio.open_nursery() as nursery:
        nursery.start_soon(cancel_soon, nursery.cancel_scope)
        await mod.chatter()
    assert nursery.cancel_scope.cancelled_caught


async def test_cancelling_an_end_wakes_the_task_that_waits_on_it(mod, runtime):
    async def wait(ch):
        with pytest.raises(ProtocolError, match="was cancelled while this task waited"):
            await ch.offer()

    async with runtime(), loops.tasks() as start:
        ch = await mod.count_to(1, 10.0)
        start(wait, ch)
        await loops.sleep(1)
        ch.cancel()


@pytest.mark.parametrize("inside", [True, False], ids=["in the block", "while leaving it"])
async def test_a_timeout_around_the_runtime_stops_its_threads(mod, runtime, capsys, inside):
    async with loops.within(1) as scope, runtime():
        await mod.later(1)
        await loops.sleep(2 * inside)
    await loops.sleep(10)
    assert scope.expired
    assert capsys.readouterr() == ("", "")


async def test_an_error_during_a_timeout_is_not_lost(runtime):
    with pytest.raises(KeyError):
        async with loops.within(1), runtime():
            try:
                await loops.sleep(2)
            finally:
                raise KeyError
