"""Runs of one label, answers in a handover, and threads that leave before their close."""

import random

import pytest

import datsrt
from datsrt import channels, scheduler
from datsrt.errors import Failure
from datsrt.support import abandon
from support.command import datsc

DONE = 9


async def send_as_a_loop_does(end, pairs, pick):
    """Each way to send, in any order. The variables go stale as those of generated code may."""
    lane, runs, ways = (), {}, 5 * 10 ** pick(4)
    for label, message in pairs:
        way, run = pick(ways), runs.get(label)
        if way == 0:
            await end.send(label)
            await scheduler.give_way()
            await end.send(message)
        elif way == 1 and 0 < len(lane) < channels.LANE_SIZE - 1:
            lane += label, message
        elif way > 2 and run and len(run) < channels.RUN_SIZE:
            run.append(message)
        else:
            if not end.try_send_both(label, message):
                await end.send_both(label, message)
            lane, runs[label] = end.peer.lane, end.run_of(label)


async def take_somehow(end, pick):
    if pick(8):
        return end.lane.popleft() if end.lane else await end.take()
    return end.inbox.pop(0) if end.inbox else await end.receive()


def test_threads_that_wake_each_other_do_not_starve_those_that_they_start():
    alive = []

    async def branch(children):
        for _ in range(children):
            channels.spawn(lambda: branch(0))

    async def echo(end):
        while await end.receive():
            await end.send(None)
        await end.wait()

    async def main():
        end = channels.create(echo)
        for children in [300, *[1] * 40_000]:
            for _ in range(children):
                channels.spawn(lambda: branch(2))
            await end.send(True)
            await end.receive()
            alive.append(len(scheduler.current.get().threads))
        await end.send(False)
        await end.close()

    assert datsrt.run(main) == 0
    assert max(alive) < 10_000


def relayed(source):
    async def relay(out):
        channels.link(out, source)

    return channels.create(relay)


@pytest.mark.parametrize("fails", [False, True])
def test_messages_keep_their_order_and_their_bound_in_any_mix_of_ways(fails):
    longest, outcomes = [], []

    async def play(seed):
        pick, pairs, received = random.Random(seed).randrange, [], []
        while len(pairs) < 1500:
            label = pick(3)  # the messages look like labels, too
            pairs += [(label, pick(3)) for _ in range(pick(4 ** pick(6)) + 1)]

        async def produce(out, start=0):
            stop = start + pick(1000)
            rest = stop < len(pairs) and channels.create(lambda out: produce(out, stop))
            await send_as_a_loop_does(out, pairs[start:stop], pick)
            if rest:  # which has gone ahead meanwhile
                channels.link(out, rest)
                return
            if fails:
                try:
                    raise Failure("broken")
                except Failure:
                    abandon(out)
                    raise
            await out.send(DONE)
            await out.wait()

        end = channels.create(produce)
        try:
            while (label := await take_somehow(end, pick)) != DONE:
                assert len(end.buffer) <= 2 * channels.LANE_SIZE
                if pick(300) == 0:
                    end = relayed(end)
                if pick(30) == 0:
                    await scheduler.give_way()
                if pick(3) and not end.lane:
                    run = [*await end.take_run(label)]
                else:
                    run = [await take_somehow(end, pick)]
                received += [(label, message) for message in run]
                longest.append(len(run))
            await end.close()
        except datsrt.SessionFailed:
            assert fails
        outcomes.append(received == pairs)

    async def main():
        for seed in range(40):
            await play(seed)

    assert datsrt.run(main) == fails
    assert outcomes == [True] * 40
    assert max(longest) == channels.RUN_SIZE


ENDS = """\
vtypedef ticket = chneg(snd(int) :: nil)
fn ticket (n: int): ticket = channeg_create{snd(int) :: nil}(llam (ch) =>
  try (channel_send(ch, n); channel_close(ch); print!(".")) with ~SessionFailed(_) => print!("x"))
fun feed (out: chpos(sspush(ticket)), i: int): void =
  if i < 700
  then (print!("+"); sspush_put(out, ticket(i)); feed(out, i + 1)) else sspush_finish(out)
fun drain (xs: chneg(sspush(ticket))): void = case+ channeg_sspush(xs) of
  | channeg_sspush_end() => channel_close(xs)
  | channeg_sspush_item() => let
      val ch = channel_recv(xs)
      val n = channel_recv(ch)
      val () = assertloc(n < 400)
    in channel_close(ch); drain(xs) end
implement main0 () = thread_create(llam () =>
  drain(channeg_create{sspush(ticket)}(llam (out) => feed(out, 0))))
"""


def test_a_failure_cancels_the_ends_that_are_left_in_a_run(write):
    assert ".take_run(" in datsc("build", write("a.dats", ENDS), "-o", "-").stdout
    _, output, errors = datsc("run", "a.dats")
    assert output.count(".") == 400 < output.count("+") - 10
    assert output.count("x") == output.count("+") - 400
    assert "deadlock" not in errors


STREAM = """\
fun feed (out: chpos(sspush(int)), i: int): void =
  if i < 2000 then (sspush_put(out, i); feed(out, i + 1)) else sspush_finish(out)
fun rest (xs: chneg(sspush(int)), sum: int): int =
  case+ sspush_uncons(xs) of ~Some_vt(@(x, xs)) => rest(xs, sum - x) | ~None_vt() => sum
fun add (xs: chneg(sspush(int)), sum: int): int = case+ channeg_sspush(xs) of
  | channeg_sspush_end() => (channel_close(xs); sum)
  | channeg_sspush_item() => %s
implement main0 () = println!(add(channeg_create{sspush(int)}(llam (out) => feed(out, 0)), 0))
"""
WHOLE = sum(range(2000))
ARMS = {
    "operand": ("add(xs, sum + channel_recv(xs))", True, WHOLE),
    "skips": (
        "let val x = channel_recv(xs) in if x < 5 then add(xs, sum) else add(xs, sum + 1) end",
        True,
        1995,
    ),
    "leaves": (
        "let val x = channel_recv(xs) in if x = 999 then rest(xs, sum) else add(xs, sum + x) end",
        False,
        sum(range(999)) - sum(range(1000, 2000)),
    ),
    "acts first": ('(print!(""); add(xs, sum + channel_recv(xs)))', False, WHOLE),
}


@pytest.mark.parametrize("arm", ARMS)
def test_only_a_loop_that_goes_straight_round_takes_runs(arm, write):
    text, takes_runs, expected = ARMS[arm]
    module = datsc("build", write("a.dats", STREAM % text), "-o", "-").stdout
    assert (".take_run(" in module) == takes_runs
    assert datsc("run", "a.dats") == (0, f"{expected}\n", "")


def test_an_answer_does_not_overtake_a_run(write):
    source = """\
datasession ask by chneg = more of items | stop of nil
and items by chpos = item of snd(int) :: items | total of snd(int) :: ask
fun serve (ch: chpos(ask), n: int): void = case+ chanpos_ask(ch) of
  | chanpos_stop() => channel_close(ch)
  | chanpos_more() => (
    chanpos_item(ch); channel_send(ch, n); chanpos_item(ch); channel_send(ch, n + 1);
    chanpos_total(ch); print!(""); channel_send(ch, n + 2); serve(ch, n + 3))
fun read (ch: !chneg(items) >> chneg(ask), next: int): int = case+ channeg_items(ch) of
  | channeg_item() => (assertloc(channel_recv(ch) = next); read(ch, next + 1))
  | channeg_total() => (assertloc(channel_recv(ch) = next); next + 1)
fun ask (ch: chneg(ask), next: int): int =
  if next = 3000 then (channeg_stop(ch); channel_close(ch); next)
  else let
    val () = channeg_more(ch)
    val- channeg_item() = channeg_items(ch)
    val () = assertloc(channel_recv(ch) = next)
    val next = read(ch, next + 1)
  in ask(ch, next) end
implement main0 () = println!(ask(channeg_create{ask}(llam (ch) => serve(ch, 0)), 0))
"""
    module = datsc("build", write("a.dats", source), "-o", "-").stdout
    assert ".asker.append(" in module and ".try_ask(" in module
    assert datsc("run", "a.dats")[:2] == (0, "3000\n")


SERVER = """\
typedef answer = snd(int) :: nil
fun serve (ch: chpos(answer), n: int): void =
  if n < 0 then serve(ch, ~n) else (channel_send(ch, n); channel_close(ch))
fun ask (n: int): void = if n > 0 then let
  val ch = channeg_create{answer}(llam (ch) => %s)
  val x = channel_recv(ch)
  val () = (assertloc(x != %d); print!(x))
in channel_close(ch); ask(n - 1) end
implement main0 () = thread_create(llam () => ask(3))
"""
LATER = '; thread_sleep(0.01); prerrln!("later"))\n'


@pytest.mark.parametrize("mode", ["buffered", "sync"])
@pytest.mark.parametrize(
    ("body", "leaves", "output"),
    [
        ("serve(ch, n)", True, "321"),
        ('(serve(ch, n); print!("!"))', False, "3!2!1!"),
        ('if n = 2 then (serve(ch, n); print!("!")) else serve(ch, n)', False, "32!1"),
        ('try serve(ch, n) with ~SessionFailed(_) => print!("?")', False, "321"),
    ],
)
def test_a_thread_leaves_early_only_if_nothing_follows(body, leaves, output, mode, write):
    module = datsc("build", write("a.dats", SERVER % (body, 0)), "-o", "-").stdout
    assert (".try_leave(" in module) == leaves
    assert datsc("run", "--channels", mode, "a.dats") == (0, output, "")


@pytest.mark.parametrize("mode", ["buffered", "sync"])
def test_a_failure_is_reported_at_once_though_its_peer_has_left(mode, write):
    source = SERVER % ("serve(ch, n)", 2)
    write("a.dats", source.replace("= thread_create", "= (thread_create").rstrip() + LATER)
    code, output, errors = datsc("run", "--channels", mode, "a.dats")
    assert (code, output) == (1, "3")
    assert errors.startswith("a.dats:7") and errors.endswith("\nlater\n")
    assert errors.count("error") == 1


@pytest.mark.parametrize(
    ("more", "options", "leaves"),
    [
        ("", [], True),
        ("", ["--library"], False),
        ('extern fun pid (): int = "py#os.getpid"\nval _ = pid()', [], False),
        ('val _ = service_lookup{answer}("elsewhere")', [], False),
    ],
    ids=["alone", "library", "python", "cluster"],
)
def test_a_thread_stays_if_a_failure_outside_may_need_its_line(more, options, leaves, write):
    source = (SERVER % ("serve(ch, n)", 0)).replace("serve", "_serve")
    code, module, _ = datsc("build", *options, write("a.dats", source + more), "-o", "-")
    assert (code, ".try_leave(" in module) == (0, leaves)


BRIEF = """\
typedef answer = snd(int) :: nil
val seen = ref<int>(0)
fun chain (source: chneg(answer), n: int): chneg(answer) = if n = 0 then source else let
  val next = channeg_create{answer}(llam (out) => %s)
in !seen := n; chain(next, n - 1) end
implement main0 () = let
  val first = channeg_create{answer}(llam (out) => (channel_send(out, 7); channel_close(out)))
  val ch = chain(first, 3)
in print!("made "); println!(channel_recv(ch)); channel_close(ch) end
"""
LINK = "chanposneg_link(out, source)"


@pytest.mark.parametrize("mode", [[], ["--channels", "sync"], ["--seed", "2"]], ids=str)
@pytest.mark.parametrize(
    ("body", "at_once", "output"),
    [
        (LINK, True, "made 7\n"),
        (f'(print!("x"); {LINK})', False, "made xxx7\n"),
        (f"if !seen = 1 then {LINK} else (print!(n); {LINK})", False, "made 7\n"),
    ],
    ids=["links", "prints", "reads"],
)
def test_a_thread_runs_at_once_only_if_its_creator_cannot_tell(body, at_once, output, mode, write):
    module = datsc("build", write("a.dats", BRIEF % body), "-o", "-").stdout
    assert (".create_and_run(" in module) == at_once
    assert datsc("run", *mode, "a.dats") == (0, output, "")


def test_a_thread_that_runs_at_once_may_wait_or_fail(capsys):
    async def pass_on(out, target):
        try:
            for number in range(300):
                await target.send(number)
            await out.wait()
        except Exception:
            abandon(out, target)
            raise

    async def read(source):
        assert [await source.receive() for _ in range(300)] == [*range(300)]

    async def main():
        target = channels.create(read)
        await channels.create_and_run(lambda out: pass_on(out, target)).close()
        lost = channels.create(lambda out: pass_on(out, None))
        await scheduler.give_way()
        end = channels.create_and_run(lambda out: pass_on(out, lost))
        with pytest.raises(datsrt.SessionFailed, match="send"):
            await end.receive()

    assert datsrt.run(main) == 1
    assert capsys.readouterr().err.count("error") == 1


PASSED_ON = """\
typedef sink = rcv(int) :: nil
exception Boom of int
fn failing (n: int): chneg(sink) = channeg_create{sink}(llam (c) => let
  val () = if n > 0 then $raise Boom(n)
  val _ = channel_recv(c) in channel_close(c) end)
fn round (): void = let
  val handled = failing(1)
  val () = thread_sleep(0.001)
  val () = channel_cancel(failing(2))
  val ch = channeg_create{snd(int) :: nil}(llam (out) =>
    (channel_send(handled, 1); channel_close(handled); channel_send(out, 2); channel_close(out)))
in println!(channel_recv(ch)); channel_close(ch) end
fun loop (n: int): void =
  if n > 0 then ((try round() with ~SessionFailed(_) => println!("handled")); loop(n - 1))
implement main0 () = loop(1)
"""


def test_a_failure_that_is_handled_beyond_a_thread_that_runs_at_once_is_not_reported(write):
    assert ".create_and_run(" in datsc("build", write("a.dats", PASSED_ON), "-o", "-").stdout
    assert datsc("run", "a.dats") == (
        1,
        "handled\n",
        "a.dats:4: error: uncaught exception Boom(2)\n",
    )
