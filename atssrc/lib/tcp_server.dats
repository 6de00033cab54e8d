// A TCP server with a thread for each connection.

// What the thread at the door waits for: a connection, or the word to stop.
datavtype _tcp_knock =
  | _tcp_knocked of (tcp_listener, Option_vt(tcp_stream))
  | _tcp_told_to_stop of ()

datavtype _tcp_event =
  | _tcp_arrived of (race(_tcp_knock, 1), tcp_listener, Option_vt(tcp_stream))
  | _tcp_stopping of ()
  | _tcp_served of ()

// A fault here, such as too many open files, passes as connections end.
fn _tcp_admit (listener: !tcp_listener): Option_vt(tcp_stream) =
  try Some_vt(tcp_accept(listener)) with
  | ~PythonError(_, why) =>
    (prerrln!("warning: cannot accept a connection: ", why); thread_sleep(0.1); None_vt())

// The door is a race of its own, so that it can be cancelled while the connections go on.
fn _tcp_await (door: race(_tcp_knock, 1), listener: tcp_listener): _tcp_event = let
  val () = race_add(door, llam () => let val s = _tcp_admit(listener) in
    _tcp_knocked(listener, s)
  end)
in
  case+ race_next(door) of
  | ~_tcp_knocked(listener, s) => _tcp_arrived(door, listener, s)
  | ~_tcp_told_to_stop() => (race_cancel(door); _tcp_stopping())
end

// Only another thread can catch a failure such as a false assertion.
fn _tcp_survive (s: tcp_stream, serve: tcp_stream -<cloref1> void): void =
  try let
    val r = race_make{void}()
  in
    race_add(r, llam () => serve(s)); race_next(r); race_free(r)
  end with ~SessionFailed(why) => prerrln!("warning: a connection failed: ", why)

// Serves each connection in a thread of its own. One that fails is closed, and reported on stderr.
// When `until` returns, the listener closes. Open connections get `grace` more seconds, and are
// then cancelled.
fn tcp_serve (
  listener: tcp_listener, serve: tcp_stream -<cloref1> void,
  until: () -<lincloptr1> void, grace: double
): void = let
  fun admit {n: nat} (r: race(_tcp_event, n)): [k: nat] race(_tcp_event, k) =
    if race_size(r) = 0 then r
    else case+ race_next(r) of
      | ~_tcp_served() => admit(r)
      | ~_tcp_stopping() => r
      | ~_tcp_arrived(door, listener, ~None_vt()) =>
        (race_add(r, llam () => _tcp_await(door, listener)); admit(r))
      | ~_tcp_arrived(door, listener, ~Some_vt(s)) => begin
          race_add(r, llam () => (_tcp_survive(s, serve); _tcp_served()));
          race_add(r, llam () => _tcp_await(door, listener));
          admit(r)
        end
  val door = race_make{_tcp_knock}() and r = race_make{_tcp_event}()
  val () = race_add(door, llam () => (until(); cloptr_free(until); _tcp_told_to_stop()))
  val () = race_add(r, llam () => _tcp_await(door, listener))
  val rest = admit(r)
  // With the door gone, this only waits for the connections.
  val emptied = race_timeout{void}(grace, llam () => race_cancel(admit(rest)))
in
  case+ emptied of ~Some_vt(_) => () | ~None_vt() => ()
end
