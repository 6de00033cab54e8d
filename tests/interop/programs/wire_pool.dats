// A pool's worker plays the role of a wire whose socket is in the first process.
datasession sum among server, client =
  ( {n: pos} client -> server: add(int(n)) :: server -> client: total(int) :: sum
  | client -> server: drop() :: server -> client: total(int) :: sum
  | client -> server: quit() :: server -> client: total(int) :: nil )

typedef job = rcv(chrole(sum_server)) :: snd(string) :: nil

fun add (ch: chrole(sum_server), total: int): void =
  case+ ch.offer() of
  | .add(n) => (ch.send_total(total + n); add(ch, total + n))
  | .drop() => (ch.send_total(total); thread_sleep(0.05); channel_cancel(ch))
  | .quit() => (ch.send_total(total); channel_close(ch))

fun work (job: chpos(job)): void = let
  val ch = channel_recv(job)
  val r = race_make{void}()
  val () = race_add(r, llam () => add(ch, 0))
  val outcome = try (race_next(r); race_free(r); "done"): string with ~SessionFailed(why) => why
in
  channel_send_close(job, outcome)
end

implement main0 () = let
  val listener = tcp_listen("127.0.0.1", 0)
  val pool = service_pool{job}(1, work)
  fun serve (listener: !tcp_listener, left: int): void =
    if left > 0 then let
      val ch = wire_lines{sum_server}(tcp_accept(listener), "no")
      val job = service_request(pool)
    in
      channel_send(job, ch); println!(channel_recv_close(job)); serve(listener, left - 1)
    end
in
  println!(tcp_listener_port(listener)); fileref_flush(stdout_ref);
  serve(listener, 3); tcp_listener_close(listener)
end
