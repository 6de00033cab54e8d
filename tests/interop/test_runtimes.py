"""What `open_runtime` promises on leaving, and that two runtimes share nothing."""

import sys
from concurrent.futures import ThreadPoolExecutor

import pytest
import trio
import trio.testing

import datsrt
from datsrt import ProtocolError
from support import loops


async def test_an_async_export_needs_a_runtime(mod):
    with pytest.raises(RuntimeError, match="open_runtime"):
        await mod.open_account()
    with pytest.raises(ProtocolError, match="only inside the runtime"):
        await mod.divider().request()


async def test_leaving_waits_for_the_threads(mod, runtime, capsys):
    async with runtime():
        await mod.later(2)
    assert capsys.readouterr().out == "30\n"


@pytest.mark.parametrize("make", ["watcher", "wallet_new"])
async def test_leaving_with_an_end_unfinished_cancels_it_and_raises(mod, runtime, capsys, make):
    with pytest.raises(ProtocolError, match=r"the runtime was left with .* unfinished"):
        async with runtime():
            held = await getattr(mod, make)()
    assert capsys.readouterr().out == "Python left the runtime with its end unfinished\n"
    assert repr(held).endswith("which was cancelled>")


async def test_an_exception_from_the_block_goes_on_unchanged(mod, runtime):
    error = KeyError()
    with pytest.raises(KeyError) as caught:
        async with runtime():
            await mod.open_account()
            await mod.later(1)
            raise error
    assert caught.value is error


async def test_a_failure_that_nobody_saw_is_raised_on_leaving(mod, runtime, capsys):
    with pytest.raises(datsrt.Failure, match=r"sessions.dats:\d+: division by zero"):
        async with runtime():
            await mod.later(0)
    assert "error: division by zero" in capsys.readouterr().err


async def test_it_is_printed_if_something_else_is_raised(mod, runtime, capsys):
    with pytest.raises(ProtocolError, match="unfinished"):
        async with runtime():
            ch = await mod.divider().request()
            await ch.send(0)
            assert await ch.recv() == "working"
            await loops.sleep(1)
    assert capsys.readouterr().err == "sessions.dats:85: error: division by zero\n"


async def test_each_runtime_has_its_own_top_level_values(mod, runtime):
    drawn = []

    async def draw():
        async with runtime():
            for _ in range(3):
                drawn.append(mod.ticket())
                await loops.sleep(1)

    async with loops.tasks() as start:
        start(draw)
        start(draw)
    assert drawn == [1, 1, 2, 2, 3, 3]


async def test_ends_and_services_stay_in_their_runtime(mod, runtime):
    async with runtime():
        outer, service = await mod.open_account(), mod.divider()
        with pytest.raises(KeyError):
            async with runtime():
                with pytest.raises(ProtocolError, match="belongs to another runtime"):
                    await mod.empty(outer)
                with pytest.raises(ProtocolError, match="the runtime that it came from"):
                    await service.request()
                await outer.choose("deposit", k=3)  # a step of its own is no sharing
                raise KeyError
        await outer.send(3)
        assert await mod.empty(outer) == 3


def test_runtimes_in_system_threads(mod):
    async def session(amount):
        async with datsrt.open_runtime(seed=amount):
            ch = await mod.open_account()
            for _ in range(100):
                await mod.deposit(ch, amount)
            return await mod.empty(ch), await mod.nest(5000), mod.ticket()

    limit = sys.getrecursionlimit()
    with ThreadPoolExecutor() as pool:
        results = list(pool.map(lambda amount: trio.run(session, amount), [1, 2, 3]))
    assert results == [(100, 5000, 1), (200, 5000, 1), (300, 5000, 1)]
    assert sys.getrecursionlimit() == limit


def test_a_plain_export_fails_in_a_worker_thread(mod, capsys):
    async def main():
        with trio.fail_after(30):
            async with datsrt.open_runtime():
                wallet = await mod.wallet_new()
                await trio.testing.wait_all_tasks_blocked()
                with pytest.raises(datsrt.Failure, match="division by zero"):
                    await trio.to_thread.run_sync(mod.wallet_test, wallet, 0)

    trio.run(main)
    assert "division by zero" in capsys.readouterr().out


def test_the_public_surface():
    def public(thing):
        return {name for name in dir(thing) if not name.startswith("_")}

    assert datsrt.__all__ == [
        *["End", "Failure", "Handle", "JsonError", "MappingHandle", "ProtocolError"],
        *["PythonError", "Raised", "RoleEnd", "Service", "SessionFailed"],
        *["open_runtime", "run", "run_source"],
    ]
    assert public(datsrt.End) == {"send", "recv", "choose", "offer", "close", "cancel", "typed"}
    assert public(datsrt.Service) == {"request"}
    assert public(datsrt.Handle) == set()
    things = [getattr(datsrt, name) for name in datsrt.__all__]
    things += [
        getattr(kind, name) for kind in (datsrt.End, datsrt.Service) for name in public(kind)
    ]
    assert all(thing.__doc__ for thing in things)
    assert not hasattr(datsrt, "Runtime")
