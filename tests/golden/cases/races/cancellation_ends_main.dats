// A cancellation is reported only if it ends the main thread.
// mode: --channels buffered
// mode: --channels sync
// exit: 1

implement main0 () = let
  val ch = channeg_create{snd(int) :: nil}(llam (ch) => channel_cancel(ch))
in
  println!(channel_recv(ch));
  channel_close(ch)
end
