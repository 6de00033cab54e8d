// The data connection, for both sides: it carries one file or listing, and is then closed.
// Each wait lasts `patience` seconds at most, and any fault raises PythonError.

staload "../file_transfer/storage.sats"

fn too_slow {a: vt@ype} (): a = $raise PythonError("TimeoutError", "the data connection timed out")

// Anybody may find an open port, so connections from other hosts are dropped.
fn accept_from (door: tcp_listener, host: string, patience: double): tcp_stream = let
  fun next (door: tcp_listener, t: timer): tcp_stream =
    case+ tcp_accept_before(door, t) of
    | ~None_vt() => (tcp_listener_close(door); timer_cancel(t); too_slow())
    | ~Some_vt(s) =>
      if tcp_peer_address(s) = host then (tcp_listener_close(door); timer_cancel(t); s)
      else (tcp_close(s); next(door, t))
in
  next(door, timer_start(patience))
end

fn send_bytes (s: !tcp_stream, data: bytes, patience: double): void = let
  val t = timer_start(patience)
  val sent = tcp_send_before(s, data, t)
in
  timer_cancel(t); if ~sent then too_slow()
end

fun send_file {n: nat} (s: tcp_stream, file: source(n), n: int(n), patience: double): void =
  if n = 0 then (source_close(file); tcp_close(s))
  else (send_bytes(s, source_read(file), patience); send_file(s, file, n - 1, patience))

// Gives the draft back: only the control connection can tell whether that was the whole file.
fun receive_file (s: tcp_stream, file: draft, patience: double): draft = let
  val t = timer_start(patience)
  val piece = tcp_receive_before(s, 65536, t)
  val () = timer_cancel(t)
in
  case+ piece of
  | None() => (tcp_close(s); draft_drop(file); too_slow())
  | Some(data) =>
    if length(data) = 0 then (tcp_close(s); file)
    else (draft_write(file, data); receive_file(s, file, patience))
end
