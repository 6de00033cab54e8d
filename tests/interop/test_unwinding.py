"""A failure cancels exactly the ends that its thread owns, wherever they are kept."""

import pytest

from support.command import datsc

# Each watched end says at last whether its owner finished it or lost it.
PRELUDE = """
stadef job = rcv(int) :: nil
vtypedef w = chneg(job)
exception Stop of ()
fun stop (): int = $raise Stop()
fn take (ch: chpos(job)): void = let val _ = chanpos_recv(ch) in chanpos_close(ch) end
fn watch (name: string): w = channeg_create{job}(llam (ch) =>
  try (take(ch); println!("finished ", name)) with ~SessionFailed(_) => println!("lost ", name))
fn use (ch: w): void = (channeg_recv(ch, 1); channeg_close(ch))
fun use_all (ws: List_vt(w)): void =
  case+ ws of ~list_vt_nil() => () | ~list_vt_cons(x, rest) => (use(x); use_all(rest))
fn two (): list_vt(w, 2) = list_vt_cons(watch("a"), list_vt_cons(watch("b"), list_vt_nil()))
fn later (ch: w): void = thread_create(llam () => use(ch))
fn halt (): void = let val _ = stop() in () end
"""
MAIN = "implement main0 () = try test() with ~Stop() => () | ~SessionFailed(_) => ()\n"

CASES = {
    "tuple with a field moved out": (
        """fn test (): void = let
          val pair = (watch("a"), watch("b"))
          val () = later(pair.0)
        in halt(); use(pair.1) end""",
        "finished a, lost b",
    ),
    "record in a var": (
        """fn test (): void = let
          var r = @{ x = watch("a"), y = watch("b") }
          val () = later(r.x)
          val () = r.x := watch("c")
        in halt(); use(r.x); use(r.y) end""",
        "finished a, lost b, lost c",
    ),
    "reference given away by the callee": (
        """fn renew (x: &w >> w): void = (later(x); halt(); x := watch("b"))
        fn test (): void = let var x = watch("a") in renew(x); use(x) end""",
        "finished a",
    ),
    "reference refilled by the callee": (
        """fn renew (x: &w >> w): void = (later(x); x := watch("b"); halt())
        fn test (): void = let var x = watch("a") in renew(x); use(x) end""",
        "finished a, lost b",
    ),
    "reference filled for the first time": (
        """fn fill (x: &w? >> w): void = (x := watch("a"); halt())
        fn test (): void = let var x: w in fill(x); use(x) end""",
        "lost a",
    ),
    "field of a reference given away": (
        """fn renew (p: &(w, w) >> (w, w)): void = (later(p.0); halt(); p.0 := watch("c"))
        fn test (): void =
          let var p = (watch("a"), watch("b")) in renew(p); use(p.0); use(p.1) end""",
        "finished a, lost b",
    ),
    "lent and consumed": (
        """fn eat (x: !w >> w?): void = (later(x); halt())
        fn test (): void = let val x = watch("a") in eat(x) end""",
        "finished a",
    ),
    "unfolded node with a field taken": (
        """fn test (): void = let
          val ws = two()
          val+ @list_vt_cons(x, rest) = ws
        in later(x); halt(); x := watch("c"); fold@(ws); use_all(ws) end""",
        "finished a, lost b",
    ),
    "lent node with a field taken": (
        """fn renew (ws: !list_vt(w, 2)): void = let
          val+ @list_vt_cons(x, rest) = ws
        in later(x); halt(); x := watch("c"); fold@(ws) end
        fn test (): void = let val ws = two() in renew(ws); use_all(ws) end""",
        "finished a, lost b",
    ),
    "guard": (
        """fn test (): void = case+ two() of
          | ~list_vt_cons(x, rest) when stop() > 0 => (use(x); use_all(rest))
          | ws => use_all(ws)""",
        "lost a, lost b",
    ),
    "condition and loop": (
        """fn test (): void = let
          var x = watch("a")
          var i: int = 0
          val () = while (i < 3) (later(x); x := watch("b"); if i = 1 then halt(); i := i + 1)
        in use(x) end""",
        "finished a, finished b, lost b",
    ),
    "constructor's operands": (
        """fn test (): void = use_all(list_vt_cons(watch("a"), (halt(); two())))""",
        "lost a",
    ),
    "closure inside a closure": (
        """fn test (): void = let
          val x = watch("a")
          val f = llam (): void =<lincloptr1> use(x)
          val g = llam (): void =<lincloptr1> f()
        in halt(); g() end""",
        "lost a",
    ),
    "closure that is running": (
        """fn test (): void = let
          val x = watch("a") and y = watch("b")
          val f = llam (): void =<lincloptr1> (later(x); halt(); use(y))
        in f() end""",
        "finished a, lost b",
    ),
    "closure whose argument fails": (
        """fn test (): void = let
          val x = watch("a")
          val f = llam (n: int): void =<lincloptr1> use(x)
        in f(stop()) end""",
        "lost a",
    ),
    "linear stream": (
        """fn items (x: w): stream_vt(int) = $ldelay((use(x); stream_vt_nil()), use(x))
        fn test (): void = let val s = items(watch("a")) in halt(); ~s end""",
        "lost a",
    ),
    "generic function": (
        """fn pass {a: vt@ype} (x: a): a = (halt(); x)
        fn test (): void = use_all(pass(two()))""",
        "lost a, lost b",
    ),
    "abstract type": (
        """absvtype box
        assume box = w
        fn test (): void = let val b: box = watch("a") in halt(); use(b) end""",
        "lost a",
    ),
    "the library's frames": (
        """fn test (): void = let
          implement list_vt_appfree$fwork<w> (x) = (later(x); halt())
        in list_vt_appfree<w>(two()) end""",
        "finished a, lost b",
    ),
    "undelivered messages": (
        """stadef s = rcv(w) :: rcv(list_vt(w, 2)) :: nil
        fn serve (ch: chpos(s)): void =
          (halt(); use(chanpos_recv(ch)); use_all(chanpos_recv(ch)); chanpos_close(ch))
        fn test (): void = let
          val ws = two()
          val ch = channeg_create{s}(llam (ch) => try serve(ch) with ~Stop() => ())
        in channeg_recv(ch, watch("c")); channeg_recv(ch, ws); channeg_close(ch) end""",
        "lost a, lost b, lost c",
    ),
    "message sent before the failure": (
        """stadef s = rcv(w) :: nil
        fn serve (ch: chpos(s)): void = (use(chanpos_recv(ch)); chanpos_close(ch))
        fn test (): void = let
          val ch = channeg_create{s}(llam (ch) => serve(ch))
        in channeg_recv(ch, watch("a")); halt(); channeg_close(ch) end""",
        "finished a",
    ),
    "across a link": (
        """fn test (): void = let
          val x = watch("a")
          val y = channeg_create{job}(llam (ch) => chanposneg_link(ch, x))
        in halt(); use(y) end""",
        "lost a",
    ),
    "try spares what it does not touch": (
        """fn test (): void = let
          val x = watch("a") and y = watch("b")
          val () = try (halt(); use(y)) with ~Stop() => ()
        in use(x) end""",
        "finished a, lost b",
    ),
    "try around a step": (
        """fn test (): void = let
          val x = watch("a")
        in try (channeg_recv(x, 1); halt(); channeg_close(x)) with ~Stop() => () end""",
        "lost a",
    ),
    "try whose body fails before it reaches the end": (
        """exception Other of ()
        fn test (): void = let
          val x = watch("a") and y = watch("b")
          val () = try (halt(); use(y)) with ~Other() => ()
        in use(x) end""",
        "lost a, lost b",
    ),
    "handler that fails": (
        """fn test (): void = let
          val x = watch("a")
          val () = try halt() with ~Stop() => let val y = watch("b") in halt(); use(y) end
        in use(x) end""",
        "lost a, lost b",
    ),
    "mutual tail calls": (
        """fun ping (x: w, n: int): void =
          if n = 0 then (halt(); use(x)) else pong(n, x, watch("b"))
        and pong (n: int, x: w, y: w): void = (later(x); ping(y, n - 1))
        fn test (): void = ping(watch("a"), 1)""",
        "finished a, lost b",
    ),
    "arguments of a tail call": (
        """fun spin (x: w, y: w, n: int): void =
          if n = 0 then (use(x); use(y)) else (later(x); spin(y, watch("c"), stop()))
        fn test (): void = spin(watch("a"), watch("b"), 1)""",
        "finished a, lost b, lost c",
    ),
}


@pytest.mark.parametrize("name", CASES)
def test_exactly_the_owned_ends_are_cancelled(name, write):
    source, expected = CASES[name]
    write("p.dats", f"{PRELUDE}{source}\n{MAIN}")
    for mode in (["--channels", "sync"], ["--seed", "1"]):
        status, output, errors = datsc("run", *mode, "p.dats")
        assert (status, errors) == (0, "")
        assert ", ".join(sorted(output.splitlines())) == expected


def test_a_failed_request_spares_the_service_and_its_other_clients(write):
    write(
        "p.dats",
        """stadef s = rcv(int) :: snd(int) :: nil
        fn finish (ch: chneg(s), n: int): void =
          (channeg_recv(ch, n); println!(channeg_send(ch)); channeg_close(ch))
        implement main0 () = let
          val divide = service_create{s}(lam (ch) =<cloref1>
            (chanpos_send(ch, 60 / chanpos_recv(ch)); chanpos_close(ch)))
          val waiting = service_request(divide)
          val () = try finish(service_request(divide), 0) with ~SessionFailed(why) => println!(why)
        in finish(waiting, 2); finish(service_request(divide), 3) end""",
    )
    assert datsc("run", "p.dats") == (0, "p.dats:6: division by zero\n30\n20\n", "")


@pytest.mark.parametrize(
    "body",
    [
        "(try channeg_recv(x, stop()) with ~Stop() => ()); channeg_close(x)",
        "try (halt(); use(x)) with ~Stop() => use(x)",
    ],
)
def test_a_try_cannot_leave_a_channel_in_an_unknown_state(body, write):
    write("p.dats", f"{PRELUDE}fn test (x: w): void = ({body})")
    status, _, errors = datsc("check", "p.dats")
    assert status == 1
    assert "error[linear-" in errors
