"""The library's timers, and its TCP streams on the loopback interface."""

from pathlib import Path

from support.cases import assert_marked_diagnostics
from support.command import datsc

ECHO = """
fun echo (s: tcp_stream): void = let val data = tcp_receive(s, 4) in
  if length(data) = 0 then tcp_close(s) else (tcp_send(s, data); echo(s))
end
fun read_all (s: !tcp_stream, so_far: bytes): string = let val data = tcp_receive(s, 100) in
  if length(data) = 0 then bytes2string(so_far) else read_all(s, bytes_append(so_far, data))
end
// Serves one connection on a port of the system's choice.
fn serve_once (serve: tcp_stream -<cloref1> void): int = let
  val listener = tcp_listen("127.0.0.1", 0)
  val port = tcp_listener_port(listener)
in
  thread_create(llam () => let val s = tcp_accept(listener) in
    tcp_listener_close(listener); serve(s)
  end);
  port
end
"""


def run(write, main):
    write("p.dats", f"{ECHO}implement main0 () = {main}")
    return datsc("run", "p.dats")


def test_timers_expire_in_order(write):
    main = """let
      val long = timer_start(1000.0) and first = timer_start(0.01)
      val second = timer_start(0.02) and third = timer_start(0.03)
    in
      thread_create(llam () => (timer_wait(third); println!("last")));
      println!(timer_expired(long), " ", timer_remaining(long) > 900.0);
      timer_cancel(long); timer_wait(second); println!(timer_expired(first)); timer_cancel(first);
      try timer_cancel(timer_start(~1.0)) with ~PythonError(kind, _) => println!(kind)
    end"""
    status, output, errors = run(write, main)
    assert (status, errors) == (0, "")
    assert sorted(output.splitlines()) == ["ValueError", "false true", "last", "true"]


def test_an_echo_and_deadlines(write):
    main = """let
      val s = tcp_connect("127.0.0.1", serve_once(lam s => echo(s)))
      val idle = tcp_listen("127.0.0.1", 0)
      val t = timer_start(0.01)
    in
      (case+ tcp_receive_before(s, 10, t) of None() => println!("silence") | Some(_) => ());
      (case+ tcp_accept_before(idle, t) of
      | ~None_vt() => println!("nobody") | ~Some_vt(other) => tcp_close(other));
      timer_cancel(t); tcp_listener_close(idle);
      tcp_send(s, string2bytes("there and back")); tcp_send_end(s);
      println!(read_all(s, string2bytes("")));
      (try tcp_send(s, string2bytes("more")) with ~PythonError(kind, _) => println!(kind));
      tcp_close(s)
    end"""
    assert run(write, main) == (0, "silence\nnobody\nthere and back\nClosedResourceError\n", "")


def test_a_failure_closes_the_connection(write):
    main = """let
      val port = serve_once(lam s => (tcp_send(s, string2bytes("bye")); assertloc(false); echo(s)))
      val s = tcp_connect("127.0.0.1", port)
    in
      println!(read_all(s, string2bytes(""))); tcp_close(s)
    end"""
    status, output, errors = run(write, main)
    assert (status, output) == (1, "bye\n")
    assert errors.startswith("p.dats:19: error: ") and errors.count("\n") == 1


def test_a_failed_connection_ends_its_sessions_and_does_not_fail_the_program(write):
    main = """let
      val listener = tcp_listen("127.0.0.1", 0)
      val port = tcp_listener_port(listener)
      fn serve (s: tcp_stream): void = let
        val ch = channeg_create{nil}(llam (ch) => channel_close(ch))
        val (r, w) = tcp_split(s)
      in
        thread_create(llam () => tcp_writer_close(w));
        assertloc(false); channel_close(ch); tcp_reader_close(r)
      end
      fn visit (): void = let val s = tcp_connect("127.0.0.1", port) in
        println!("[", read_all(s, string2bytes("")), "]"); tcp_close(s)
      end
    in
      tcp_serve(listener, lam s => serve(s), llam () => (visit(); visit()), 10.0)
    end"""
    write("p.dats", f"{ECHO}implement main0 () = {main}")
    for options in ([], ["--channels", "sync", "--seed", "1"], ["--trace", "t.jsonl"]):
        status, output, errors = datsc("run", *options, "p.dats")
        assert (status, output) == (0, "[]\n[]\n")
        assert [line[:40] for line in errors.splitlines()] == [
            "warning: a connection failed: p.dats:26:"
        ] * 2


def test_they_are_linear(write):
    write(
        "p.dats",
        """fn f (): void = let val t = timer_start(1.0) in end // error: linear-leak
        fn g (s: tcp_stream): void = (tcp_close(s); tcp_send_end(s)) // error: linear-consumed
        fn h (l: tcp_listener): void = tcp_close(l) // error: type-mismatch
        fn j (s: tcp_stream): tcp_reader =
          let val (r, w) = tcp_split(s) in r end // error: linear-leak
        fn k (r: !tcp_reader, data: bytes): void = tcp_write(r, data) // error: type-mismatch
        fn i (t: timer): pyresource = t // error: type-mismatch""",
    )
    assert_marked_diagnostics(Path("p.dats"))
