"""What is special to asyncio, and a runtime that serves tasks from outside its block."""

import asyncio
import socket
import sys
import tracemalloc
from contextvars import ContextVar
from http.client import HTTPConnection

import pytest

import datsrt
from support import loops
from support.command import python

on_asyncio = pytest.mark.parametrize("loop", ["real-asyncio", "real-uvloop"])


@pytest.fixture(scope="module")
def hosted(library):
    return library("hosted")


async def double(ch, number):
    async with ch:
        await ch.send(number)
        return await ch.recv()


@on_asyncio
async def test_pyasync_awaits_on_the_loop_with_the_callers_context(hosted):
    request, future = ContextVar("request"), asyncio.get_running_loop().create_future()

    async def read():
        return await future + request.get()

    async with datsrt.open_runtime():
        request.set(2)
        asyncio.get_running_loop().call_later(0.005, future.set_result, 40)
        assert await hosted.call(read) == 42


@on_asyncio
async def test_a_cancelled_future_is_an_error_and_no_hang(hosted):
    future = asyncio.get_running_loop().create_future()
    future.cancel()
    async with datsrt.open_runtime():
        for call in (hosted.call(lambda: future), hosted.call_within(10.0, lambda: future)):
            with pytest.raises((datsrt.PythonError, datsrt.SessionFailed), match="CancelledError"):
                await call


@on_asyncio
async def test_a_cancelled_job_lets_python_clean_up(hosted):
    steps = []

    async def slow():
        try:
            await asyncio.sleep(100)
        finally:
            await asyncio.sleep(0.005)
            steps.append("cleaned")

    async with datsrt.open_runtime():
        assert await hosted.call_within(0.005, slow) == -1
    assert steps == ["cleaned"]


@on_asyncio
async def test_cancel_and_wait_for(mod, runtime):
    async with runtime():
        ch = await mod.count_to(1, 0.1)
        with pytest.raises(TimeoutError):
            await asyncio.wait_for(ch.offer(), 0.001)
        account = await mod.open_account()
        for step in (ch.offer(), mod.deposit_late(account), mod.chatter()):
            task = asyncio.create_task(step)
            await asyncio.sleep(0.001)
            task.cancel()
            await asyncio.wait([task])
            assert task.cancelled()
        assert "was cancelled" in repr(account)
        assert (await ch.offer(), await ch.recv()) == ("next", 1)
        ch.cancel()


@pytest.mark.parametrize("loop", ["asyncio"])
@pytest.mark.parametrize("turns", range(8))
async def test_a_cancellation_that_is_too_late_for_a_send_hits_the_next_wait(mod, turns):
    """Wherever it falls, the task ends cancelled, and the end knows what it has sent."""
    sent = []

    async def send(ch):
        await ch.choose("put")
        await ch.send(7)
        sent.append(7)
        await asyncio.sleep(500)

    async with datsrt.open_runtime(channels="sync"):
        ch = await mod.slow_sink()
        task = asyncio.create_task(send(ch))
        await asyncio.sleep(1)  # when the sink wakes
        for _ in range(turns):
            await asyncio.sleep(0)
        task.cancel()
        await asyncio.wait([task])
        assert task.cancelled()
        if repr(ch).startswith("<datsrt.End chneg(rcv"):
            await ch.send(7)
            sent.append(7)
        await ch.choose("stop")
        assert await ch.recv() == sent
        await ch.close()


async def test_a_threads_exit_leaves_the_block_and_not_the_loop(hosted):
    async def leave():
        sys.exit(3)

    with pytest.raises(SystemExit):
        async with datsrt.open_runtime():
            await hosted.call_later(leave)
            await loops.sleep(100)
    await loops.sleep(1)


@on_asyncio
async def test_cancelling_the_runtimes_own_tasks_cancels_its_block(hosted):
    async def block():
        async with datsrt.open_runtime():
            await asyncio.sleep(100)

    task = asyncio.create_task(block())
    await asyncio.sleep(0.001)
    for other in asyncio.all_tasks() - {task, asyncio.current_task()}:
        other.cancel()
    await asyncio.wait([task])
    assert task.cancelled()


@pytest.mark.parametrize("loop", ["asyncio"])  # trio keeps a thousand spent deadlines itself
async def test_timers_that_are_given_up_leave_nothing(hosted):
    async def growth(rounds):
        before = tracemalloc.get_traced_memory()[0]
        await hosted.churn(rounds)
        return tracemalloc.get_traced_memory()[0] - before

    async with datsrt.open_runtime():
        await hosted.nap(100.0)  # its alarm stays at the top of the heap
        tracemalloc.start()
        try:
            await growth(10)
            assert await growth(1000) < 60_000
        finally:
            tracemalloc.stop()


async def test_a_task_outside_the_block_joins_the_only_runtime(hosted):
    async def lifespan(seconds):
        async with datsrt.open_runtime():
            await loops.sleep(seconds)

    async with loops.tasks() as start:
        start(lifespan, 10)
        await loops.sleep(1)
        assert await double(await hosted.doubler(), 4) == 8
        start(lifespan, 2)
        await loops.sleep(1)
        with pytest.raises(RuntimeError, match="several are open"):
            await hosted.doubler()
    with pytest.raises(RuntimeError, match=r"open_runtime\(\)`$"):
        await hosted.doubler()


async def test_leaving_does_not_wait_for_a_call_from_outside(mod):
    async def handler():
        await loops.sleep(1)
        with pytest.raises(datsrt.Failure, match="closed during this call"):
            await mod.deposit_late(await mod.open_account())

    async with loops.tasks() as start:
        start(handler)
        with pytest.raises(datsrt.ProtocolError, match="unfinished"):
            async with datsrt.open_runtime():
                await loops.sleep(2)


@on_asyncio
async def test_a_lifespan_serves_the_handlers_of_uvicorn(hosted):
    uvicorn = pytest.importorskip("uvicorn")
    state = {}

    async def app(scope, receive, send):
        if scope["type"] == "lifespan":
            await receive()
            async with datsrt.open_runtime():
                state["service"] = hosted.doublers()
                await send({"type": "lifespan.startup.complete"})
                await receive()
            await send({"type": "lifespan.shutdown.complete"})
            state["ended"] = True
            return
        if scope["path"] == "/count":  # as a framework runs a plain handler
            answer = await asyncio.to_thread(hosted.count)
        else:
            number = int(scope["path"][1:])
            ch = await (hosted.doubler() if number % 2 else state["service"].request())
            answer = await double(ch, number)
        await send({"type": "http.response.start", "status": 200})
        await send({"type": "http.response.body", "body": b"%d" % answer})

    def get(path):
        connection = HTTPConnection(*listener.getsockname(), timeout=10)
        try:
            connection.request("GET", f"/{path}")
            return int(connection.getresponse().read())
        finally:
            connection.close()

    with socket.create_server(("127.0.0.1", 0)) as listener:
        server = uvicorn.Server(uvicorn.Config(app, lifespan="on", log_config=None))
        serving = asyncio.create_task(server.serve([listener.dup()]))
        answers = await asyncio.gather(*(asyncio.to_thread(get, n) for n in range(10)))
        assert answers == list(range(0, 20, 2))
        assert await asyncio.to_thread(get, "count") == 11
        server.should_exit = True
        await serving
    assert state["ended"]


def test_each_loop_does_without_the_other(hosted):
    script = """if 1:
        import sys, {0}, datsrt, hosted
        async def main():
            async with datsrt.open_runtime():
                await hosted.churn(1)
        {0}.run({1})
        print("trio" in sys.modules, "asyncio" in sys.modules)"""
    folder = hosted.__file__.removesuffix("hosted.py")
    assert python("-c", script.format("trio", "main"), cwd=folder) == (0, "True False\n", "")
    assert python("-c", script.format("asyncio", "main()"), cwd=folder) == (0, "False True\n", "")
