"""Pools inside `open_runtime`."""

import gc
import importlib.util
import os
import signal
from pathlib import Path

import pytest

import datsrt
from datsrt.pools import process
from support import loops
from support.command import datsc


@pytest.fixture(scope="module")
def mod(tmp_path_factory):
    module = tmp_path_factory.mktemp("pools") / "jobs.py"
    folder = Path(__file__).parent / "programs"
    assert datsc("build", "--library", "library.dats", "-o", module, cwd=folder) == (0, "", "")
    spec = importlib.util.spec_from_file_location("renamed", module)
    loaded = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(loaded)
    return loaded


def in_runtime(*names):
    def decorate(test):
        @pytest.mark.parametrize("loop", names)
        def run(mod, loop):
            async def body():
                async with datsrt.open_runtime(cluster=""):
                    await test(mod)

            before = len(os.listdir("/dev/fd"))
            loops.run(loop, body)
            assert loop == "real-uvloop" or len(os.listdir("/dev/fd")) <= before

        return run

    return decorate


on_trio, on_asyncio = in_runtime("real-trio"), in_runtime("real-asyncio")
on_every_loop = in_runtime(*loops.REAL)


async def opened(service):
    """A session that waits for its job, and its worker's id."""
    end = await service.request()
    return end, await end.recv()


async def finish(end, kind=""):
    await end.send(kind)
    result = await end.recv()
    await end.close()
    return result


def is_running(pid):
    try:
        os.kill(pid, 0)
    except ProcessLookupError:
        return False
    return True


async def until_gone(pid):
    while is_running(pid):
        await loops.sleep(0.02)


@on_every_loop
async def test_a_cancelled_job_is_stopped_by_replacing_its_worker(mod):
    pool = await mod.jobs(1)
    for kind in ("spin", "doze")[: 1 + loops.is_trio()]:
        end, first = await opened(pool)
        await end.send(kind)
        await end.cancel()
        end, second = await opened(pool)
        assert first != second and not is_running(first)
        assert await finish(end) == 42


@on_asyncio
async def test_a_cancelled_job_that_computes_takes_its_neighbours_with_it(mod):
    pool = await mod.jobs(1)
    (one, _), (other, _) = await opened(pool), await opened(pool)
    await one.send("spin")
    await one.cancel()
    with pytest.raises(datsrt.SessionFailed, match="replaced, to stop another session"):
        await finish(other)


@on_trio
async def test_a_cancelled_job_that_waits_spares_a_neighbour_that_computes(mod):
    pool = await mod.jobs(1)
    (one, first), (other, _) = await opened(pool), await opened(pool)
    await other.send("compute")
    await one.cancel()
    assert await other.recv() == 0
    await other.close()
    end, second = await opened(pool)
    assert (await finish(end), second) == (42, first)


@on_trio
async def test_requests_go_to_free_workers_and_wait_for_no_session(mod):
    pool = await mod.jobs(2)
    (busy, first), (idle, second) = await opened(pool), await opened(pool)
    assert first != second
    await busy.send("spin")
    more = [await opened(pool) for _ in range(3)]
    assert [pid for _, pid in more] == [second] * 3
    assert [await finish(end) for end, _ in [*more, (idle, 0)]] == [42] * 4
    await busy.cancel()


@on_asyncio
async def test_threads_that_keep_each_other_busy_do_not_shut_a_request_out(mod):
    pool = await mod.jobs(1)
    end, _ = await opened(pool)
    await end.send("chatter")
    assert await mod.ask(pool, "stop") == 0
    assert await end.recv() == 7
    await end.close()


@on_every_loop
async def test_a_dead_worker_fails_its_sessions_and_is_replaced(mod):
    pool = await mod.jobs(1)
    end, first = await opened(pool)
    os.kill(first, signal.SIGKILL)
    with pytest.raises(datsrt.SessionFailed, match="the pool's worker has died"):
        await finish(end)
    assert await mod.ask(pool, "") == 42


@on_asyncio
async def test_ends_and_services_are_payloads(mod):
    assert await mod.trading() == (21, 41)
    assert await mod.named() == 5


@on_trio
async def test_an_end_in_a_message_that_is_never_read_is_cancelled(mod):
    assert "division by zero" in await mod.dropping()


@on_asyncio
async def test_more_than_the_pipes_hold(mod):
    assert await mod.stream("x", 10_000) == 10_000
    assert await mod.stream("x" * 1_000_000, 12) == 12_000_000


@on_trio
async def test_workers_go_once_nothing_holds_their_pool(mod):
    end, pid = await opened(await mod.jobs(1))
    gc.collect()
    await loops.sleep(0.1)
    assert await finish(end) == 42
    await until_gone(pid)


@pytest.mark.parametrize("loop", loops.REAL[:2])
def test_a_failed_block_ends_its_workers(mod, loop):
    async def body():
        with pytest.raises(KeyError):
            async with datsrt.open_runtime(cluster=""):
                end, pid = await opened(await mod.jobs(1))
                await end.send("spin")
                raise KeyError
        assert not is_running(pid)

    loops.run(loop, body)


def test_a_cancelled_job_that_was_held_up_gets_time_to_end(monkeypatch):
    worker, ended = process.WorkerProcess.__new__(process.WorkerProcess), []
    monkeypatch.setattr(process.WorkerProcess, "is_idle", False)
    worker.has_started, worker.end = True, ended.append
    worker.sessions, worker.cancelled, worker._first_seen = {"p1", "p2"}, {"p1": 0.0}, {}
    for now, running, is_ended in [(5.0, 2, False), (5.1, 1, False), (5.4, 1, True)]:
        monkeypatch.setattr(process, "monotonic", lambda now=now: now)
        worker._running = [running]
        worker.stop_cancelled()
        assert bool(ended) == is_ended
