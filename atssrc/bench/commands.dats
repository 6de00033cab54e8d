// A line server on a wire. It prints its port, and serves one client.

datasession store among server, client =
  ( client -> server: set(string, int) :: server -> client: done() as "+OK" :: store
  | {n: pos} client -> server: add(int(n)) :: server -> client: sum(int) as "+OK" :: store
  | client -> server: name() :: server -> client: named(string) as "+OK" :: store
  | client -> server: quit() :: server -> client: done() as "+OK" :: nil )

fun serve (ch: chrole(store_server), name: string, sum: int): void =
  case+ ch.offer() of
  | .set(name, sum) => (ch.send_done(); serve(ch, name, sum))
  | .add(n) => (ch.send_sum(sum + n); serve(ch, name, sum + n))
  | .name() => (ch.send_named(name); serve(ch, name, sum))
  | .quit() => (ch.send_done(); channel_close(ch))

implement main0 () = let
  val listener = tcp_listen("127.0.0.1", 0)
  val () = (println!(tcp_listener_port(listener)); fileref_flush(stdout_ref))
  val ch = wire_lines{store_server}(tcp_accept(listener), "-ERR")
in
  tcp_listener_close(listener); serve(ch, "nobody", 0)
end
