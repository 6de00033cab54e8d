typedef job = rcv(int) :: snd(int) :: nil
val offset = 1

fn {a: t@ype} serve (ch: chpos(job)): void =
  let val n = channel_recv(ch) in channel_send_close(ch, n * n + offset) end

implement main0 () = let
  val ch = service_request(service_pool(2, serve<int>))
in
  channel_send(ch, 7); println!(channel_recv_close(ch))
end
