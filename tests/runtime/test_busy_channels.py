"""What only long runs meet: lanes, handovers, and the order of a crowded run queue."""

import subprocess
import sys

import pytest
import trio

import datsrt
from datsc.emit.sessions import busy
from datsrt import channels, scheduler
from datsrt.errors import Failure
from datsrt.stack import nested
from datsrt.support import abandon
from support.command import datsc

ROUNDS = 3000
STOP = None


async def take(end):
    return end.lane.popleft() if end.lane else await end.take()


async def take_as_at_first(end):
    return end.inbox.pop(0) if end.inbox else await end.receive()


async def ask(end, message):
    if not end.try_ask(message):
        await end.send(message)
    return await take(end)


async def stop(end):
    await end.send(STOP)
    await end.close()


def is_handed_over():
    frame = sys._getframe()
    while frame and frame.f_code is not channels.End.try_ask.__code__:
        frame = frame.f_back
    return frame is not None


def server(answer):
    async def serve(end):
        try:
            while (number := await take(end)) is not STOP:
                await end.send(await answer(number))
        except Exception:
            abandon(end)
            raise
        await end.wait()

    return channels.create(serve)


def numbers(sent):
    async def serve(end):
        for number in range(ROUNDS):
            await end.send(number)
            sent.append(number)
        await end.wait()

    return channels.create(serve)


@pytest.mark.parametrize("read", [take, take_as_at_first])
@pytest.mark.parametrize("linked", [False, True])
def test_a_lane_keeps_its_order_and_its_bound_for_any_reader(read, linked):
    async def relay(out, source):
        channels.link(out, source)

    async def main():
        sent = []
        end = numbers(sent)
        for number in range(100):
            assert await take(end) == number
        assert end.lane
        if linked:
            end = channels.create(lambda out, source=end: relay(out, source))
        for number in range(100, ROUNDS):
            assert await read(end) == number
            assert len(sent) - number <= channels.LANE_SIZE + 1
        await end.close()

    assert datsrt.run(main) == 0
    assert (busy.LANE_SIZE, busy.RUN_SIZE) == (channels.LANE_SIZE, channels.RUN_SIZE)


@pytest.mark.parametrize(
    ("mode", "expected"), [({}, True), ({"channels": "sync"}, False), ({"seed": 1}, False)], ids=str
)
def test_only_the_plain_schedule_hands_over(mode, expected):
    seen = set()

    async def double(number):
        seen.add(is_handed_over())
        return 2 * number

    async def main():
        end = server(double)
        assert [await ask(end, n) for n in range(ROUNDS)] == [2 * n for n in range(ROUNDS)]
        await stop(end)

    assert datsrt.run(main, **mode) == 0
    assert (True in seen) == expected


@pytest.mark.parametrize(
    "wait", [lambda: channels.in_trio(trio.sleep, 0), lambda: nested(idle())], ids=["host", "stack"]
)
def test_a_peer_may_wait_for_anything_in_a_handover(wait):
    waits = []

    async def echo(number):
        if is_handed_over():
            waits.append(await wait())
        return number

    async def main():
        end = server(echo)
        assert [await ask(end, n) for n in range(300)] == [*range(300)]
        await stop(end)

    assert datsrt.run(main) == 0
    assert waits


async def idle():
    pass


def test_a_failure_in_a_handover_is_the_peers_own(capsys):
    async def fragile(number):
        if is_handed_over():
            raise Failure("broken")
        return number

    async def main():
        end = server(fragile)
        with pytest.raises(datsrt.SessionFailed, match="broken"):
            for number in range(ROUNDS):
                await ask(end, number)

    assert datsrt.run(main) == 1
    assert capsys.readouterr().err.count("broken") == 1


def test_two_busy_threads_let_a_third_run():
    done = []

    async def echo(number):
        return number

    async def third():
        for _ in range(10):
            await scheduler.give_way()
        await channels.in_trio(trio.sleep, 0)
        done.append(True)

    async def main():
        end = server(echo)
        channels.spawn(third)
        for number in range(10**7):
            if done:
                break
            await ask(end, number)
        assert done
        await stop(end)

    assert datsrt.run(main) == 0


def test_a_tree_of_threads_is_never_all_alive():
    alive = []

    def count(depth):
        async def serve(end):
            alive.append(len(scheduler.current.get().threads))
            size = 1
            for child in [count(depth - 1), count(depth - 1)] if depth else []:
                size += await take(child)
                await child.close()
            await end.send(size)
            await end.wait()

        return channels.create(serve)

    async def main():
        root = count(13)
        assert await take(root) == 2**14 - 1
        await root.close()

    assert datsrt.run(main) == 0
    assert max(alive) < 2**13


def test_threads_that_one_loop_starts_run_in_that_order():
    order = []

    async def note(number):
        order.append(number)

    async def main():
        for number in range(ROUNDS):
            channels.spawn(lambda number=number: note(number))

    assert datsrt.run(main) == 0
    assert order == [*range(ROUNDS)]


@pytest.mark.parametrize("mode", ["buffered", "sync"])
def test_a_loop_that_sends_in_line_meets_its_peers_failure(mode, write):
    source = """\
fun feed (out: chpos(sspush(int)), i: int): void = (sspush_put(out, i); feed(out, i + 1))
implement main0 () = let
  val xs = channeg_create{sspush(int)}(llam (out) => feed(out, 0))
  val ys = sspush_map{int, int}(xs, lam (x) => 1 / (2000 - x))
in sspush_drain{int}(ys) end
"""
    datsc("build", write("f.dats", source), "-o", "f.py")
    with open("f.py") as module:
        assert "run.append(" in module.read()
    code, _, errors = datsc("run", "--channels", mode, "f.dats")
    assert code == 1
    assert errors.startswith("f.dats:4")


def test_a_loop_that_changes_its_end_after_a_send_keeps_no_lane(write):
    source = """\
vtypedef out = chpos(sspush(int))
fun deal (a: out, b: out, i: int): void =
  if i = 3000 then (sspush_finish(a); sspush_finish(b))
  else (sspush_put(a, i); if i % 500 = 499 then deal(b, a, i + 1) else deal(a, b, i + 1))
fun count (xs: chneg(sspush(int)), n: int): void =
  case+ sspush_uncons(xs) of ~Some_vt(@(_, rest)) => count(rest, n + 1) | ~None_vt() => println!(n)
fn counter (): out = chanpos_create{sspush(int)}(llam (xs) => count(xs, 0))
implement main0 () = deal(counter(), counter(), 0)
"""
    assert datsc("run", write("f.dats", source)).stdout == "1500\n1500\n"


def test_a_loop_that_may_send_can_run_without_an_end(write):
    source = """\
vtypedef out = chpos(sspush(int))
datatype kind(vt@ype) = End(out) | Number(int)
fun feed {a: vt@ype} (kind: kind(a), x: a, i: int): void =
  case+ kind of
  | Number() => println!(x)
  | End() => if i < 9 then (sspush_put{int}(x, i); feed{out}(kind, x, i + 1)) else sspush_finish(x)
implement main0 () = (feed{int}(Number(), 3, 0); feed{int}(Number(), 4, 0))
"""
    datsc("build", write("f.dats", source), "-o", "f.py")
    with open("f.py") as module:
        assert "run.append(" in module.read()
    assert datsc("run", "f.dats").stdout == "3\n4\n"


CHAIN = """datasession tap by chneg = tap_next of snd(int) :: tap | tap_shut of nil
fun odd (source: !chneg(tap)): int = let
  val n = (channeg_tap_next(source); channel_recv(source))
in if n mod 2 = 0 then odd(source) else n end
fun count (out: chpos(tap), n: int): void = case+ chanpos_tap(out) of
  | chanpos_tap_next() => (channel_send(out, n + 0 / (60 - n)); count(out, n + 1))
  | chanpos_tap_shut() => channel_close(out)
fun pass (out: chpos(tap), source: chneg(tap)): void = case+ chanpos_tap(out) of
  | chanpos_tap_next() => (channel_send(out, odd(source)); pass(out, source))
  | chanpos_tap_shut() => (channeg_tap_shut(source); channel_close(source); channel_close(out))
fun chain (source: chneg(tap), n: int): chneg(tap) =
  if n = 0 then source else chain(channeg_create{tap}(llam (out) => pass(out, source)), n - 1)
fun drain (source: chneg(tap)): void =
  (channeg_tap_next(source); print!(channel_recv(source), " "); drain(source))
implement main0 () = try drain(chain(channeg_create{tap}(llam (out) => count(out, 0)), 6000))
  with ~SessionFailed(why) => println!(why)
"""


def test_a_chain_longer_than_handovers_nest_answers_and_fails_in_order(write):
    write("a.dats", CHAIN)
    answers = "".join(f"{n} " for n in range(1, 60, 2))
    assert datsc("run", "a.dats") == (0, f"{answers}a.dats:6: division by zero\n", "")
    assert "await odd(" not in datsc("build", "a.dats", "-o", "-").stdout


@pytest.mark.parametrize("attempt", ["try_ask", "try_ask_both"])
def test_a_chain_that_asks_from_deep_calls_stays_within_the_stack(attempt, write):
    step, question = ("rcv(int) :: ", "channel_send(ch, x); ")
    if attempt == "try_ask":
        step = question = ""
    calls = "".join(
        f"fn ask{n + 1} (ch: !chneg(tap), x: int): int = if x >= 0 then ask{n}(ch, x) + 1\n"
        f"  else ask{n}(ch, ~x) * 2 + ask{n}(ch, x * x + 1) * 3\n"
        for n in range(20)
    )
    given = "channel_recv(out)" if step else "0"
    source = f"""\
datasession tap by chneg = next of {step}snd(int) :: tap | shut of nil
fn ask0 (ch: !chneg(tap), x: int): int = (channeg_next(ch); {question}channel_recv(ch))
{calls}
fun first (out: chpos(tap)): void = case+ chanpos_tap(out) of
  | chanpos_next() => let val x = {given} in channel_send(out, x); first(out) end
  | chanpos_shut() => channel_close(out)
fun pass (out: chpos(tap), ch: chneg(tap)): void = case+ chanpos_tap(out) of
  | chanpos_next() => let val x = {given} in channel_send(out, ask20(ch, x)); pass(out, ch) end
  | chanpos_shut() => (channeg_shut(ch); channel_close(ch); channel_close(out))
fun chain (ch: chneg(tap), n: int): chneg(tap) =
  if n = 0 then ch else chain(channeg_create{{tap}}(llam (out) => pass(out, ch)), n - 1)
implement main0 () = let val ch = chain(channeg_create{{tap}}(llam (out) => first(out)), 3000) in
  println!(ask0(ch, 0) + ask0(ch, 0) + ask0(ch, 0)); channeg_shut(ch); channel_close(ch)
end
"""
    datsc("build", write("a.dats", source), "-o", "a.py")
    with open("a.py") as module:
        assert f".{attempt}(" in module.read()
    done = subprocess.run([sys.executable, "a.py"], capture_output=True, text=True, check=False)
    assert (done.returncode, done.stdout) == (0, "180000\n")
