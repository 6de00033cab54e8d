// A timed wait sees a message, a label, a close or a failure, and takes none of them.
// mode: --channels buffered
// mode: --channels sync
datasession pick by chneg = | pick_one of nil

fn look {ss: type} (what: string, ch: !chpos(ss), seconds: double): void = let
  val t = timer_start(seconds)
in
  println!(what, ": ", channel_ready_before(ch, t), " ", channel_ready_before(ch, t));
  timer_cancel(t)
end

implement main0 () = let
  val ch = chanpos_create{snd(int) :: rcv(int) :: pick}(llam (ch) => let
      val n = channel_recv(ch)
    in thread_sleep(0.002); channel_send(ch, n + 1); channeg_pick_one(ch); channel_close(ch) end)
  val () = (look("nothing", ch, 0.002); channel_send(ch, 1))
  val () = (look("message", ch, 1000.0); println!(channel_recv(ch)))
  val () = look("label", ch, 1000.0)
  val+ chanpos_pick_one() = chanpos_pick(ch)
  val () = (look("close", ch, 1000.0); channel_close(ch))
  val lost = chanpos_create{nil}(llam (ch) => (thread_sleep(0.002); channel_cancel(ch)))
  val () = (look("failure", lost, 1000.0); channel_cancel(lost))
  val r = race_make{int}() and t = timer_start(0.002)
in
  println!("empty race: ", race_ready_before(r, t)); timer_cancel(t); race_free(r)
end
