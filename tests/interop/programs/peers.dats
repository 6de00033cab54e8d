datasession echo among server, client =
  ( client -> server: say(string) :: server -> client: said(string) :: echo
  | client -> server: stop() :: nil )

fn _pair (): (tcp_stream, tcp_stream) = let
  val listener = tcp_listen("127.0.0.1", 0)
  val near = tcp_connect("127.0.0.1", tcp_listener_port(listener))
  val far = tcp_accept(listener)
in
  tcp_listener_close(listener); (near, far)
end

fun _serve (ch: chrole(echo_server)): void =
  case+ ch.offer() of
  | .say(text) => (ch.send_said(text); _serve(ch))
  | .stop() => channel_close(ch)

// How many of n answers were right.
fn converse (n: int, text: string): int = let
  fun ask (ch: chrole(echo_client), i: int, right: int): int =
    if i = n then (ch.send_stop(); channel_close(ch); right)
    else let
      val sent = tostring_int(i) + text
      val heard = (ch.send_say(sent); ch.recv_said())
    in
      ask(ch, i + 1, if heard = sent then right + 1 else right)
    end
  val (near, far) = _pair()
  val () = (wire_limit_line(near, 10000000); wire_limit_line(far, 10000000))
in
  thread_create(llam () => _serve(wire_lines{echo_server}(far, "")));
  ask(wire_lines{echo_client}(near, ""), 0, 0)
end

// Before and after the peer closes; then the message that it had sent.
fn hang_up (reading_ahead: bool): (bool, bool, string) = let
  val (near, far) = _pair()
  val ch = wire_lines{echo_server}(far, "")
  val t = timer_start(0.0)
  val () = if reading_ahead then ignoret(channel_ready_before(ch, t))
  val before = wire_hangs_up(ch, 0.01)
  val () = (timer_cancel(t); tcp_send(near, string2bytes("say last words\n")); tcp_close(near))
  val after = wire_hangs_up(ch, 30.0)
in
  case+ ch.offer() of
  | .say(text) => (channel_cancel(ch); (before, after, text))
  | .stop() => (channel_close(ch); (before, after, ""))
end

fn hang_up_without_a_wire (): bool = let
  val ch = echo_create(llam (ch) => (ch.send_stop(); channel_close(ch)))
  val gone = wire_hangs_up(ch, 30.0)
in
  _serve(ch); gone
end

// To a peer that reads nothing: a little, then the data, then a little.
fn send_in_time (data: bytes): (bool, bool, string) = let
  val (near, far) = _pair()
  val t = timer_start(0.05)
  val first = tcp_send_before(near, string2bytes("a"), t)
  val second = tcp_send_before(near, data, t)
  val third: string =
    try (tcp_send(near, string2bytes("b")); "sent") with ~PythonError(kind, _) => kind
in
  timer_cancel(t); tcp_close(near); tcp_close(far); (first, second, third)
end

fn listen (): tcp_listener = tcp_listen("127.0.0.1", 0)
fn port (listener: !tcp_listener): int = tcp_listener_port(listener)

// The peer's address, for an accepted stream and for a connected one.
fn addresses (listener: tcp_listener): (string, string) = let
  val far = tcp_accept(listener)
  val near = tcp_connect("127.0.0.1", port(listener))
  val both = (tcp_peer_address(far), tcp_peer_address(near))
in
  tcp_close(far); tcp_close(near); tcp_listener_close(listener); both
end
