// A pool's worker plays a role whose peer is on a socket of this process.

datasession sums among server, client =
  ( client -> server: add(int) :: sums
  | client -> server: ask() :: server -> client: total(int) :: nil )
typedef job = rcv(chrole(sums_server)) :: snd(string) :: nil

fun sum (ch: chrole(sums_server), so_far: int): void =
  case+ ch.offer() of
  | .add(n) => if n < 0 then channel_cancel(ch) else sum(ch, so_far + n)
  | .ask() => (ch.send_total(so_far); channel_close(ch))

fn serve (ch: chpos(job)): void = let
  val role = channel_recv(ch)
  val outcome = try (sum(role, 0); "") with ~SessionFailed(why) => why
in
  channel_send(ch, outcome); channel_close(ch)
end

// The client finishes, hangs up, or makes the worker cancel while the socket is silent.
fn call (pool: service(job), plan: int): void = let
  val listener = tcp_listen("127.0.0.1", 0)
  val client = wire_lines{sums_client}(tcp_connect("127.0.0.1", tcp_listener_port(listener)), "")
  val ch = service_request(pool)
  val () = channel_send(ch, wire_lines{sums_server}(tcp_accept(listener), ""))
in
  tcp_listener_close(listener);
  print!(plan, ": ");
  client.send_add(1); client.send_add(if plan = 2 then ~1 else 2);
  ifcase
  | plan = 0 => (client.send_ask(); print!("total ", client.recv_total()); channel_close(client))
  | plan = 1 => channel_cancel(client)
  | _ => (
    try (thread_sleep(0.1); client.send_ask(); print(client.recv_total()); channel_close(client))
    with ~SessionFailed(_) => print("cut off"));
  println!(channel_recv(ch)); channel_close(ch)
end

implement main0 () =
  let val pool = service_pool{job}(1, serve) in call(pool, 0); call(pool, 1); call(pool, 2) end
