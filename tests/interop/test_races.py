"""Races and cancellation, with Python as the caller, the peer or the job."""

import asyncio
from contextlib import suppress
from functools import partial
from pathlib import Path

import pytest
import trio

from datsrt import Failure, Handle, ProtocolError, SessionFailed
from support import loops
from support.command import datsc
from support.valkey import Process


@pytest.fixture(scope="module")
def races(library):
    return library("races")


async def after(seconds, stopped=None):
    try:
        await loops.sleep(seconds)
    except (trio.Cancelled, asyncio.CancelledError):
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


async def test_a_race_counts_as_a_channel_where_none_may_be_mentioned(races, runtime):
    async with runtime():
        assert isinstance(await races.recast(races.int_maker()), Handle)
        with pytest.raises(ProtocolError, match="argument make: expected"):
            await races.recast(races.race_maker())


async def test_the_losers_are_cancelled_in_python(races, runtime):
    stopped = []
    async with runtime():
        assert await races.winner(await race_of(races, [300, 1, 200], stopped)) == 1
    assert sorted(stopped) == [200, 300]


@pytest.mark.parametrize("function", ["winner", "take"], ids=["given", "lent"])
async def test_a_cancelled_call_cancels_its_race(races, runtime, function):
    stopped = []
    async with runtime():
        race = await race_of(races, [300], stopped)
        async with loops.within(1):
            await getattr(races, function)(race)
        await loops.sleep(1)
        assert stopped == [300]
        with pytest.raises(ProtocolError, match=r"was (given away|cancelled)"):
            await races.take(race)


async def test_a_race_must_be_finished_in_its_runtime(races, runtime):
    stopped = []
    with pytest.raises(ProtocolError, match=r"left with race\(int, 1\) unfinished"):
        async with runtime():
            await race_of(races, [300], stopped)
            await loops.sleep(1)
    assert stopped == [300]


async def test_a_failed_job_is_raised_or_else_reported(races, runtime, capsys):
    async with runtime():
        with pytest.raises(SessionFailed, match="TypeError"):
            await races.take(await race_of(races, [None]))
    assert not capsys.readouterr().err
    with pytest.raises(Failure, match="TypeError"):
        async with runtime():
            race = await race_of(races, [None])
            await loops.sleep(1)
            await races.give_up(race)


class Lease:
    """Takes a second each to get, to use and to give back. A cancelled `get` still gives it."""

    def __init__(self):
        self.events = []

    async def get(self):
        with suppress(trio.Cancelled, asyncio.CancelledError):
            await loops.sleep(1)
        return self

    async def use(self, _):
        await loops.sleep(1)
        self.events.append("used")

    async def put(self, _):
        self.events.append("given back")
        await loops.sleep(1)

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
        await loops.sleep(5)
        assert lease.events in events


@pytest.mark.parametrize("function", ["listen_in_job", "listen_on_end"])
async def test_a_wait_for_an_end_that_python_holds(races, runtime, function):
    heard = []
    listen = partial(getattr(races, function), 2.0, heard.append)
    async with runtime():
        early, late, cancelled = await listen(), await listen(), await listen()
        await loops.sleep(1)
        await early.send(7)
        await early.close()
        cancelled.cancel()
        await loops.sleep(0.5)
        assert heard == [7]
        await loops.sleep(1)
        with pytest.raises(SessionFailed, match=r"races.dats:\d+: the \w+ was cancelled"):
            await late.send(8)


async def test_python_takes_turns_at_a_shared_server(races, runtime):
    heard = []
    async with runtime(), await races.counter(heard.append) as ch:
        await races.helper(ch)
        for _ in range(2):
            await ch.choose("turn")
            seen = await ch.recv()
            await loops.sleep(1)
            await ch.send(seen + 1)
        await ch.choose("done")
    assert heard == [12]


def test_a_job_is_stopped_in_the_standard_input_and_in_sockets(tmp_path):
    source, module = Path(__file__).parent / "programs/stopped_waits.dats", tmp_path / "built.py"
    assert datsc("build", source, "-o", module).status == 0
    with Process("", module) as program:
        program.expect("closed after 0").expect("refused").proceed()
        assert program.finish() == (0, [""], "")


@pytest.mark.parametrize("as_sender", [True, False])
async def test_a_job_whose_peer_has_met_it_goes_on_to_its_next_wait(races, runtime, as_sender):
    heard = []
    async with runtime():
        await races.meet_and_stop(as_sender, heard.append)
    assert heard == [1, 1]
