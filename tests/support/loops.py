"""Async tests that run under each event loop, with that loop's own cancellation."""

import asyncio
import selectors
from contextlib import asynccontextmanager
from types import SimpleNamespace

import trio
import trio.testing

SIMULATED = ["trio", "asyncio"]  # the clock jumps when all tasks wait, so a hang fails at once
REAL = ["real-trio", "real-asyncio", "real-uvloop"]


class _JumpingLoop(asyncio.SelectorEventLoop):
    def __init__(self):
        self.now = 0.0
        loop = self

        class Selector(selectors.DefaultSelector):
            def select(self, timeout=None):
                events = super().select(0)
                loop.now += 0 if events else timeout
                return events

        super().__init__(Selector())

    def time(self):
        return self.now


def run(loop, test):
    seconds = 1000 if loop in SIMULATED else 30

    async def bounded():
        async with within(seconds) as scope:
            await test()
        assert not scope.expired, "the test hangs"

    if loop.endswith("trio"):
        clock = trio.testing.MockClock(autojump_threshold=0) if loop in SIMULATED else None
        return trio.run(bounded, clock=clock)
    factory = _JumpingLoop if loop in SIMULATED else None
    if loop.endswith("uvloop"):
        from uvloop import new_event_loop as factory
    complaints = []
    with asyncio.Runner(loop_factory=factory) as runner:
        runner.get_loop().set_exception_handler(lambda _, context: complaints.append(context))
        runner.run(bounded())
        assert not asyncio.all_tasks(runner.get_loop())
    assert not complaints
    return None


def is_trio():
    return trio.lowlevel.in_trio_task()


async def sleep(seconds):
    await (trio if is_trio() else asyncio).sleep(seconds)


async def in_thread(function, *arguments):
    return await (trio.to_thread.run_sync if is_trio() else asyncio.to_thread)(function, *arguments)


@asynccontextmanager
async def within(seconds):
    """Leaves the block when the time is up, and then sets `expired`."""
    result = SimpleNamespace(expired=False)
    if is_trio():
        with trio.move_on_after(seconds) as scope:
            yield result
        result.expired = scope.cancelled_caught
    else:
        try:
            async with asyncio.timeout(seconds) as timeout:
                yield result
        except TimeoutError:
            if not timeout.expired():
                raise
            result.expired = True


@asynccontextmanager
async def tasks():
    """Gives a function that starts a task. The end of the block waits for them all."""
    if is_trio():
        async with trio.open_nursery() as nursery:
            yield nursery.start_soon
    else:
        async with asyncio.TaskGroup() as group:
            yield lambda function, *arguments: group.create_task(function(*arguments))
