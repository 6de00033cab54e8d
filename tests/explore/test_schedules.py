"""`datsc run` under its schedules and at its limits."""

import re
import tracemalloc

import pytest

import datsrt
from datsc.diagnostics.report import Report
from datsc.diagnostics.source import Source
from datsc.pipeline import Inputs, translate
from support import EXAMPLES
from support.command import datsc

RACE = """
fun speak (name: string): void = thread_create(llam () => println!(name))
implement main0 () = (speak("a"); speak("b"); speak("c"))
"""
EARLY_SENDER = """
implement main0 () = let
  val ch = channeg_create{rcv(int) :: nil}(llam (ch) =>
    (println!("receiving"); ignoret(chanpos_recv(ch)); chanpos_close(ch)))
in
  channeg_recv(ch, 1); println!("sent"); channeg_close(ch)
end
"""


def test_a_seed_gives_one_of_the_explored_orders_and_always_the_same(write):
    write("race.dats", RACE)
    explored = re.split(r"---.*\n", datsc("explore", "race.dats").stdout)
    outputs = [datsc("run", "--seed", str(seed), "race.dats").stdout for seed in range(5)]
    assert len(set(outputs)) > 1 and set(outputs) <= set(explored)
    assert datsc("run", "--seed", "3", "race.dats").stdout == outputs[3]


def test_only_a_buffer_lets_a_sender_run_ahead(write):
    write("a.dats", EARLY_SENDER)
    assert datsc("run", "--channels", "sync", "a.dats").stdout == "receiving\nsent\n"
    assert datsc("run", "--channels", "buffered", "a.dats").stdout == "sent\nreceiving\n"


@pytest.mark.parametrize(
    ("channels", "main"),
    [("sync", "deadlock.dats:24: note: the main thread waits here to close\n"), ("buffered", "")],
)
def test_blocked_threads_are_named(channels, main):
    options = ["--unsafe", "--channels", channels]
    result = datsc("run", *options, "deadlock.dats", cwd=EXAMPLES / "unsafe")
    assert result.status == 1
    assert result.stderr == (
        f"error: deadlock: every thread is blocked\n{main}"
        "deadlock.dats:12: note: a thread waits here to receive\n"
    )


@pytest.mark.parametrize("use", ["channeg_create2", "$UN.cast{int}(channeg_create2)"])
def test_two_channels_at_once_need_unsafe(write, use):
    write("a.dats", f'staload UN = "prelude/SATS/unsafe.sats"\nval f = {use}\n')
    result = datsc("check", "a.dats")
    assert result.status == 1
    assert re.search(r"a.dats:2:\d+: error\[name-unsafe\]", result.stderr)


BLOCKS = "fun block (): int = (channeg_close(channeg_create(llam (ch) => chanpos_close(ch))); 1)"
RUNAWAYS = {
    "plain": "fun f (n: int): int = 1 + f(n + 1)",
    "blocking": "fun f (n: int): int = if n < 0 then block() else 1 + f(n + 1)",
    "closure": "fun g (h: int -<cloref1> int, n: int): int = 1 + h(n) "
    "fun f (n: int): int = if n < 0 then block() else g(lam (x) => f(x + 1), n)",
    "lazy": "fun g (n: int): lazy(int) = $delay(1 + !(g(n + 1))) fun f (n: int): int = !(g(n))",
}


@pytest.mark.parametrize("function", RUNAWAYS.values(), ids=RUNAWAYS)
def test_runaway_recursion_is_located(write, monkeypatch, function):
    # The real limits take gigabytes to reach. This depth still overflows a C stack.
    monkeypatch.setattr("datsrt.limits.RECURSION_LIMIT", 150_000)
    monkeypatch.setattr("datsrt.stack.DEPTH_LIMIT", 150_000)
    write("a.dats", f"{BLOCKS}\n{function}\nimplement main0 () = println!(f(0))\n")
    result = datsc("run", "a.dats")
    assert (result.status, result.stderr) == (1, "a.dats:2: error: recursion is too deep\n")


MESSAGES = """
datasession flow by chpos = flow_more of snd(int) :: flow | flow_stop of nil
fun produce (ch: chpos(flow), n: int): void =
  if n = 0 then (chanpos_flow_stop(ch); chanpos_close(ch))
  else (chanpos_flow_more(ch); chanpos_send(ch, n); produce(ch, n - 1))
fun consume (ch: chneg(flow)): void =
  case+ channeg_flow(ch) of
  | channeg_flow_more() => (ignoret(channeg_send(ch)); consume(ch))
  | channeg_flow_stop() => channeg_close(ch)
implement main0 () = consume(channeg_create{flow}(llam (ch) => produce(ch, 30000)))
"""
SESSIONS = """
fun flood (s: service(nil), n: int): void =
  if n > 0 then (channeg_close(service_request(s)); flood(s, n - 1))
implement main0 () = flood(service_create{nil}(lam (ch) => chanpos_close(ch)), 8000)
"""
ROLES = """
datasession note among a, b = a -> b: hello() :: nil
fun flood (n: int): void =
  if n > 0 then let
    val ch = note_create(llam (ch) => (ch.recv_hello(); channel_close(ch)))
  in ch.send_hello(); channel_close(ch); flood(n - 1) end
implement main0 () = flood(8000)
"""


@pytest.mark.parametrize("text", [MESSAGES, SESSIONS, ROLES], ids=["messages", "sessions", "roles"])
def test_a_fast_producer_holds_steady_memory(text, monkeypatch):
    monkeypatch.setattr("datsrt.channels.MOST_READY", 100)
    monkeypatch.setattr("datsrt.roles.MOST_READY", 100)
    module = translate(Inputs([Source("a.dats", text)]), Report(), formatted=False)
    assert datsrt.run_source(module, ["a.dats"]) == 0  # so that imports are not measured
    tracemalloc.start()
    try:
        assert datsrt.run_source(module, ["a.dats"]) == 0
        _, peak = tracemalloc.get_traced_memory()
    finally:
        tracemalloc.stop()
    assert peak < 700_000  # keeping every message or server would take twice this, or more
