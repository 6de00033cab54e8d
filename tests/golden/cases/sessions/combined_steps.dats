// mode: --channels sync
// mode: --channels buffered
// A last message that also closes, and a service whose argument is a channel.
typedef reply = snd(int) :: nil

implement main0 () = let
  val source = channeg_create_exn(llam (out) => channel_send_close(out, 20))
  val doubler = chansrvc2_create{chneg(reply)}{reply}(lam (from, out) =>
    channel_send_close(out, 2 * channel_recv_close(from)))
  val ch = chansrvc2_request(source, doubler)
  val () = println!(channeg_send_val(ch))
  val () = channel_close(ch)
  val sink = channeg_create{rcv(string) :: nil}(llam (ch) => println!(channel_recv_close(ch)))
in
  channel_send_close(sink, "done")
end
