"""Races and cancellation, with Python as the caller, the peer or the job."""

from functools import partial

import pytest
import trio

from datsrt import Failure, ProtocolError, SessionFailed


@pytest.fixture(scope="module")
def races(library):
    return library("races")


async def after(seconds, stopped=None):
    try:
        await trio.sleep(seconds)
    except trio.Cancelled:
        stopped.append(seconds)
        raise
    return seconds


async def race_of(races, times, stopped=None):
    race = await races.no_jobs()
    for seconds in times:
        await races.add(race, partial(after, seconds, stopped))
    return race


async def test_a_race_is_an_argument_and_a_result(races, runtime):
    async with runtime():
        race = await race_of(races, [3, 1, 2])
        assert races.size(race) == 3
        with pytest.raises(ProtocolError, match=r"found race\(int, 3\)"):
            races.finish(race)
        assert [await races.take(race) for _ in range(3)] == [1, 2, 3]
        with pytest.raises(ProtocolError, match="needs n > 0"):
            await races.take(race)
        races.finish(race)
        with pytest.raises(ProtocolError, match="given away"):
            await races.give_up(race)


async def test_the_losers_are_cancelled_in_python(races, runtime):
    stopped = []
    async with runtime():
        assert await races.winner(await race_of(races, [300, 1, 200], stopped)) == 1
    assert (sorted(stopped), trio.current_time()) == ([200, 300], 1)


@pytest.mark.parametrize("function", ["winner", "take"], ids=["given", "lent"])
async def test_a_cancelled_call_cancels_its_race(races, runtime, function):
    stopped = []
    async with runtime():
        race = await race_of(races, [300], stopped)
        with trio.move_on_after(1):
            await getattr(races, function)(race)
        await trio.sleep(1)
        assert stopped == [300]
        with pytest.raises(ProtocolError, match=r"was (given away|cancelled)"):
            await races.take(race)


async def test_a_race_must_be_finished_in_its_runtime(races, runtime):
    stopped = []
    with pytest.raises(ProtocolError, match=r"left with race\(int, 1\) unfinished"):
        async with runtime():
            await race_of(races, [300], stopped)
            await trio.sleep(1)
    assert stopped == [300]


async def test_a_failed_job_is_raised_or_else_reported(races, runtime, capsys):
    async with runtime():
        with pytest.raises(SessionFailed, match="ValueError"):
            await races.take(await race_of(races, [-1]))
    assert not capsys.readouterr().err
    with pytest.raises(Failure, match="ValueError"):
        async with runtime():
            race = await race_of(races, [-1])
            await trio.sleep(1)
            await races.give_up(race)


class Lease:
    """Takes a second to get, which nothing can interrupt, one to use and one to give back."""

    def __init__(self):
        self.events = []

    async def get(self):
        with trio.CancelScope(shield=True):
            await trio.sleep(1)
        return self

    async def use(self, _):
        await trio.sleep(1)
        self.events.append("used")

    async def put(self, _):
        self.events.append("given back")
        await trio.sleep(1)

    def close(self):
        self.events.append("closed")


@pytest.mark.parametrize(
    ("seconds", "events"),
    [
        (0.5, [["closed"]]),
        (1.0, [["closed"]]),
        (1.5, [["closed"]]),
        (2.0, [["closed"], ["used", "closed"], ["used", "given back"]]),
        (2.5, [["used", "given back"]]),
        (3.5, [["used", "given back"]]),
    ],
)
async def test_a_stopped_job_releases_a_resource_once(races, runtime, seconds, events):
    lease = Lease()
    async with runtime():
        assert await races.within(seconds, lease.get, lease.use, lease.put) == (seconds > 3)
        await trio.sleep(5)
        assert lease.events in events


@pytest.mark.parametrize("function", ["listen_in_job", "listen_on_end"])
async def test_a_wait_for_an_end_that_python_holds(races, runtime, function):
    heard = []
    listen = partial(getattr(races, function), 2.0, heard.append)
    async with runtime():
        early, late, cancelled = await listen(), await listen(), await listen()
        await trio.sleep(1)
        await early.send(7)
        await early.close()
        cancelled.cancel()
        await trio.sleep(0.5)
        assert heard == [7]
        await trio.sleep(1)
        with pytest.raises(SessionFailed, match=r"races.dats:\d+: the \w+ was cancelled"):
            await late.send(8)


async def test_python_takes_turns_at_a_shared_server(races, runtime):
    heard = []
    async with runtime(), await races.counter(heard.append) as ch:
        await races.helper(ch)
        for _ in range(2):
            await ch.choose("turn")
            seen = await ch.recv()
            await trio.sleep(1)
            await ch.send(seen + 1)
        await ch.choose("done")
    assert heard == [12]
