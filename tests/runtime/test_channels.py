"""Channels and the scheduler, driven by threads that are written as generated ones are."""

import tracemalloc

import pytest
import trio
import trio.testing

import datsrt
from datsrt import channels
from datsrt.errors import Cause
from datsrt.scheduler import BUFFER_SIZE, Scheduler
from datsrt.unwinding import cancel

MODES = [{"channels": mode, "seed": seed} for mode in ("buffered", "sync") for seed in (None, 1, 2)]
every_mode = pytest.mark.parametrize("mode", MODES, ids=str)


async def send(end, message):
    if not end.try_send(message):
        await end.send(message)


async def receive(end):
    return end.inbox.pop(0) if end.inbox else await end.receive()


async def close(end):
    if not end.try_close():
        await end.close()


def counter(count, log=None):
    async def serve(end):
        for number in range(count):
            await send(end, number)
            if log is not None:
                log.append(number)
        await end.wait()

    return channels.create(serve)


@pytest.mark.parametrize(("mode", "lead"), [("buffered", BUFFER_SIZE + 1), ("sync", 1)])
def test_a_producer_keeps_within_the_buffer(mode, lead):
    async def main():
        sent = []
        end = counter(1000, sent)
        for number in range(1000):
            assert await receive(end) == number
            assert len(sent) - number <= lead
        await close(end)

    assert datsrt.run(main, channels=mode) == 0


@every_mode
def test_link_keeps_order_and_leaves_no_hop(mode):
    async def relay(end, source, number):
        await send(end, f"from {number}")
        channels.link(end, source)

    async def main():
        end = counter(300)
        for number in range(20):
            end = channels.create(lambda e, source=end, n=number: relay(e, source, n))
        expected = [f"from {number}" for number in reversed(range(20))] + list(range(300))
        assert [await receive(end) for _ in expected] == expected
        assert end.peer.peer is end
        await close(end)

    assert datsrt.run(main, **mode) == 0


@every_mode
def test_link_passes_on_what_the_client_had_sent(mode):
    received = []

    async def collect(end):
        received.extend([await receive(end) for _ in range(200)])
        await end.wait()

    async def relay(end):
        sink = channels.create(collect)
        await send(sink, await receive(end))
        channels.link(end, sink)

    async def main():
        end = channels.create(relay)
        for number in range(200):
            await send(end, number)
        await close(end)

    assert datsrt.run(main, **mode) == 0
    assert received == list(range(200))


def test_a_seed_shuffles_repeatably():
    def order(seed):
        log = []

        async def note(number):
            log.append(number)

        async def main():
            for number in range(10):
                channels.spawn(lambda n=number: note(n))

        assert datsrt.run(main, seed=seed) == 0
        return log

    assert order(None) == list(range(10))
    assert order(5) == order(5) != order(6)
    assert sorted(order(5)) == list(range(10))


@every_mode
def test_cancelling_reaches_ends_in_data_closures_and_messages(mode):
    failures = []

    async def victim(end):
        with pytest.raises(datsrt.SessionFailed) as raised:
            await end.wait()
        failures.append(raised.value.args)

    async def courier(end):
        await send(end, "first")
        parcel = channels.create(victim)
        with pytest.raises(datsrt.SessionFailed):
            await send(end, (parcel, None))
            await end.wait()

    async def main():
        in_cell, in_default, in_list = (channels.create(victim) for _ in range(3))
        carrier = channels.create(courier)
        assert await receive(carrier) == "first"
        cancel(
            [lambda: in_cell, lambda e=in_default: e, (1, [in_list]), carrier], Cause("x", "f:1")
        )

    assert datsrt.run(main, **mode) == 0
    assert failures == [("f:1: x",)] * 4


def test_a_thread_waits_for_trio_while_others_run():
    log = []

    async def main():
        event = trio.Event()

        async def other():
            log.append("other")
            event.set()

        channels.spawn(other)
        await channels.in_trio(event.wait)
        log.append("main")

    assert datsrt.run(main) == 0
    assert log == ["other", "main"]


def test_two_runs_at_once_share_nothing():
    async def main():
        end = counter(5000)
        total = sum([await receive(end) for _ in range(5000)])
        await close(end)
        return total, end.scheduler

    async def both():
        async def one(scheduler):
            assert await scheduler.run(main) == (sum(range(5000)), scheduler)

        async with trio.open_nursery() as nursery:
            nursery.start_soon(one, Scheduler(buffered=False))
            nursery.start_soon(one, Scheduler(buffered=False))

    trio.run(both)


def test_an_idle_thread_is_small():
    async def idle(end):
        await end.wait()

    async def main():
        tracemalloc.start()
        ends = [channels.create(idle) for _ in range(5000)]
        await channels.in_trio(trio.testing.wait_all_tasks_blocked)
        size = tracemalloc.get_traced_memory()[0] / len(ends)
        tracemalloc.stop()
        for end in ends:
            await close(end)
        assert size < 1200

    assert datsrt.run(main) == 0
